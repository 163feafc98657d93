package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.Arrays;

/** The futures' shocks at one time, as vectors over the factors and the residuals' independent parts. Not thread-safe. */
final class Shocks {
    private final Curve curve;
    private final Factors factors;
    private final double t;
    private final double[][] directions;

    Shocks(Curve curve, Factors factors, double t) {
        this.curve = curve;
        this.factors = factors;
        this.t = t;
        directions = new double[curve.futures().size()][];
    }

    /** Returns the correlation matrix of the futures at some indices. */
    double[][] correlations(Stretches stretches, int... indices) {
        double[][] shocks = new double[indices.length][];
        double[][] matrix = new double[indices.length][indices.length];
        for (int i = 0; i < indices.length; i++) {
            shocks[i] = unit(stretches.weights(indices[i]), indices[i]);
            for (int j = 0; j <= i; j++) {
                matrix[i][j] =
                        indices[i] == indices[j] ? 1 : Math.max(-1, Math.min(Vectors.dot(shocks[i], shocks[j]), 1));
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    private double[] unit(double[] weights, int future) {
        int count = curve.loadings().size();
        double[] shock = new double[count + directions.length];
        double common = Math.sqrt(1 - curve.residual());
        double carried = 0;
        for (int k = weights.length - 1; k >= 0; k--) {
            if (weights[k] != 0) {
                double[] direction = direction(k);
                for (int factor = 0; factor < count; factor++) {
                    shock[factor] += common * weights[k] * direction[factor];
                }
            }
            // A residual is its link times the one before, and an independent rest.
            double link = k == 0 ? 0 : curve.futures().get(k).link();
            carried += weights[k];
            shock[count + k] = carried * Math.sqrt(curve.residual() * (1 - link * link));
            carried *= link;
        }
        double length = Math.sqrt(Vectors.dot(shock, shock));
        if (!(length > 0)) {
            throw new IllegalArgumentException(
                    "the curve's stretches leave " + curve.futures().get(future).contract() + " no shock");
        }
        Arrays.setAll(shock, i -> shock[i] / length);
        return shock;
    }

    private double[] direction(int future) {
        double[] known = directions[future];
        if (known == null) {
            known = factors.direction(curve.futures().get(future).maturity() - t);
            directions[future] = known;
        }
        return known;
    }
}
