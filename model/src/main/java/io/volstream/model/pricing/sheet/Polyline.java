package io.volstream.model.pricing.sheet;

import java.util.Arrays;

/** A function that is linear between knots and flat outside, with an index that spares Monte Carlo a binary search. */
public final class Polyline {
    private static final int CELLS_PER_KNOT = 8;

    private final double[] x;
    private final double[] value;
    private final double[] slope;
    private final int[] firstKnot;
    private final double cellsPerUnit;

    public Polyline(double[] x, double[] value) {
        int last = x.length - 1;
        this.x = x;
        this.value = value;
        slope = new double[x.length];
        firstKnot = new int[CELLS_PER_KNOT * x.length + 1];
        cellsPerUnit = last == 0 ? 0 : (firstKnot.length - 1) / (x[last] - x[0]);
        for (int k = 0; k < last; k++) {
            slope[k] = (value[k + 1] - value[k]) / (x[k + 1] - x[k]);
        }
        int knot = 0;
        for (int cell = 0; cell < firstKnot.length; cell++) {
            while (knot + 1 < last && (x[knot + 1] - x[0]) * cellsPerUnit < cell) {
                knot++;
            }
            firstKnot[cell] = knot;
        }
    }

    /** Returns the mean over each node's cell. Unlike the value at the node, it keeps a solver's error smooth as knots pass nodes. */
    double[] cellMeans(double[] nodes) {
        double[] means = new double[nodes.length];
        for (int j = 1; j < nodes.length - 1; j++) {
            double reach = (nodes[j + 1] - nodes[j - 1]) / 4;
            int found = Arrays.binarySearch(x, nodes[j] - reach);
            means[j] = at(nodes[j]);
            for (int k = found >= 0 ? found : -found - 1; k < x.length && x[k] < nodes[j] + reach; k++) {
                double inside = reach - Math.abs(x[k] - nodes[j]);
                means[j] += (slope[k] - (k == 0 ? 0 : slope[k - 1])) * inside * inside / (4 * reach);
            }
        }
        return means;
    }

    public double at(double point) {
        if (!(point > x[0])) {
            return value[0];
        }
        if (point >= x[x.length - 1]) {
            return value[x.length - 1];
        }
        int knot = firstKnot[Math.min((int) ((point - x[0]) * cellsPerUnit), firstKnot.length - 1)];
        while (x[knot + 1] < point) {
            knot++;
        }
        return value[knot] + slope[knot] * (point - x[knot]);
    }
}
