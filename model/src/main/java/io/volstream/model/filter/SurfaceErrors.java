package io.volstream.model.filter;

import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.product.ProcessNoise;
import io.volstream.model.response.MarketMove;
import io.volstream.model.shape.BorrowedPrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the filter leaves unknown of a fitted level: its smiles' moves since their quotes, and their shapes between them. */
public final class SurfaceErrors {
    /** An error of log sigma that says "unknown". */
    private static final double LARGEST = 3;

    /** The share of the variance by which two expiries' errors differ that the penalty on time lets through. Set on simulated crude. */
    private static final double PASSED = 0.5;

    /** Real shapes miss by more than normal ones: this much more variance puts 95% of them within two errors. */
    private static final double HEAVY_TAILS = 1.7;

    private final Level level;
    private final List<OfSmile> smiles;

    /**
     * One expiry.
     *
     * @param y the log-moneyness of its strikes
     * @param carried the share of them that were last quoted before the level's time
     * @param now that time, in milliseconds
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record OfSmile(SmileEstimate estimate, double[] y, double carried, long now) {
        double wing(double at) {
            return MarketMove.wing(at / estimate.shape().atTheMoney());
        }

        /** Where the fit has left the shape, as under a stated prior, and no quote bears it out, that is an error too. */
        double impliedVariance(double at, double stdev) {
            double share = borrowedShare(at);
            double apart =
                    share == 0 ? 0 : share * (Math.log(stdev) - estimate.shape().logStdev(at));
            int below = y.length < 2 ? 0 : Interpolation.below(y, at);
            double above = y.length < 2 ? 0 : Interpolation.shareAbove(y, below, at);
            double common = Math.max(0, estimate.error().own().quadratic(TermFilter.loadings(wing(at))));
            double moved =
                    (1 - above) * sinceQuoted(below, common) + (above > 0 ? above * sinceQuoted(below + 1, common) : 0);
            return HEAVY_TAILS * estimate.shape().variance(at) + moved + apart * apart;
        }

        private double sinceQuoted(int index, double common) {
            StrikeEstimate strike = estimate.quotes().get(index);
            return strike.latest().time() < now ? common + strike.ownVariance() : 0;
        }

        /** Implied volatility is about the mean of the local one from the money to the strike, so each factor is steeper in that. */
        double localError(double at) {
            double wing = wing(at);
            double[] loadings = TermFilter.loadings(wing);
            for (int power = 1; power < ProcessNoise.SHAPES; power++) {
                loadings[power] *= 1 + power * (1 - wing * wing);
            }
            return Math.sqrt(carried * Math.max(0, estimate.error().own().quadratic(loadings)));
        }

        private double borrowedShare(double at) {
            return y.length < 3
                    ? 1
                    : BorrowedPrices.share(at, y, estimate.shape().atTheMoney());
        }

        /** Returns what a borrowed shape leaves open, which the fit took for a price. */
        double borrowedVariance(double at) {
            double share = borrowedShare(at);
            return share == 0 ? 0 : share * estimate.shape().localVariance(at);
        }
    }

    private SurfaceErrors(Level level, List<OfSmile> smiles) {
        this.level = level;
        this.smiles = smiles;
    }

    /** Returns the errors of a level, if it is the one that was fitted to a state. */
    public static Optional<SurfaceErrors> find(FilterState state, Level level) {
        Map<ChainKey, SmileEstimate> byKey =
                state.smiles.stream().collect(Collectors.toMap(SmileEstimate::key, smile -> smile));
        List<OfSmile> own = level.expiries().stream()
                .map(expiry -> byKey.get(new ChainKey(expiry.expiry(), expiry.contract())))
                .flatMap(Stream::ofNullable)
                .map(smile -> new OfSmile(
                        smile,
                        smile.logMoneyness(state.shift),
                        smile.carriedShare(level.asOf()),
                        level.asOf().toEpochMilli()))
                .toList();
        return own.size() < level.expiries().size() ? Optional.empty() : Optional.of(new SurfaceErrors(level, own));
    }

    /** Returns the variance of an expiry's log implied volatility at a log-moneyness, where the fit has some standard deviation. */
    public double impliedVariance(int expiry, double y, double stdev) {
        return smiles.get(expiry).impliedVariance(y, stdev);
    }

    /** Returns the level's sheets with these errors added to the fit's own, which cannot see what all of a smile's prices share. */
    public List<Sheet> widenedSheets() {
        List<Sheet> sheets = new ArrayList<>();
        for (Sheet sheet : level.sheets()) {
            List<Slice> slices = new ArrayList<>();
            int previous = -1;
            for (int e = 0; e < smiles.size(); e++) {
                if (level.expiries().get(e).sheet() == sheets.size()) {
                    slices.add(widened(sheet.slices().get(slices.size()), previous, e));
                    previous = e;
                }
            }
            sheets.add(new Sheet(sheet.timeInterpolation(), slices));
        }
        return sheets;
    }

    /** A slice's variance is the difference of two total variances, so their errors are magnified unless they agree. */
    private Slice widened(Slice slice, int previous, int e) {
        OfSmile own = smiles.get(e);
        OfSmile before = smiles.get(Math.max(0, previous));
        double earlier = previous < 0
                ? 0
                : Math.pow(before.estimate.shape().atTheMoney() / slice.sigmaAt(0), 2)
                        / (slice.tau() - level.expiries().get(previous).tau());
        double correlation = 1;
        for (int i = Math.max(0, previous) + 1; i <= e; i++) {
            TermFilter.Covariance error = smiles.get(i).estimate.error();
            double both = error.own().get(0, 0)
                    * smiles.get(i - 1).estimate.error().own().get(0, 0);
            correlation *= both > 0 ? error.link().get(0, 0) / Math.sqrt(both) : 0;
        }
        double shared = own.estimate.sharedVariance();
        double[] y = slice.y();
        double[] sigma = slice.sigma();
        double[] errors = slice.sigmaError();
        for (int k = 0; k < errors.length; k++) {
            double now = (1 + earlier) * own.localError(y[k]);
            double then = earlier * before.localError(y[k]);
            double variance = (now - then) * (now - then)
                    + 2 * PASSED * (1 - correlation) * now * then
                    + (1 + earlier) * (1 + earlier) * (shared + own.borrowedVariance(y[k]));
            errors[k] = Math.sqrt(
                    errors[k] * errors[k] + sigma[k] * sigma[k] * Math.max(0, Math.min(LARGEST * LARGEST, variance)));
        }
        return Slice.of(slice.tau(), y, sigma, errors);
    }
}
