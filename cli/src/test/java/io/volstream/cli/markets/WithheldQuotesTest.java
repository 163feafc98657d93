package io.volstream.cli.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.markets.Score.Target;
import io.volstream.cli.markets.Snapshot.Series;
import io.volstream.cli.markets.Withheld.Chain;
import io.volstream.cli.markets.Withheld.Figures;
import io.volstream.cli.testing.CommandRun;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the tables of docs/calibration.md and docs/backtest.md: what is known of real quotes that the fit never saw. Long
 * files give a stretch of days, and random choices differ from the scorers', so each figure here is that of this test.
 */
@Execution(ExecutionMode.CONCURRENT)
class WithheldQuotesTest {
    private static final double TWENTY_FIVE_DELTA = 0.675;
    private static final double FIFTEEN_DELTA = 1.04;

    private static final Map<String, List<Snapshot>> STRETCHES = new ConcurrentHashMap<>();

    @TempDir
    private Path folder;

    /** The errors are of the modes money, pair, far and core. The share covered and the width are their means. */
    @ParameterizedTest
    @CsvSource({
        "wti-2020.csv, CL, 0.008, 0, 5, 16.4 14.0 64.8 84.7, 0.97, 2.3",
        "gas-2020-05.csv, NG, 0.003, 0, 2, 61.1 35.1 210.1 72.7, 0.95, 1.7",
        "grains-2020.csv, ZC, 0.008, 0, 2, 38.2 33.3 65.1 68.3, 0.92, 1.4",
        "wti-2020-crash.csv.gz, CL, 0.005, 38, 6, 29.6 20.6 46.9 74.5, 0.96, 2.5",
        "iron-ore-2025.csv.gz, IRON, 0.015, 100, 14, 3.7 4.4 4.4 5.1, 0.93, 2.0",
        "copper-2025.csv.gz, COPPER, 0.015, 100, 14, 1.6 1.8 1.5 3.0, 0.97, 1.9"
    })
    void strikesThatAreNeverQuotedAreKnownWithinTheirErrors(
            String file, String product, double rate, int first, int count, String errors, double covered, double width)
            throws IOException {
        List<Snapshot> days = days(file, product, rate, first, count);
        List<List<Chain>> chains = days.stream().map(day -> Chain.of(day, rate)).toList();
        List<Instant> expiries = chains.stream()
                .flatMap(List::stream)
                .map(chain -> chain.series().expiry())
                .map(WithheldQuotesTest::day)
                .distinct()
                .sorted()
                .toList();
        List<Figures> found = new ArrayList<>();
        for (String mode : List.of("money", "pair", "far", "core")) {
            Withheld feed = new Withheld(product);
            Random random = new Random(1);
            for (int d = 0; d < days.size(); d++) {
                Instant time = days.get(d).time();
                feed.showFutures(time, days.get(d));
                for (Chain chain : chains.get(d)) {
                    boolean whole = mode.equals("far")
                            ? chains.get(d).indexOf(chain) < 3
                            : expiries.indexOf(day(chain.series().expiry())) % 2 == 0;
                    Predicate<Target> shown = mode.equals("core")
                            ? one -> one.equals(chain.money()) || chain.distance(one) <= TWENTY_FIVE_DELTA
                            : whole
                                    ? one -> true
                                    : (mode.equals("pair") ? pair(chain, random) : List.of(chain.money()))::contains;
                    for (Target one : chain.quotes()) {
                        if (shown.test(one)) {
                            feed.show(time, chain.series(), one.quote());
                        } else if (chain.quotes().size() >= 8) {
                            feed.hide(time, chain, one);
                        }
                    }
                }
            }
            found.add(feed.score(folder, rate));
        }
        assertHeld("scarce " + file, found, errors, covered, width);
    }

    private static Instant day(Instant time) {
        return time.truncatedTo(ChronoUnit.DAYS);
    }

    private static List<Target> pair(Chain chain, Random random) {
        List<Target> near = new ArrayList<>(chain.quotes().stream()
                .filter(one -> chain.distance(one) <= FIFTEEN_DELTA)
                .toList());
        Collections.shuffle(near, random);
        return near.size() < 2 ? List.of(chain.money()) : near.subList(0, 2);
    }

    /** The errors are of the modes futures, front, money and tenth. */
    @ParameterizedTest
    @CsvSource({
        "wti-2020.csv, CL, 0.008, 0, 2, 68.0 50.8 15.2 7.6, 0.92, 1.7",
        "gas-2020-05.csv, NG, 0.003, 0, 3, 50.8 47.6 25.7 8.2, 0.94, 1.9",
        "wti-2020-crash.csv.gz, CL, 0.005, 38, 6, 173.3 55.4 63.9 18.6, 0.82, 1.3",
        "iron-ore-2025.csv.gz, IRON, 0.015, 100, 14, 160.4 184.5 4.8 23.8, 0.85, 3.6",
        "copper-2025.csv.gz, COPPER, 0.015, 100, 14, 86.7 94.2 2.0 11.4, 0.88, 3.0"
    })
    void quotesThatHaveNotTickedAreKnownWithinTheirErrors(
            String file, String product, double rate, int first, int count, String errors, double covered, double width)
            throws IOException {
        List<Snapshot> days = days(file, product, rate, first, count);
        List<List<Chain>> chains = days.stream().map(day -> Chain.of(day, rate)).toList();
        List<Figures> found = new ArrayList<>();
        for (String mode : List.of("futures", "front", "money", "tenth")) {
            Withheld feed = new Withheld(product);
            Random random = new Random(1);
            for (int d = 0; d < days.size(); d++) {
                Snapshot day = days.get(d);
                if (d > 0) {
                    Instant early = day.time().minus(Duration.ofMinutes(1));
                    feed.showFutures(early, day);
                    for (Chain chain : chains.get(d)) {
                        Predicate<Target> shown = switch (mode) {
                            case "front" -> chains.get(d).indexOf(chain) < 2 ? one -> true : one -> false;
                            case "money" -> chain.money()::equals;
                            case "tenth" -> one -> random.nextDouble() < 0.1;
                            default -> one -> false;
                        };
                        for (Target one : chain.quotes()) {
                            if (shown.test(one)) {
                                feed.show(early, chain.series(), one.quote());
                            } else if (wasSpanned(chains.get(d - 1), chain.series(), one)) {
                                feed.hide(early, chain, one);
                            }
                        }
                    }
                }
                if (d < days.size() - 1) {
                    feed.showFutures(day.time(), day);
                    day.chains().forEach((series, quotes) -> quotes.forEach(one -> feed.show(day.time(), series, one)));
                }
            }
            found.add(feed.score(folder, rate));
        }
        assertHeld("sparse " + file, found, errors, covered, width);
    }

    private static boolean wasSpanned(List<Chain> before, Series series, Target one) {
        return before.stream()
                .filter(chain -> chain.series().equals(series) && chain.quotes().size() >= 4)
                .map(Chain::quotes)
                .anyMatch(
                        quotes -> quotes.get(0).quote().strike() <= one.quote().strike()
                                && one.quote().strike()
                                        <= quotes.get(quotes.size() - 1).quote().strike());
    }

    private static void assertHeld(String name, List<Figures> found, String errors, double covered, double width) {
        System.out.println(name + " " + found);
        double[] held = Arrays.stream(errors.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        for (int mode = 0; mode < held.length; mode++) {
            assertThat(found.get(mode).error()).as("mode %d", mode).isLessThanOrEqualTo(1.03 * held[mode] + 0.05);
        }
        assertThat(found.stream().mapToDouble(Figures::covered).average().orElseThrow())
                .isGreaterThan(covered - 0.015);
        assertThat(found.stream().mapToDouble(Figures::width).average().orElseThrow())
                .isLessThan(1.05 * width + 0.05);
    }

    private List<Snapshot> days(String file, String product, double rate, int first, int count) {
        return STRETCHES.computeIfAbsent(file + first + " " + count, any -> {
            try {
                return stretch(file, product, rate, first, count);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Returns a stretch of a file's days. Where it has no futures, they are those that its whole chains imply. */
    private List<Snapshot> stretch(String file, String product, double rate, int first, int count) throws IOException {
        List<Snapshot> days = Snapshot.read(RealMarketsTest.tidy(file)).stream()
                .filter(day -> day.product().equals(product))
                .skip(first)
                .limit(count)
                .toList();
        if (days.get(0).futures().isEmpty()) {
            Withheld whole = new Withheld(product);
            days.forEach(day -> day.chains()
                    .forEach((series, quotes) -> quotes.forEach(one -> whole.show(day.time(), series, one))));
            List<Family> families = whole.families(folder, rate);
            for (int d = 0; d < count; d++) {
                for (Expiry expiry : families.get(d).currentLevel().expiries()) {
                    days.get(d).futures().put(expiry.contract(), Math.rint(100 * expiry.future()) / 100);
                }
            }
        }
        return days;
    }

    @Test
    void aFeedOfTradesIsRightAtWithheldStrikesAndSteady() throws IOException {
        List<Snapshot> minutes = Snapshot.read(RealMarketsTest.tidy("mcx-crude-2025-trades.csv.gz"));
        List<Double> strikes = minutes.stream()
                .flatMap(minute -> minute.chains().values().stream())
                .flatMap(List::stream)
                .map(Snapshot.Quote::strike)
                .distinct()
                .sorted()
                .toList();
        Predicate<Snapshot.Quote> withheld = one -> Collections.binarySearch(strikes, one.strike()) % 3 == 1;
        Withheld feed = new Withheld(minutes.get(0).product());
        Map<Instant, Snapshot> byTime = new HashMap<>();
        for (Snapshot minute : minutes) {
            byTime.put(minute.time(), minute);
            minute.chains()
                    .forEach((series, quotes) -> quotes.stream()
                            .filter(withheld.negate())
                            .forEach(one -> feed.show(minute.time(), series, one)));
        }
        List<Family> families = feed.families(folder, 0.06);

        List<Double> misses = new ArrayList<>();
        double jumps = 0;
        for (int f = 1; f < families.size(); f++) {
            Expiry expiry = families.get(f).currentLevel().expiries().get(0);
            for (List<Snapshot.Quote> trades :
                    byTime.get(families.get(f).asOf()).chains().values()) {
                Chain chain = new Chain(
                        null,
                        expiry.future(),
                        expiry.tau(),
                        Score.targets(
                                trades.stream().filter(withheld).toList(), expiry.future(), expiry.tau(), 0.06, 0));
                chain.quotes().stream()
                        .filter(one -> chain.distance(one) <= 1.645)
                        .map(one -> Math.abs(
                                expiry.quality().smile().volAt(one.quote().strike())
                                        - one.stdev() / Math.sqrt(expiry.tau())))
                        .filter(Double::isFinite)
                        .forEach(misses::add);
            }
            for (int i = -4; i <= 4; i++) {
                jumps += Math.abs(front(families.get(f)).sigmaAt(i / 40.0)
                                - front(families.get(f - 1)).sigmaAt(i / 40.0))
                        / 9;
            }
        }
        double error = 1e4 * misses.stream().mapToDouble(miss -> miss).average().orElseThrow();
        System.out.println("trades " + misses.size() + " " + error + " " + 1e4 * jumps / families.size());

        assertThat(misses).hasSizeGreaterThan(5000);
        assertThat(error).isLessThan(1.03 * 22.8);
        assertThat(1e4 * jumps / families.size()).isLessThan(1.03 * 22.1);
        assertThat(families).filteredOn(family -> family.status() != Status.OK).hasSizeLessThan(families.size() / 200);
    }

    private static Slice front(Family family) {
        return family.currentLevel().sheets().get(0).slices().get(0);
    }

    /** The errors are of the family's forecast, and of a hedge by its delta. */
    @ParameterizedTest
    @CsvSource({"gas-2020-05.csv, NG, 0.003, 0, 4, 48.7, 50.8", "wti-2020-crash.csv.gz, CL, 0.005, 34, 14, 154.0, 175.6"
    })
    void theBacktestHolds(String file, String product, double rate, int first, int count, double forecast, double hedge)
            throws IOException {
        Withheld whole = new Withheld(product);
        for (Snapshot day : Snapshot.read(RealMarketsTest.tidy(file)).subList(first, first + count)) {
            whole.showFutures(day.time(), day);
            day.chains().forEach((series, quotes) -> quotes.forEach(one -> whole.show(day.time(), series, one)));
        }
        List<Double> errors = CommandRun.of("backtest", whole.write(folder), "--rate", rate, "--max-expiry", "3y")
                .out()
                .lines()
                .filter(line -> line.matches("  Error of (the family|the last|a hedge).*"))
                .map(line -> line.trim().split(" +"))
                .map(words -> Double.parseDouble(words[words.length - 3]))
                .toList();
        System.out.println("backtest " + file + " " + errors);

        assertThat(errors.get(0))
                .isLessThan(1.03 * forecast)
                .isLessThan(errors.get(1))
                .isLessThan(errors.get(2));
        assertThat(errors.get(4)).isLessThan(1.03 * hedge).isLessThan(errors.get(3));
    }
}
