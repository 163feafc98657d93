package io.volstream.model.shape;

import java.util.Arrays;

/** Where an expiry's own strikes speak for its smile, and where that is left to its {@link SmileShape}. Immutable. */
public final class Coverage {
    /** Nothing is borrowed within half this many standard deviations of a quote, and all from this distance on. */
    private static final double GAP = 0.35;

    /** A side with so many strikes, out to so many standard deviations, borrows nothing: the fit then finds its wing better alone. */
    private static final double WELL_QUOTED = 6;

    private static final double WING = 0.95;

    private final double[] strikes;
    private final double stdev;
    private final double ofPuts;
    private final double ofCalls;

    /** Takes at least one strike, over the future and in rising order, and the standard deviation at the money. */
    public Coverage(double[] strikes, double stdev) {
        this.strikes = strikes;
        this.stdev = stdev;
        int puts = indexAbove(1);
        ofPuts = open(puts, Math.log(strikes[0]));
        ofCalls = open(strikes.length - puts, Math.log(strikes[strikes.length - 1]));
    }

    private double open(int count, double outermost) {
        return 1 - ramp(count / WELL_QUOTED) * ramp(Math.pow(outermost / stdev / WING, 2));
    }

    /** Returns whether nothing is borrowed anywhere. */
    public boolean isWhole() {
        return ofPuts == 0 && ofCalls == 0;
    }

    /** Returns how far a log-moneyness is left to the shape, from 0 beside a quote to 1. */
    public double borrowedShare(double y) {
        double open = y < 0 ? ofPuts : ofCalls;
        if (open == 0) {
            return 0;
        }
        double strike = Math.exp(y);
        int above = indexAbove(strike);
        double ratio = Math.min(
                above < strikes.length ? strikes[above] / strike : Double.POSITIVE_INFINITY,
                above > 0 ? strike / strikes[above - 1] : Double.POSITIVE_INFINITY);
        return open * ramp(Math.log(ratio) / (GAP * stdev));
    }

    /** Returns 0 up to a half and 1 from 1 on, so that no price comes or goes at once as the future moves. */
    private static double ramp(double x) {
        return Math.max(0, Math.min(1, 2 * x - 1));
    }

    private int indexAbove(double strike) {
        int found = Arrays.binarySearch(strikes, strike);
        return found >= 0 ? found : -found - 1;
    }
}
