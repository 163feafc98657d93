package io.volstream.model.pricing.pde;

import org.jspecify.annotations.Nullable;

/**
 * Steps u_v = (x^2 / 2) (u_xx + delta(x - kink)) through the variance v, with x = exp(y), and differentiates the steps.
 *
 * <p>Forward in time and with the source, u is the time value in Dupire's equation. Backward and without, it is one
 * option's value. A step is TR-BDF2, whose two stages solve the same symmetric system, with g = 1 - sqrt(1/2):
 *
 * <pre>(M + K) middle = M start,  (M + K) end = M (start + (1 + sqrt 2) (middle - start)),  M = cell / (g v)</pre>
 *
 * <p>The outermost nodes keep their values. Early exercise is by the method of Brennan and Schwartz.
 *
 * <p>The calibration has a solver of its own, on a grid that is fixed for its quotes. This one takes any sheet, time and
 * payoff, and so also checks that one.
 */
public final class Diffusion {
    /** Says that there is no source. */
    static final int NO_KINK = -1;

    private static final double GAMMA = 1 - Math.sqrt(0.5);
    private static final double EXTRAPOLATION = 1 + Math.sqrt(2);

    /** Keeps the mass of a step without variance finite. */
    private static final double NO_VARIANCE = 1e-100;

    /** The share of a step after which the first stage stands, at 2 middle - start. */
    static final double STAGE = 2 * GAMMA;

    /** The values that a step passes through. */
    @SuppressWarnings("ArrayRecordComponent")
    public record States(double[] start, double[] middle, double[] end) {}

    /** The payoff of early exercise, and what it is multiplied by at a step's first stage and at its end. */
    @SuppressWarnings("ArrayRecordComponent")
    record Exercise(double[] payoff, double atStage, double atEnd) {}

    private final double[] x;
    private final int kink;
    /** The elimination runs from the first inner node in this direction, towards exercise. */
    private final int direction;

    private final int first;
    private final int inner;
    private final double[] cell;
    /** The entries of -K that join a node to its neighbours, in the order of elimination. */
    private final double[] behind;

    private final double[] ahead;

    /** Takes the nodes, the indices of the two that bound the solution, and 1 or -1 for the side on which exercise lies. */
    Diffusion(double[] y, int lowest, int highest, int direction, int kink) {
        this.kink = kink;
        this.direction = direction;
        first = direction > 0 ? lowest + 1 : highest - 1;
        inner = highest - lowest - 1;
        x = new double[y.length];
        cell = new double[y.length];
        behind = new double[y.length];
        ahead = new double[y.length];
        for (int j = 0; j < y.length; j++) {
            x[j] = Math.exp(y[j]);
        }
        for (int j = lowest + 1; j < highest; j++) {
            cell[j] = (x[j + 1] - x[j - 1]) / (x[j] * x[j] * GAMMA);
            behind[j] = 1 / Math.abs(x[j] - x[j - direction]);
            ahead[j] = 1 / Math.abs(x[j + direction] - x[j]);
        }
    }

    /** Returns Dupire's equation for the time value on a mesh. */
    public static Diffusion forward(PricingGrid mesh) {
        return new Diffusion(mesh.y(), 0, mesh.y().length - 1, 1, mesh.money());
    }

    /** Returns exp(y) at each node. */
    public double[] x() {
        return x;
    }

    /** Takes a step through some variance at each node. */
    public Step step(double[] start, double[] variance) {
        return new Step(start, variance, null);
    }

    Step step(double[] start, double[] variance, @Nullable Exercise exercise) {
        return new Step(start, variance, exercise);
    }

    /** A step that has been taken. */
    public final class Step {
        private final double[] variance;
        private final double[] mass = new double[x.length];
        private final double[] pivot = new double[x.length];
        private final States states;
        /** How many inner nodes each stage left unexercised. */
        private final int freeAtMiddle;

        private final int freeAtEnd;

        private Step(double[] start, double[] variance, @Nullable Exercise exercise) {
            this.variance = variance;
            factorise();
            double[] middle = start.clone();
            double[] floor = exercise == null ? null : new double[x.length];
            for (int j = 0; exercise != null && floor != null && j < floor.length; j++) {
                floor[j] = (start[j] + exercise.atStage * exercise.payoff[j]) / 2;
            }
            freeAtMiddle = advance(middle, floor);
            double[] end = new double[x.length];
            for (int j = 0; j < end.length; j++) {
                end[j] = start[j] + EXTRAPOLATION * (middle[j] - start[j]);
            }
            for (int j = 0; exercise != null && floor != null && j < floor.length; j++) {
                floor[j] = exercise.atEnd * exercise.payoff[j];
            }
            freeAtEnd = advance(end, floor);
            states = new States(start, middle, end);
        }

        public States states() {
            return states;
        }

        private void factorise() {
            double last = 0;
            for (int n = 0, j = first; n < inner; n++, j += direction) {
                mass[j] = cell[j] / (variance[j] + NO_VARIANCE);
                last = 1 / (mass[j] + behind[j] + ahead[j] - behind[j] * behind[j] * last);
                pivot[j] = last;
            }
        }

        /** Solves one stage in place, and returns how many inner nodes come before those that are exercised. */
        private int advance(double[] u, double @Nullable [] floor) {
            int j = first;
            double carried = u[j - direction];
            for (int n = 0; n < inner; n++, j += direction) {
                carried = (mass[j] * u[j] + (j == kink ? 1 : 0)) * pivot[j] + behind[j] * pivot[j] * carried;
                u[j] = carried;
            }
            int free = inner;
            if (floor != null) {
                u[j] = Math.max(u[j], floor[j]);
                while (free > 0 && substituted(u, j - direction) <= floor[j - direction]) {
                    j -= direction;
                    u[j] = floor[j];
                    free--;
                }
            }
            substitute(u, j, free);
            return free;
        }

        private double substituted(double[] u, int j) {
            return u[j] + ahead[j] * pivot[j] * u[j + direction];
        }

        private void substitute(double[] u, int known, int count) {
            double carried = u[known];
            for (int n = 0, j = known - direction; n < count; n++, j -= direction) {
                carried = u[j] + ahead[j] * pivot[j] * carried;
                u[j] = carried;
            }
        }

        /**
         * Runs the adjoint of the step.
         *
         * @param byEnd a value's derivative by the end; it becomes that by the start
         * @param byMiddle that by the middle, if the value reads it too
         * @param byVariance gains the derivative by each node's variance
         */
        void reverse(double[] byEnd, double @Nullable [] byMiddle, double[] byVariance) {
            double[] second = transposed(byEnd, freeAtEnd);
            for (int j = 0; j < byEnd.length; j++) {
                byEnd[j] = EXTRAPOLATION * second[j] + (byMiddle == null ? 0 : byMiddle[j]);
            }
            double[] firstStage = transposed(byEnd, freeAtMiddle);
            for (int j = 0; j < byEnd.length; j++) {
                double rise = states.middle[j] - states.start[j];
                double rest = states.end[j] - states.start[j] - EXTRAPOLATION * rise;
                byVariance[j] += (firstStage[j] * rise + second[j] * rest) / (variance[j] + NO_VARIANCE);
                byEnd[j] = firstStage[j] + (1 - EXTRAPOLATION) * second[j];
            }
        }

        /** Returns M (M + K)^-1 right, over the nodes that are free. */
        private double[] transposed(double[] right, int free) {
            double[] u = new double[x.length];
            int j = first;
            double carried = 0;
            for (int n = 0; n < free; n++, j += direction) {
                carried = right[j] * pivot[j] + behind[j] * pivot[j] * carried;
                u[j] = carried;
            }
            substitute(u, j, free);
            for (int i = 0; i < u.length; i++) {
                u[i] *= mass[i];
            }
            return u;
        }

        /**
         * Carries many changes through a step of Dupire's equation. Each array has a row for each node.
         *
         * @param changes a column for each change of the start; they become those of the end
         * @param logVariance the change of the logarithm of the variance that goes with each
         */
        public void tangent(double[][] changes, double[][] logVariance) {
            double[][] middle = new double[x.length][changes[0].length];
            for (int j = 1; j <= inner; j++) {
                combine(middle[j], 1, changes[j], states.middle[j] - states.start[j], logVariance[j]);
            }
            solveColumns(middle);
            for (int j = 1; j <= inner; j++) {
                double rest = states.end[j] - states.start[j] - EXTRAPOLATION * (states.middle[j] - states.start[j]);
                combine(changes[j], 1 - EXTRAPOLATION, changes[j], EXTRAPOLATION, middle[j]);
                combine(changes[j], 1, changes[j], rest, logVariance[j]);
            }
            solveColumns(changes);
        }

        private void solveColumns(double[][] rows) {
            for (int j = 1; j <= inner; j++) {
                combine(rows[j], mass[j] * pivot[j], rows[j], behind[j] * pivot[j], rows[j - 1]);
            }
            for (int j = inner; j >= 1; j--) {
                combine(rows[j], 1, rows[j], ahead[j] * pivot[j], rows[j + 1]);
            }
        }
    }

    private static void combine(double[] sum, double weight, double[] one, double otherWeight, double[] other) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] = weight * one[k] + otherWeight * other[k];
        }
    }
}
