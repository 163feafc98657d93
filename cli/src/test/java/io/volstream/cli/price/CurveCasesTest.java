package io.volstream.cli.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.cli.testing.Printed;
import io.volstream.cli.testing.Python;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SharedData;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From invented quotes to prices that depend on the curve, as a user of the commands gets them. */
class CurveCasesTest {
    @TempDir
    Path folder;

    private final StringBuilder quotes =
            new StringBuilder("time,product,contract,expiry,type,strike,bid,ask,price,style\n");

    private String product = "CL";
    private Instant now = Instant.parse("2024-06-17T18:30:00Z");

    /** Adds a future, whose row gives no last trading day. */
    private void future(String contract, double price) {
        quotes.append(now + "," + product + "," + contract + ",,F,,,," + price + ",\n");
    }

    /** Adds a future and a flat smile of European options on it. */
    private void smile(String contract, double future, String day, double sigma) {
        future(contract, future);
        Instant expiry = Instant.parse(day + "T18:30:00Z");
        double stdev = sigma * Math.sqrt(YearFraction.between(now, expiry));
        for (int i = -4; i <= 4; i++) {
            double strike = Math.round(10 * future * Math.exp(i * stdev / 2)) / 10.0;
            OptionType type = i < 0 ? OptionType.PUT : OptionType.CALL;
            quotes.append(now + "," + product + "," + contract + "," + expiry + "," + (i < 0 ? "P," : "C,") + strike
                    + ",,," + PlainBlack.price(type, future, strike, stdev) + ",E\n");
        }
    }

    private Path family() throws IOException {
        Printed printed = Printed.by("calibrate", Files.writeString(folder.resolve("quotes.csv"), quotes), "--json");
        assertThat(printed.status()).as(printed.err()).isZero();
        return Files.writeString(folder.resolve("family.jsonl"), printed.out());
    }

    private VolatilitySurface surface() throws IOException {
        return VolatilitySurface.of(FamilyJson.read(Files.readString(family()).strip()));
    }

    private Printed price(String... trades) throws IOException {
        String rows = "id,kind,type,contract,strike,expiry,fixings,contract2\n" + String.join("\n", trades);
        return Printed.by("price", "--family", family(), Files.writeString(folder.resolve("trades.csv"), rows));
    }

    private static void assertRefused(Printed printed, String cause) {
        assertThat(printed.status()).isEqualTo(2);
        assertThat(printed.column("id")).isEmpty();
        assertThat(printed.err()).contains(cause);
    }

    private void laterCrude() {
        smile("CLQ24", 79.7, "2024-07-17", 0.3);
        smile("CLU24", 79.1, "2024-08-15", 0.3);
    }

    @Test
    void aPointOfOneSmileMakesNoJumpInTheFuturesLastMonth() throws IOException {
        product = "GAS";
        smile("X24", 11, "2024-10-22", 0.65);
        int common = quotes.length();
        double before = Double.NaN;
        // Between 60% and 59% the second future gets a sheet of its own.
        for (int percent = 62; percent >= 56; percent--) {
            quotes.setLength(common);
            smile("Z24", 12, "2024-11-21", percent / 100.0);
            double last = surface()
                    .smile("Z24", Instant.parse("2024-11-06T00:00:00Z"))
                    .localVol(12);

            assertThat(last).isBetween(0.45, 0.65);
            if (percent < 62) {
                assertThat(before - last).as("at %d", percent).isBetween(0.0, 0.03);
            }
            before = last;
        }
    }

    @Test
    void anAverageOnFuturesWithoutOptionsTakesTheirNeighboursVolatilityAndSaysSo() throws IOException {
        now = Instant.parse("2024-09-25T18:30:00Z");
        smile("CLZ24", 70, "2024-11-15", 0.3);
        future("CLF25", 69.5);
        future("CLG25", 69);
        smile("CLH25", 68.7, "2025-02-14", 0.28);

        Printed printed = price("december,ASIAN,C,,69.33,2024-12-31,2024-12,");

        // An average accrues its variance until it starts, in 68 days, and then for a third of its 29.
        assertThat(printed.numbers("price")[0])
                .isCloseTo(
                        PlainBlack.price(OptionType.CALL, 69.33, 69.33, 0.285 * Math.sqrt(77.7 / 365)),
                        withinPercentage(4));
        assertThat(printed.err()).contains("no options on CLF25, CLG25");
        assertThat(Printed.by("export", "--curve", "--family", family()).column("neighbour"))
                .containsExactly("", "CLH25", "CLH25", "");
    }

    @Test
    void anAverageReadsTheFrontFutureAfterItsOptionsUntilTheCataloguesLastDay() throws IOException {
        laterCrude();
        // CLN24 stops on 20 June, so it has two of these eight fixings.
        String mean = "rest,ASIAN,C,,0,2024-06-28,2024-06-18..2024-06-28,";
        assertRefused(price(mean), "no contract CLN24");

        future("CLN24", 80.5);
        assertThat(price(mean).numbers("price")[0]).isCloseTo((2 * 80.5 + 6 * 79.7) / 8, within(0.01));
    }

    @Test
    void aTradeWithoutAContractIsNotMovedToTheNextFutureThatHasOptions() throws IOException {
        smile("CLU24", 79.1, "2024-08-15", 0.3);
        String call = "august,EUROPEAN,C,,0,2024-07-17,,";
        assertRefused(price(call), "no contract CLQ24");

        future("CLQ24", 79.7);
        assertThat(price(call).numbers("price")).containsExactly(79.7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CL", "UNKNOWN"})
    void anOptionThatOutlivesItsFutureIsRefused(String name) throws IOException {
        product = name;
        laterCrude();

        assertRefused(price("late,EUROPEAN,C,CLQ24,80,2025-09-17,,"), "CLQ24");
    }

    @Test
    void aWeeklyOptionPinsItsFuturesEarlyVolatility() throws IOException {
        smile("CLQ24", 79.7, "2024-06-28", 0.4);
        laterCrude();
        VolatilitySurface surface = surface();

        assertThat(surface.smile("CLQ24", Instant.parse("2024-06-28T18:30:00Z")).impliedVol(79.7))
                .isCloseTo(0.4, within(0.003));
        // The same busy days are felt by the next future, a little less.
        Smile next = surface.smile("CLU24", Instant.parse("2024-06-28T18:30:00Z"));
        assertThat(next.impliedVol(79.1)).isBetween(0.35, 0.4);
    }

    @Test
    void whatFuturesAloneHaveTaughtOutlivesTheWindow() throws IOException {
        product = "NEW";
        Random random = new Random(1);
        // A future moves by exp(-0.7 x) of the spot's move, x years from its end, for 60 days that end a month ago.
        double[] prices = DoubleStream.generate(() -> 80).limit(13).toArray();
        for (int day = 90; day >= 0; day -= day > 30 ? 1 : 30) {
            double move = 0.02 * random.nextGaussian();
            for (int month = 0; month < prices.length; month++) {
                Instant end = Instant.parse("2024-09-20T18:30:00Z").plus(Duration.ofDays(30L * month));
                Instant time = now.minus(Duration.ofDays(day));
                prices[month] *= Math.exp(move * Math.exp(-0.7 * YearFraction.between(time, end)));
                quotes.append(time + ",NEW,M" + month + "," + end + ",F,,,," + (day > 0 ? prices[month] : 80) + ",\n");
            }
        }
        smile("M0", 80, "2024-09-17", 0.3);
        VolatilitySurface surface = surface();

        assertThat(surface.findCurve().orElseThrow().days()).isEqualTo(60);
        assertThat(surface.smile("M12", 0.01).localVol(80)
                        / surface.smile("M0", 0.01).localVol(80))
                .isCloseTo(0.5, within(0.1));
    }

    @Test
    void anOptionOverAWeekendHasTheVarianceOfOneTradingDay() throws IOException {
        quotes.setLength(0);
        quotes.append(Files.readString(SharedData.path("cases/guesses/over-a-weekend.csv")));

        // On calendar days it would be 34.73.
        assertThat(price("monday,EUROPEAN,C,GCV26,4370,2026-08-10,,").numbers("price")[0])
                .isBetween(23.7, 27.6);
    }

    /** The nearer expiry follows a holiday and a weekend. */
    @ParameterizedTest
    @ValueSource(ints = {7, 73})
    void theManualsSimulationFromTheRecordAloneAgreesWithThePricer(int days) throws IOException, InterruptedException {
        Python.assumeHas("numpy");
        product = "NG";
        smile("NGV24", 30, "2024-09-25", 0.6);
        future("NGX24", 33);
        smile("NGF25", 38, "2024-12-26", 0.5);
        double price = price("s,SPREAD,C,NGX24,3," + now.plus(Duration.ofDays(days)) + ",,NGV24")
                .numbers("price")[0];
        Path example = Path.of(System.getProperty("volstream.root"), "docs/examples/simulate_curve.py");

        String said = Python.run(
                example.toString(), family().toString(), "NG", "NGX24", "NGV24", "3", Double.toString(days / 365.0));

        Matcher figures = Pattern.compile("price (\\S+) standard error (\\S+)").matcher(said);
        assertThat(figures.find()).as(said).isTrue();
        assertThat(Double.parseDouble(figures.group(1)))
                .isCloseTo(price, within(3 * Double.parseDouble(figures.group(2))));
    }
}
