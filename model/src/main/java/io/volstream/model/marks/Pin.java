package io.volstream.model.marks;

import io.volstream.model.kernel.black.Black;
import java.util.List;

/**
 * A mark in the sheet's terms.
 *
 * @param y its shifted log-moneyness
 * @param stdev its shifted volatility times the root of tau
 */
record Pin(double y, double stdev) {
    /** Beyond so many standard deviations an option is worth under a ten-thousandth of one at the money, and says nothing of its volatility. */
    private static final double FURTHEST = 3.7;

    /** Returns whether its price tells its volatility. */
    boolean hasTimeValue() {
        return Math.abs(y) <= FURTHEST * stdev;
    }

    /** Returns whether calls at these rising strikes fall, and ever more slowly, from the future's own price at a strike of 0. */
    static boolean areFreeOfArbitrage(List<Pin> rising) {
        double strike = 0;
        double call = 1;
        double slope = -1;
        for (Pin pin : rising) {
            double nextStrike = Math.exp(pin.y);
            double nextCall = Black.otmPrice(pin.y, pin.stdev) + Math.max(1 - nextStrike, 0);
            if (nextStrike > strike || nextCall != call) {
                double nextSlope = (nextCall - call) / (nextStrike - strike);
                if (!(nextSlope > slope && nextSlope < 0)) {
                    return false;
                }
                slope = nextSlope;
            }
            strike = nextStrike;
            call = nextCall;
        }
        return true;
    }
}
