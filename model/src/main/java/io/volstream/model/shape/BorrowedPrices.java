package io.volstream.model.shape;

import io.volstream.model.clean.Observation;
import io.volstream.model.kernel.black.Black;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The default prior: where an expiry has no quotes, the fit is given the prices of its {@link SmileShape}.
 *
 * <p>A prior on local volatility would say the same less well, since each slice only adds to the ones before it.
 */
public final class BorrowedPrices {
    /** Where prices are borrowed, in standard deviations from the money: about one to a knot, out to 2 delta. */
    private static final double[] PLACES = {-3, -2.3, -1.75, -1.25, -0.8, -0.4, 0, 0.4, 0.8, 1.25, 1.75, 2.3, 3};

    /** The d1 of half a delta, beyond which no smile that taught the shape had a price to speak of. */
    private static final double FURTHEST_D1 = 2.6;

    /**
     * A price's noise, as a share of its volatility. With less it would outweigh what the fit hears from the sheet's other
     * slices, and with more the fit would leave the shape. Set on WTI, its crash and corn, as is the next.
     */
    private static final double NOISE = 0.017;

    /** The share of the shape's own error that is added. Neighbouring prices have that error in common, so little of it is noise. */
    private static final double OF_SHAPE = 0.11;

    private BorrowedPrices() {}

    /** Returns an expiry's observations, by rising strike, with borrowed ones in their gaps and wings. */
    public static List<Observation> complete(List<Observation> own, SmileShape shape) {
        Coverage coverage = new Coverage(covered(own), shape.atTheMoney());
        if (coverage.isWhole()) {
            return own;
        }
        List<Observation> all = new ArrayList<>(own.size() + PLACES.length);
        int next = 0;
        for (double place : PLACES) {
            double y = place * shape.atTheMoney();
            while (next < own.size() && own.get(next).y() < y) {
                all.add(own.get(next++));
            }
            double share = coverage.borrowedShare(y);
            int inner = y < 0 ? next : next - 1;
            // Beyond an option that is worth less than a tick there is nothing to borrow.
            boolean bounded = inner >= 0 && inner < own.size() && own.get(inner).kind() == Observation.Kind.BOUND;
            double stdev = share > 0 && !bounded ? Math.exp(shape.logStdev(y)) : 0;
            if (Math.abs(stdev / 2 - y / stdev) < FURTHEST_D1) {

                double noise = (NOISE + OF_SHAPE * Math.sqrt(shape.variance(y))) * Black.vega(y, stdev) * stdev / share;
                all.add(Observation.of(
                        -1,
                        y < 0 ? -1 : 1,
                        Observation.Kind.BORROWED,
                        Math.exp(y),
                        Black.otmPrice(y, stdev),
                        noise,
                        0,
                        stdev));
            }
        }
        all.addAll(own.subList(next, own.size()));
        return all;
    }

    /** Returns the strikes that speak for their part of the smile: all but those so stale that a borrowed price is finer. */
    private static double[] covered(List<Observation> own) {
        double[] strikes = new double[own.size()];
        int count = 0;
        for (Observation one : own) {
            if (!(one.vega() > 0 && one.staleness() > NOISE * one.vega() * one.stdev())) {
                strikes[count++] = one.strike();
            }
        }
        return count > 0
                ? Arrays.copyOf(strikes, count)
                : own.stream().mapToDouble(Observation::strike).toArray();
    }
}
