package io.volstream.model.filter;

import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How far and how closely together a product's smiles move beyond what its response foretells. Immutable.
 *
 * <p>A smile's log volatility moves by a cubic in {@link Passage#wing}: level, skew, curvature and one more. Each factor
 * has a variance for a day's news, and drifts apart from one expiry to the next. Both are learnt at a few times to
 * expiry. A strike also moves a little on its own, and last trades scatter about the true price.
 */
final class SmileMoves {
    /** The factors of a smile. */
    static final int SHAPES = 4;

    /** Those, and the relative error of the future against which new quotes were read. */
    static final int FACTORS = SHAPES + 1;

    /** The times to expiry at which rates are learnt, as {@link #place}s: 2 days, 1, 3 and 9 months, and 3 years. */
    private static final double[] NODES = {-2.9, -2, -1.2, -0.2, 1.1};

    /** The starting size of each factor against the level's. */
    private static final double[] SIZES = {1, 0.45, 0.45, 0.35};

    /** The starting daily move of the nearest expiry's log volatility, as on WTI in an ordinary year. */
    private static final double DAILY_MOVE = 0.04;

    /** The starting distance in {@link #place} over which the correlation of two expiries falls to 1 / e. */
    private static final double CORRELATION_LENGTH = 3;

    /** A strike's own starting variance against the level's. */
    private static final double OWN_SHARE = 0.01;

    /** How many lessons the starting values count for, and the most that the past ever does. Sizes change faster than proportions. */
    private static final double FIRST_WEIGHT = 4;

    private static final double MEMORY = 60;

    /** One update counts for at most this many times the variance expected of it, so that a jump is soon forgotten. */
    private static final double WILDEST = 9;

    /** The bounds of a rate over its starting value, which keep a dead or a broken feed from being learnt for good. */
    private static final double LEAST_RATE = 1e-3;

    private static final double GREATEST_RATE = 1e4;

    /** The places of the rates: for each shape a variance and a parting at each node; the size of all those; and the three others. */
    private static final int SIZE = 2 * SHAPES * NODES.length;

    private static final int OWN = SIZE + 1;
    private static final int MIDS = OWN + 1;
    private static final int TRADES = MIDS + 1;

    static final SmileMoves START = start();

    /** Each rate over its starting value, and the variance of last trades. */
    private final double[] rates;

    private final double[] weights;

    private SmileMoves(double[] rates, double[] weights) {
        this.rates = rates;
        this.weights = weights;
    }

    private static SmileMoves start() {
        double[] rates = new double[TRADES + 1];
        double[] weights = new double[rates.length];
        Arrays.fill(rates, 0, TRADES, 1);
        Arrays.fill(weights, 0, SIZE, 3 * FIRST_WEIGHT);
        Arrays.fill(weights, SIZE, TRADES, FIRST_WEIGHT);
        return new SmileMoves(rates, weights);
    }

    /** Returns the coordinate along the curve in which expiries part evenly. */
    private static double place(double tau) {
        return Math.log(tau + 0.05);
    }

    private static double startingVariance(double tau) {
        return DAILY_MOVE * DAILY_MOVE / (1 + tau / 0.15);
    }

    /** Returns the loadings of a strike on the shapes, and 0 on the future. */
    static double[] loadings(double wing) {
        return new double[] {1, wing, wing * wing, wing * wing * wing, 0};
    }

    private static int first(int shape, boolean parting) {
        return (2 * shape + (parting ? 1 : 0)) * NODES.length;
    }

    private double rate(int shape, boolean parting, double place) {
        int first = first(shape, parting);
        int node = Interpolation.below(NODES, place);
        return rates[first + node]
                + Interpolation.shareAbove(NODES, node, place) * (rates[first + node + 1] - rates[first + node]);
    }

    /** Returns the variance of a factor over a day. */
    double variance(int shape, double tau) {
        return rates[SIZE] * SIZES[shape] * SIZES[shape] * startingVariance(tau) * rate(shape, false, place(tau));
    }

    /** Returns a strike's own variance at the money over a day. Four standard deviations out it is five times that. */
    double ownVariance(double tau) {
        return OWN_SHARE * startingVariance(tau) * rates[OWN];
    }

    /** Returns the variance of a mid's fresh error, over that of a value that is uniform within the spread. */
    double midShare() {
        return Math.min(1, rates[MIDS]);
    }

    /** Returns the variance of a last trade, over its price times the standard deviation at the money. */
    double tradeVariance() {
        return rates[TRADES];
    }

    /** Returns the covariance of the moves of expiries with rising tau, over each one's days of news. */
    List<TermFilter.Covariance> covariances(double[] tau, double[] days) {
        List<TermFilter.Covariance> covariances = new ArrayList<>();
        double[] before = new double[FACTORS];
        for (int e = 0; e < tau.length; e++) {
            double[] own = new double[FACTORS];
            double[] link = new double[FACTORS];
            double high = place(tau[e]);
            double low = place(tau[Math.max(0, e - 1)]);
            for (int shape = 0; shape < SHAPES; shape++) {
                own[shape] = days[e] * variance(shape, tau[e]);
                double parting = rate(shape, true, (low + high) / 2) / rate(shape, false, (low + high) / 2);
                // Options of one day on two futures are still a little apart.
                link[shape] = Math.sqrt(own[shape] * before[shape])
                        * Math.exp(-parting * (high - low + 0.005) / CORRELATION_LENGTH);
            }
            covariances.add(new TermFilter.Covariance(SmallMatrix.diagonal(own), SmallMatrix.diagonal(link)));
            before = own;
        }
        return covariances;
    }

    /**
     * Returns the moves after the lesson of the smiles' accrued corrections. Those are measured against their own mean size, so
     * that a wild day says as much of how the parts move together as a quiet one, and no more.
     */
    SmileMoves after(List<CarriedSmile> smiles, double[] tau) {
        Lesson lesson = new Lesson();
        for (int e = 0; e < tau.length; e++) {
            Accrued own = smiles.get(e).since();
            for (int shape = 0; shape < SHAPES; shape++) {
                lesson.add(
                        first(shape, false),
                        place(tau[e]),
                        own.move(shape),
                        own.expectedSquare(shape),
                        smiles.get(e).shown(shape));
                if (e > 0 && own.expectedProduct(shape) > 0) {
                    Accrued earlier = smiles.get(e - 1).since();
                    double ratio = Math.sqrt(variance(shape, tau[e]) / variance(shape, tau[e - 1]));
                    lesson.add(
                            first(shape, true),
                            (place(tau[e]) + place(tau[e - 1])) / 2,
                            own.move(shape) - ratio * earlier.move(shape),
                            own.expectedSquare(shape)
                                    - 2 * ratio * own.expectedProduct(shape)
                                    + ratio * ratio * earlier.expectedSquare(shape),
                            smiles.get(e).shown(shape) * smiles.get(e - 1).shown(shape));
                }
            }
        }
        double size =
                Arrays.stream(lesson.seen).sum() / Arrays.stream(lesson.shown).sum();
        if (!(size > 0)) {
            return this;
        }
        double[] next = rates.clone();
        double[] nextWeights = weights.clone();
        for (int i = 0; i < SIZE; i++) {
            if (lesson.shown[i] > 0) {
                double weight = Math.min(1, lesson.shown[i]);
                double ratio = Math.min(WILDEST, lesson.seen[i] / lesson.shown[i] / size);
                next[i] = Math.max(
                        LEAST_RATE,
                        Math.min(GREATEST_RATE, rates[i] * (1 + (ratio - 1) * weight / (weights[i] + weight))));
                nextWeights[i] = Math.min(MEMORY, weights[i] + weight);
            }
        }

        return new SmileMoves(next, nextWeights);
    }

    Lesson lesson() {
        return new Lesson();
    }

    /** What some moves show of the rates. */
    final class Lesson {
        private final double[] seen = new double[rates.length];
        private final double[] shown = new double[rates.length];
        private int trades;

        /** Shares a move's square, over its expected value, among the nearest nodes. */
        private void add(int first, double place, double move, double expected, double share) {
            int below = Interpolation.below(NODES, place);
            double above = Interpolation.shareAbove(NODES, below, place);
            for (int node = below; node <= below + 1 && expected > 0; node++) {
                double weight = share * (node == below ? 1 - above : above);
                seen[first + node] += weight * move * move / expected;
                shown[first + node] += weight;
            }
        }

        /** Takes the correction of one smile's level, whose prior had the usual covariance of a step {@code jump} times. */
        void addMove(double[] move, SmallMatrix before, SmallMatrix after, double jump) {
            double removed = before.get(0, 0) - after.get(0, 0);
            if (removed > 1e-6 * before.get(0, 0)) {
                double weight = removed / before.get(0, 0);
                seen[SIZE] += weight * rates[SIZE] * Math.min(WILDEST / 2, jump * move[0] * move[0] / removed);
                shown[SIZE] += weight;
            }
        }

        /** Takes what the common move leaves of a quote's surprise, its expected square, and the strike's own part of that. */
        void addOwn(double residual, double variance, double own) {
            score(OWN, residual, variance, own / rates[OWN], rates[OWN]);
        }

        /** The same, with the part that a mid share of 1 would add. */
        void addMid(double residual, double variance, double perShare) {
            score(MIDS, residual, variance, perShare, midShare());
        }

        /** The same, with the part that a trade variance of 1 would add, and the trade variance that was assumed. */
        void addTrade(double residual, double variance, double perRate, double assumed) {
            score(TRADES, residual, variance, perRate, assumed);
            trades++;
        }

        /** A step of Fisher's scoring, in which a quote counts as far as this noise makes up its variance. */
        private void score(int rate, double residual, double variance, double slope, double assumed) {
            double weight = slope * slope / (variance * variance);
            if (weight > 0) {
                seen[rate] +=
                        weight * (assumed + (Math.min(WILDEST * variance, residual * residual) - variance) / slope);
                shown[rate] += weight;
            }
        }

        SmileMoves learnt() {
            double[] next = rates.clone();
            double[] nextWeights = weights.clone();
            for (int i = SIZE; i <= TRADES; i++) {
                if (shown[i] > 0) {
                    // Ten quotes' residuals count as one update.
                    double weight = Math.min(
                            1,
                            i == TRADES ? trades / 10.0 : i == SIZE ? shown[i] : shown[i] * rates[i] * rates[i] / 10);
                    double gain = weight / (weights[i] + weight + (i == TRADES ? 1 : 0));
                    double mean = rates[i] + gain * (seen[i] / shown[i] - rates[i]);
                    next[i] = Math.max(
                            i == TRADES ? 0 : Math.max(LEAST_RATE, rates[i] / 2), Math.min(GREATEST_RATE, mean));
                    nextWeights[i] = Math.min(i == TRADES ? 10 : MEMORY / 2, weights[i] + weight);
                }
            }
            return new SmileMoves(next, nextWeights);
        }
    }

    void write(Encoder out) {
        out.numbers(rates).numbers(weights);
    }

    static SmileMoves read(Decoder in) {
        return new SmileMoves(in.numbers(), in.numbers());
    }
}
