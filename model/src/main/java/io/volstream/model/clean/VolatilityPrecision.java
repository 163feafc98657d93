package io.volstream.model.clean;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.statistics.Ranks;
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
 * How far a surface's quoted volatilities can be trusted. They are rounded themselves. An exchange's are implied from
 * prices that were rounded to a tick, which in the wings is worth whole points, and a desk's marks by delta are rough.
 *
 * @param step the rounding of the volatilities
 * @param tick the rounding of prices that the roughness of those by strike shows, or 0
 * @param blur the rounding of volatility that the roughness of those by delta or moneyness shows, or 0
 */
record VolatilityPrecision(double step, double tick, double blur) {
    private static final double BASIS_POINT = 1e-4;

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
        long divisor =
                points.length < Roughness.FEWEST ? 1 : Arrays.stream(points).reduce(0, ArithmeticUtils::gcd);
        return new VolatilityPrecision(BASIS_POINT * divisor, rounding(surface, false), rounding(surface, true));
    }

    /** Returns the step whose rounding would be as rough as the quotes by strike are in price, or the others in volatility. */
    private static double rounding(PriceSurface surface, boolean relative) {
        double[] variances = surface.chains().stream()
                .flatMapToDouble(
                        chain -> variances(chain, YearFraction.between(surface.asOf(), chain.expiry()), relative))
                .toArray();
        return variances.length < Roughness.FEWEST ? 0 : Math.sqrt(12 * Ranks.median(variances));
    }

    private static DoubleStream variances(OptionChain chain, double tau, boolean relative) {
        Map<Double, Double> smile = new TreeMap<>();
        for (OptionQuote quote : chain.quotes()) {
            VolatilityQuote vols = quote.volatility();
            if (vols != null && vols.middle() > 0 && vols.isRelative() == relative) {
                double stdev = vols.middle() * Math.sqrt(tau);
                double y = Math.log(VolatilityPrices.strike(quote, vols, chain.future(), stdev) / chain.future());
                if (Double.isFinite(y)) {
                    smile.putIfAbsent(y, stdev);
                }
            }
        }
        double[] y = smile.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        double[] stdev =
                smile.values().stream().mapToDouble(Double::doubleValue).toArray();
        double[] perRate = new double[y.length];
        Arrays.setAll(perRate, i -> relative ? tau : Math.pow(chain.future() * Black.vega(y[i], stdev[i]), -2));
        return Arrays.stream(Roughness.rates(y, stdev, new double[y.length], perRate, y.length));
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
        double rough = Double.isNaN(quote.strike()) ? blur * vega : quote.tick() < 2 * tick ? quote.tick() : tick;
        return Math.max(step * vega, rough);
    }
}
