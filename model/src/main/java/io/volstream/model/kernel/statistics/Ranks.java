package io.volstream.model.kernel.statistics;

import java.util.Arrays;

/** Order statistics of a few numbers. */
public final class Ranks {
    private Ranks() {}

    /** Returns the median of at least one number, and sorts the array. */
    public static double median(double... values) {
        Arrays.sort(values);
        return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
