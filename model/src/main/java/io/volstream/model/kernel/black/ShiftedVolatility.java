package io.volstream.model.kernel.black;

/**
 * Restates volatilities of a future plus its shift as traders quote them, at the same option price.
 *
 * @param future the future
 * @param shift what was added to the future and the strike
 * @param tau the years to the expiry
 */
public record ShiftedVolatility(double future, double shift, double tau) {
    /** Returns Black's volatility with no shift, or NaN where no such volatility gives the price. */
    public double black(double strike, double shifted) {
        if (shift == 0) {
            return shifted;
        }
        return future > 0 && strike > 0
                ? Black.impliedStdev(Math.log(strike / future), otmPrice(strike, shifted) / future) / Math.sqrt(tau)
                : Double.NaN;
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
