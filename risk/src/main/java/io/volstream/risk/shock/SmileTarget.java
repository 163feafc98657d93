package io.volstream.risk.shock;

import io.volstream.model.family.Expiry;
import io.volstream.model.kernel.black.Black;
import java.util.function.DoubleUnaryOperator;

/** The smile that one expiry is to have: total volatility of the future plus its shift, at points of log-moneyness. */
final class SmileTarget {
    /** The points reach 3.2 standard deviations either way, where an option is worth a 2,000th of one at the money. */
    static final int A_SIDE = 16;

    static final int POINTS = 2 * A_SIDE + 1;
    private static final double SPACING = 0.2;

    /** A miss counts from 5 to 95 delta, which is as far as the published smile is vouched for. */
    private static final double CHECKED = 1.65;

    /** The share of its old volatility that a smile keeps when it is asked for none at all. */
    private static final double FLOOR = 0.02;

    /** Keeps the points of a smile without bound within the solver's grid. */
    private static final double WIDEST_STDEV = 2.5;

    /** A larger difference between two solvers is that of a price too small to invert. */
    private static final double LARGEST_BIAS = 0.01;

    final double tau;
    final double[] y = new double[POINTS];

    /** NaN where nothing is asked for. */
    final double[] stdev = new double[POINTS];

    private boolean impossible;

    /** Takes the wanted time value by strike, and the total volatility at the money before the shock. */
    SmileTarget(Expiry expiry, DoubleUnaryOperator timeValue, double before) {
        tau = expiry.tau();
        read(A_SIDE, expiry, timeValue, before);
        if (Double.isNaN(stdev[A_SIDE])) {
            impossible = true;
            stdev[A_SIDE] = before;
        }
        for (int side : new int[] {-1, 1}) {
            double last = stdev[A_SIDE];
            for (int i = A_SIDE + side; i >= 0 && i < POINTS; i += side) {
                y[i] = y[i - side] + side * SPACING * Math.min(last, WIDEST_STDEV);
                read(i, expiry, timeValue, before);
                last = Double.isNaN(stdev[i]) ? last : stdev[i];
            }
        }
    }

    private void read(int i, Expiry expiry, DoubleUnaryOperator timeValue, double before) {
        double scale = expiry.future() + expiry.shift();
        double value = timeValue.applyAsDouble(scale * Math.exp(y[i]) - expiry.shift());
        stdev[i] = value == 0 ? FLOOR * before : Black.impliedStdev(y[i], value / scale);
        impossible |= value == 0 && isChecked(i);
    }

    /** Multiplies each point by a solver's own small error there, so that the solver meets the true one. */
    void allowFor(double[] ratios) {
        for (int i = 0; i < POINTS; i++) {
            stdev[i] *= Math.abs(ratios[i] - 1) < LARGEST_BIAS ? ratios[i] : 1;
        }
    }

    private static boolean isChecked(int i) {
        return Math.abs(i - A_SIDE) * SPACING < CHECKED;
    }

    /** Returns a point's weight: the root of its vega, so that a wing that cannot be met does not bend the money. */
    double weight(int i) {
        double z = (i - A_SIDE) * SPACING;
        return Double.isNaN(stdev[i]) ? 0 : Math.exp(-z * z / 4);
    }

    /** Returns the widest relative miss of some total volatilities near the money; 1 if no volatility was asked for. */
    double miss(double[] reached) {
        double miss = impossible ? 1 : 0;
        for (int i = 0; i < POINTS; i++) {
            if (isChecked(i) && weight(i) > 0) {
                miss = Math.max(miss, Math.abs(reached[i] / stdev[i] - 1));
            }
        }
        return miss;
    }
}
