package io.volstream.model.futures;

import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.PriceSurface;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What each future is worth during one update, the front one first. One that has no news moves with its neighbours. Immutable. */
public final class FuturesFilter {
    /** A future whose end is known stays on the curve for this many trading days without a tick. */
    private static final double PATIENCE = 5;

    private final Map<String, FutureState> futures;
    private final FutureMoves moves;

    /** The stated relative noise of ticks. With 0, no future leaves its tick. */
    private final OptionalDouble noise;

    private FuturesFilter(Map<String, FutureState> futures, FutureMoves moves, OptionalDouble noise) {
        this.futures = futures;
        this.moves = moves;
        this.noise = noise;
    }

    /**
     * Returns the futures after a surface's ticks, some trading days after they were last known.
     *
     * @param expiries by contract with options, carried or quoted, the first of their expiries in milliseconds
     */
    public static FuturesFilter afterTicks(
            Map<String, FutureState> before,
            PriceSurface surface,
            Map<String, Long> expiries,
            FutureMoves moves,
            double days,
            double shift,
            OptionalDouble noise) {
        Map<String, FuturePrice> ticks = new LinkedHashMap<>();
        surface.futures().stream()
                .filter(tick -> Double.isFinite(tick.price()))
                .forEach(tick -> ticks.putIfAbsent(tick.contract(), tick));
        List<String> order = inOrder(ticks.keySet(), expiries, before, surface.asOf());
        surface.chains().stream()
                .filter(chain -> Double.isFinite(chain.future()))
                .forEach(
                        chain -> ticks.putIfAbsent(chain.contract(), FuturePrice.of(chain.contract(), chain.future())));
        Map<String, FutureState> aged = new LinkedHashMap<>();
        Map<String, FutureState> news = new HashMap<>();
        for (String contract : order) {
            boolean hasSmile = moves.hasSmile(contract);
            FutureState known = before.getOrDefault(contract, FutureState.UNKNOWN)
                    .aged(days, hasSmile ? moves.daily(contract, contract) : 0);
            aged.put(contract, known);
            FuturePrice tick = ticks.get(contract);
            if (tick != null) {
                long time =
                        Objects.requireNonNullElse(tick.time(), surface.asOf()).toEpochMilli();
                if (known.isNews(tick, time)) {
                    news.put(contract, (hasSmile ? known : FutureState.UNKNOWN).ticked(tick, time, shift));
                }
            }
        }
        return new FuturesFilter(aged, moves, noise).with(news);
    }

    /** Returns the contracts that have ticks, and among them by maturity those that are known without one. */
    private static List<String> inOrder(
            Set<String> ticked, Map<String, Long> expiries, Map<String, FutureState> before, Instant now) {
        Map<String, Long> ends = new LinkedHashMap<>(expiries);
        before.forEach((contract, future) -> {
            if (future.lastTrade() != Long.MAX_VALUE
                    && future.lastTrade() >= now.toEpochMilli()
                    && future.age() < PATIENCE) {
                ends.put(contract, future.lastTrade());
            }
        });
        List<String> order = new ArrayList<>(ticked);
        ends.forEach((contract, end) -> {
            if (!ticked.contains(contract)) {
                long earlier = order.stream()
                        .takeWhile(other -> ends.getOrDefault(other, Long.MIN_VALUE) <= end)
                        .count();
                order.add((int) earlier, contract);
            }
        });
        return order;
    }

    /** Returns whether the user holds every future to its tick. */
    private boolean isHeld() {
        return noise.orElse(1) == 0;
    }

    /**
     * Returns what a future is expected to have been when its options were quoted, unless the tick that stood then says it all.
     *
     * @param stood that tick, or NaN
     */
    public Optional<FutureQuote> findExpected(String contract, double stood, double shift) {
        FutureState now = get(contract);
        boolean observed = !Double.isNaN(stood);
        if (observed && stood != now.observed()) {
            return Optional.empty();
        }
        double expected = now.price();
        double variance = now.variance();
        double least = FutureEstimate.TRUSTED * (expected + shift);
        boolean trusted = expected == stood && Math.sqrt(variance) <= least;
        return trusted || !(least > 0) || isHeld() || (observed ? noise.isPresent() : !moves.hasSmile(contract))
                ? Optional.empty()
                : Optional.of(new FutureQuote(expected, Math.max(Math.sqrt(variance), least)));
    }

    /** Returns whether quotes of some time, and the tick that stood then, speak of the present: no tick has changed it since. */
    public boolean isCurrent(String contract, long time, double stood) {
        return Double.isNaN(stood)
                || stood == get(contract).observed()
                || get(contract).tickedAt() <= time;
    }

    /** Returns the futures after what the options of some of them imply. */
    public FuturesFilter afterOptions(Map<String, FutureEstimate> implied, double shift) {
        Map<String, FutureState> news = new HashMap<>();
        implied.forEach((contract, future) -> news.put(
                contract,
                get(contract)
                        .implied(
                                future.value(),
                                future.isTrusted() ? 0 : future.error() * (future.value() + shift),
                                shift)));
        return with(news);
    }

    private FuturesFilter with(Map<String, FutureState> news) {
        List<String> order = List.copyOf(futures.keySet());
        Map<String, FutureState> next = new LinkedHashMap<>(futures);
        next.putAll(news);
        for (int i = 0; i < order.size() && !news.isEmpty() && !isHeld(); i++) {
            String contract = order.get(i);
            if (moves.hasSmile(contract) && !news.containsKey(contract)) {
                next.put(contract, following(contract, nearest(order, i, -1, news), nearest(order, i, 1, news), news));
            }
        }
        return new FuturesFilter(next, moves, noise);
    }

    private @Nullable String nearest(List<String> order, int from, int step, Map<String, FutureState> news) {
        for (int i = from + step; i >= 0 && i < order.size(); i += step) {
            if (news.containsKey(order.get(i))
                    && !Double.isNaN(get(order.get(i)).price())) {
                return order.get(i);
            }
        }
        return null;
    }

    /** Returns a quiet future after the regression of its move on those of its nearest neighbours with news. */
    private FutureState following(
            String quiet, @Nullable String earlier, @Nullable String later, Map<String, FutureState> news) {
        String one = earlier != null ? earlier : later;
        if (one == null) {
            return get(quiet);
        }
        String other = later != null ? later : one;
        double toOne = moves.correlation(quiet, one);
        double toOther = moves.correlation(quiet, other);
        double between = one.equals(other) ? 0 : moves.correlation(one, other);
        double ofOther = one.equals(other) ? 0 : (toOther - between * toOne) / (1 - between * between);
        double ofOne = toOne - between * ofOther;
        double amount = moves.daily(quiet, quiet)
                * (ofOne * deviations(one, quiet, news) + ofOther * deviations(other, quiet, news));
        // The size of the neighbours' moves is the best guess at that of the part which they leave unexplained.
        double explained = ofOne * toOne + ofOther * toOther;
        return get(quiet)
                .movedBy(amount, amount * amount * Math.min(1, Significance.FAT_TAILS * (1 - explained) / explained));
    }

    /** Returns a future's move in its daily standard deviations; less of it if the quiet one has been heard from more lately. */
    private double deviations(String contract, String quiet, Map<String, FutureState> news) {
        FutureState was = get(contract);
        return (news.getOrDefault(contract, was).price() - was.price())
                / moves.daily(contract, quiet)
                * (get(quiet).age() > was.age() ? 1 : get(quiet).age() / (was.age() + 1e-12));
    }

    /** Returns what is known of a future. */
    public FutureState get(String contract) {
        return futures.getOrDefault(contract, FutureState.UNKNOWN);
    }

    /** Returns what the fit is told of a future. Its carried prices were made with this one, so they cannot say more of it. */
    public FutureEstimate estimate(String contract) {
        FutureState known = get(contract);

        return new FutureEstimate(known.observed(), known.price(), 0, isHeld() ? 0 : FutureEstimate.TRUSTED);
    }

    /** Returns the futures that have a price, the front one first. */
    public Map<String, FutureState> known() {
        Map<String, FutureState> known = new LinkedHashMap<>(futures);
        known.values().removeIf(future -> Double.isNaN(future.price()));
        return known;
    }
}
