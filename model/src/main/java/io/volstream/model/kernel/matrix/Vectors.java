package io.volstream.model.kernel.matrix;

/** Arithmetic on arrays of equal length. */
public final class Vectors {
    private Vectors() {}

    /** Returns the inner product. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Returns {@code a + scale b} as a new array. */
    public static double[] plus(double[] a, double scale, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = a[i] + scale * b[i];
        }
        return result;
    }

    /** Adds {@code scale b} to {@code a}. */
    public static void add(double[] a, double scale, double[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] += scale * b[i];
        }
    }

    /** Returns the largest magnitude. */
    public static double largest(double[] a) {
        double largest = 0;
        for (double value : a) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }
}
