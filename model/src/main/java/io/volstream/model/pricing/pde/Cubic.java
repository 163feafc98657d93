package io.volstream.model.pricing.pde;

import io.volstream.model.kernel.matrix.Interpolation;

/** The weights by which four neighbouring nodes give a function and its slope at a point between them. */
public final class Cubic {
    public static final int NODES = 4;

    private final int first;
    private final double[] weights = new double[NODES];
    private final double[] slopes = new double[NODES];

    /** Takes rising nodes. The weights are 0 unless the point has three nodes on each side. */
    public Cubic(double[] x, double point) {
        int below = Interpolation.below(x, point);
        boolean inside = below >= 2 && below + 3 < x.length;
        first = inside ? below - 1 : 1;
        for (int i = 0; inside && i < NODES; i++) {
            double product = 1;
            double slope = 0;
            double scale = 1;
            for (int k = 0; k < NODES; k++) {
                if (k != i) {
                    slope = slope * (point - x[first + k]) + product;
                    product *= point - x[first + k];
                    scale *= x[first + i] - x[first + k];
                }
            }
            weights[i] = product / scale;
            slopes[i] = slope / scale;
        }
    }

    /** Returns the index of one of the four nodes. */
    public int node(int i) {
        return first + i;
    }

    public double weight(int i) {
        return weights[i];
    }

    double slope(int i) {
        return slopes[i];
    }
}
