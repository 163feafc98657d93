package io.volstream.model.pricing.sheet;

/** A function that is linear between knots and flat outside, with an index that spares a binary search. */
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
        int first = 0;
        for (int j = 0; j < nodes.length; j++) {
            means[j] = at(nodes[j]);
            if (j == 0 || j == nodes.length - 1) {
                continue;
            }
            double reach = (nodes[j + 1] - nodes[j - 1]) / 4;
            while (first > 0 && x[first - 1] >= nodes[j] - reach) {
                first--;
            }
            while (first < x.length && x[first] < nodes[j] - reach) {
                first++;
            }
            for (int k = first; k < x.length && x[k] < nodes[j] + reach; k++) {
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
