package io.volstream.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.volstream.cli.console.Progress;
import io.volstream.cli.testing.CommandRun;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Status;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SharedData;
import io.volstream.research.simulation.SimulatedMarket;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrateCommandTest {
    private static final String HEADER = TidyWriter.HEADER + "\n";

    @TempDir
    Path folder;

    @Test
    void theShippedSampleIsWhatSimulatePrintsAndItsTrueSurfaceIsFound() throws IOException {
        Path sample = Path.of("../docs/examples/simulated-quotes.csv");
        assertThat(CommandRun.of("simulate", "--ticks", 3, "--step", "1m").out())
                .isEqualTo(Files.readString(sample));

        SimulatedMarket market = SimulatedMarket.crude(1, 0);
        market.tick(Instant.parse("2024-09-03T14:00:00Z"));
        List<Family> families = CommandRun.of("calibrate", sample, "--json").families();
        assertThat(families).hasSize(6).allMatch(family -> family.status() == Status.OK);
        Level fitted = families.get(0).currentLevel();
        for (Expiry expiry : fitted.expiries()) {
            assertThat(fitted.sheets().get(expiry.sheet()).sigma(expiry.tau(), 0))
                    .isCloseTo(market.truth().sheets().get(0).sigma(expiry.tau(), 0), withinPercentage(5));
        }
    }

    @Test
    void familiesComeInTimeOrderAndLastKeepsEachProductsLast() throws IOException {
        Path file = file(smile("B", 4) + smile("A", 3) + smile("A", 1) + smile("B", 2));
        Path timings = folder.resolve("timings.csv");
        List<Family> all =
                CommandRun.of("calibrate", file, "--json", "--timings", timings).families();
        assertThat(all)
                .extracting(family -> family.product() + family.sequence())
                .containsExactly("A1", "B1", "A2", "B2");
        assertThat(Files.readString(timings))
                .matches("sequence,milliseconds\n(1,\\d+\\.\\d{3}\n){2}(2,\\d+\\.\\d{3}\n){2}");
        assertThat(CommandRun.of("calibrate", file, "--json", "--last").families())
                .isEqualTo(all.subList(2, 4));
    }

    @Test
    void theSummaryHasATableForEachProduct() throws IOException {
        CommandRun run = CommandRun.of("calibrate", file(smile("CL", 1) + smile("XX", 1)), "--cold");
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .contains("CL, WTI crude oil in dollars a barrel: 1 family", "XX: 1 family")
                .containsPattern("F1 +2024-09-02 +100.00 +(29\\.\\d|30\\.\\d)%");
    }

    @Test
    void theReportListsEveryQuoteAndKeepsNamesAsText() throws IOException {
        String formula = "=1+1;@SUM(A1)";
        Path report = folder.resolve("report.csv");
        Path file = file(smile(formula, 1) + "2024-03-01T19:30:00Z," + formula + ",F1,2024-09-02,C,131,0.05,0.03,,E\n");
        assertThat(CommandRun.of("calibrate", file, "--json", "--report", report)
                        .families()
                        .get(0)
                        .product())
                .isEqualTo(formula);
        try (CsvReader<NamedCsvRecord> csv = CsvReader.builder().ofNamedCsvRecord(report)) {
            List<NamedCsvRecord> rows = csv.stream().toList();
            assertThat(rows).hasSize(12).allMatch(row -> row.getField("product").equals("'=1+1;'@SUM(A1)"));
            assertThat(rows)
                    .filteredOn(row -> row.getField("used").equals("false"))
                    .extracting(row -> row.getField("reason"))
                    .containsExactly("crossed");
            assertThat(rows)
                    .filteredOn(row -> row.getField("used").equals("true"))
                    .allSatisfy(row -> {
                        assertThat(Double.parseDouble(row.getField("marketVol")))
                                .isCloseTo(0.3, within(1e-4));
                        assertThat(Double.parseDouble(row.getField("modelVol"))).isCloseTo(0.3, within(1e-3));
                    });
        }
    }

    @Test
    void theReportOfAShiftedMarketHasTheVolatilityThatTradersQuote() throws IOException {
        Path report = folder.resolve("report.csv");
        Path file = SharedData.path("market/vendor/cme-report/stlnymex-2020-07-22.txt");
        Family crude = CommandRun.of(
                        "calibrate", file, "--rate", 0.002, "--max-expiry", "90d", "--json", "--report", report)
                .families()
                .stream()
                .filter(family -> family.product().equals("CL"))
                .findFirst()
                .orElseThrow();
        assertThat(crude.currentLevel().expiries()).allMatch(expiry -> expiry.shift() > 0);
        try (CsvReader<NamedCsvRecord> csv = CsvReader.builder().ofNamedCsvRecord(report)) {
            NamedCsvRecord call = csv.stream()
                    .filter(row -> String.join(",", row.getFields()).contains("CLU20,2020-08-17T18:30:00Z,C,A,42,"))
                    .findFirst()
                    .orElseThrow();
            assertThat(Double.parseDouble(call.getField("marketVol"))).isCloseTo(0.367, within(5e-4));
            assertThat(Double.parseDouble(call.getField("modelVol"))).isCloseTo(0.367, within(2e-3));
            assertThat(Double.parseDouble(call.getField("marketNormalVol"))).isCloseTo(0.367 * 41.95, within(0.03));
        }
    }

    @Test
    void theReportSaysWhyAQuoteReachedNoSurface() throws IOException {
        Path report = folder.resolve("report.csv");
        String start = "2024-03-01T19:30:00Z,A,F1,";
        Path file = file(smile("A", 1) + start + "2024-02-28,C,100,,,1,E\n" + start + "2026-01-05,C,100,,,16,E\n");
        assertThat(CommandRun.of("calibrate", file, "--max-expiry", "1y", "--report", report)
                        .status())
                .isZero();
        List<String> rows = Files.readAllLines(report);
        assertThat(rows).hasSize(14);
        assertThat(rows.get(12)).contains("2024-02-28", ",false,EXPIRED,");
        assertThat(rows.get(13)).contains("2026-01-05", ",false,IGNORED,");
    }

    @Test
    void aBadRowIsNamedAndTheRestGiveTheSameFamily() throws IOException {
        List<Family> clean =
                CommandRun.of("calibrate", file(smile("A", 1)), "--json").families();
        Path dirty = file("2024-03-01T19:30:00Z,A,F1,2024-09-02,C,abc,,,1,E\n" + smile("A", 1));
        CommandRun run = CommandRun.of("calibrate", dirty, "--json");
        assertThat(run.families()).isEqualTo(clean);
        assertThat(run.err())
                .contains("quotes.csv:2: strike 'abc' is not a number")
                .hasLineCount(1);
        assertRefused(CommandRun.of("calibrate", dirty, "--strict"), "quotes.csv:2: strike 'abc'");
    }

    @Test
    void aFailedFitKeepsTheLastGoodLevels() throws IOException {
        CommandRun run = CommandRun.of(
                "calibrate", file(smile("A", 1) + smile("A", 2).replaceAll(",,,[\\d.]+,E", ",2,1,,E")), "--json");
        assertThat(run.families()).extracting(Family::status).containsExactly(Status.OK, Status.FAILED);
        assertThat(run.families().get(1).currentLevel().sheets())
                .isEqualTo(run.families().get(0).currentLevel().sheets());
        assertThat(run.families().get(1).currentLevel().expiries())
                .allMatch(expiry -> expiry.quality().status() == Status.FAILED);
        assertThat(run.err()).contains("A at 2024-03-02T19:30:00Z was not fitted", "crossed");
    }

    @Test
    void aCurveWinsOverTheFlatRate() throws IOException {
        Path curve = Files.writeString(folder.resolve("rates.csv"), "tenor,rate\n0,1%\n1Y,3%\n");
        Expiry expiry = CommandRun.of("calibrate", file(smile("A", 1)), "--json", "--rate", 0.2, "--rates", curve)
                .families()
                .get(0)
                .currentLevel()
                .expiries()
                .get(0);
        assertThat(expiry.discount()).isCloseTo(Math.exp(-(0.01 + 0.02 * expiry.tau()) * expiry.tau()), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--rate 5 | '--rate': the rate must be from -1 to 1",
                "--rate NaN | '--rate'",
                "--interval 5 | is not a length of time",
                "--max-levels 0 | '--max-levels'",
                "--prior flat:x | '--prior'",
                "--zone Moon | '--zone'",
                "--jsno | did you mean --json",
                "--max-expiry 1d | nothing to calibrate",
                "--rates absent.csv | absent.csv: no such file",
                "--report absent/report.csv | absent/report.csv: no such file"
            },
            quoteCharacter = '`')
    void aBadOptionIsNamed(String options, String message) throws IOException {
        assertRefused(
                CommandRun.of(Stream.concat(
                                Stream.of("calibrate", file(smile("A", 1))), Stream.of(options.split(" ", -1)))
                        .toArray()),
                message);
    }

    @Test
    void theInputIsNeverOverwritten() throws IOException {
        Path file = file(smile("A", 1));
        assertRefused(CommandRun.of("calibrate", file, "--report", folder.resolve("./quotes.csv")), "would overwrite");
        assertThat(file).hasContent(HEADER + smile("A", 1));
    }

    @Test
    void tooManyStrikesOrExpiriesAreRefusedBeforeAnyFit() throws IOException {
        assertRefused(
                CommandRun.of("calibrate", file(rows(100_001, i -> "2024-09-02,C," + i))),
                "quotes.csv:100002: A is over a limit");
        assertRefused(
                CommandRun.of(
                        "calibrate",
                        file(rows(501, i -> LocalDate.of(2024, 4, 1).plusDays(i) + ",C,100"))),
                "501 expiries");
    }

    @Test
    void messagesStandAboveTheProgressBarWhichLeavesNoTrace() {
        StringWriter terminal = new StringWriter();
        try (Progress progress = new Progress(new PrintWriter(terminal), true)) {
            progress.show(0.5);
            progress.say("a remark");
        }
        assertThat(terminal.toString())
                .containsPattern("\\[#{15}-{15}] 50%")
                .containsPattern(" \rvolstream: a remark\\R")
                .endsWith("  \r");
    }

    private static void assertRefused(CommandRun run, String message) {
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("volstream: ").contains(message).hasLineCount(1);
    }

    private static String rows(int count, IntFunction<String> series) {
        return IntStream.range(0, count)
                .mapToObj(i -> "2024-03-01T19:30Z,A,F1," + series.apply(i) + ",,,1,E\n")
                .collect(Collectors.joining());
    }

    /** Returns a future at 100 and 11 options at a volatility of 30%, on a day in March. */
    private static String smile(String product, int day) {
        String start = "2024-03-0" + day + "T19:30:00Z," + product + ",F1,";
        StringBuilder rows = new StringBuilder(start + ",F,,,,100,\n");
        for (int strike = 75; strike <= 125; strike += 5) {
            OptionType type = strike < 100 ? OptionType.PUT : OptionType.CALL;
            double price = PlainBlack.price(type, 100, strike, 0.3 * Math.sqrt((186 - day) / 365.0));
            rows.append(String.format(Locale.ROOT, "%s2024-09-02,%s,%d,,,%.3f,E\n", start, type, strike, price));
        }
        return rows.toString();
    }

    private Path file(String rows) throws IOException {
        return Files.writeString(folder.resolve("quotes.csv"), HEADER + rows);
    }
}
