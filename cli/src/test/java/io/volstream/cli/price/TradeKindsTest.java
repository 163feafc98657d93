package io.volstream.cli.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.cli.testing.FlatCrude;
import io.volstream.cli.testing.Printed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Futures, swaps, digitals, barriers, strips and lots in a file of trades. */
class TradeKindsTest {
    private static final String CRUDE = FlatCrude.json("CL", "CL", "2024-03-01T19:30:00Z");
    private static final String HEADER = "id,kind,type,contract,strike,expiry,fixings,barrier,knock,strip,multiplier\n";

    @TempDir
    Path folder;

    private Printed price(String families, String trades, Object... options) throws IOException {
        Path family = Files.writeString(folder.resolve("family.jsonl"), families);
        Path book = Files.writeString(folder.resolve("trades.csv"), trades);
        return Printed.by(Stream.concat(Stream.of("price", "--family", family, book), Arrays.stream(options))
                .toArray());
    }

    @Test
    void aBookOfFuturesAndSwapsNeedsNoTypeOrExpiry() throws IOException {
        Printed printed = price(CRUDE, """
                id,book,kind,contract,strike,fixings,quantity,multiplier
                f,Hedges,FUTURE,CLM24,79.5,,-3,lot
                s,Swaps,Swap,,75,2024-04-22 2024-04-23,2,500
                """);

        assertThat(printed.err()).isEmpty();
        assertThat(printed.numbers("price")).containsExactly(-1.5, 4);
        assertThat(printed.numbers("positionValue")).containsExactly(4500, 4000);
        assertThat(printed.numbers("positionDelta")).containsExactly(-3000, 1000);
        assertThat(printed.column("book")).containsExactly("Hedges", "Swaps");
    }

    @Test
    void digitalsAndBarriersKeepTheirParities() throws IOException {
        Printed printed = price(CRUDE, HEADER + """
                a,DIGITAL,C,CLK24,82,2024-04-17,,,,,1
                b,DIGITAL,P,CLK24,82,2024-04-17,,,,,1
                c,BARRIER,P,CLK24,80,2024-04-17,,70,down-and-out,,1
                d,BARRIER,P,CLK24,80,2024-04-17,,70,Down & In,,1
                e,BARRIER,P,CLK24,80,2024-04-17,2024-03-04..2024-04-17,70,DO,,1
                f,EUROPEAN,P,CLK24,80,2024-04-17,,,,,1
                """);
        List<Double> prices =
                printed.column("price").stream().map(Double::valueOf).toList();

        assertThat(printed.err()).isEmpty();
        assertThat(prices.get(0) + prices.get(1)).isCloseTo(1, within(1e-8));
        assertThat(prices.get(2) + prices.get(3)).isCloseTo(prices.get(5), withinPercentage(0.01));
        assertThat(prices.get(4)).isBetween(1.05 * prices.get(2), 1.3 * prices.get(2));
    }

    @Test
    void aStripIsItsMonthsThatAreStillOpen() throws IOException {
        Printed strips = price(CRUDE, HEADER + """
                a,ASIAN,C,CLN24,76,,,,,2024-04..2024-05,1
                o,AMERICAN,P,,76,,,,,2024-05..2024-06,1
                f,FUTURE,,,76,,,,,2024-06..2024-08,1
                """);
        Printed months = price(CRUDE, HEADER + """
                a 2024-04,ASIAN,C,CLN24,76,,2024-04,,,,1
                a 2024-05,ASIAN,C,CLN24,76,,2024-05,,,,1
                o 2024-05,AMERICAN,P,CLK24,76,2024-04-17,,,,,1
                o 2024-06,AMERICAN,P,CLM24,76,2024-05-16,,,,,1
                f 2024-06,FUTURE,,CLM24,76,,,,,,1
                f 2024-07,FUTURE,,CLN24,76,,,,,,1
                """);
        Printed late =
                price(FlatCrude.json("CL", "CL", "2024-04-25T18:30:00Z"), HEADER + "f,FUTURE,,,76,,,,,2024-Q2,1");

        assertThat(strips.out()).isEqualTo(months.out()).hasLineCount(7);
        assertThat(strips.err()).contains("trades.csv:4: trade f 2024-08: the family has no contract CLQ24");
        assertThat(late.column("id")).containsExactly("f 2024-06");
        assertThat(late.err()).contains("have ended");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "b,EUROPEAN,C,CLK24,80,2024-04-17,,90,up-and-out,,1|only the kind BARRIER has a barrier",
                "b,BARRIER,C,CLK24,80,2024-04-17,,90,out,,1|knock 'out' is not up-and-out",
                "b,BARRIER,C,CLK24,80,2024-04-17,,,up-and-out,,1|barrier",
                "b,BARRIER,C,CLK24,80,2024-04-17,2024-02,90,up-and-out,,1|is past and needs its price",
                "b,SWAP,C,,80,,2024-04,,,,1|a future or a swap has none",
                "b,SWAP,,,80,,,,,2024-13,1|strip '2024-13' is not months",
                "b,SWAP,,,80,,,,,2023,1|no month that is still open",
                "b,SWAP,,,80,,2024-04,,,2024-04,1|leave those empty",
                "b,FUTURE,,,80,,,,,,1|a future needs a contract",
                "b,FUTURE,,CLK24,80,,,,,,-5|multiplier '-5' is not positive"
            })
    void termsThatDoNotFitTheKindAreRefused(String row, String cause) throws IOException {
        Printed printed = price(CRUDE, HEADER + row);

        assertThat(printed.status()).isEqualTo(2);
        assertThat(printed.err()).contains("trades.csv:2: ").contains(cause);
    }

    @Test
    void aStrikeInDollarsOnAFamilyInCentsIsRefusedOrNamed() throws IOException {
        String corn = FlatCrude.json("ZC", "ZC", "2024-03-01T19:30:00Z")
                .replace("80.0", "420.0")
                .replace("78.0", "425.0")
                .replace("76.0", "430.0");
        Printed refused = price(corn, HEADER + "c,EUROPEAN,C,ZCK24,4.20,2024-04-17,,,,,1\nok,FUTURE,,ZCK24,0,,,,,,1");
        Printed named = price(CRUDE, HEADER + "p,EUROPEAN,P,CLK24,7500,2024-04-17,,,,,1");

        assertThat(refused.column("id")).containsExactly("ok");
        assertThat(refused.err()).contains("the strike 4.2 looks like dollars, but the family is in cents");
        assertThat(named.status()).isZero();
        assertThat(named.err()).contains("the strike 7500.0 looks like cents");
    }

    @Test
    void aStrikeNearZeroIsNoSlipWhereFuturesMayGoNegative() throws IOException {
        String trade = HEADER + "p,EUROPEAN,P,CLK24,0.5,2024-04-17,,,,,1";

        assertThat(price(CRUDE, trade).err()).contains("looks like dollars");
        assertThat(price(CRUDE.replaceAll("\"shift\": ?0", "\"shift\": 60"), trade)
                        .err())
                .doesNotContain("looks like");
    }
}
