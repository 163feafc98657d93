package io.volstream.model.curve;

import io.volstream.model.kernel.black.Bachelier;
import io.volstream.model.kernel.matrix.BoxedLeastSquares;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What the options on one spread have said. It is held as the futures move, and after the quotes have left.
 *
 * @param near the nearer future
 * @param far the later one
 * @param expiry the options' expiry
 * @param quotedAt the time of their last quote
 * @param quotes how many stood then
 * @param narrowness the spread's standard deviation at the money, over the geometric mean of its futures'
 * @param smile its smile
 */
record SpreadEstimate(
        String near, String far, Instant expiry, Instant quotedAt, int quotes, double narrowness, SpreadSmile smile) {
    /** Two futures of one size that move as opposites. A dearer spread is in another unit. */
    private static final double WIDEST = 2;

    /** The smile that a lone quote takes: about that of WTI's one-month spreads. */
    static final SpreadSmile USUAL = new SpreadSmile(0, 1);

    private static final double MOST_SKEW = 0.95;
    private static final double MOST_VOL_OF_VOL = 5;

    /** A miss of two per cent at the money counts as much as a change of the skew, or of volOfVol, by one. */
    private static final double SHAPE_WEIGHT = 0.02;

    /** The strike nearest the money sets the level, and the others do little more than set the smile. */
    private static final double NEAREST_WEIGHT = 30;

    private static final int STEPS = 60;

    /**
     * One strike's price.
     *
     * @param distance the strike less the spread
     * @param timeValue the undiscounted price above intrinsic
     */
    record Point(double distance, double timeValue) {
        /** Further out, in its own standard deviations, a price says more of the smile than of the correlation. */
        private static final double NEAR = 1.5;

        boolean isNearTheMoney() {
            return Math.abs(distance) <= NEAR * Bachelier.impliedStdev(distance, timeValue);
        }
    }

    /** Fits the level and the smile to at least one price, or returns nothing if no correlation comes near. */
    static Optional<SpreadEstimate> fit(SpreadEstimate before, List<Point> points, double legs) {
        Point nearest = Collections.min(points, Comparator.comparingDouble(point -> Math.abs(point.distance)));
        double guess = Bachelier.impliedStdev(nearest.distance, nearest.timeValue);
        if (!(guess < WIDEST * legs)) {
            return Optional.empty();
        }
        double[] start = {0.9, (1 + before.smile.skew() / MOST_SKEW) / 2, before.smile.volOfVol() / MOST_VOL_OF_VOL};
        double[] best = BoxedLeastSquares.minimise(
                x -> {
                    SpreadSmile smile = smileOf(x);
                    double[] misses = new double[points.size() + 2];
                    for (int i = 0; i < points.size(); i++) {
                        Point point = points.get(i);
                        double stdevs = point.distance / guess;
                        misses[i] = (point.equals(nearest) ? NEAREST_WEIGHT : 1 / Math.hypot(1, stdevs))
                                * (smile.timeValue(point.distance, stdevOf(x, guess)) - point.timeValue)
                                / Bachelier.otmPrice(0, guess);
                    }
                    misses[points.size()] = SHAPE_WEIGHT * (smile.skew() - before.smile.skew());
                    misses[points.size() + 1] = SHAPE_WEIGHT * (smile.volOfVol() - before.smile.volOfVol());
                    return misses;
                },
                List.of(start),
                STEPS);
        return Optional.of(new SpreadEstimate(
                before.near,
                before.far,
                before.expiry,
                before.quotedAt,
                before.quotes,
                stdevOf(best, guess) / legs,
                smileOf(best)));
    }

    /** The volatility at the money is from a twentieth of the nearest strike's to 1.4 times it. */
    private static double stdevOf(double[] x, double guess) {
        return guess * Math.exp((x[0] - 0.9) / 0.3);
    }

    private static SpreadSmile smileOf(double[] x) {
        return new SpreadSmile(MOST_SKEW * (2 * x[1] - 1), MOST_VOL_OF_VOL * x[2]);
    }

    void write(Encoder out) {
        out.text(near).text(far).instant(expiry).instant(quotedAt).integer(quotes);
        out.number(narrowness).number(smile.skew()).number(smile.volOfVol());
    }

    static SpreadEstimate read(Decoder in) {
        return new SpreadEstimate(
                in.text(),
                in.text(),
                in.instant(),
                in.instant(),
                in.integer(),
                in.number(),
                new SpreadSmile(in.number(), in.number()));
    }
}
