package io.volstream.model.clean;

import java.util.Arrays;

/**
 * How far each of a smile's volatilities lies from the cubic through its four neighbours. A smile's own curve hardly
 * shows in that, so it measures the noise of quotes that have no past.
 */
public final class Roughness {
    /** Fewer volatilities than this may look smooth, or rough, by chance. */
    public static final int FEWEST = 12;

    /** The median square of a normal number. */
    private static final double MEDIAN_SQUARE = 0.455;

    /** Five strikes that span more than this many standard deviations show the smile's shape rather than its noise. */
    private static final double WIDEST = 2;

    private static final int RUN = 5;

    private Roughness() {}

    /**
     * Returns, for each run of five strikes, the rate of noise that it shows. The median of these is an estimate of the rate.
     *
     * @param y the strikes' rising log-moneyness
     * @param stdev their implied standard deviations
     * @param known by strike, the variance of that which is accounted for
     * @param perRate by strike, the variance that a rate of 1 adds
     * @param count how many of the strikes there are
     */
    public static double[] rates(double[] y, double[] stdev, double[] known, double[] perRate, int count) {
        double[] rates = new double[Math.max(0, count - RUN + 1)];
        int runs = 0;
        for (int first = 0; first < rates.length; first++) {
            double a = y[first], b = y[first + 1], c = y[first + 2], d = y[first + 3], e = y[first + 4];
            double[] weights = fourthDifference(a, b, c, d, e);
            double difference = 0;
            double accounted = 0;
            double unit = 0;
            for (int i = 0; i < RUN; i++) {
                difference += weights[i] * stdev[first + i];
                accounted += weights[i] * weights[i] * known[first + i];
                unit += weights[i] * weights[i] * perRate[first + i];
            }
            rates[runs] = (difference * difference / MEDIAN_SQUARE - accounted) / unit;
            runs += e - a < WIDEST * stdev[first + RUN / 2] && Double.isFinite(rates[runs]) ? 1 : 0;
        }
        return Arrays.copyOf(rates, runs);
    }

    private static double[] fourthDifference(double a, double b, double c, double d, double e) {
        return new double[] {
            1 / ((a - b) * (a - c) * (a - d) * (a - e)),
            1 / ((b - a) * (b - c) * (b - d) * (b - e)),
            1 / ((c - a) * (c - b) * (c - d) * (c - e)),
            1 / ((d - a) * (d - b) * (d - c) * (d - e)),
            1 / ((e - a) * (e - b) * (e - c) * (e - d))
        };
    }
}
