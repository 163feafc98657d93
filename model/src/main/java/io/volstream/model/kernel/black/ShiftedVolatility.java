package io.volstream.model.kernel.black;

import java.util.function.DoubleUnaryOperator;

/**
 * Restates volatilities of a future plus its shift as traders quote them, at the same option price.
 *
 * @param future the future
 * @param shift what was added to the future and the strike
 * @param tau the years to the expiry
 */
public record ShiftedVolatility(double future, double shift, double tau) {
    /** Where futures may go negative, Black's volatility grows without bound as the strike falls, and says ever less of the price. */
    private static final double STEEPEST = 2;

    /** Places a strike to a millionth of the future. */
    private static final int BISECTIONS = 20;

    /** Returns Black's volatility with no shift, or NaN where no such volatility gives the price. */
    public double black(double strike, double shifted) {
        if (shift == 0) {
            return shifted;
        }
        return future > 0 && strike > 0
                ? Black.impliedStdev(Math.log(strike / future), otmPrice(strike, shifted) / future) / Math.sqrt(tau)
                : Double.NaN;
    }

    /**
     * Returns the lowest strike at which a smile is quoted in Black's volatility: that is twice the money's there. It is minus
     * infinity without a shift, and infinity if the money itself has none.
     */
    public double lowestBlackStrike(DoubleUnaryOperator shiftedAtStrike) {
        if (shift == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        double steepest = STEEPEST * black(future, shiftedAtStrike.applyAsDouble(future));
        if (!(steepest > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double quoted = future;
        for (int halvings = 1; halvings <= BISECTIONS; halvings++) {
            double lower = quoted - Math.scalb(future, -halvings);
            quoted = black(lower, shiftedAtStrike.applyAsDouble(lower)) <= steepest ? lower : quoted;
        }
        return quoted;
    }

    /** Returns the normal volatility, in units of price for a year, or NaN if the option has no time value. */
    public double normal(double strike, double shifted) {
        return Bachelier.impliedStdev(strike - future, otmPrice(strike, shifted)) / Math.sqrt(tau);
    }

    /** Returns the local volatility of the future itself at a positive strike, and NaN at any other. */
    public double local(double strike, double shiftedLocal) {
        return shift == 0 ? shiftedLocal : strike > 0 ? shiftedLocal * (strike + shift) / strike : Double.NaN;
    }

    private double otmPrice(double strike, double shifted) {
        return strike + shift > 0 && shifted > 0
                ? (future + shift)
                        * Black.otmPrice(Math.log((strike + shift) / (future + shift)), shifted * Math.sqrt(tau))
                : Double.NaN;
    }
}
