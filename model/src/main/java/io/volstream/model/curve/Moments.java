package io.volstream.model.curve;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.util.Arrays;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * Fading sums over the daily moves, and the estimates that they give with a prior: the maximisation step of EM.
 *
 * <p>The sums hold no prior, so a changed catalogue takes effect at once. Immutable.
 */
final class Moments {
    private static final int TERMS = Factors.DECAYS.size();

    static final Moments NONE = new Moments(0, 0, MatrixUtils.createRealMatrix(TERMS, TERMS), 0, 0);

    /** A half-life of 30 trading days. Longer ones foretold WTI's and gas's next six weeks no better. */
    private static final double KEPT = Math.pow(0.5, 1 / 30.0);

    /** For how many days a prior counts, for good: one from a product's own history, and the neutral one. */
    private static final double KNOWN_PRIOR_DAYS = 20;

    private static final double NEUTRAL_PRIOR_DAYS = 2;
    /** For how many more it counts at first, so that the first days seen cannot throw the estimate about. */
    private static final double STARTING_DAYS = 10;

    /** Each term may have a volatility of 4% that the prior lacks. Without it EM could never learn a new factor. */
    private static final RealMatrix UNFORESEEN =
            MatrixUtils.createRealIdentityMatrix(TERMS).scalarMultiply(0.04 * 0.04);

    /**
     * What the terms of months and years may have besides, at first, when no maturity effect is known. A day's slope is
     * otherwise put down to the residuals, and learning WTI's shape takes half a year in place of a month.
     */
    private static final RealMatrix UNKNOWN_EFFECT =
            MatrixUtils.createRealDiagonalMatrix(new double[] {0, 0.5 * 0.5, 0.5 * 0.5, 0.25 * 0.25, 0});

    /** The usual size of a day follows the last ten, and none of them counts as more than twice the usual move. */
    private static final double SIZE_DAYS = 10;

    private static final double GREATEST_SIZE = 4;
    /** A day's residuals count as at most this many times their usual variance, which bounds what a bad tick can do. */
    private static final double GREATEST_RESIDUAL = 6;

    private static final double LEAST_NOISE = 1e-6;
    private static final double GREATEST_NOISE = 4;
    /** The years to maturity of the futures whose mean variance is made 1. */
    private static final double[] TYPICAL = {0.1, 0.5, 1, 2};

    final int days;
    private final double weight;
    private final RealMatrix products;
    private final double residuals;
    private final double usualSize;

    /** The sums change once a day, and every update asks for their factors. */
    private volatile @Nullable Estimate estimate;

    private record Estimate(CurvePrior prior, Factors factors) {}

    private Moments(int days, double weight, RealMatrix products, double residuals, double usualSize) {
        this.days = days;
        this.weight = weight;
        this.products = products;
        this.residuals = residuals;
        this.usualSize = usualSize;
    }

    /** Splits a day's returns by the estimates so far. */
    DailyMove split(double[] maturities, double[] returns, CurvePrior prior) {
        double unknown = prior.knowsMaturityEffect() ? 0 : Math.pow(KEPT, days);
        RealMatrix allowed = UNFORESEEN.add(UNKNOWN_EFFECT.scalarMultiply(unknown));
        return new DailyMove(maturities, returns, blend(prior, allowed), noise(prior), usualSize);
    }

    Moments plus(DailyMove move, CurvePrior prior) {
        double residual = Arrays.stream(move.residuals).average().orElseThrow();
        return new Moments(
                days + 1,
                KEPT * weight + 1,
                products.scalarMultiply(KEPT).add(move.products),
                KEPT * residuals + Math.min(residual, GREATEST_RESIDUAL * noise(prior)),
                days == 0
                        ? move.size
                        : usualSize + (Math.min(move.size, GREATEST_SIZE * usualSize) - usualSize) / SIZE_DAYS);
    }

    Factors factors(CurvePrior prior) {
        Estimate known = estimate;
        if (known == null || !known.prior.equals(prior)) {
            known = new Estimate(prior, Factors.ofCovariance(blend(prior, MatrixUtils.createRealMatrix(TERMS, TERMS))));
            estimate = known;
        }
        return known.factors;
    }

    /** Returns the variance of a future's residual over that of its factors. */
    double noise(CurvePrior prior) {
        double believed = prior.residual() / (1 - prior.residual());
        double noise = (priorDays(prior) * believed + residuals) / (priorDays(prior) + weight);
        return Math.max(LEAST_NOISE, Math.min(noise, GREATEST_NOISE));
    }

    private RealMatrix blend(CurvePrior prior, RealMatrix added) {
        return normalised(normalised(prior.covariance())
                .add(added)
                .scalarMultiply(priorDays(prior))
                .add(products));
    }

    private double priorDays(CurvePrior prior) {
        return (prior.knowsMaturityEffect() ? KNOWN_PRIOR_DAYS : NEUTRAL_PRIOR_DAYS)
                + STARTING_DAYS * Math.pow(KEPT, days);
    }

    private static RealMatrix normalised(RealMatrix covariance) {
        double sum = 0;
        for (double x : TYPICAL) {
            RealVector terms = MatrixUtils.createRealVector(Factors.terms(x));
            sum += terms.dotProduct(covariance.operate(terms));
        }
        return covariance.scalarMultiply(TYPICAL.length / sum);
    }

    void write(Encoder out) {
        out.integer(days).number(weight);
        Arrays.stream(products.getData()).forEach(out::numbers);
        out.number(residuals).number(usualSize);
    }

    static Moments read(Decoder in) {
        int days = in.integer();
        double weight = in.number();
        double[][] products = new double[TERMS][];
        Arrays.setAll(products, row -> in.numbers());
        return new Moments(days, weight, MatrixUtils.createRealMatrix(products), in.number(), in.number());
    }
}
