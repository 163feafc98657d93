package io.volstream.model.product;

import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.response.MarketMove;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * How far and how closely together a product's smiles move beyond what its response foretells. Immutable.
 *
 * <p>A smile's log volatility moves by a cubic in {@link MarketMove#wing}: level, skew, curvature and one more. Each factor
 * has a variance for a day's news, and parts from one expiry to the next. Both are learnt at a few times to expiry. A
 * strike also moves a little on its own.
 */
public final class ProcessNoise {
    /** The factors of a smile. */
    public static final int SHAPES = 4;

    /** The times to expiry at which rates are learnt, as {@link #place}s: 2 days, 1, 3 and 9 months, and 3 years. */
    private static final double[] NODES = {-2.9, -2, -1.2, -0.2, 1.1};

    /** The starting size of each factor against the level's. This and the next three are WTI's in an ordinary year. */
    private static final double[] SIZES = {1, 0.45, 0.45, 0.35};

    /** The starting daily move of the nearest expiry's log volatility. */
    private static final double DAILY_MOVE = 0.04;

    /** The starting distance in {@link #place} over which the correlation of two expiries falls to 1 / e. */
    private static final double CORRELATION_LENGTH = 3;

    /** A strike's own starting variance against the level's. */
    private static final double OWN_SHARE = 0.01;

    /**
     * The time to expiry, a week, at which events that come and go move a volatility as much as lasting news does. One
     * adds the same variance to every expiry after it, so an option's last day brings moves of a half, and its last hour
     * says nothing of the next month.
     */
    private static final double EVENTS = 7 / 365.0;

    /** The places of the rates: for each shape a variance and a parting at each node; the size of all those; a strike's own. */
    private static final int SIZE = 2 * SHAPES * NODES.length;

    private static final int OWN = SIZE + 1;

    static final ProcessNoise START = new ProcessNoise(Collections.nCopies(OWN + 1, LearntRate.START));

    private final List<LearntRate> rates;

    ProcessNoise(List<LearntRate> rates) {
        this.rates = rates;
    }

    /** Returns the coordinate along the curve in which expiries part evenly. */
    private static double place(double tau) {
        return Math.log(tau + 0.05);
    }

    /** The variance of lasting news halves by two months to expiry. */
    private static double startingVariance(double tau) {
        return DAILY_MOVE * DAILY_MOVE / (1 + tau / 0.15);
    }

    /** Returns the size of events over that of lasting news. An hour is added, or the last minutes would have no bound. */
    private static double events(double tau) {
        return EVENTS / (tau + 1 / 8760.0);
    }

    private static int first(int shape, boolean parting) {
        return (2 * shape + (parting ? 1 : 0)) * NODES.length;
    }

    private double rate(int shape, boolean parting, double place) {
        int node = Interpolation.below(NODES, place);
        double below = rates.get(first(shape, parting) + node).value();
        return below
                + Interpolation.shareAbove(NODES, node, place)
                        * (rates.get(first(shape, parting) + node + 1).value() - below);
    }

    /** Returns the variance of a factor over a day. */
    public double variance(int shape, double tau) {
        double events = events(tau);
        return rates.get(SIZE).value()
                * SIZES[shape]
                * SIZES[shape]
                * startingVariance(tau)
                * (1 + events * events)
                * rate(shape, false, place(tau));
    }

    /** Returns the correlation of a factor's moves at one expiry and the next. */
    public double correlation(int shape, double earlier, double later) {
        double low = place(earlier);
        double high = place(later);
        double parting = rate(shape, true, (low + high) / 2) / rate(shape, false, (low + high) / 2);
        double first = events(earlier);
        double second = events(later);
        // Options of one day on two futures are still a little apart.
        return Math.exp(-parting * (high - low + 0.005) / CORRELATION_LENGTH)
                * (1 + first * second)
                / Math.sqrt((1 + first * first) * (1 + second * second));
    }

    /** Returns a strike's own variance at the money over a day. */
    public double ownVariance(double tau) {
        double events = events(tau);
        return OWN_SHARE * startingVariance(tau) * (1 + events * events) * ownRate();
    }

    /** Returns that variance over its starting value. */
    public double ownRate() {
        return rates.get(OWN).value();
    }

    /**
     * Returns the noise after one update.
     *
     * @param size the mean square of the levels' moves, over the usual one
     * @param shown how many levels' worth of moves the quotes have shown
     * @param own the residuals of single strikes
     */
    public ProcessNoise afterUpdate(double size, double shown, VarianceScore own) {
        List<LearntRate> next = new ArrayList<>(rates);
        if (shown > 0) {
            next.set(SIZE, rates.get(SIZE).towards(size * rates.get(SIZE).value(), shown, LearntRate.MEMORY));
        }
        next.set(OWN, own.update(rates.get(OWN)));
        return new ProcessNoise(next);
    }

    /** Returns an empty sum of the moves of some half an hour or more. */
    public Proportions proportions() {
        return new Proportions();
    }

    /**
     * What some moves show of how the factors and expiries compare. They are measured against their own mean size, so that
     * a wild day says as much of that as a quiet one, and no more. Not thread-safe.
     */
    public final class Proportions {
        private final double[] seen = new double[SIZE];
        private final double[] shown = new double[SIZE];

        /** Takes the square of an expiry's move over its expected value, and the share of the move that quotes have shown. */
        public void addMove(int shape, double tau, double ratio, double share) {
            add(first(shape, false), place(tau), ratio, share);
        }

        /** Takes the same of the difference between two expiries' moves. */
        public void addParting(int shape, double earlier, double later, double ratio, double share) {
            add(first(shape, true), (place(earlier) + place(later)) / 2, ratio, share);
        }

        private void add(int first, double place, double ratio, double share) {
            int below = Interpolation.below(NODES, place);
            double above = Interpolation.shareAbove(NODES, below, place);
            for (int node = below; node <= below + 1; node++) {
                double weight = share * (node == below ? 1 - above : above);
                seen[first + node] += weight * ratio;
                shown[first + node] += weight;
            }
        }

        /** Returns the noise with these proportions learnt. They change more slowly than its size. */
        public ProcessNoise learnt() {
            double size = Arrays.stream(seen).sum() / Arrays.stream(shown).sum();
            List<LearntRate> next = new ArrayList<>(rates);
            for (int i = 0; i < SIZE && size > 0; i++) {
                if (shown[i] > 0) {
                    double ratio = Math.min(VarianceScore.WILDEST, seen[i] / shown[i] / size);
                    next.set(i, rates.get(i).towards(ratio * rates.get(i).value(), shown[i], 2 * LearntRate.MEMORY));
                }
            }
            return new ProcessNoise(next);
        }
    }

    void write(Encoder out) {
        out.list(rates, rate -> rate.write(out));
    }

    static ProcessNoise read(Decoder in) {
        return new ProcessNoise(in.list(() -> LearntRate.read(in)));
    }
}
