package io.volstream.model.pricing.tangent;

import io.volstream.model.kernel.black.Black;

/**
 * An undiscounted European in Black's terms: unshifted, as traders quote it, or with the shift where that has no volatility.
 *
 * @param future the future, with the shift if that is needed
 * @param y the logarithm of the strike over that, likewise
 * @param stdev Black's volatility times the root of the time; 0 if there is no time value
 */
public record BlackPoint(double future, double y, double stdev) implements BlackGreeks {
    /** Returns the option with some time value, in units of price. */
    public static BlackPoint of(double future, double shift, double strike, double timeValue) {
        BlackPoint plain = of(future, strike, timeValue);
        return plain.stdev > 0 || shift == 0 ? plain : of(future + shift, strike + shift, timeValue);
    }

    private static BlackPoint of(double future, double strike, double timeValue) {
        double y = future > 0 && strike > 0 ? Math.log(strike / future) : Double.NEGATIVE_INFINITY;
        double stdev = Black.impliedStdev(y, timeValue / future);
        return new BlackPoint(future, y, Double.isNaN(stdev) ? 0 : stdev);
    }

    @Override
    public double vega() {
        return stdev > 0 ? future * Black.vega(y, stdev) : 0;
    }

    @Override
    public double callDelta() {
        if (stdev == 0) {
            return y == 0 ? 0.5 : y < 0 ? 1 : 0;
        }
        return (y < 0 ? 1 : 0) + Black.deltaOverVega(y < 0 ? -1 : 1, y, stdev) * Black.vega(y, stdev);
    }

    @Override
    public double gamma() {
        return stdev > 0 ? vega() / (future * future * stdev) : 0;
    }

    @Override
    public double timeValue(double shareLeft) {
        return stdev > 0 && shareLeft > 0 ? future * Black.otmPrice(y, stdev * Math.sqrt(shareLeft)) : 0;
    }

    double d1() {
        return stdev > 0 ? stdev / 2 - y / stdev : Double.NaN;
    }
}
