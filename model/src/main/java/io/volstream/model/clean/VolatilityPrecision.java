package io.volstream.model.clean;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.model.market.YearFraction;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * How far a surface's quoted volatilities can be trusted. They are rounded themselves, and an exchange's are implied
 * from prices that were rounded to a tick, which in the wings is worth whole points.
 *
 * @param step the rounding of the volatilities
 * @param tick the rounding of prices that their roughness across the strikes shows, or 0
 */
record VolatilityPrecision(double step, double tick) {
    private static final double BASIS_POINT = 1e-4;

    /** Fewer numbers than this show neither a rounding nor a roughness, and are taken to be right to a basis point. */
    private static final int ENOUGH = 12;

    /** A tick over the median size of the error that rounding to it leaves, which is near normal once several add up. */
    private static final double TICK_PER_MEDIAN = Math.sqrt(12) / 0.6745;

    /** Strikes further apart than this many standard deviations show the smile's shape rather than its noise. */
    private static final double WIDEST_GAP = 0.5;

    static VolatilityPrecision of(PriceSurface surface) {
        long[] points = surface.chains().stream()
                .flatMap(chain -> chain.quotes().stream())
                .map(OptionQuote::volatility)
                .filter(Objects::nonNull)
                .flatMapToDouble(quote -> DoubleStream.of(quote.bid(), quote.ask(), quote.vol()))
                .filter(vol -> vol > 0 && vol < 1000)
                .mapToLong(vol -> Math.round(vol / BASIS_POINT))
                .distinct()
                .toArray();
        long divisor = points.length < ENOUGH ? 1 : Arrays.stream(points).reduce(0, ArithmeticUtils::gcd);
        double[] bumps = surface.chains().stream()
                .flatMapToDouble(chain -> bumps(chain, YearFraction.between(surface.asOf(), chain.expiry())))
                .filter(Double::isFinite)
                .toArray();
        return new VolatilityPrecision(
                BASIS_POINT * divisor, bumps.length < ENOUGH ? 0 : TICK_PER_MEDIAN * Ranks.median(bumps));
    }

    /** Returns, as the error of one price, how far each volatility lies from the cubic through its four neighbours. */
    private static DoubleStream bumps(OptionChain chain, double tau) {
        Map<Double, Double> smile = new TreeMap<>();
        for (OptionQuote quote : chain.quotes()) {
            VolatilityQuote vols = quote.volatility();
            if (vols != null && vols.middle() > 0 && quote.strike() / chain.future() > 0) {
                smile.putIfAbsent(Math.log(quote.strike() / chain.future()), vols.middle() * Math.sqrt(tau));
            }
        }
        double[] y = smile.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        double[] stdev =
                smile.values().stream().mapToDouble(Double::doubleValue).toArray();
        DoubleStream.Builder bumps = DoubleStream.builder();
        for (int i = 2; i + 2 < y.length; i++) {
            double miss = 0;
            double variance = 0;
            for (int j = i - 2; j <= i + 2; j++) {
                double weight = j == i ? -1 : 1;
                for (int k = i - 2; k <= i + 2; k++) {
                    weight *= j == i || k == i || k == j ? 1 : (y[i] - y[k]) / (y[j] - y[k]);
                }
                miss += weight * stdev[j];
                variance += Math.pow(weight / (chain.future() * Black.vega(y[j], stdev[j])), 2);
            }
            if (y[i + 2] - y[i - 2] < 4 * WIDEST_GAP * stdev[i]) {
                bumps.add(Math.abs(miss) / Math.sqrt(variance));
            }
        }
        return bumps.build();
    }

    /**
     * Returns whether a single volatility is a mark that the fit must meet, as if it were bid and asked. Among so few
     * strikes, a fit that was left to find their noise would take the smile's own curve for it.
     */
    boolean isFirm(OptionQuote quote) {
        return tick == 0 || Double.isNaN(quote.strike());
    }

    /** Returns the tolerance of a quote's price, given its derivative by the volatility. */
    double tolerance(OptionQuote quote, double vega) {
        // The roughness gives the tick only roughly, so one that is listed and near it is taken instead.
        double ownTick = Double.isNaN(quote.strike()) ? 0 : quote.tick() < 2 * tick ? quote.tick() : tick;
        return Math.max(step * vega, ownTick);
    }
}
