package io.volstream.model.filter;

import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.response.Passage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The futures of one update, the front one first. One that has no news moves with its neighbours. Immutable. */
final class FutureCurve {
    private final Map<String, CarriedFuture> futures;

    /** By contract with a smile, its usual move in a day. It is empty where futures are held to their ticks. */
    private final Map<String, Double> daily;

    private FutureCurve(Map<String, CarriedFuture> futures, Map<String, Double> daily) {
        this.futures = futures;
        this.daily = daily;
    }

    /** Returns the futures of a surface and of the carried smiles, after the ticks that are new. */
    static FutureCurve of(
            CarriedSurface before, List<CarriedSmile> smiles, PriceSurface surface, double days, boolean asTicked) {
        Map<String, Double> daily = new HashMap<>();
        Map<String, Long> maturities = new LinkedHashMap<>();
        for (CarriedSmile smile : smiles) {
            double volatility = smile.atTheMoney()
                    / Math.sqrt(YearFraction.between(before.asOf, smile.key().expiry()));
            daily.putIfAbsent(smile.key().contract(), (smile.future() + before.shift) * volatility / Passage.ROOT_DAYS);
            maturities.merge(smile.key().contract(), smile.key().expiry().toEpochMilli(), Math::min);
        }
        Map<String, FuturePrice> ticks = new LinkedHashMap<>();
        surface.futures().stream()
                .filter(tick -> Double.isFinite(tick.price()))
                .forEach(tick -> ticks.putIfAbsent(tick.contract(), tick));
        List<String> order = new ArrayList<>(ticks.keySet());
        for (OptionChain chain : surface.chains()) {
            maturities.merge(chain.contract(), chain.expiry().toEpochMilli(), Math::min);
            if (Double.isFinite(chain.future())) {
                ticks.putIfAbsent(chain.contract(), FuturePrice.of(chain.contract(), chain.future()));
            }
        }
        long now = surface.asOf().toEpochMilli();
        before.futures.forEach((contract, future) -> {
            if (future.lastTrade() != Long.MAX_VALUE
                    && future.lastTrade() >= now
                    && !smiles.isEmpty()
                    && future.age() < 5) {
                maturities.put(contract, future.lastTrade());
            }
        });
        maturities.forEach((contract, maturity) -> {
            if (!order.contains(contract)) {
                order.add(
                        (int) order.stream()
                                .takeWhile(other -> maturities.getOrDefault(other, Long.MIN_VALUE) <= maturity)
                                .count(),
                        contract);
            }
        });
        Map<String, CarriedFuture> aged = new LinkedHashMap<>();
        Map<String, CarriedFuture> news = new HashMap<>();
        for (String contract : order) {
            CarriedFuture known = smiles.isEmpty()
                    ? CarriedFuture.UNKNOWN
                    : before.futures.getOrDefault(contract, CarriedFuture.UNKNOWN);
            known = known.aged(days, daily.getOrDefault(contract, 0.0));
            aged.put(contract, known);
            FuturePrice tick = ticks.get(contract);
            long time = tick == null
                    ? now
                    : Objects.requireNonNullElse(tick.time(), surface.asOf()).toEpochMilli();
            if (tick != null && known.isNews(tick, time)) {
                news.put(
                        contract,
                        (daily.containsKey(contract) ? known : CarriedFuture.UNKNOWN).ticked(tick, time, before.shift));
            }
        }
        return new FutureCurve(aged, asTicked ? Map.of() : daily).with(news);
    }

    /**
     * Returns the curve after news of some futures. Each of the others makes as many of its own usual moves as the
     * nearest of those, or fewer if it has been heard from more lately.
     */
    FutureCurve with(Map<String, CarriedFuture> news) {
        List<String> order = List.copyOf(futures.keySet());
        Map<String, CarriedFuture> next = new LinkedHashMap<>(futures);
        next.putAll(news);
        for (int i = 0; i < order.size() && !news.isEmpty(); i++) {
            Double own = daily.get(order.get(i));
            if (own != null && !news.containsKey(order.get(i))) {
                CarriedFuture quiet = get(order.get(i));
                double earlier = deviations(order, i, -1, news);
                double later = deviations(order, i, 1, news);
                double both = Double.isNaN(earlier) ? later : Double.isNaN(later) ? earlier : (earlier + later) / 2;
                next.put(order.get(i), Double.isNaN(both) ? quiet : quiet.movedBy(both * own));
            }
        }
        return new FutureCurve(next, daily);
    }

    /** Returns the move, in its daily standard deviations, of the nearest future with news on one side; NaN for none. */
    private double deviations(List<String> order, int from, int step, Map<String, CarriedFuture> news) {
        CarriedFuture quiet = get(order.get(from));
        for (int i = from + step; i >= 0 && i < order.size(); i += step) {
            CarriedFuture after = news.get(order.get(i));
            CarriedFuture before = get(order.get(i));
            if (after != null && !Double.isNaN(before.price())) {
                double usual = daily.getOrDefault(order.get(i), daily.getOrDefault(order.get(from), Double.NaN));
                return (after.price() - before.price())
                        / usual
                        * (quiet.age() > before.age() ? 1 : quiet.age() / (before.age() + 1e-12));
            }
        }
        return Double.NaN;
    }

    CarriedFuture get(String contract) {
        return futures.getOrDefault(contract, CarriedFuture.UNKNOWN);
    }

    /** Returns the futures that have a price, the front one first. */
    Map<String, CarriedFuture> known() {
        Map<String, CarriedFuture> known = new LinkedHashMap<>(futures);
        known.values().removeIf(future -> Double.isNaN(future.price()));
        return known;
    }
}
