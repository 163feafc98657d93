package io.volstream.model.filter;

import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.response.Passage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds to a level's error bars what is unknown of its smiles' common moves. The fit cannot see that, since all the
 * carried prices of a smile share it. The noise of those that have just been quoted is already in its errors.
 *
 * <p>A slice's variance is the difference of two total variances, so their errors are magnified unless they agree.
 */
final class CarriedErrors {
    /** An error of log sigma that says "unknown". */
    private static final double LARGEST = 3;

    /** The share of the variance by which two expiries' errors differ that the penalty on time lets through. Set on simulated crude. */
    private static final double PASSED = 0.5;

    private CarriedErrors() {}

    /** Takes the smile of each of the level's expiries. */
    static Level widen(Level level, List<CarriedSmile> smiles) {
        List<Sheet> sheets = new ArrayList<>();
        for (Sheet sheet : level.sheets()) {
            List<Slice> slices = new ArrayList<>();
            int previous = -1;
            for (int e = 0; e < smiles.size(); e++) {
                if (level.expiries().get(e).sheet() == sheets.size()) {
                    Slice slice = sheet.slices().get(slices.size());
                    double start =
                            previous < 0 ? 0 : level.expiries().get(previous).tau();
                    slices.add(widen(
                            slice, start, smiles.subList(Math.max(previous, 0), e + 1), previous < 0, level.asOf()));
                    previous = e;
                }
            }
            sheets.add(new Sheet(sheet.timeInterpolation(), slices));
        }
        return level.withSheets(sheets);
    }

    /** Takes the smiles from the sheet's previous expiry to the slice's own. */
    private static Slice widen(Slice slice, double start, List<CarriedSmile> smiles, boolean isFirst, Instant asOf) {
        CarriedSmile own = smiles.get(smiles.size() - 1);
        CarriedSmile before = smiles.get(0);
        double earlier = isFirst ? 0 : Math.pow(before.atTheMoney() / slice.sigmaAt(0), 2) / (slice.tau() - start);
        double correlation = 1;
        for (int e = 1; e < smiles.size(); e++) {
            double both = smiles.get(e).error().own().get(0, 0)
                    * smiles.get(e - 1).error().own().get(0, 0);
            correlation *= both > 0 ? smiles.get(e).error().link().get(0, 0) / Math.sqrt(both) : 0;
        }
        double ownDrift = own.leastDrift();
        double ownShare = Math.sqrt(own.carriedShare(asOf));
        double earlierShare = Math.sqrt(before.carriedShare(asOf));
        double[] y = slice.y();
        double[] sigma = slice.sigma();
        double[] errors = slice.sigmaError();
        for (int k = 0; k < errors.length; k++) {
            double now = (1 + earlier) * ownShare * error(own, y[k]);
            double then = isFirst ? 0 : earlier * earlierShare * error(before, y[k]);
            double variance = (now - then) * (now - then)
                    + 2 * PASSED * (1 - correlation) * now * then
                    + (1 + earlier) * (1 + earlier) * ownDrift;
            errors[k] = Math.sqrt(
                    errors[k] * errors[k] + sigma[k] * sigma[k] * Math.max(0, Math.min(LARGEST * LARGEST, variance)));
        }
        return Slice.of(slice.tau(), y, sigma, errors);
    }

    /** Implied volatility is about the mean of the local one from the money to the strike, so each shape is steeper in that. */
    private static double error(CarriedSmile smile, double y) {
        double wing = Passage.wing(y / smile.atTheMoney());
        double steeper = 1 - wing * wing;
        double skew = wing * (1 + steeper);
        double curvature = wing * wing * (1 + 2 * steeper);
        double cubic = wing * wing * wing * (1 + 3 * steeper);
        SmallMatrix error = smile.error().own();
        double variance = error.get(0, 0)
                + skew * (2 * error.get(1, 0) + skew * error.get(1, 1))
                + curvature * (2 * (error.get(2, 0) + skew * error.get(2, 1)) + curvature * error.get(2, 2))
                + cubic
                        * (2 * (error.get(3, 0) + skew * error.get(3, 1) + curvature * error.get(3, 2))
                                + cubic * error.get(3, 3));
        return Math.sqrt(Math.max(0, variance));
    }
}
