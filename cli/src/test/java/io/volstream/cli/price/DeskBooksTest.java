package io.volstream.cli.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.FlatCrude;
import io.volstream.cli.testing.Printed;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Books and fixings as desks keep them. A call struck at 0 is worth its future and has a delta of 1. */
class DeskBooksTest {
    private static final String CRUDE = FlatCrude.json("CL", "CL", "2024-03-01T19:30:00Z");
    private static final String BOTH =
            CRUDE + FlatCrude.json("XG", "XG", "2024-03-01T19:30:00Z").replace("80.0", "3.0");

    @TempDir
    Path folder;

    private Printed price(String families, String trades, Object... options) throws IOException {
        Path family = Files.writeString(folder.resolve("family.jsonl"), families);
        Path book = Files.writeString(folder.resolve("trades.csv"), trades);
        return Printed.by(
                Stream.concat(Stream.of("price", "--paths", 4096, "--family", family, book), Arrays.stream(options))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"No. of Lots,Trade Side", "Open Position,Buy/Sell Flag", "Traded Qty,Long or Short?"})
    void aQuantityOrASideUnderAnotherNameIsReadAndNamed(String quantity, String side) throws IOException {
        Printed each = price(
                CRUDE,
                "id,kind,type,contract,strike,expiry,Lot Size," + quantity + "," + side
                        + "\nt,EUROPEAN,C,CLK24,0,2024-04-17,1000,100,Sell");

        assertThat(each.numbers("positionDelta")).containsExactly(-100);
        assertThat(each.err()).contains("'" + quantity + "' is read as the quantity", "not read: 'Lot Size'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"Total,,,,,,7", "Grand Total", ",,,Subtotal CLK24,,,7", ",TOTAL:,-,,,,7"})
    void aRowOfTotalsIsSkippedWithANoteButNotATradeOfThatName(String total) throws IOException {
        Printed each = price(
                CRUDE, "id,kind,type,contract,strike,expiry,quantity\nTotal,EUROPEAN,C,CLK24,0,2024-04-17,7\n" + total);

        assertThat(each.numbers("positionDelta")).containsExactly(7);
        assertThat(each.err()).contains("line 3 is a total, and is skipped").doesNotContain("left out");
    }

    @ParameterizedTest
    @CsvSource({
        "Instrument,Digital,true",
        "Deal Type,binary,true",
        "Instrument,CLK24 80 Call,false",
        "Strategy,Digital,false"
    })
    void aKindUnderAnotherNameIsKnownByItsCells(String column, String cell, boolean digital) throws IOException {
        Printed each = price(CRUDE, "id,type,contract,strike,expiry," + column + "\nt,C,CLK24,40,2024-04-17," + cell);

        assertThat(each.numbers("price")[0]).isBetween(digital ? 0.9 : 39, digital ? 1.0 : 41);
        assertThat(each.err()).contains(digital ? "'" + column + "' is read as the kind" : "not read: '" + column);
    }

    @Test
    void aPriceThatRestsOnACarriedExpirySaysSinceWhen() throws IOException {
        Path quotes = SharedData.path("cases/expiry-goes-quiet.csv");
        String families = Printed.by("calibrate", "--json", quotes).out();
        String fresh = "id,kind,type,contract,strike,expiry\na,EUROPEAN,C,A,80,2024-06-17\n";
        String carried = "carried without a quote: B 2024-07-17 since 2024-06-03T15:00:00Z";

        Printed both = price(families, fresh + "b,EUROPEAN,C,B,80,2024-07-17\n");

        assertThat(both.column("quotedAt")).containsExactly("2024-06-03T15:11:00Z", "2024-06-03T15:00:00Z");
        assertThat(both.err()).contains(carried);
        assertThat(price(families, fresh).err()).isEmpty();
        assertThat(Printed.by("calibrate", quotes).out()).contains(carried);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Qty | -100",
                "Lots | (100)",
                "Position | 100-",
                "Net Qty (lots) | \u2212100",
                "quantity,side | 100,Sell",
                "Size,B/S | 100,S",
                "Buy/Sell,Volume | SELL,-100",
                "Position,Contracts | Short,100",
                "Long,Short | 20,120",
                "Long,Short | ,100",
                "Qty,Direction | 100,-1"
            })
    void aShortPositionIsShortHoweverItIsWritten(String columns, String cells) throws IOException {
        String trades = "Trade ID,Style,Put/Call,Underlying,Strike Price,Expiration," + columns
                + "\nt,Euro,Call,CLK24,0,2024-04-17," + cells;

        Printed each = price(CRUDE, trades);

        assertThat(each.err()).isEmpty();
        assertThat(each.numbers("delta")).containsExactly(1);
        assertThat(each.numbers("positionDelta")).containsExactly(-100);
        assertThat(each.numbers("positionValue")).containsExactly(-8000);
        assertThat(price(CRUDE, trades, "--by-expiry").numbers("delta")).containsExactly(-100);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Qty,Side | -5,Buy | contradicts",
                "Qty,Side | 5,Bid | is not Buy, Sell",
                "Qty,Long,Short | 5,1,2 | less the short"
            })
    void aHoldingThatCannotBeToldIsRefused(String columns, String cells, String cause) throws IOException {
        Printed printed = price(CRUDE, "id,kind,type,strike,expiry," + columns + "\nt,E,C,0,2024-04-17," + cells);

        assertThat(printed.status()).isEqualTo(2);
        assertThat(printed.err()).contains(cause);
    }

    @Test
    void aColumnThatIsNotReadIsNamedOnceAndIsNoFault() throws IOException {
        Printed printed = price(
                CRUDE, "id,kind,type,strike,expiry,Menge,Trader\na,E,C,0,2024-04-17,5,x\nb,E,C,0,2024-04-17,5,x\n");

        assertThat(printed.status()).isZero();
        assertThat(printed.err())
                .contains("these columns are not read: 'Menge', 'Trader'")
                .hasLineCount(1);
    }

    @Test
    void eachTradeIsPricedOnItsOwnProductOrRefused() throws IOException {
        String header = "id,kind,type,product,contract,strike,expiry\n";
        String sound = header + "a,E,C,CL,,0,2024-04-17\nb,E,C,xg,,0,2024-04-17\nc,E,C,,CLK24,0,2024-04-17\n";

        assertThat(price(BOTH, sound).numbers("price")).containsExactly(80, 3, 80);
        assertThat(price(BOTH, sound, "--by-expiry").column("product")).containsExactly("CL", "XG");
        assertThat(price(BOTH, sound, "--ladder=0").numbers("heldValue")).containsExactly(160, 3);
        assertThat(price(BOTH, header + "a,E,C,,,0,2024-04-17").err()).contains("does not show which of [CL, XG]");
        assertThat(price(CRUDE, sound).err()).contains("trades.csv:3: product 'xg' has no family");
        assertThat(price(BOTH, header + "a,E,C,XG,CLK24,0,2024-04-17").err()).contains("no contract CLK24");
    }

    @Test
    void theOrderOfDatesComesFromTheWholeFile() throws IOException {
        Path past = Files.writeString(
                folder.resolve("past.csv"), "Date,Settle,Volume\n27/02/2024,70,1\n19/02/2024,N/A,\n02/02/2024,72,1\n");
        String trades =
                "id,kind,type,strike,expiry,fixings\na,E,C,0,16/04/2024,\nb,E,C,0,02/05/2024,\nc,Asian,C,0,,\"02/02/2024, 27/02/2024, 04/04/2024\"";

        Printed printed = price(CRUDE, trades, "--fixings", past);

        assertThat(printed.numbers("price")).containsExactly(new double[] {80, 78, (72 + 70 + 80) / 3.0}, within(1e-7));
        assertThat(printed.err()).contains("this column is not read: 'Volume'").hasLineCount(1);
    }

    @Test
    void oneProductsFixingsDoNotServeAnother() throws IOException {
        String trades =
                "id,kind,type,product,strike,expiry,fixings\na,ASIAN,C,CL,0,,2024-02-27 2024-04-04\nb,ASIAN,C,XG,0,,2024-02-27 2024-04-04";
        Path past = Files.writeString(folder.resolve("past.csv"), "date,price\n2024-02-27,70\n");
        assertThat(price(BOTH, trades, "--fixings", past).err()).contains("past.csv: does not say which of [CL, XG]");

        Files.writeString(past, "date,product,price\n2024-02-27,CL,70\n2024-02-27,XG,2\n");
        assertThat(price(BOTH, trades, "--fixings", past).numbers("price"))
                .containsExactly(new double[] {75, 2.5}, within(1e-7));
    }

    @Test
    void aSpreadsheetsMidnightIsTheDayAndAMidnightInUtcIsNamed() throws IOException {
        Printed printed = price(
                CRUDE,
                "id,kind,type,strike,expiry\na,E,C,80,2024-04-17\nb,E,C,80,2024-04-17 00:00:00\nc,E,C,80,2024-04-17T00:00:00Z\n");

        assertThat(printed.numbers("price")[1]).isEqualTo(printed.numbers("price")[0]);
        assertThat(printed.err())
                .contains("the expiry 2024-04-17T00:00:00Z is at midnight")
                .hasLineCount(1);
    }

    @Test
    void aFamilyFileThatPowerShellWroteIsRead() throws IOException {
        Path family = Files.writeString(folder.resolve("wide.jsonl"), "\ufeff" + CRUDE, StandardCharsets.UTF_16LE);
        Path book = Files.writeString(folder.resolve("book.csv"), "id,kind,type,strike,expiry\na,E,C,0,2024-04-17\n");

        assertThat(Printed.by("price", "--family", family, book).numbers("price"))
                .containsExactly(80);
    }
}
