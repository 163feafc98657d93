package io.volstream.model.curve;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuotedSpread;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits the seasons and the futures' scales to a level's sheets, which it leaves as they are. */
public final class CurveFit {
    /** A future before the fit, as in {@link CurveFuture}. */
    record Listed(String contract, @Nullable Instant lastTrade, double maturity, double price, double link) {}

    private CurveFit() {}

    /**
     * Returns a curve as it is for another level of its family: one at another spot, or some years later.
     *
     * @param prices the new price of a future that has no options
     */
    public static Curve refit(Curve curve, Level level, double later, ToDoubleFunction<CurveFuture> prices) {
        List<Listed> futures = curve.futures().stream()
                .filter(future -> future.maturity() > later)
                .map(future -> new Listed(
                        future.contract(),
                        future.lastTrade(),
                        future.maturity() - later,
                        prices.applyAsDouble(future),
                        future.link()))
                .toList();
        Curve fitted =
                fit(curve.days(), Factors.of(curve.decays(), curve.loadings()), curve.residual(), level, futures);
        // Futures leave from the front alone.
        int left = curve.futures().size() - futures.size();
        List<QuotedSpread> spreads = curve.spreads().stream()
                .filter(spread -> fitted.findFuture(spread.contract()).isPresent())
                .toList();
        List<CurveFuture> stretched = IntStream.range(0, futures.size())
                .mapToObj(i -> fitted.futures()
                        .get(i)
                        .withStretch(
                                curve.futures().get(left + i).stretch(),
                                curve.futures().get(left + i).width()))
                .toList();
        return spreads.isEmpty() ? fitted : fitted.withFutures(stretched, spreads);
    }

    /** Takes a level with at least one expiry, and its futures in order of maturity. */
    static Curve fit(int days, Factors factors, double residual, Level level, List<Listed> futures) {
        Map<String, Double> maturities = new HashMap<>();
        futures.forEach(future -> maturities.put(future.contract, future.maturity));
        ToDoubleFunction<Expiry> variances = AtmVariance.atExpiries(level);
        List<Expiry> expiries = new ArrayList<>(level.expiries());
        // Of two futures with one expiry, the nearer tells the season.
        expiries.sort(Comparator.comparingDouble(Expiry::tau)
                .thenComparingDouble(expiry -> maturities.getOrDefault(expiry.contract(), 0.0)));
        SeasonFilter filter = new SeasonFilter(factors, residual, TradingClock.of(level), level.asOf());
        Map<String, Double> calibrated = new HashMap<>();
        NavigableMap<Double, String> quoted = new TreeMap<>();
        for (Expiry expiry : expiries) {
            double maturity = Math.max(maturities.getOrDefault(expiry.contract(), 0.0), expiry.tau());
            filter.add(expiry.contract(), maturity, expiry.tau(), variances.applyAsDouble(expiry));
            calibrated.put(expiry.contract(), expiry.future());
            quoted.put(maturity, expiry.contract());
        }
        List<CurveFuture> fitted = new ArrayList<>();
        for (Listed future : futures) {
            Double price = calibrated.get(future.contract);
            Map.Entry<Double, String> after =
                    Objects.requireNonNullElse(quoted.ceilingEntry(future.maturity), quoted.lastEntry());
            Map.Entry<Double, String> before = Objects.requireNonNullElse(quoted.floorEntry(future.maturity), after);
            fitted.add(CurveFuture.of(
                    future.contract,
                    future.lastTrade,
                    future.maturity,
                    price != null ? price : future.price,
                    price != null ? "" : after.getValue(),
                    price != null ? filter.scale(future.contract) : between(filter, before, after, future.maturity),
                    fitted.isEmpty() ? 0 : future.link));
        }
        return Curve.of(days, factors.decays(), factors.loadings(), residual, filter.seasons(), fitted);
    }

    private static double between(
            SeasonFilter filter, Map.Entry<Double, String> before, Map.Entry<Double, String> after, double maturity) {
        double gap = after.getKey() - before.getKey();
        double low = filter.scale(before.getValue());
        return gap > 0 ? low + (filter.scale(after.getValue()) - low) * (maturity - before.getKey()) / gap : low;
    }
}
