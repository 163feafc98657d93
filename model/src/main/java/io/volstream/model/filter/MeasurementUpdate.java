package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Cleaned;
import io.volstream.model.clean.Cleaning;
import io.volstream.model.clean.CleaningContext;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.futures.FutureBelief;
import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.futures.FuturesFilter;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.product.ProcessNoise;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads one update's new quotes against the carried surface and the futures, as often as those turn out to be off. */
final class MeasurementUpdate {
    /** Quotes are read again if their future was off by this many standard deviations to the expiry: 4 bp of 30% at the money. */
    private static final double WORTH_READING_AGAIN = 0.001;

    /** Each reading is a step of Newton's method, so this many are enough from any start. */
    private static final int MOST_READINGS = 4;

    private final Knowledge before;
    private final NewQuotes quotes;
    private final FuturesFilter ticked;
    private final TradingClock clock;
    private final Cleaning cleaning;

    /** The last reading of each carried expiry, which stands while its quotes' smile and its future do. */
    private final Map<ChainKey, Reading> readings = new HashMap<>();

    private record Reading(@Nullable CleanSmile smile, ExpiryInnovations news) {}

    MeasurementUpdate(
            Knowledge before, NewQuotes quotes, FuturesFilter ticked, TradingClock clock, SurfaceCleaner cleaner) {
        this.before = before;
        this.quotes = quotes;
        this.ticked = ticked;
        this.clock = clock;
        FilterState state = before.state();
        int strikes =
                state.smiles.stream().mapToInt(smile -> smile.quotes().size()).sum();
        int standing = quotes.surface.chains().stream()
                .mapToInt(chain -> chain.quotes().size())
                .sum();
        cleaning = cleaner.start(
                quotes.surface,
                new CleaningContext(
                        quotes.fresh,
                        quotes.carried,
                        beliefs(),
                        state.shift,
                        2 * standing < strikes,
                        before.model().ticks()));
    }

    private Map<String, FutureBelief> beliefs() {
        FilterState state = before.state();
        Map<String, Double> stdevs = new HashMap<>();
        state.smiles.forEach(smile ->
                stdevs.putIfAbsent(smile.key().contract(), smile.shape().atTheMoney()));
        double scatter = Math.sqrt(before.model().noise().tradeVariance());
        Map<String, FutureBelief> beliefs = new HashMap<>();
        quotes.moments.forEach((contract, moment) -> ticked.findExpected(contract, moment.future(), state.shift)
                .ifPresent(expected -> beliefs.put(
                        contract,
                        new FutureBelief(
                                expected,
                                scatter * stdevs.getOrDefault(contract, 0.0) * (expected.price() + state.shift)))));
        return beliefs;
    }

    /** Returns the reading that leaves no future much in doubt, given the way to find those of a surface with no past. */
    Measurement converge(Function<CleanSurface, Map<String, Double>> locate) {
        Map<String, Double> futures = new HashMap<>();
        Measurement measured = read(futures);
        for (int count = 1; count < MOST_READINGS; count++) {
            CleanSurface surface = measured.cleaned().surface();
            CommonMove move = measured.move();
            Map<String, Double> better = move != null
                    ? betterFutures(measured, move)
                    : surface.smiles().isEmpty() ? Map.of() : locate.apply(surface);
            if (better.isEmpty()) {
                break;
            }
            futures.putAll(better);
            measured = read(futures);
        }
        return measured;
    }

    /** Cleans the new quotes, against these futures where it has them, and finds the common move that they show. */
    private Measurement read(Map<String, Double> better) {
        Cleaned cleaned = cleaning.against(better);
        double shift = cleaned.surface().shift();
        TimeStep step = TimeStep.of(
                quotes.surface.asOf(),
                clock,
                shift,
                before.model(),
                cleaned.surface().relativeNoise());
        Map<ChainKey, CleanSmile> fresh = new TreeMap<>();
        Map<String, FutureEstimate> implied = new HashMap<>();
        for (CleanSmile smile : cleaned.surface().smiles()) {
            fresh.put(new ChainKey(smile.expiry(), smile.contract()), smile);
            if (quotes.areCurrent(smile.contract(), ticked)) {
                implied.put(smile.contract(), smile.future());
            }
        }
        FuturesFilter futures = ticked.afterOptions(implied, shift);
        FilterState state = before.state();
        List<SmileEstimate> shifted = shift == state.shift
                ? state.smiles
                : state.smiles.stream()
                        .map(smile -> smile.reshifted(state.shift, shift))
                        .toList();
        Set<String> outOfRange = shifted.stream()
                .map(smile -> smile.key().contract())
                .filter(contract -> !(futures.get(contract).price() + shift > 0))
                .collect(Collectors.toCollection(TreeSet::new));
        List<ExpiryInnovations> expiries =
                SmileEstimate.kept(
                                shifted,
                                smile -> !outOfRange.contains(smile.key().contract()))
                        .stream()
                        .map(smile -> news(
                                smile,
                                fresh.get(smile.key()),
                                futures.get(smile.key().contract()).price(),
                                step))
                        .toList();
        CommonMove move = expiries.isEmpty() ? null : CommonMove.of(expiries, step.moves());
        return new Measurement(step, quotes, cleaned, fresh, futures, expiries, move, outOfRange);
    }

    @SuppressWarnings("ReferenceEquality") // A smile that was not read again is the same object.
    private ExpiryInnovations news(SmileEstimate carried, @Nullable CleanSmile smile, double future, TimeStep step) {
        Reading last = readings.get(carried.key());
        if (last != null && last.smile == smile && last.news.predicted().future == future) {
            return last.news;
        }
        Prediction predicted = new Prediction(carried, before.state().asOf, future, step);
        List<OptionQuote> listed = quotes.standing(carried.key());

        List<RestatedQuote> restated = smile == null
                ? List.of()
                : RestatedQuote.of(smile, one -> listed.get(one.source()), future, predicted, step);
        ExpiryInnovations news = new ExpiryInnovations(
                predicted,
                restated,
                smile == null ? List.of() : Innovation.of(restated, predicted, smile.future()),
                smile == null || smile.future().isTrusted() ? 0 : smile.future().error(),
                listed);
        readings.put(carried.key(), new Reading(smile, news));
        return news;
    }

    /** Returns, by contract, the futures against which the quotes should be read again. The expiry that knows one best decides. */
    private static Map<String, Double> betterFutures(Measurement measured, CommonMove move) {
        Map<String, Double> better = new HashMap<>();
        Map<String, Double> variances = new HashMap<>();
        double shift = measured.step().shift();
        for (int e = 0; e < measured.expiries().size(); e++) {
            Prediction predicted = measured.expiries().get(e).predicted();
            CleanSmile smile = measured.fresh().get(predicted.before.key());
            double variance = move.posterior(e).own().get(ProcessNoise.SHAPES, ProcessNoise.SHAPES);
            if (smile != null && variance < variances.getOrDefault(smile.contract(), Double.POSITIVE_INFINITY)) {
                variances.put(smile.contract(), variance);
                double off = Math.max(
                        -0.5,
                        Math.min(
                                0.5,
                                move.mean(e)[ProcessNoise.SHAPES]
                                        + smile.future().centre()));
                better.compute(
                        smile.contract(),
                        (contract, other) -> Math.abs(off) > WORTH_READING_AGAIN * predicted.atTheMoney
                                ? (smile.future().value() + shift) * Math.exp(off) - shift
                                : null);
            }
        }
        return better;
    }
}
