package io.volstream.cli.price;

import static io.volstream.model.market.OptionType.CALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.FlatCrude;
import io.volstream.cli.testing.Printed;
import io.volstream.model.testing.PlainBlack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceCommandTest {
    private static final String MARCH = FlatCrude.json("CL", "CL", "2024-03-01T19:30:00Z");

    @TempDir
    Path folder;

    private Printed price(String families, String trades, Object... options) throws IOException {
        Path family = Files.writeString(folder.resolve("family.jsonl"), families);
        Path book = Files.writeString(folder.resolve("trades.csv"), trades);
        return Printed.by(
                Stream.concat(Stream.of("price", "--paths", 4096, "--family", family, book), Arrays.stream(options))
                        .toArray());
    }

    @Test
    void aBareDateIsTheProductsTimeOfDay() throws IOException {
        String trades =
                "id,kind,type,contract,strike,expiry,fixings\nt1,EUROPEAN,C,CLK24,80,2024-04-17,\nt2,american,call,CLK24,80,2024-03-12,\n";
        double listed = PlainBlack.price(CALL, 80, 80, 0.3 * Math.sqrt((47 - 1 / 24.0) / 365));

        Printed known = price(MARCH, trades);
        assertThat(known.out()).startsWith("id,price,stdError,delta,vega,");
        assertThat(known.numbers("price"))
                .containsExactly(
                        new double[] {listed, PlainBlack.price(CALL, 80, 80, 0.3 * Math.sqrt((11 - 1 / 24.0) / 365))},
                        within(1e-5));
        assertThat(price(FlatCrude.json("OTHER", "CL", "2024-03-01T19:30:00Z"), trades)
                        .numbers("price"))
                .containsExactly(
                        new double[] {listed, PlainBlack.price(CALL, 80, 80, 0.3 * Math.sqrt(11 / 365.0))},
                        within(1e-5));
    }

    /** A call struck at 0 is worth the expected mean, which shows each day's future. */
    @ParameterizedTest
    @CsvSource({
        // The May future trades until April 22, the 16th of 22 business days; its options stop on the 13th.
        "CL, CL, 2024-04, 16, 6, 0",
        "CL, crude, 2024-04, 16, 6, 0",
        "OTHER, CL, 2024-04, 13, 9, 0",
        // The June future stops on May 21, and May 27 is a holiday.
        "CL, CL, 2024-05-20..2024-05-31, 0, 2, 7",
        "CL, CL, 2024-04-22 2024-04-23, 1, 1, 0"
    })
    void anAverageRollsAfterTheFuturesLastTradingDay(
            String product, String prefix, String fixings, int may, int june, int july) throws IOException {
        Printed printed = price(
                FlatCrude.json(product, prefix, "2024-03-01T19:30:00Z"), FlatCrude.HEADER + "a,ASIAN,C,,0,," + fixings);
        assertThat(printed.numbers("price"))
                .containsExactly(
                        new double[] {(80.0 * may + 78 * june + 76 * july) / (may + june + july)}, within(1e-7));
    }

    @Test
    void pastFixingsComeFromTheTradeOrAFileAndAFrontFutureWithoutOptionsFromTheSpot() throws IOException {
        String family = FlatCrude.json("CL", "CL", "2024-04-18T20:00:00Z");
        String trade = FlatCrude.HEADER + "a,ASIAN,C,,0,2024-04-30,2024-04-16..2024-04-23 2024-04-18=85";
        Path past = Files.writeString(
                folder.resolve("past.csv"), "date,price\n2024-04-16,83\n2024-04-17,84\n2024-04-18,1\n2024-04-19,1\n");

        assertThat(price(family, trade, "--fixings", past).numbers("price"))
                .containsExactly(new double[] {(83 + 84 + 85 + 80 + 80 + 78) / 6.0}, within(1e-7));
        assertThat(price(family, trade).err())
                .contains("trades.csv:2: trade a: the fixing at 2024-04-16T18:30:00Z is past and needs its price");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "b,BERMUDAN,C,CLK24,80,2024-04-17,|kind 'BERMUDAN' is not",
                "b,EUROPEAN,X,CLK24,80,2024-04-17,|type 'X' is not C or P",
                "b,EUROPEAN,C,CLK24,abc,2024-04-17,|strike 'abc' is not a number",
                "b,EUROPEAN,C,CLK24,80,03/04/2024,|--date-order",
                "b,EUROPEAN,C,CLK24,80,2024-02-01,|it expired",
                "b,EUROPEAN,C,CLZ30,80,2024-04-17,|no contract CLZ30",
                "b,EUROPEAN,C,CLK24,80,2024-04-17,2024-04-10|only an Asian has fixings",
                "b,ASIAN,C,CLK24,80,2024-04-17,|an Asian needs fixings",
                "b,ASIAN,C,,80,2024-04-17,2024-04|is after the expiry",
                "b,ASIAN,C,,80,,2024-04 2024-04-10|listed twice",
                "b,ASIAN,C,,80,,2024-04-13..2024-04-14|no business day",
                "b,ASIAN,C,,80,,2024-04-13..2190-04-14|within 30 years",
                "b,ASIAN,C,,80,,2024-07|no contract CLQ24"
            })
    void aBadTradeIsNamedAndTheRestArePriced(String row, String cause) throws IOException {
        String trades = FlatCrude.HEADER + row + "\ngood,EUROPEAN,P,CLK24,80,2024-04-17,\n";
        Printed printed = price(MARCH, trades);

        assertThat(printed.status()).isEqualTo(2);
        assertThat(printed.err()).contains("trades.csv:2: ").contains(cause).hasLineCount(1);
        assertThat(printed.column("id")).containsExactly("good");
        Printed ladder = price(MARCH, trades, "--ladder=0");
        assertThat(ladder.status()).isEqualTo(2);
        assertThat(ladder.column("partial")).containsExactly("true");
        assertThat(ladder.column("heldValue")).isEqualTo(printed.column("price"));
    }

    @Test
    void everyDamagedRowIsEitherPricedOrNamed() throws IOException {
        SplittableRandom random = new SplittableRandom(6);
        List<String> sound = List.of(
                "t,AMERICAN,P,CLK24,78.5,2024-03-04,,-2",
                "t,ASIAN,C,,0,2024-03-05,2024-02-29=79.5 2024-03-01..2024-03-04,1");
        String symbols = "0123456789-.=, eT:\"";
        for (int trial = 0; trial < 150; trial++) {
            StringBuilder row = new StringBuilder(sound.get(trial % 2));
            int at = random.nextInt(10, row.length());
            row.replace(at, at + random.nextInt(2), String.valueOf(symbols.charAt(random.nextInt(symbols.length()))));
            Printed printed = price(MARCH, FlatCrude.HEADER + row, "--ladder=0");

            if (printed.status() == 0) {
                assertThat(printed.numbers("heldValue")[0]).as("%s", row).isFinite();
            } else {
                assertThat(printed.status()).as("%s: %s", row, printed.err()).isEqualTo(2);
                assertThat(printed.err()).as("%s", row).contains("trades.csv:2: ");
            }
        }
    }

    @Test
    void theSampleTradesArePricedOnTheSampleQuotes() throws IOException {
        Path examples = Path.of(System.getProperty("volstream.root"), "docs/examples");
        String families = Printed.by("calibrate", examples.resolve("simulated-quotes.csv"), "--json")
                .out();
        Printed printed = price(families, Files.readString(examples.resolve("trades.csv")), "--product", "SIM-CRUDE");

        assertThat(printed.err()).isEmpty();
        assertThat(Arrays.stream(printed.numbers("price"))).hasSize(4).allMatch(price -> price > 1 && price < 4);
    }

    @Test
    void aBookIsSummedByExpiryAndAlongALadder() throws IOException {
        String trades =
                FlatCrude.HEADER + "a,EUROPEAN,C,CLM24,70,2024-05-16,,10\nb,EUROPEAN,P,CLM24,70,2024-05-16,,-10\n";

        Printed risk = price(MARCH, trades, "--by-expiry");
        assertThat(risk.column("contract")).containsExactly("CLM24");
        assertThat(risk.numbers("delta")[0]).isCloseTo(10, within(1e-8));
        Printed ladder = price(MARCH, trades, "--ladder=-10,0,10");
        assertThat(ladder.numbers("heldValue")).containsExactly(new double[] {2, 80, 158}, within(1e-6));
        assertThat(ladder.column("extrapolated")).containsExactly("true", "false", "true");
        assertThat(price(MARCH, trades, "--ladder=-100").status()).isEqualTo(2);
    }

    @Test
    void aSpreadsheetsFileIsReadAndIdsStayText() throws IOException {
        Printed printed = price(
                MARCH,
                "\ufeffID;Kind;Type;Contract;Strike;Expiry\r\n=1+1, \u00e4;European;Call;CLK24;0,5;17.04.2024\r\n");
        assertThat(printed.column("id")).containsExactly("'=1+1, \u00e4");
        assertThat(printed.numbers("price")).containsExactly(79.5);
    }

    @Test
    void aTradeFindsItsFamilyUnlessAProductIsNamed() throws IOException {
        String both = MARCH + FlatCrude.json("NG", "NG", "2024-03-01T19:30:00Z") + "\n";
        String trades = FlatCrude.HEADER + "t,EUROPEAN,C,CLK24,80,2024-04-17,\n";

        assertThat(price(both, trades).status()).isZero();
        assertThat(price(both, trades, "--product", "NG").err()).contains("no contract CLK24; it has NGK24");
        assertThat(price(both, trades, "--product", "CL").status()).isZero();
        assertThat(price(both, trades, "--product", "HO").err()).contains("its products are [CL, NG]");
        assertThat(price(MARCH + "{\"product\":", trades).err()).contains("family.jsonl:2: ");
        assertThat(price("", trades).err()).contains("holds no family");
        assertThat(price(MARCH, "a,b\n1,2\n").err()).contains("trades.csv: has no header");
    }
}
