package io.volstream.model.shape;

import java.time.Month;

/**
 * The volatilities that one expiry's own quotes tell, at one strike or more.
 *
 * @param tau the years to expiry
 * @param month the month of the expiry, which is its season
 * @param future the shifted future
 * @param atTheMoney a first guess of the implied standard deviation there
 * @param y the strikes' log-moneyness, in rising order
 * @param logStdev the log of each one's implied standard deviation
 * @param variance the variance of that
 */
@SuppressWarnings("ArrayRecordComponent")
public record QuotedVolatilities(
        double tau, Month month, double future, double atTheMoney, double[] y, double[] logStdev, double[] variance) {
    /** The body of a smile, from about 10 to 90 delta, is within this many standard deviations of the money. */
    private static final double BODY = 1.3;

    /** Level, skew and curvature take three strikes. */
    private static final int FEWEST = 3;

    /** Returns whether the strikes are too few for a shape, or span less than a third of the smile's body. */
    public boolean isThin(double stdev) {
        double span = Math.min(y[y.length - 1], BODY * stdev) - Math.max(y[0], -BODY * stdev);
        return y.length < FEWEST || span < 2 * BODY * stdev / 3;
    }

    /** Returns whether the strikes tell the whole shape, so that other expiries and later days can learn from it. */
    boolean isComplete(double stdev) {
        return y.length > FEWEST + 1 && y[0] < -BODY * stdev * 0.85 && y[y.length - 1] > BODY * stdev * 0.85;
    }
}
