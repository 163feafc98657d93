package io.volstream.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.CommandRun;
import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.files.ReaderSettings;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.delta.DeltaSmile;
import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VolatilityQuotesTest {
    private static final String ROW = "2024-09-25,CL,CLZ24,2024-11-15,70,";
    private static final String HEAD = "time,product,contract,expiry,future,";
    private static final double BP = 1e-4;

    @TempDir
    Path folder;

    private CommandRun run(String text, Object... options) throws IOException {
        Path file = Files.writeString(folder.resolve("quotes.csv"), text);
        return CommandRun.of(Stream.concat(Stream.of("calibrate", file, "--json", "--rate", "0.05"), Stream.of(options))
                .toArray());
    }

    private Family fit(String columns, String... rows) throws IOException {
        return run(HEAD + columns + "\n" + ROW + String.join("\n" + ROW, rows) + "\n")
                .families()
                .get(0);
    }

    private static Expiry front(Family family) {
        return family.currentLevel().expiries().get(0);
    }

    private static Smile smile(Family family) {
        return VolatilitySurface.of(family)
                .smile(front(family).contract(), front(family).expiry());
    }

    private static void assertPillars(Family family, double tolerance, double... vols) {
        assertThat(family.status()).as(family.message()).isEqualTo(Status.OK);
        DeltaSmile smile = DeltaSmile.of(VolatilitySurface.of(family), front(family));
        assertThat(Stream.of(Pillar.values())
                        .mapToDouble(pillar -> smile.at(pillar).vol())
                        .toArray())
                .containsExactly(vols, within(tolerance));
    }

    @Test
    void aSmileByStrikeOrByMoneynessComesBack() throws IOException {
        for (Family family : List.of(
                fit("type,strike,vol", "C,56,0.40", "C,63,35%", "P,70,0.32", "P,77,0.33", "C,84,0.36"),
                fit("strike,IV (%)", "56,40", "63,35", "ATM,32", "77,33", "84,36"),
                fit("moneyness,Implied Vol", "80,40.0", "90,35.0", "100,32.0", "110,33.0", "120,36.0"),
                fit("80%,90%,100%,110.0%,120% vol", "0.40,0.35,0.32,0.33,0.36"),
                fit("K/F,vol", "0.8,0.40", "90%,0.35", "1,0.32", "1.1,0.33", "1.2,0.36"))) {
            assertThat(family.status()).isEqualTo(Status.OK);
            assertThat(front(family).future()).isCloseTo(70, within(1e-3));
            assertThat(front(family).discount()).isLessThan(1);
            assertThat(Stream.of(56, 63, 70, 77, 84)
                            .mapToDouble(smile(family)::blackVol)
                            .toArray())
                    .containsExactly(new double[] {0.40, 0.35, 0.32, 0.33, 0.36}, within(2 * BP));
        }
    }

    @Test
    void aSmileByDeltaComesBackHoweverItIsWritten() throws IOException {
        for (Family family : List.of(
                fit("delta,vol", "-0.1,0.38", "-0.25,0.34", "ATM,0.32", "0.25,0.33", "0.1,0.36"),
                fit("delta,vol", "0.1-,0.38", "(0.25),0.34", "ATM,0.32", "25-Call,0.33", "10%,0.36"),
                fit("delta,vol", "0.9,0.38", "0.75,0.34", "ATM,0.32", "0.25,0.33", "0.1,0.36"),
                fit("type,delta,vol", "P,10,38%", "P,25,34%", ",atm,32%", "C,25,33%", "Call,10,36%"),
                fit("delta,vol", "10P,38", "25 delta put,34", "ATM,32", "25DC,33", "10C,36"),
                fit("10D Put,25P,ATM,call25,10dC", "38,34,32,33,36"),
                fit("90D,75 Delta,ATM,25% Call,10\u0394 call", "0.38,0.34,0.32,0.33,0.36"),
                fit("10P,25P Bid,25P Ask,Bid ATM,Offer ATM,25C,10C", "38,33.99,34.01,31.99,32.01,33,36"),
                fit("ATM Vol,RR25,25d Fly,10RR,BF10", "32%,-1%,1.5%,-2%,5%"))) {
            assertPillars(family, 2 * BP, 0.38, 0.34, 0.32, 0.33, 0.36);
        }
    }

    @Test
    void aBrokersThreeMarksAnExpiryAreMetAndNotSmoothedAway() throws IOException {
        Family family = run("""
                Date;Product;Expiry;Future;ATM;RR25;BF25
                25.09.2024;CL;15.11.2024;69,20;31,5%;-1,2%;0,6%
                25.09.2024;CL;16.12.2024;68,90;30,5%;-1,4%;0,7%
                25.09.2024;CL;15.01.2025;68,70;30,1%;-1,5%;0,7%
                """).families().get(0);

        assertThat(front(family).future()).isCloseTo(69.2, within(1e-3));
        assertThat(family.currentLevel().expiries().stream()
                        .map(expiry -> DeltaSmile.of(VolatilitySurface.of(family), expiry))
                        .flatMapToDouble(smile -> DoubleStream.of(
                                smile.at(Pillar.ATM).vol(), smile.butterfly(Pillar.CALL25, Pillar.PUT25)))
                        .toArray())
                .containsExactly(new double[] {0.315, 0.006, 0.305, 0.007, 0.301, 0.007}, within(2 * BP));
    }

    @Test
    void bidsAndAsksAreMetAndCrossedOnesAreNamed() throws IOException {
        Family family = fit(
                "delta,bid vol,ask vol",
                "10P,0.375,0.385",
                "25P,0.337,0.343",
                "ATM,0.318,0.322",
                "40C,0.5,0.4",
                "25C,0.327,0.333",
                "10C,0.355,0.365");

        assertPillars(family, 20 * BP, 0.38, 0.34, 0.32, 0.33, 0.36);
        assertThat(family.fit().quotes()).containsEntry(QuoteOutcome.CROSSED, 1);
    }

    @Test
    void theExportedTableGivesItsOwnSmileAgain() throws IOException {
        Path families = Files.writeString(
                folder.resolve("families.jsonl"),
                run(HEAD + "10P,25P,ATM,25C,10C\n" + ROW + "38,34,32,33,36\n").out());
        String table = CommandRun.of("export", "--family", families, "--table").out();

        assertPillars(run(table).families().get(0), 3 * BP, 0.38, 0.34, 0.32, 0.33, 0.36);
    }

    @Test
    void aTickingSmileByDeltaIsFollowedAndLeavesNoStrikesBehind() throws IOException {
        StringBuilder text = new StringBuilder(HEAD + "10P,25P,ATM,25C,10C\n");
        Random random = new Random(1);
        double future = 70;
        double level = 0;
        for (int tick = 0; tick < 60; tick++) {
            future *= Math.exp(0.002 * random.nextGaussian());
            level += tick == 40 ? 3 : 0.05 * random.nextGaussian();
            text.append(Instant.parse("2024-09-25T14:00:00Z").plusSeconds(30L * tick))
                    .append(String.format(Locale.ROOT, ",CL,CLZ24,2024-11-15,%.2f", future));
            for (double vol : new double[] {38, 34, 32, 33, 36}) {
                text.append(String.format(Locale.ROOT, ",%.2f", vol + level));
            }
            text.append('\n');
        }
        List<Family> families = run(text.toString()).families();

        Family last = families.get(59);
        double up = level / 100;
        assertPillars(last, 3 * BP, 0.38 + up, 0.34 + up, 0.32 + up, 0.33 + up, 0.36 + up);
        assertThat(families).allMatch(family -> family.status() == Status.OK);

        Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults().withMaxLevels(1));
        List<CalibrationState> states = new ArrayList<>(List.of(CalibrationState.empty()));
        try (EventLog log =
                EventLog.read(List.of(folder.resolve("quotes.csv")), ReaderSettings.defaults(), Remarks.strict())) {
            log.forEachSurface(
                    BookSettings.defaults(),
                    Remarks.strict(),
                    surface -> states.add(calibrator
                            .update(states.get(states.size() - 1), surface)
                            .state()));
        }
        assertThat(bytes(states.get(60))).isLessThan(bytes(states.get(5)) * 5 / 4);
    }

    /** The recent surfaces that a bust goes back through are left out: they grow to a bound of their own. */
    private static int bytes(CalibrationState state) {
        return state.changesSince(CalibrationState.empty()).entrySet().stream()
                .filter(entry -> !entry.getKey().startsWith("recent"))
                .mapToInt(entry -> entry.getValue().length)
                .sum();
    }

    @Test
    void volatilitiesThatWereImpliedFromSettlementsFitAsThoseDo() throws IOException {
        Path report = folder.resolve("report.csv");
        String prices = Files.readAllLines(SharedData.path("market/tidy/wti-2020.csv")).stream()
                .filter(line -> line.startsWith("time") || line.startsWith("2020-07-22"))
                .collect(Collectors.joining("\n"));
        Family byPrice =
                run(prices, "--max-expiry", "1y", "--report", report).families().get(0);
        String vols = Files.readAllLines(report).stream()
                .filter(line -> line.contains(",USED,"))
                .map(line -> line.split(",", -1))
                .map(row -> String.join(",", row[2], "UNKNOWN", row[3], row[4], row[11], row[7], row[14]))
                .collect(Collectors.joining("\n", HEAD + "strike,vol\n", "\n"));
        Family byVolatility = run(vols).families().get(0);

        assertThat(byVolatility.status()).as(byVolatility.message()).isEqualTo(Status.OK);
        assertThat(byVolatility.fit().count(QuoteOutcome.OUTLIER)).isLessThan(5);
        assertThat(smile(byVolatility).blackVol(42)).isCloseTo(smile(byPrice).blackVol(42), within(10 * BP));
    }

    @Test
    void volatilitiesWithNoFutureAreReadAndTheGuessIsNamed() {
        Family family = CommandRun.of("calibrate", "--json", SharedData.path("cases/layouts/volatilities.csv"))
                .families()
                .get(0);

        assertThat(smile(family).blackVol(65)).isCloseTo(0.3, within(BP));
        assertThat(family.status()).isEqualTo(Status.DEGRADED);
        assertThat(family.message()).contains("CLZ24 has no price", "guessed at 70");
    }

    @Test
    void whatCouldBeMisreadIsRefusedOrNamed() throws IOException {
        assertThat(run(HEAD + "moneyness,vol\n" + ROW + "-0.1,0.3\n" + ROW + "0.1,0.3\n")
                        .err())
                .contains("log moneyness");
        assertThat(run(HEAD + "type,delta,vol\n" + ROW + "C,-0.25,0.3\n").err()).contains("not that of the row's type");
        assertThat(run(HEAD + "ATM,RR25,BF25\n" + ROW + "0.32,-1.2,0.5\n").err())
                .contains("not in the unit");
        assertThat(run("time,product,contract,expiry,delta,vol\n"
                                + "2024-09-25,CL,CLZ24,2024-11-15,25C,0.3\n".repeat(2))
                        .err())
                .contains("no future");

        CommandRun volumes = run(HEAD + "type,strike,price,Vol\n" + ROW + "C,70,3.2,120\n" + ROW + "C,75,,12\n");
        assertThat(volumes.err()).contains("not read: 'Vol'");
        assertThat(volumes.families().get(0).fit().quotes()).containsEntry(QuoteOutcome.NO_PRICE, 1);
    }

    @Test
    void aShiftCanBeSetOrForbiddenAndBlacksVolatilityStays() throws IOException {
        String quotes = HEAD + "10P,25P,ATM,25C,10C\n" + ROW + "38,34,32,33,36\n";
        Family shifted = run(quotes, "--shift", "30").families().get(0);

        assertThat(front(shifted).shift()).isEqualTo(30);
        assertPillars(shifted, 2 * BP, 0.38, 0.34, 0.32, 0.33, 0.36);

        String dearPuts = HEAD + "type,strike,price\n"
                + String.join(
                        "\n",
                        Stream.of("P,-5,0.4", "P,0,0.5", "P,10,0.8", "P,40,2.5", "P,60,6.3", "C,70,10.2", "C,90,3.5")
                                .map(cells -> ROW + cells)
                                .toList());
        assertThat(front(run(dearPuts).families().get(0)).shift()).isPositive();
        Family forbidden = run(dearPuts, "--shift", "0").families().get(0);
        assertThat(front(forbidden).shift()).isZero();
        assertThat(forbidden.fit().quotes()).containsEntry(QuoteOutcome.OUT_OF_RANGE, 2);
    }
}
