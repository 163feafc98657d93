package io.volstream.model.fit.planning;

import io.volstream.model.fit.gaussnewton.GaussNewtonHessian;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.fit.tikhonov.TikhonovPenalty;
import io.volstream.model.kernel.matrix.BandCholesky;
import io.volstream.model.kernel.matrix.BlockBand;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Chooses the penalty's weights that make the observed prices most probable, by Fellner and Schall's iteration.
 *
 * <p>A term's new weight is its old one times the variance that the prices have removed from its rows, over the sum of
 * their squares. This takes the place of the paper's discrepancy principle, which can set only one weight.
 */
@SuppressWarnings("EnumOrdinal") // Ordinals index arrays in memory, and are never stored.
public final class WeightEstimator {
    /** By term: the weight that a surface with few quotes keeps, and the limits for any. */
    private static final double[] USUAL = {1, 3, 3, 20, 20, 400};

    private static final double[] LEAST = {0.05, 0.1, 0.1, 0.01, 0.01, 400};
    private static final double[] MOST = {1e3, 1e4, 1e4, 1e5, 1e5, 1e5};
    /** How many degrees of freedom the usual weight counts for. */
    private static final double USUAL_WEIGHT_FREEDOM = 0.5;

    private final double[] removed = new double[TikhonovPenalty.TERMS];
    private final double[] squares = new double[TikhonovPenalty.TERMS];

    /** Returns the weights to start from. */
    static double[] firstWeights(Tuning tuning) {
        return withFixed(USUAL.clone(), tuning);
    }

    private static double[] withFixed(double[] weights, Tuning tuning) {
        for (TikhonovPenalty.Term term : TikhonovPenalty.Term.values()) {
            OptionalDouble fixed = switch (term) {
                case PRIOR, EDGE -> tuning.priorWeight();
                case SLOPE, CURVATURE -> tuning.strikeWeight();
                case TIME, TIME_SLOPE -> tuning.timeWeight();
            };
            // A weight of exactly 0 could leave a knot without any curvature.
            weights[term.ordinal()] = Math.max(1e-6, fixed.orElse(weights[term.ordinal()]));
        }
        return weights;
    }

    /** Returns the evidence of one sheet's fit. */
    static WeightEstimator of(SheetPlan plan, double[] theta, Supplier<GaussNewtonHessian.Posterior> posterior) {
        WeightEstimator evidence = new WeightEstimator();
        TikhonovPenalty penalty = plan.penalty();
        double[] shares = penalty.shares(plan.weights(), theta);
        BlockBand prior = penalty.hessian(plan.weights(), shares);
        for (int at = plan.mesh().knots(); at < theta.length; at += plan.mesh().width()) {
            prior.add(at, at, 1);
        }
        penalty.addVariances(1, new BandCholesky(prior).inverseWithinBand(), shares, evidence.removed);
        penalty.addVariances(-1, posterior.get().covariance(), shares, evidence.removed);
        penalty.addSquares(theta, shares, evidence.squares);
        return evidence;
    }

    /** Takes in another sheet's. */
    void add(WeightEstimator other) {
        Vectors.add(removed, 1, other.removed);
        Vectors.add(squares, 1, other.squares);
    }

    /** Returns the weights that follow those of the fits. */
    double[] next(double[] weights, Tuning tuning) {
        double[] next = new double[weights.length];
        for (int t = 0; t < next.length; t++) {
            double weight = (weights[t] * Math.max(0, removed[t]) + USUAL_WEIGHT_FREEDOM)
                    / (squares[t] + USUAL_WEIGHT_FREEDOM / Math.sqrt(USUAL[t] * weights[t]));
            next[t] = Math.max(LEAST[t], Math.min(MOST[t], weight));
        }
        return withFixed(next, tuning);
    }
}
