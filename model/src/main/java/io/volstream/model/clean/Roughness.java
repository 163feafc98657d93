package io.volstream.model.clean;

import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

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
     */
    public static DoubleStream rates(
            double[] y, double[] stdev, IntToDoubleFunction known, IntToDoubleFunction perRate) {
        return IntStream.rangeClosed(0, y.length - RUN)
                .filter(first -> y[first + RUN - 1] - y[first] < WIDEST * stdev[first + RUN / 2])
                .mapToDouble(first -> {
                    double difference = 0;
                    double accounted = 0;
                    double unit = 0;
                    for (int i = first; i < first + RUN; i++) {
                        double weight = 1;
                        for (int j = first; j < first + RUN; j++) {
                            weight /= j == i ? 1 : y[i] - y[j];
                        }
                        difference += weight * stdev[i];
                        accounted += weight * weight * known.applyAsDouble(i);
                        unit += weight * weight * perRate.applyAsDouble(i);
                    }
                    return (difference * difference / MEDIAN_SQUARE - accounted) / unit;
                })
                .filter(Double::isFinite);
    }
}
