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

    /** Nothing is borrowed within half this many standard deviations of a quote, and all from this distance on. */
    private static final double GAP = 0.5;

    /** A side with so many strikes, out to so many standard deviations, borrows nothing: the fit then finds its wing better alone. */
    private static final double WELL_QUOTED = 6;

    private static final double WING = 0.95;

    /** The d1 of half a delta, beyond which no smile that taught the shape had a price to speak of. */
    private static final double FURTHEST_D1 = 2.6;

    /** The share of the shape's error that a price gets as its noise. Neighbouring places err alike, and the fit would average that out. */
    private static final double HELD = 0.3;

    /** And this share of its volatility, so that it never outweighs a quote, nor what the fit hears from the sheet's other slices. */
    private static final double LEAST_NOISE = 0.015;

    private BorrowedPrices() {}

    /** Returns how far a strike is left to the shape, from 0 beside one of the rising quoted ones to 1. */
    public static double share(double y, double[] quoted, double stdev) {
        int above = indexAbove(quoted, y);
        double gap = Math.min(
                above < quoted.length ? quoted[above] - y : Double.POSITIVE_INFINITY,
                above > 0 ? y - quoted[above - 1] : Double.POSITIVE_INFINITY);
        int money = indexAbove(quoted, 0);
        double reach = (y < 0 ? -quoted[0] : quoted[quoted.length - 1]) / stdev;
        double own = ramp((y < 0 ? money : quoted.length - money) / WELL_QUOTED) * ramp(Math.pow(reach / WING, 2));
        return ramp(gap / (GAP * stdev)) * (1 - own);
    }

    /** Returns 0 up to a half and 1 from 1 on, so that no price comes or goes at once as the future moves. */
    private static double ramp(double x) {
        return Math.max(0, Math.min(1, 2 * x - 1));
    }

    private static int indexAbove(double[] quoted, double y) {
        int found = Arrays.binarySearch(quoted, y);
        return found >= 0 ? found : -found - 1;
    }

    /** Returns an expiry's observations, by rising strike, with borrowed ones in their gaps and wings. */
    public static List<Observation> complete(List<Observation> own, SmileShape shape) {
        double[] quoted = new double[own.size()];
        Arrays.setAll(quoted, i -> own.get(i).y());
        List<Observation> all = new ArrayList<>(own.size() + PLACES.length);
        int next = 0;
        for (double place : PLACES) {
            double y = place * shape.atTheMoney();
            while (next < quoted.length && quoted[next] < y) {
                all.add(own.get(next++));
            }
            double share = share(y, quoted, shape.atTheMoney());
            int inner = y < 0 ? next : next - 1;
            // Beyond an option that is worth less than a tick there is nothing to borrow.
            boolean bounded =
                    inner >= 0 && inner < quoted.length && own.get(inner).kind() == Observation.Kind.BOUND;
            double stdev = share > 0 && !bounded ? Math.exp(shape.logStdev(y)) : 0;
            if (Math.abs(stdev / 2 - y / stdev) < FURTHEST_D1) {

                double noise =
                        (HELD * Math.sqrt(shape.variance(y)) + LEAST_NOISE) * Black.vega(y, stdev) * stdev / share;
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
        all.addAll(own.subList(next, quoted.length));
        return all;
    }
}
