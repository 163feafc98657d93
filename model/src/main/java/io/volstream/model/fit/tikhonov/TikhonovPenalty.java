package io.volstream.model.fit.tikhonov;

import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.kernel.matrix.Block;
import io.volstream.model.kernel.matrix.BlockBand;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.List;

/**
 * The penalty on d = theta - prior of one sheet: half the weighted sum of the squares of sparse rows, softened
 * for large ones as the prices' loss is. Immutable.
 *
 * <p>Each term's rows approximate an integral over xi, so that a weight means the same on any knots.
 */
@SuppressWarnings("EnumOrdinal") // Ordinals index arrays in memory, and are never stored.
public final class TikhonovPenalty {
    /** The terms, each with a weight of its own. */
    public enum Term {
        /** d itself: alpha1. */
        PRIOR,
        /** The slope of d in xi: alpha2. */
        SLOPE,
        /** The curvature of d in xi: alpha2. */
        CURVATURE,
        /** The change of d from the previous slice, at the same y: alpha3. */
        TIME,
        /** The slope of that change in xi: alpha3. */
        TIME_SLOPE,
        /** d at the outermost knots of an anchored slice: alpha1. */
        EDGE
    }

    public static final int TERMS = Term.values().length;

    /** Beyond this many of its standard deviations a row costs only in proportion, which lets a real kink through. */
    private static final double K = 1.5;

    /** How much stiffer than fitted the roughness terms are in error bars. Two errors then cover 95% of a smooth truth. */
    private static final double SMOOTH_TRUTH = 4.5;

    private final int slices;
    private final int knots;
    private final int width;
    private final double[] centre;
    private final int[] term;
    private final int[] start;
    private final int[] index;
    private final double[] coefficient;
    private int rows;

    public TikhonovPenalty(List<SlicePlan> plans, SigmaBounds bounds) {
        slices = plans.size();
        knots = plans.get(0).knots().length;
        width = knots + 1;
        centre = new double[slices * width];
        term = new int[slices * knots * TERMS];
        start = new int[term.length + 1];
        index = new int[slices * knots * 15];
        coefficient = new double[index.length];
        for (int e = 0; e < slices; e++) {
            SlicePlan plan = plans.get(e);
            double root = Math.sqrt(plan.spacing());
            for (int k = 0, at = e * width; k < knots; k++, at++) {
                centre[at] = bounds.theta(plan.prior()[k]);
                row(Term.PRIOR).put(at, root);
                if (k >= 1) {
                    row(Term.SLOPE).put(at, 1 / root).put(at - 1, -1 / root);
                }
                if (k >= 2) {
                    double scale = 1 / (root * root * root);
                    row(Term.CURVATURE).put(at, scale).put(at - 1, -2 * scale).put(at - 2, scale);
                }
            }
            if (plan.anchored()) {
                row(Term.EDGE).put(e * width, 1);
                row(Term.EDGE).put(e * width + knots - 1, 1);
            }
            if (e > 0) {
                addTimeRows(plans, e);
            }
        }
    }

    private void addTimeRows(List<SlicePlan> plans, int e) {
        SlicePlan plan = plans.get(e);
        SlicePlan before = plans.get(e - 1);
        double middles = (plan.tau() + before.tau())
                / (before.tau() + (e > 1 ? plans.get(e - 2).tau() : 0));
        double scale = 1 / Math.sqrt(Math.log(middles) + 0.1);
        double root = Math.sqrt(plan.spacing());
        boolean previousInside = false;
        for (int k = 0; k < knots; k++) {
            boolean inside = plan.knots()[k] >= before.knots()[0] && plan.knots()[k] <= before.knots()[knots - 1];
            if (inside) {
                row(Term.TIME).putChange(plans, e, k, scale * root);
            }
            if (inside && previousInside) {
                row(Term.TIME_SLOPE).putChange(plans, e, k, scale / root).putChange(plans, e, k - 1, -scale / root);
            }
            previousInside = inside;
        }
    }

    private TikhonovPenalty row(Term of) {
        term[rows++] = of.ordinal();
        start[rows] = start[rows - 1];
        return this;
    }

    private TikhonovPenalty put(int unknown, double value) {
        index[start[rows]] = unknown;
        coefficient[start[rows]++] = value;
        return this;
    }

    private TikhonovPenalty putChange(List<SlicePlan> plans, int e, int k, double value) {
        double y = plans.get(e).knots()[k];
        int below = plans.get(e - 1).knotBelow(y);
        double share = plans.get(e - 1).shareAbove(below, y);
        int at = (e - 1) * width + below;
        return put(e * width + k, value).put(at, -value * (1 - share)).put(at + 1, -value * share);
    }

    private double rowTimes(int row, double[] d) {
        double sum = 0;
        for (int n = start[row]; n < start[row + 1]; n++) {
            sum += coefficient[n] * d[index[n]];
        }
        return sum;
    }

    /** Returns the penalty, and adds its gradient. */
    double evaluate(double[] weights, double[] theta, double[] gradient) {
        double[] d = Vectors.plus(theta, -1, centre);
        double total = 0;
        for (int row = 0; row < rows; row++) {
            double value = rowTimes(row, d);
            double weight = weights[term[row]];
            double root = root(weight * value * value);
            double force = weight * value / root;
            total += weight * value * value / (1 + root);
            for (int n = start[row]; n < start[row + 1]; n++) {
                gradient[index[n]] += force * coefficient[n];
            }
        }
        return total;
    }

    private static double root(double square) {
        return Math.sqrt(1 + square * (1 / (K * K)));
    }

    /** Returns the share of its term's weight that each row has in least squares about a theta. */
    public double[] shares(double[] weights, double[] theta) {
        double[] d = Vectors.plus(theta, -1, centre);
        double[] shares = new double[rows];
        for (int row = 0; row < rows; row++) {
            double value = rowTimes(row, d);
            shares[row] = 1 / root(weights[term[row]] * value * value);
        }
        return shares;
    }

    /** Adds each term's sum of squares, unweighted. */
    public void addSquares(double[] theta, double[] shares, double[] sums) {
        double[] d = Vectors.plus(theta, -1, centre);
        for (int row = 0; row < rows; row++) {
            double value = rowTimes(row, d);
            sums[term[row]] += shares[row] * value * value;
        }
    }

    /** Adds {@code scale} times each term's sum of its rows' variances under a covariance of theta. */
    public void addVariances(double scale, BlockBand covariance, double[] shares, double[] sums) {
        for (int row = 0; row < rows; row++) {
            double variance = 0;
            for (int n = start[row]; n < start[row + 1]; n++) {
                double inner = coefficient[n] * covariance.get(index[n], index[n]);
                for (int m = start[row]; m < n; m++) {
                    inner += 2 * coefficient[m] * covariance.get(index[n], index[m]);
                }
                variance += coefficient[n] * inner;
            }
            sums[term[row]] += scale * shares[row] * variance;
        }
    }

    /** Returns the second derivatives of the squares, each row with its share of the weight. */
    public BlockBand hessian(double[] weights, double[] shares) {
        BlockBand hessian = new BlockBand(slices, width, 1);
        for (int row = 0; row < rows; row++) {
            // A row starts in its own slice, and may reach into the one before.
            int e = index[start[row]] / width;
            Block own = hessian.block(e, e);
            Block beside = e == 0 ? own : hessian.block(e, e - 1);
            Block before = e == 0 ? own : hessian.block(e - 1, e - 1);
            for (int n = start[row]; n < start[row + 1]; n++) {
                double weighted = weights[term[row]] * shares[row] * coefficient[n];
                int i = index[n] - e * width;
                for (int m = start[row]; m < start[row + 1]; m++) {
                    int j = index[m] - e * width;
                    if (i >= 0) {
                        (j >= 0 ? own : beside).add(i, j >= 0 ? j : j + width, weighted * coefficient[m]);
                    } else if (j < 0) {
                        before.add(i + width, j + width, weighted * coefficient[m]);
                    }
                }
            }
        }
        return hessian;
    }

    /**
     * Returns the weights under which the posterior's variance is near the fit's mean square error.
     *
     * <p>The penalty stands for a truth that is rough from knot to knot. A smooth one is met more closely than that says.
     */
    public static double[] forErrors(double[] fitted) {
        double[] weights = fitted.clone();
        weights[Term.CURVATURE.ordinal()] *= SMOOTH_TRUTH;
        weights[Term.TIME_SLOPE.ordinal()] *= SMOOTH_TRUTH;
        return weights;
    }
}
