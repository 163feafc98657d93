package io.volstream.model.clean;

import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.statistics.Ranks;
import java.util.Arrays;
import java.util.List;

/**
 * A smile as a broken line through its well-determined implied standard deviations, flat outside them.
 *
 * <p>Every choice that must not depend on a fit, such as knots, sheets and the tie between levels, is made from it.
 */
public final class RoughSmile {
    /** The least relative noise assumed when judging whether a price pins down its volatility. */
    private static final double CAUTIOUS_NOISE = 0.01;

    private final double[] y;
    private final double[] stdev;
    private final double[] error;
    private final double atTheMoney;

    private RoughSmile(double[] y, double[] stdev, double[] error) {
        this.y = y;
        this.stdev = stdev;
        this.error = error;
        double rough = y.length == 0 ? Double.NaN : stdevAt(0);
        this.atTheMoney = y.length == 0 ? rough : Ranks.median(stdevAt(-0.3 * rough), rough, stdevAt(0.3 * rough));
    }

    /** Returns the outline of observations sorted by strike, whose single prices have this relative noise. */
    public static RoughSmile of(List<Observation> observations, double relativeNoise) {
        double[] y = new double[observations.size()];
        double[] stdev = new double[y.length];
        double[] error = new double[y.length];
        int count = 0;
        for (Observation one : observations) {
            boolean telling = one.kind() != Observation.Kind.BOUND
                    && one.stdevError(Math.max(relativeNoise, CAUTIOUS_NOISE)) < 0.25 * one.stdev()
                    && one.timeValue() > 1e-9;
            if (telling && (count == 0 || one.y() > y[count - 1])) {
                y[count] = one.y();
                stdev[count] = one.stdev();
                error[count++] = one.stdevError(relativeNoise);
            }
        }
        return new RoughSmile(Arrays.copyOf(y, count), Arrays.copyOf(stdev, count), Arrays.copyOf(error, count));
    }

    /** Returns the number of points. */
    public int size() {
        return y.length;
    }

    /** Returns a point's log-moneyness. */
    public double y(int point) {
        return y[point];
    }

    /** Returns the least distance between points, or 0 for a single one. */
    public double finestGap() {
        double least = y.length < 2 ? 0 : y[1] - y[0];
        for (int i = 2; i < y.length; i++) {
            least = Math.min(least, y[i] - y[i - 1]);
        }
        return least;
    }

    /** Returns the least log-moneyness. */
    public double lowest() {
        return y[0];
    }

    /** Returns the greatest log-moneyness. */
    public double highest() {
        return y[y.length - 1];
    }

    /** Returns the standard deviation at the money, unmoved by one bad price. */
    public double atTheMoney() {
        return atTheMoney;
    }

    /** Returns the implied standard deviation at a log-moneyness. */
    public double stdevAt(double at) {
        return Interpolation.linear(y, stdev, at);
    }

    /** Returns the noise of {@link #stdevAt}. */
    public double errorAt(double at) {
        return Interpolation.linear(y, error, at);
    }
}
