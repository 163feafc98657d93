package io.volstream.model.kernel.black;

import org.apache.commons.numbers.gamma.Erfcx;

/**
 * The Mills ratio M(d) = N(-d) / phi(d). Over the usual distances it is a Taylor polynomial about the nearest of a few
 * points, which is quicker than the library's branching rational functions and as accurate.
 */
final class Mills {
    private static final int LOWEST = -2;
    private static final int HIGHEST = 8;
    private static final int POINTS_PER_UNIT = 8;

    /** Within a sixteenth of a point, the next term is below rounding. */
    private static final int TERMS = 12;

    private static final double[] TABLE = tabulate();

    private Mills() {}

    static double ratio(double d) {
        if (!(d > LOWEST && d < HIGHEST)) {
            return exact(d);
        }
        int point = (int) ((d - LOWEST) * POINTS_PER_UNIT + 0.5);
        double x = d - (LOWEST + (double) point / POINTS_PER_UNIT);
        double square = x * x;
        double even = 0;
        double odd = 0;
        for (int k = TERMS - 2; k >= 0; k -= 2) {
            even = TABLE[TERMS * point + k] + square * even;
            odd = TABLE[TERMS * point + k + 1] + square * odd;
        }
        return even + x * odd;
    }

    private static double exact(double d) {
        return Math.sqrt(Math.PI / 2) * Erfcx.value(d * Math.sqrt(0.5));
    }

    /** The coefficients follow from M' = d M - 1. */
    private static double[] tabulate() {
        double[] table = new double[TERMS * ((HIGHEST - LOWEST) * POINTS_PER_UNIT + 1)];
        for (int point = 0, at = 0; at < table.length; point++, at += TERMS) {
            double d = LOWEST + (double) point / POINTS_PER_UNIT;
            table[at] = exact(d);
            table[at + 1] = d * table[at] - 1;
            for (int k = 2; k < TERMS; k++) {
                table[at + k] = (d * table[at + k - 1] + table[at + k - 2]) / k;
            }
        }
        return table;
    }
}
