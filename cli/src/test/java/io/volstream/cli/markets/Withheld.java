package io.volstream.cli.markets;

import io.volstream.cli.markets.Score.Target;
import io.volstream.cli.markets.Snapshot.Series;
import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.files.ReaderSettings;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Family;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A feed of real quotes from which some are kept back, and what the published smiles make of those. */
final class Withheld {
    private static final double FIVE_DELTA = 1.645;

    /** One expiry's liquid quotes at one time. */
    record Chain(Series series, double future, double tau, List<Target> quotes) {
        /** Returns a snapshot's chains of 2 days to 3 years, in time order. */
        static List<Chain> of(Snapshot day, double rate) {
            return day.chains().keySet().stream()
                    .sorted(Comparator.comparing(Series::expiry).thenComparing(Series::contract))
                    .filter(series -> day.futures().getOrDefault(series.contract(), 0.0) > 0)
                    .map(series -> {
                        double future = day.futures().get(series.contract());
                        double tau = YearFraction.between(day.time(), series.expiry());
                        return new Chain(
                                series,
                                future,
                                tau,
                                tau < 2.0 / 365 || tau > 2.99
                                        ? List.of()
                                        : Score.targets(
                                                day.chains().get(series),
                                                future,
                                                tau,
                                                rate,
                                                Score.tick(day.product())));
                    })
                    .filter(chain -> !chain.quotes().isEmpty())
                    .toList();
        }

        double distance(Target one) {
            return Math.abs(Math.log(future / one.quote().strike()) / one.stdev() + one.stdev() / 2);
        }

        Target money() {
            return quotes.stream()
                    .min(Comparator.comparingDouble(
                            one -> Math.abs(Math.log(one.quote().strike() / future))))
                    .orElseThrow();
        }
    }

    /**
     * How well the withheld quotes were known.
     *
     * @param error the mean miss, in basis points of volatility
     * @param covered the share within two published errors
     * @param width the mean published error over the mean miss
     */
    record Figures(double error, double covered, double width) {
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "error %.1f, covered %.2f, width %.1f", error, covered, width);
        }
    }

    private record Hidden(Chain chain, Target quote) {}

    private final StringBuilder rows =
            new StringBuilder("time,product,contract,expiry,type,strike,bid,ask,price,style\n");
    private final Map<Instant, List<Hidden>> hidden = new HashMap<>();
    private final String product;

    Withheld(String product) {
        this.product = product;
    }

    void showFutures(Instant time, Snapshot day) {
        new TreeMap<>(day.futures())
                .forEach((contract, price) ->
                        rows.append("%s,%s,%s,,F,,,,%s,\n".formatted(time, product, contract, price)));
    }

    void show(Instant time, Series series, Snapshot.Quote quote) {
        rows.append("%s,%s,%s,%s,%s,%s,,,%s,%s\n"
                .formatted(
                        time,
                        product,
                        series.contract(),
                        series.expiry(),
                        quote.type() == OptionType.CALL ? "C" : "P",
                        quote.strike(),
                        quote.price(),
                        quote.american() ? "A" : "E"));
    }

    /** Keeps a quote back. It is scored on the family of that time if it has 5 delta or more. */
    void hide(Instant time, Chain chain, Target quote) {
        if (chain.distance(quote) <= FIVE_DELTA) {
            hidden.computeIfAbsent(time, any -> new ArrayList<>()).add(new Hidden(chain, quote));
        }
    }

    /** Calibrates what is shown, and scores what is hidden. An expiry that is not published fails. */
    Figures score(Path folder, double rate) throws IOException {
        double misses = 0;
        double errors = 0;
        int covered = 0;
        int count = 0;
        for (Family family : families(folder, rate)) {
            Repricer level = new Repricer(family.currentLevel());
            for (Hidden one : hidden.getOrDefault(family.asOf(), List.of())) {
                Series series = one.chain.series();
                BlackSmile smile = level.find(series.contract(), series.expiry())
                        .orElseThrow()
                        .quality()
                        .smile();
                double[] strikes = smile.strike();
                double strike = Math.max(
                        strikes[0],
                        Math.min(strikes[strikes.length - 1], one.quote.quote().strike()));
                double miss = Math.abs(smile.volAt(strike) - one.quote.stdev() / Math.sqrt(one.chain.tau()));
                double error =
                        Math.hypot(smile.errorAt(strike), one.quote.tolerance() / one.quote.vega() / Math.sqrt(12));
                misses += miss;
                errors += error;
                covered += miss <= 2 * error ? 1 : 0;
                count++;
            }
        }
        if (count != hidden.values().stream().mapToInt(List::size).sum()) {
            throw new AssertionError("some withheld quotes had no family");
        }
        return new Figures(1e4 * misses / count, (double) covered / count, errors / misses);
    }

    Path write(Path folder) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "feed", ".csv"), rows);
    }

    /** Returns what {@code calibrate --max-expiry 3y} gives, without the cost of printing it. */
    List<Family> families(Path folder, double rate) throws IOException {
        Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
        CalibrationState[] state = {CalibrationState.empty()};
        List<Family> families = new ArrayList<>();
        BookSettings book = BookSettings.defaults().withRate(rate).withMaxExpiry(Duration.ofDays(3 * 365));
        try (EventLog log = EventLog.read(List.of(write(folder)), ReaderSettings.defaults(), Remarks.strict())) {
            log.forEachSurface(book, Remarks.strict(), surface -> {
                Update update = calibrator.update(state[0], surface);
                state[0] = update.state();
                update.findFamily().ifPresent(families::add);
            });
        }
        return families;
    }
}
