package io.volstream.model.kernel.matrix;

import java.util.Arrays;

/** Reads a table of values between its points. */
public final class Interpolation {
    private Interpolation() {}

    /** Returns the value that is linear between rising points and flat outside them. */
    public static double linear(double[] points, double[] values, double at) {
        int found = Arrays.binarySearch(points, at);
        if (found >= 0) {
            return values[found];
        }
        int above = -found - 1;
        if (above == 0 || above == points.length) {
            return values[Math.max(above - 1, 0)];
        }
        double weight = (at - points[above - 1]) / (points[above] - points[above - 1]);
        return values[above - 1] + weight * (values[above] - values[above - 1]);
    }

    /** Returns the index that starts the interval of a point among two or more rising ones; outside them, the nearest interval's. */
    public static int below(double[] x, double at) {
        int found = Arrays.binarySearch(x, at);
        return Math.max(0, Math.min(x.length - 2, found >= 0 ? found : -found - 2));
    }

    /** Returns the weight, from 0 to 1, of the upper end of an interval at a point. */
    public static double shareAbove(double[] x, int below, double at) {
        return Math.max(0, Math.min(1, (at - x[below]) / (x[below + 1] - x[below])));
    }
}
