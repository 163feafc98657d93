package io.volstream.model.fit.gaussnewton;

import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.Misfit;
import io.volstream.model.kernel.matrix.Block;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Takes Newton steps in the unknowns and the prices together, on one linearisation of any age.
 *
 * <p>With q the expected prices and p the model's, the minimum has {@code J' loss'(q) + penalty' = 0} and {@code p =
 * q}. A step solves both with the old Jacobian A: {@code H step = -(J' loss'(q) + penalty' + A' W (p - q))}, and then
 * {@code q = p + A step}. J is exact, by the adjoint, so the minimum does not depend on A. But the large part of a
 * residual, p - q, meets only the A from which H was made. In a plain gradient it would meet J, and leak through J - A
 * into the directions that no price holds.
 */
final class NewtonStepper {
    /** A price may use a row whose strike is this near, in standard deviations. */
    private static final double NEAR = 0.3;

    /** An option that is worth a tick lies within so many of its own standard deviations, which are wider in a far wing. */
    private static final double FURTHEST = 4;

    /** A price is far from its quote from this many standard deviations on, and its row's weight is stale beyond this factor. */
    private static final double FAR = 4;

    private static final double STALE_WEIGHT = 2;

    /** The largest change of any unknown in one step. */
    private static final double LONGEST_STEP = 1;

    /**
     * One step.
     *
     * @param move the change of theta
     * @param decrement the squared length of the whole Newton step, in standard errors
     * @param whole whether it was not shortened
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Step(double[] move, double decrement, boolean whole) {}

    final Linearisation model;
    private final List<Misfit> misfits;

    /** By expiry and row, the price that stands for the row, or -1. */
    private final int[][] matched;

    /** The other way: by expiry and price, its row, or -1. */
    private final int[][] rowOf;

    NewtonStepper(Linearisation model, Functional functional) {
        this.model = model;
        misfits = functional.misfits();
        matched = new int[misfits.size()][];
        Arrays.setAll(
                matched,
                e -> match(
                        model.rows.get(e).strikes(),
                        misfits.get(e).strikes(),
                        model.plan.mesh().slices().get(e).stdev()));
        rowOf = new int[matched.length][];
        Arrays.setAll(rowOf, e -> inverse(matched[e], misfits.get(e).strikes().length));
    }

    private static int[] inverse(int[] matched, int prices) {
        int[] rowOf = new int[prices];
        Arrays.fill(rowOf, -1);
        for (int row = 0; row < matched.length; row++) {
            if (matched[row] >= 0) {
                rowOf[matched[row]] = row;
            }
        }
        return rowOf;
    }

    /** Pairs rows and prices that are each other's nearest. Both come by rising strike, puts negated. */
    private static int[] match(double[] rows, double[] strikes, double stdev) {
        int[] matched = new int[rows.length];
        Arrays.fill(matched, -1);
        for (int row = 0, i = 0; row < rows.length && i < strikes.length; ) {
            double gap = gap(rows[row], strikes[i]);
            if (i + 1 < strikes.length && gap(rows[row], strikes[i + 1]) < gap) {
                i++;
            } else if (row + 1 < rows.length && gap(rows[row + 1], strikes[i]) < gap) {
                row++;
            } else if (isNear(rows[row], strikes[i], stdev)) {
                matched[row++] = i++;
            } else if (Math.abs(rows[row]) < Math.abs(strikes[i])) {
                row++;
            } else {
                i++;
            }
        }
        return matched;
    }

    private static boolean isNear(double row, double strike, double stdev) {
        double k = Math.abs(row);
        // The fraction is a little under the log-moneyness, and cheaper.
        return gap(row, strike) < NEAR * k * Math.max(stdev, 2 * Math.abs(k - 1) / (k + 1) / FURTHEST);
    }

    private static double gap(double row, double strike) {
        return Math.abs(Math.abs(row) - Math.abs(strike));
    }

    /** Expects the quotes to be met, which is all that is known before the first step. */
    void expectQuotes() {
        for (int e = 0; e < matched.length; e++) {
            misfits.get(e).expectNoChange();
            for (int i : matched[e]) {
                if (i >= 0) {
                    misfits.get(e).expectQuote(i);
                }
            }
        }
    }

    /** Expects no change of the prices that have no row, since no step can foretell theirs. */
    void followUnmatched() {
        for (int e = 0; e < matched.length; e++) {
            Misfit misfit = misfits.get(e);
            int next = 0;
            for (int i : matched[e]) {
                if (i >= 0) {
                    misfit.expectNoChange(next, i);
                    next = i + 1;
                }
            }
            misfit.expectNoChange(next, misfit.strikes().length);
        }
    }

    /** Returns the step for minus the gradient, and expects the prices that it leads to. */
    Step step(double[] force) {
        double[][] onRows = new double[matched.length][];
        for (int e = 0; e < matched.length; e++) {
            Misfit misfit = misfits.get(e);
            double[] weights = model.rows.get(e).weights();
            onRows[e] = new double[Block.padded(weights.length)];
            for (int row = 0; row < weights.length; row++) {
                int i = matched[e][row];
                onRows[e][row] = i < 0 ? 0 : weights[row] * misfit.expectedChange(i);
            }
        }
        Step whole = model.curvature().solve(force, onRows);
        double length = Math.min(1, LONGEST_STEP / Vectors.largest(whole.move));
        for (int e = 0; e < matched.length; e++) {
            expect(e, onRows[e], whole.move[(e + 1) * model.plan.mesh().width() - 1], length);
        }
        return length == 1
                ? whole
                : new Step(Vectors.plus(new double[force.length], length, whole.move), whole.decrement, false);
    }

    /** Expects each price to move as its row does. One without a row moves as the rows on either side, if one is near. */
    private void expect(int e, double[] onRows, double byFuture, double length) {
        double[] rows = model.rows.get(e).strikes();
        double[] weights = model.rows.get(e).weights();
        Misfit misfit = misfits.get(e);
        double[] strikes = misfit.strikes();
        double stdev = model.plan.mesh().slices().get(e).stdev();
        // By parity a put's row serves a call, but for the move of the future.
        IntToDoubleFunction ofStraddle = row -> onRows[row] / weights[row] - Math.signum(rows[row]) / 2 * byFuture;
        for (int i = 0, above = 0; i < strikes.length; i++) {
            double change;
            if (rowOf[e][i] >= 0) {
                change = ofStraddle.applyAsDouble(rowOf[e][i]);
            } else {
                while (above < rows.length && Math.abs(rows[above]) < Math.abs(strikes[i])) {
                    above++;
                }
                int low = Math.max(0, above - 1);
                int high = Math.min(rows.length - 1, above);
                if (high < 0 || !(isNear(rows[low], strikes[i], stdev) || isNear(rows[high], strikes[i], stdev))) {
                    continue;
                }
                double share = low == high ? 0 : gap(rows[low], strikes[i]) / gap(rows[low], rows[high]);
                change = (1 - share) * ofStraddle.applyAsDouble(low) + share * ofStraddle.applyAsDouble(high);
            }
            misfit.expectChange(i, length * (change + Math.signum(strikes[i]) / 2 * byFuture));
        }
    }

    /** Returns the expiries in which the last step leaves a price far from its quote, without a row of about the weight that it now deserves. */
    BitSet staleExpiries() {
        BitSet stale = new BitSet();
        for (int e = 0; e < matched.length; e++) {
            Misfit misfit = misfits.get(e);
            double[] weights = model.rows.get(e).weights();
            for (int i = 0; i < misfit.strikes().length; i++) {
                if (misfit.isMissed(i, FAR)) {
                    double ratio = rowOf[e][i] >= 0 ? weights[rowOf[e][i]] / misfit.weight(i) : 0;
                    if (ratio < 1 / STALE_WEIGHT || ratio > STALE_WEIGHT) {
                        stale.set(e);
                    }
                }
            }
        }
        return stale;
    }
}
