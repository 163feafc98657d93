package io.volstream.model.filter;

import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.market.YearFraction;
import io.volstream.model.product.ProcessNoise;
import io.volstream.model.response.MarketMove;
import io.volstream.model.shape.Coverage;
import java.time.Instant;

/** What the filter leaves unknown of one smile, in log volatility: its moves since its quotes, and its shape between them. */
final class SmileErrors {
    /**
     * Real shapes and moves miss far more often than normal ones of the same mean size. With this much more variance,
     * about 95% lie within two errors. Set on WTI, its crash, Henry Hub and soybeans.
     */
    private static final double HEAVY_TAILS = 1.5;

    final SmileEstimate estimate;
    private final long now;
    private final double[] strikes;

    /** By strike, the error that the rate leaves in a price in the money, whose time value is a small difference. */
    private final double[] ofRate;

    private final boolean restsOnRate;
    private final Coverage coverage;
    private final double[] covariance;

    /** The share of the strikes that were last quoted before now. */
    private final double carried;

    /** The variance of the moves since the quote of the strike that is known best. */
    private final double freshest;

    /** The relative variance of the future against which new quotes were read. */
    private final double ofFuture;

    SmileErrors(SmileEstimate estimate, double futureVariance, double shift, Instant time) {
        this.estimate = estimate;
        ofFuture = futureVariance / Math.pow(estimate.future() + shift, 2);
        now = time.toEpochMilli();
        covariance = estimate.error().own().values();
        strikes = new double[estimate.quotes().size()];
        ofRate = new double[strikes.length];
        double discountError = Significance.RATE_ERROR
                * YearFraction.between(time, estimate.key().expiry());
        int old = 0;
        boolean inTheMoney = false;
        for (int i = 0; i < strikes.length; i++) {
            StrikeEstimate quote = estimate.quotes().get(i);
            strikes[i] = (quote.strike() + shift) / (estimate.future() + shift);
            double intrinsic = Math.max(0, quote.latest().inTheMoney() * (1 - strikes[i]));
            ofRate[i] = quote.tellsItsVolatility()
                    ? discountError * intrinsic / quote.latest().sensitivity()
                    : 0;
            inTheMoney |= ofRate[i] != 0;
            old += quote.latest().time() < now ? 1 : 0;
        }
        restsOnRate = inTheMoney;
        carried = (double) old / strikes.length;
        coverage = new Coverage(strikes, estimate.shape().atTheMoney());
        double least = isPinned() || coverage.isWhole() ? 0 : Double.POSITIVE_INFINITY;
        for (int i = 0; i < strikes.length && least > 0; i++) {
            least = Math.min(least, sinceQuoted(i, common(Math.log(strikes[i]), 0)));
        }
        freshest = least;
    }

    /**
     * Beside its strikes a smile is as stale as they are. Where its shape is borrowed, only its level is, and the
     * freshest strike sets that. The fit may also have left the shape, as under a stated prior, with no quote to bear it out.
     */
    double impliedVariance(double y, double stdev) {
        double share = borrowedShare(y);
        double apart =
                share == 0 ? 0 : share * (Math.log(stdev) - estimate.shape().logStdev(y));
        return Math.max(HEAVY_TAILS * estimate.shape().variance(y), apart * apart)
                + (isPinned() || share == 1 ? 0 : (1 - share) * beside(y))
                + share * freshest
                + (restsOnRate ? Math.pow(Interpolation.linear(strikes, ofRate, Math.exp(y)), 2) : 0);
    }

    /** Returns whether every strike has just been quoted against a known future. */
    private boolean isPinned() {
        return carried == 0 && ofFuture == 0;
    }

    private double beside(double y) {
        double strike = Math.exp(y);
        int below = Interpolation.below(strikes, strike);
        double above = Interpolation.shareAbove(strikes, below, strike);
        double common = common(y, 0);
        return (1 - above) * sinceQuoted(below, common) + above * sinceQuoted(below + 1, common);
    }

    /** A new quote takes the doubt away only as far as it and its future are precise, and a bound does not. */
    private double sinceQuoted(int index, double common) {
        StrikeEstimate strike = estimate.quotes().get(index);
        double moves = HEAVY_TAILS * common + strike.ownVariance();
        return strike.latest().time() < now || strike.isBound()
                ? moves
                : Math.min(moves, strike.variance(strike.latest().sensitivity()) + fromFuture(index));
    }

    private double fromFuture(int index) {
        if (ofFuture == 0) {
            return 0;
        }
        StrikeEstimate strike = estimate.quotes().get(index);
        double y = Math.log(strikes[index]);
        int sign = strike.latest().inTheMoney() != 0 ? strike.latest().inTheMoney() : y < 0 ? -1 : 1;
        return ofFuture * Math.pow(strike.byFuture(sign, y), 2);
    }

    /** Returns the error of local volatility that the smile's moves leave. */
    double localError(double y) {
        return carried == 0 ? 0 : Math.sqrt(carried * common(y, 1));
    }

    /**
     * Returns the variance of the common move at a log-moneyness.
     *
     * @param local 1 for local volatility, in which each factor is steeper: the implied one is about its mean from the money to the strike
     */
    private double common(double y, int local) {
        double wing = MarketMove.wing(y / estimate.shape().atTheMoney());
        double steeper = local * (1 - wing * wing);
        double skew = wing * (1 + steeper);
        double curvature = wing * wing * (1 + 2 * steeper);
        double cubic = wing * wing * wing * (1 + 3 * steeper);
        double sum = 0;
        for (int row = 0, at = 0; row < ProcessNoise.SHAPES; row++, at += TermFilter.FACTORS) {
            double loading = row == 0 ? 1 : row == 1 ? skew : row == 2 ? curvature : cubic;
            sum += loading
                    * (covariance[at]
                            + skew * covariance[at + 1]
                            + curvature * covariance[at + 2]
                            + cubic * covariance[at + 3]);
        }
        return Math.max(0, sum);
    }

    private double borrowedShare(double y) {
        return strikes.length < 3 ? 1 : coverage.borrowedShare(y);
    }

    /** Returns what a borrowed shape leaves open of local volatility, which the fit took for a price. */
    double borrowedVariance(double y) {
        double share = borrowedShare(y);
        return share == 0 ? 0 : share * estimate.shape().localVariance(y);
    }
}
