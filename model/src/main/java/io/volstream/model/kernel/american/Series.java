package io.volstream.model.kernel.american;

import java.util.Arrays;

/** A Chebyshev series in two variables from -1 to 1, without its negligible trailing terms. */
final class Series {
    private final double[] terms;
    private final int columns;
    private final int[] lengths;

    private Series(double[] terms, int columns, int[] lengths) {
        this.terms = terms;
        this.columns = columns;
        this.lengths = lengths;
    }

    /** Returns what is left of a series in three variables, indexed [w][u * columns + v], when w is fixed. */
    static Series section(double[][] planes, int columns, double w, double negligible) {
        double[] terms = planes[0].clone();
        double before = 1;
        double weight = w;
        for (int k = 1; k < planes.length; k++) {
            double[] plane = planes[k];
            for (int i = 0; i < terms.length; i++) {
                terms[i] += weight * plane[i];
            }
            double next = 2 * w * weight - before;
            before = weight;
            weight = next;
        }
        int[] lengths = new int[terms.length / columns];
        int rows = 0;
        for (int row = 0; row < lengths.length; row++) {
            int length = columns;
            while (length > 0 && Math.abs(terms[row * columns + length - 1]) < negligible) {
                length--;
            }
            lengths[row] = length;
            rows = length > 0 ? row + 1 : rows;
        }
        return new Series(terms, columns, Arrays.copyOf(lengths, rows));
    }

    /** Returns the sum of terms[i][j] T_i(u) T_j(v), by Clenshaw's recurrence in each variable. */
    double at(double u, double v) {
        double twoU = 2 * u;
        double twoV = 2 * v;
        double outer = 0;
        double outerBefore = 0;
        for (int row = lengths.length - 1; row >= 0; row--) {
            int start = row * columns;
            double inner = 0;
            double innerBefore = 0;
            for (int i = start + lengths[row] - 1; i >= start; i--) {
                double next = (terms[i] - innerBefore) + twoV * inner;
                innerBefore = inner;
                inner = next;
            }
            double next = (inner - v * innerBefore - outerBefore) + twoU * outer;
            outerBefore = outer;
            outer = next;
        }
        return outer - u * outerBefore;
    }
}
