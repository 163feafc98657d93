package io.volstream.cli.markets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.cli.testing.CommandRun;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files on which a guess once passed for a fact, or a sound fit for a bad one, through {@code calibrate} with default settings. */
class GuessesTest {
    private static final String SETTLED = "2020-02-10T19:30:00Z";

    @TempDir
    private Path folder;

    private static Path guess(String name) {
        return SharedData.path("cases/guesses/" + name + ".csv");
    }

    private static List<Family> families(Path file, String... options) {
        return CommandRun.of(Stream.concat(Stream.of("calibrate", file, "--json"), Stream.of(options))
                        .toArray())
                .families();
    }

    private static Family last(Path file, String... options) {
        return families(
                        file,
                        Stream.concat(Stream.of("--last"), Stream.of(options)).toArray(String[]::new))
                .get(0);
    }

    private static Expiry expiry(Family family, String contract) {
        return family.currentLevel().expiries().stream()
                .filter(one -> one.contract().equals(contract))
                .findFirst()
                .orElseThrow();
    }

    private static double put(Family family, String contract, double strike) {
        Expiry expiry = expiry(family, contract);
        return new Repricer(family.currentLevel()).price(expiry, OptionType.PUT, expiry.future(), strike);
    }

    @ParameterizedTest
    @CsvSource({
        "report-passes, B, QUOTED, ''",
        "mistyped-future, B, QUOTED, the future B is an outlier",
        "thin-first-expiry, A, THIN, ''",
        "one-wing-quote, C, THIN, ''"
    })
    void theLastFamilyGivesTheRightPrices(String name, String contract, Source source, String message)
            throws IOException {
        Family family = last(guess(name));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(family.message()).isEqualTo(message);
        assertThat(expiry(family, contract).quality().source()).isEqualTo(source);
        Repricer repricer = new Repricer(family.currentLevel());
        assertThat(Files.readAllLines(guess("right-prices")).stream()
                        .map(row -> row.split(","))
                        .filter(row -> row[0].equals(name)))
                .isNotEmpty()
                .allSatisfy(row -> {
                    Expiry expiry = expiry(family, row[1]);
                    OptionType type = row[2].equals("C") ? OptionType.CALL : OptionType.PUT;
                    assertThat(repricer.price(expiry, type, expiry.future(), Double.parseDouble(row[3])))
                            .isCloseTo(Double.parseDouble(row[5]), within(Double.parseDouble(row[6])));
                });
    }

    private static List<String> wti() throws IOException {
        return Files.readAllLines(SharedData.path("market/tidy/wti-one-day.csv"));
    }

    private Path file(List<String> rows) throws IOException {
        return Files.write(Files.createTempFile(folder, "quotes", ".csv"), rows);
    }

    @Test
    void twoWrongPricesThatAreSentAgainRightlyLeaveNoTrace() throws IOException {
        List<String> rows = new ArrayList<>(wti());
        List<String> own = rows.stream()
                .filter(row -> row.contains("CLN21") && row.endsWith(",A"))
                .toList();
        for (String row : own) {
            String[] cells = row.split(",", -1);
            cells[0] = "2020-02-10T19:32:00Z";
            rows.add(String.join(",", cells));
            cells[0] = SETTLED;
            cells[8] = String.format(Locale.ROOT, "%.2f", 1.5 * Double.parseDouble(cells[8]));
            rows.set(rows.indexOf(row), String.join(",", cells));
        }

        Family mended = last(file(rows), "--rate", "0.008");

        Family sound = last(file(wti()), "--rate", "0.008");
        for (String contract : List.of("CLN21", "CLM21", "CLQ21", "CLJ20")) {
            assertThat(put(mended, contract, 50.74)).isCloseTo(put(sound, contract, 50.74), withinPercentage(1));
        }
    }

    @Test
    void aMonthThatIsCutToTwoCallsIsWithinTwoErrorsWhichAreWider() throws IOException {
        Family whole = last(file(wti()), "--rate", "0.008");
        Family cut = last(
                file(wti().stream()
                        .filter(row -> !row.contains("CLM21") || row.matches(".*(,F,|,C,60,|,C,65,).*"))
                        .toList()),
                "--rate",
                "0.008");

        BlackSmile truth = expiry(whole, "CLM21").quality().smile();
        BlackSmile guessed = expiry(cut, "CLM21").quality().smile();
        assertThat(expiry(cut, "CLM21").quality().source()).isEqualTo(Source.THIN);
        assertThat(guessed.volAt(35)).isCloseTo(truth.volAt(35), within(2 * guessed.errorAt(35)));
        assertThat(guessed.errorAt(35)).isGreaterThan(2 * truth.errorAt(35));
        assertThat(put(cut, "CLM21", 35)).isCloseTo(put(whole, "CLM21", 35), withinPercentage(5));
        assertThat(sigmaError(whole, "CLN21")).isGreaterThan(1.5 * sigmaError(whole, "CLM21"));
    }

    private static double sigmaError(Family family, String contract) {
        Expiry expiry = expiry(family, contract);
        Sheet sheet = family.currentLevel().sheets().get(expiry.sheet());
        Slice slice = sheet.slices().get(sheet.indexAt(expiry.tau()));
        return Interpolation.linear(slice.y(), slice.sigmaError(), 0);
    }

    @Test
    void roughMarksAreNoAlarmAndGiveTheTruthsGamma() {
        Family rough = last(guess("rough-vols"));
        Family truth = last(guess("rough-vols-truth"));

        assertThat(rough.status()).isEqualTo(Status.OK);
        assertThat(truth.status()).isEqualTo(Status.OK);
        for (String contract : List.of("CLK25", "CLM25")) {
            for (double strike = 65; strike <= 79; strike += 2) {
                assertThat(density(rough, contract, strike))
                        .isCloseTo(density(truth, contract, strike), withinPercentage(20));
            }
        }
    }

    private static double density(Family family, String contract, double strike) {
        return put(family, contract, strike - 0.25)
                - 2 * put(family, contract, strike)
                + put(family, contract, strike + 0.25);
    }

    @Test
    void theFiguresOfAFitAreOfTheQuotesThatStand() {
        Family family = last(guess("rms-moving-strikes"));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(family.fit().rmsBp()).isLessThan(2);
    }

    /** Every quote is made afresh each second, at its first volatility and the new future. */
    @Test
    void aRealChainThatTicksForTwoMinutesStaysNearASolveFromScratch() throws IOException {
        Snapshot day =
                Snapshot.read(SharedData.path("market/tidy/wti-one-day.csv")).get(0);
        Random random = new Random(1);
        List<PriceSurface> surfaces = new ArrayList<>();
        double factor = 1;
        for (int second = 0; second < 120; second++) {
            factor *= Math.exp(0.001 * random.nextGaussian());
            surfaces.add(ticked(day, day.time().plusSeconds(second), factor));
        }

        Level warm = run(CalibrationSettings.defaults(), surfaces, 0);
        Level cold = run(CalibrationSettings.defaults(), surfaces, 1);

        double squares = 0;
        double worst = 0;
        int count = 0;
        for (int e = 0; e < warm.expiries().size(); e++) {
            Expiry expiry = warm.expiries().get(e);
            BlackSmile smile = expiry.quality().smile();
            for (double z = -1.5; z <= 1.5; z += 0.25, count++) {
                double strike = expiry.future() * Math.exp(z * smile.volAt(expiry.future()) * Math.sqrt(expiry.tau()));
                double gap = 1e4
                        * Math.abs(smile.volAt(strike)
                                - cold.expiries().get(e).quality().smile().volAt(strike));
                squares += gap * gap;
                worst = Math.max(worst, gap / (1e4 * smile.errorAt(strike)));
            }
        }
        assertThat(Math.sqrt(squares / count)).isLessThan(2);
        assertThat(worst).isLessThan(1);
    }

    /** Returns the last level, with so many of the last surfaces solved from scratch. */
    private static Level run(CalibrationSettings settings, List<PriceSurface> surfaces, int cold) {
        CalibrationState state = CalibrationState.empty();
        Update update = null;
        for (int i = 0; i < surfaces.size(); i++) {
            update = Calibrator.of(settings.withCold(i >= surfaces.size() - cold))
                    .update(state, surfaces.get(i));
            state = update.state();
        }
        return update.findFamily().orElseThrow().currentLevel();
    }

    private static PriceSurface ticked(Snapshot day, Instant time, double factor) {
        List<OptionChain> chains = new ArrayList<>();
        day.chains().forEach((series, quotes) -> {
            double first = day.futures().get(series.contract());
            double future = Math.rint(100 * factor * first) / 100;
            List<OptionQuote> fresh = new ArrayList<>();
            for (Snapshot.Quote quote : quotes) {
                double stdev = PlainBlack.impliedStdev(quote.type(), first, quote.strike(), quote.price());
                if ((quote.type() == OptionType.CALL) == (quote.strike() >= first)
                        && quote.price() >= 0.05
                        && stdev > 0) {
                    double price = Math.rint(100 * PlainBlack.price(quote.type(), future, quote.strike(), stdev)) / 100;
                    fresh.add(OptionQuote.ofPrice(quote.type(), ExerciseStyle.EUROPEAN, quote.strike(), price)
                            .withTime(time));
                }
            }
            chains.add(OptionChain.of(series.contract(), series.expiry(), future, 0, fresh));
        });
        return PriceSurface.of("CL", time, chains);
    }

    @ParameterizedTest
    @CsvSource({
        "wti-one-day.csv, 0.008",
        "gas-2020-05.csv, 0.003",
        "grains-2020.csv, 0.008",
        "wti-2026-stale.csv, 0.037"
    })
    void aSplineThroughTheSmileIsWithinThreeBasisPointsOfTheSheet(String name, String rate) {
        for (Family family : families(SharedData.path("market/tidy/" + name), "--rate", rate, "--last")) {
            assertThat(SmileCheck.worstBp(family.currentLevel())).isLessThan(3);
        }
    }
}
