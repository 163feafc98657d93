package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import java.util.List;

/**
 * The correlations of futures' moves: those of the factors, and of residuals that are linked from month to month.
 *
 * <p>Each future's shock is a unit vector u. Spread options change the steps between them: u'(j) - u'(j-1) is
 * stretch(j) (u(j) - u(j-1)), plus lean (u(b) - u(a)) / (b - a) for each quoted pair a, b that spans the step. The matrix
 * is that of the u' over their lengths, so it is valid whatever the stretches are.
 */
public final class Correlations {
    private Correlations() {}

    /** Returns the correlation matrix, {@code t} years from now, of the curve's futures at some indices. */
    public static double[][] at(Curve curve, Factors factors, int[] indices, double t) {
        return curve.spreads().isEmpty()
                ? historical(curve, factors, indices, t)
                : new Shocks(curve, factors, t).correlations(Stretches.of(curve), indices);
    }

    private static double[][] historical(Curve curve, Factors factors, int[] indices, double t) {
        List<CurveFuture> futures = curve.futures();
        double[][] directions = new double[indices.length][];
        double[][] matrix = new double[indices.length][indices.length];
        for (int i = 0; i < indices.length; i++) {
            directions[i] = factors.direction(futures.get(indices[i]).maturity() - t);
            for (int j = 0; j <= i; j++) {
                double common = 0;
                for (int k = 0; k < directions[i].length; k++) {
                    common += directions[i][k] * directions[j][k];
                }
                double link = 1;
                for (int k = Math.min(indices[i], indices[j]); k < Math.max(indices[i], indices[j]); k++) {
                    link *= futures.get(k + 1).link();
                }
                matrix[i][j] = indices[i] == indices[j]
                        ? 1
                        : Math.min((1 - curve.residual()) * common + curve.residual() * link, 1);
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }
}
