package io.volstream.model.filter;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.futures.FutureState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the filter leaves unknown of a fitted level: its smiles' moves since their quotes, and their shapes between them. */
public final class SurfaceErrors {
    /** An error of log sigma that says "unknown". */
    private static final double LARGEST = 3;

    /** The share of the variance by which two expiries' errors differ that the penalty on time lets through. Set on simulated crude. */
    private static final double PASSED = 0.35;

    private final Level level;
    private final List<SmileErrors> smiles;

    private SurfaceErrors(Level level, List<SmileErrors> smiles) {
        this.level = level;
        this.smiles = smiles;
    }

    /** Returns the errors of a level, if it is the one that was fitted to a state. */
    public static Optional<SurfaceErrors> find(FilterState state, Level level) {
        // Both are in time order, and the state may have smiles that were not fitted.
        List<SmileErrors> own = new ArrayList<>();
        for (SmileEstimate smile : state.smiles) {
            Expiry next =
                    own.size() < level.expiries().size() ? level.expiries().get(own.size()) : null;
            if (next != null
                    && next.expiry().equals(smile.key().expiry())
                    && next.contract().equals(smile.key().contract())) {
                FutureState future = state.futures.getOrDefault(smile.key().contract(), FutureState.UNKNOWN);
                own.add(new SmileErrors(smile, future.variance(), state.shift, level.asOf()));
            }
        }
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
        SmileErrors own = smiles.get(e);
        SmileErrors before = smiles.get(Math.max(0, previous));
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
            double then = earlier == 0 ? 0 : earlier * before.localError(y[k]);
            double variance = (now - then) * (now - then)
                    + 2 * PASSED * (1 - correlation) * now * then
                    + (1 + earlier) * (1 + earlier) * (shared + own.borrowedVariance(y[k]));
            errors[k] = Math.sqrt(
                    errors[k] * errors[k] + sigma[k] * sigma[k] * Math.max(0, Math.min(LARGEST * LARGEST, variance)));
        }
        return Slice.of(slice.tau(), y, sigma, errors);
    }
}
