package io.volstream.model.kernel.pde;

import java.util.Arrays;

/**
 * Advances time value w through one period of {@code w_t = (sigma^2 k^2 / 2) (w_kk + delta(k - 1))}.
 *
 * <p>Against each node's hat function this reads {@code M (c w_t) = D w + s}, with {@code c = 2 / (sigma k)^2}, the
 * grid's mass weights M, the differences of slopes D, and s = 1 at the money. A step of TR-BDF2 is two stages with
 * one matrix {@code S = M c - gamma dt D}: each solves {@code S q = D w + s} and adds {@code b dt q} to w, with b =
 * 1 - gamma and then gamma. The adjoint and the tangents differentiate exactly these stages.
 */
final class PeriodSolver {
    private static final double GAMMA = 1 - Math.sqrt(0.5);

    /** The rows that a solver needs beside its stages. */
    static final int WORK = 5;

    private final StrikeGrid grid;
    private final Period period;
    private final int lo;
    private final int hi;
    /** Minus the derivative of c by the node's sigma. */
    private final double[] sensitivity;
    /** S = LU: the subdiagonal of the unit L, one over U's diagonal, and U's superdiagonal over its diagonal. */
    private final double[] lower;

    private final double[] pivot;
    private final double[] upper;
    /** The q of each stage. */
    private final double[][] rates;

    private final double[] scratch;
    private double dt;

    /** Makes a solver that keeps its stages, for the adjoint and the tangents. */
    PeriodSolver(StrikeGrid grid, Period period) {
        this(grid, period, new double[WORK + 2 * period.steps][period.highest + 2]);
    }

    /** Makes a solver that works in some rows. With only one beyond the first {@link #WORK}, it keeps no stages. */
    PeriodSolver(StrikeGrid grid, Period period, double[][] rows) {
        this.grid = grid;
        this.period = period;
        lo = period.lowest;
        hi = period.highest;
        sensitivity = rows[0];
        lower = rows[1];
        pivot = rows[2];
        upper = rows[3];
        scratch = rows[4];
        rates = new double[2 * period.steps][];
        for (int stage = 0; stage < rates.length; stage++) {
            rates[stage] = rows[Math.min(WORK + stage, rows.length - 1)];
        }
    }

    private double stageLength(int stage) {
        return dt * (stage % 2 == 0 ? 1 - GAMMA : GAMMA);
    }

    private void factorise(double[] sigma) {
        double[] c = scratch;
        c[lo - 1] = 0;
        c[hi + 1] = 0;
        for (int j = lo; j <= hi; j++) {
            int knot = period.knot[j];
            double inverse = 1 / ((sigma[knot] + period.weight[j] * (sigma[knot + 1] - sigma[knot])) * grid.k[j]);
            c[j] = 2 * inverse * inverse;
            sensitivity[j] = 2 * c[j] * inverse * grid.k[j];
        }
        double[] gap = grid.inverseGap;
        double implicit = GAMMA * dt;
        double previousPivot = 0;
        double previousAbove = 0;
        for (int j = lo; j <= hi; j++) {
            double below = grid.massBelow[j] * c[j - 1] - implicit * gap[j - 1];
            double at = grid.massAt[j] * c[j] + implicit * (gap[j - 1] + gap[j]);
            lower[j] = below * previousPivot;
            previousPivot = 1 / (at - below * previousAbove * previousPivot);
            previousAbove = grid.massAbove[j] * c[j + 1] - implicit * gap[j];
            pivot[j] = previousPivot;
            upper[j] = previousAbove * previousPivot;
        }
    }

    /** Advances w in place by {@code length} years under sigma at the period's knots. */
    void forward(double[] w, double length, double[] sigma) {
        dt = length / period.steps;
        factorise(sigma);
        for (int stage = 0; stage < rates.length; stage++) {
            sweepUp(w, rates[stage]);
            sweepDown(w, rates[stage], stageLength(stage));
        }
    }

    /** Each node waits for the last one's result, so both sweeps carry that over two nodes at a time. */
    private void sweepUp(double[] w, double[] q) {
        double[] gap = grid.inverseGap;
        int centre = grid.centre;
        double slope = w[lo] * gap[lo - 1];
        double carried = 0;
        int j = lo;
        for (; j < hi; j += 2) {
            double middle = (w[j + 1] - w[j]) * gap[j];
            double first = j == centre ? middle - slope + 1 : middle - slope;
            slope = (w[j + 2] - w[j + 1]) * gap[j + 1];
            double second = j + 1 == centre ? slope - middle + 1 : slope - middle;
            q[j] = (first - lower[j] * carried) * pivot[j];
            carried = (second - lower[j + 1] * first) + lower[j + 1] * lower[j] * carried;
            q[j + 1] = carried * pivot[j + 1];
        }
        if (j == hi) {
            q[j] = ((w[j + 1] - w[j]) * gap[j] - slope - lower[j] * carried) * pivot[j];
        }
    }

    private void sweepDown(double[] w, double[] q, double step) {
        double carried = 0;
        int j = hi;
        for (; j > lo; j -= 2) {
            double first = q[j] - upper[j] * carried;
            carried = (q[j - 1] - upper[j - 1] * q[j]) + upper[j - 1] * upper[j] * carried;
            q[j] = first;
            q[j - 1] = carried;
            w[j] += step * first;
            w[j - 1] += step * carried;
        }
        if (j == lo) {
            q[j] -= upper[j] * carried;
            w[j] += step * q[j];
        }
    }

    /** Takes the derivative of some function by w from the period's end to its start, and writes that by sigma. */
    void adjoint(double[] byW, double[] bySigma) {
        double[] gap = grid.inverseGap;
        double[] mu = scratch;
        double[] byNode = new double[hi + 2];
        for (int stage = rates.length - 1; stage >= 0; stage--) {
            double[] q = rates[stage];
            double step = stageLength(stage);
            double carried = 0;
            for (int j = lo; j <= hi; j++) {
                carried = step * byW[j] - upper[j - 1] * carried;
                mu[j] = carried * pivot[j];
            }
            // Node j needs mu on both sides, so the back substitution runs one node ahead.
            double above = 0;
            double at = mu[hi];
            for (int j = hi; j >= lo; j--) {
                double below = mu[j - 1] - lower[j] * at;
                byW[j] += (above - at) * gap[j] - (at - below) * gap[j - 1];
                byNode[j] +=
                        q[j] * (grid.massAbove[j - 1] * below + grid.massAt[j] * at + grid.massBelow[j + 1] * above);
                above = at;
                at = below;
            }
        }
        Arrays.fill(bySigma, 0);
        for (int j = lo; j <= hi; j++) {
            double total = byNode[j] * sensitivity[j];
            bySigma[period.knot[j]] += total * (1 - period.weight[j]);
            bySigma[period.knot[j] + 1] += total * period.weight[j];
        }
    }

    /** Advances each column of {@code x}; the first ones gain the derivatives by the period's own knots. */
    void tangents(double[][] x, double[][] work, int columns) {
        double[] gap = grid.inverseGap;
        Arrays.fill(work[lo - 1], 0);
        Arrays.fill(work[hi + 1], 0);
        for (int stage = 0; stage < rates.length; stage++) {
            double[] q = rates[stage];
            for (int j = lo; j <= hi; j++) {
                double[] row = work[j];
                eliminate(row, x[j - 1], x[j], x[j + 1], work[j - 1], gap[j - 1], gap[j], lower[j], columns);
                addSource(row, j - 1, grid.massBelow[j] * q[j - 1]);
                addSource(row, j, grid.massAt[j] * q[j]);
                addSource(row, j + 1, grid.massAbove[j] * q[j + 1]);
            }
            double step = stageLength(stage);
            for (int j = hi; j >= lo; j--) {
                substitute(work[j], work[j + 1], x[j], pivot[j], upper[j], step, columns);
            }
        }
    }

    private void addSource(double[] row, int node, double mass) {
        double source = mass * sensitivity[node];
        double next = source * period.weight[node];
        row[period.knot[node]] += source - next;
        row[period.knot[node] + 1] += next;
    }

    private static void eliminate(
            double[] row,
            double[] below,
            double[] at,
            double[] above,
            double[] previous,
            double down,
            double up,
            double factor,
            int columns) {
        for (int c = 0; c < columns; c++) {
            row[c] = down * (below[c] - at[c]) + up * (above[c] - at[c]) - factor * previous[c];
        }
    }

    private static void substitute(
            double[] row, double[] next, double[] x, double scale, double factor, double step, int columns) {
        for (int c = 0; c < columns; c++) {
            double value = scale * row[c] - factor * next[c];
            row[c] = value;
            x[c] += step * value;
        }
    }
}
