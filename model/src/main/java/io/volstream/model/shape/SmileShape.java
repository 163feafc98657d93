package io.volstream.model.shape;

import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.response.MarketMove;

/**
 * An expiry's log implied standard deviation as a level plus Legendre's polynomials in the {@linkplain MarketMove#wing
 * wing}, with what is unknown of both. Immutable.
 */
public final class SmileShape {
    /** The polynomials are of the degrees 1 to 6. Four would miss WTI's smile by 20 bp. */
    public static final int TERMS = 6;

    private static final double[] NONE = new double[TERMS];
    private static final SmallMatrix CERTAIN = SmallMatrix.diagonal(NONE);

    private final double scale;
    private final double mean;
    private final double meanVariance;
    private final double[] centroid;
    private final double[] coefficients;
    private final SmallMatrix covariance;
    private final double level;
    private final double atTheMoney;

    /**
     * Makes a shape. The quotes know it best at their centroid, where its error is independent of the coefficients'.
     *
     * @param scale the standard deviation in which distances from the money are measured
     * @param mean the quotes' weighted mean log standard deviation
     * @param centroid their weighted mean of each polynomial
     */
    SmileShape(
            double scale,
            double mean,
            double meanVariance,
            double[] centroid,
            double[] coefficients,
            SmallMatrix covariance) {
        this.scale = scale;
        this.mean = mean;
        this.meanVariance = meanVariance;
        this.centroid = centroid;
        this.coefficients = coefficients;
        this.covariance = covariance;
        level = mean - Vectors.dot(coefficients, centroid);
        atTheMoney = Math.exp(logStdev(0));
    }

    /** Returns a flat smile of which nothing is in doubt. */
    public static SmileShape flat(double stdev) {
        return new SmileShape(stdev, Math.log(stdev), 0, NONE, NONE, CERTAIN);
    }

    /** Writes the polynomials at z standard deviations from the money. */
    static void polynomials(double z, double[] into) {
        double w = MarketMove.wing(z);
        double square = w * w;
        into[0] = w;
        into[1] = 1.5 * square - 0.5;
        into[2] = w * (2.5 * square - 1.5);
        into[3] = square * (4.375 * square - 3.75) + 0.375;
        into[4] = w * (square * (7.875 * square - 8.75) + 1.875);
        into[5] = square * (square * (14.4375 * square - 19.6875) + 6.5625) - 0.3125;
    }

    private double[] loadings(double y) {
        double[] loadings = new double[TERMS];
        polynomials(y / scale, loadings);
        Vectors.add(loadings, -1, centroid);
        return loadings;
    }

    /** Returns the log of the implied standard deviation at a log-moneyness. */
    public double logStdev(double y) {
        // With no loop over it, the JIT keeps this array in registers.
        double[] p = new double[TERMS];
        polynomials(y / scale, p);
        double[] c = coefficients;
        return level + (c[0] * p[0] + c[1] * p[1] + c[2] * p[2]) + (c[3] * p[3] + c[4] * p[4] + c[5] * p[5]);
    }

    /** Returns the variance of {@link #logStdev}. */
    public double variance(double y) {
        return meanVariance + Math.max(0, covariance.quadratic(loadings(y)));
    }

    /** Returns that of the local volatility, of which the implied one is about the mean from the money to the strike. */
    public double localVariance(double y) {
        double[] inner = loadings(0.99 * y);
        double[] local = loadings(y);
        for (int k = 0; k < TERMS; k++) {
            local[k] = inner[k] + 100 * (local[k] - inner[k]);
        }
        return meanVariance + Math.max(0, covariance.quadratic(local));
    }

    /** Returns the implied standard deviation at the money. */
    public double atTheMoney() {
        return atTheMoney;
    }

    double[] coefficients() {
        return coefficients;
    }

    /** Writes the shape. */
    public void write(Encoder out) {
        out.number(scale)
                .number(mean)
                .number(meanVariance)
                .numbers(centroid)
                .numbers(coefficients)
                .numbers(covariance.values());
    }

    /** Reads a shape. */
    public static SmileShape read(Decoder in) {
        return new SmileShape(
                in.number(), in.number(), in.number(), in.numbers(), in.numbers(), SmallMatrix.ofRows(in.numbers()));
    }
}
