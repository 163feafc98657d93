package io.volstream.model.fit.paper;

import java.util.Arrays;

/**
 * The paper's scheme for the normalised call v, and its exact adjoint. Not thread-safe.
 *
 * <p>With L v = v'' - v' in centred differences, and h half a time step, (1 - h a[i] L) v[i] = (1 + h a[i-1] L) v[i-1].
 * The grid runs from y = -5 to 5, where v keeps its payoff.
 */
final class CrankNicolson {
    static final double DY = 0.05;
    /** The node at the money. */
    static final int CENTRE = 100;

    static final int NODES = 2 * CENTRE + 1;

    private static final double BELOW = 1 / (DY * DY) + 0.5 / DY;
    private static final double ABOVE = 1 / (DY * DY) - 0.5 / DY;

    private final double[] times;
    private final double[][] v;
    /** The reciprocal pivots of each step's elimination, which are those of its transpose too. */
    private final double[][] pivots;

    /** Makes a solver for rising times, the first of which is 0. */
    CrankNicolson(double[] times) {
        this.times = times;
        v = new double[times.length][NODES];
        pivots = new double[times.length][NODES];
        Arrays.setAll(v[0], j -> payoff(y(j)));
    }

    static double y(int node) {
        return (node - CENTRE) * DY;
    }

    static double payoff(double y) {
        return Math.max(1 - Math.exp(y), 0);
    }

    /** Returns v by time and node, under a by time and node. The next solve overwrites it. */
    double[][] solve(double[][] a) {
        for (int i = 1; i < times.length; i++) {
            double h = (times[i] - times[i - 1]) / 2;
            double[] now = v[i];
            double[] pivot = pivots[i];
            now[0] = v[0][0];
            double carried = 0;
            for (int j = 1; j < NODES - 1; j++) {
                double c = h * a[i][j];
                pivot[j] = 1 / (1 + c * (BELOW + ABOVE - BELOW * carried));
                carried = c * ABOVE * pivot[j];
                now[j] = (v[i - 1][j] + h * a[i - 1][j] * flow(v[i - 1], j) + c * BELOW * now[j - 1]) * pivot[j];
            }
            for (int j = NODES - 2; j > 0; j--) {
                now[j] += h * a[i][j] * ABOVE * pivot[j] * now[j + 1];
            }
        }
        return v;
    }

    /** Turns a function's derivatives by the v of the last solve into its derivatives by that solve's a, in place. */
    void adjoint(double[][] a, double[][] derivatives) {
        double[] u = new double[NODES];
        // The later step's adjoint state, and that times its half step.
        double[] later = new double[NODES];
        double laterH = 0;
        for (int i = times.length - 1; i >= 0; i--) {
            double h = i == 0 ? 0 : (times[i] - times[i - 1]) / 2;
            double[] at = a[i];
            double[] pivot = pivots[i];
            for (int j = 1; j < NODES - 1; j++) {
                double back = ABOVE * at[j - 1] * later[j - 1]
                        - (BELOW + ABOVE) * at[j] * later[j]
                        + BELOW * at[j + 1] * later[j + 1];
                u[j] = (derivatives[i][j] + later[j] + laterH * back + h * at[j - 1] * ABOVE * u[j - 1]) * pivot[j];
            }
            for (int j = NODES - 2; j > 0; j--) {
                u[j] += h * at[j + 1] * BELOW * pivot[j] * u[j + 1];
                derivatives[i][j] = (h * u[j] + laterH * later[j]) * flow(v[i], j);
            }
            derivatives[i][0] = 0;
            derivatives[i][NODES - 1] = 0;
            System.arraycopy(u, 0, later, 0, NODES);
            laterH = h;
        }
    }

    private static double flow(double[] v, int j) {
        return BELOW * (v[j - 1] - v[j]) + ABOVE * (v[j + 1] - v[j]);
    }
}
