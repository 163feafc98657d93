package io.volstream.model.shape;

import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rauch, Tung and Striebel's smoother of the smiles' coefficients along the expiries. Each expiry takes from its
 * neighbours what its own quotes leave open. docs/method.md has the equations.
 *
 * <p>The size of the shapes and the rate at which they part are those that make the quotes most probable, by MacKay's
 * iteration. So the errors follow from how well this product's quoted smiles foretell one another.
 */
public final class ShapeSmoother {
    private static final int TERMS = SmileShape.TERMS;

    /** How fast each coefficient parts, against the skew. Curvature is nearly common, and the fine terms are each expiry's own. */
    private static final double[] RATES = {1, 0.01, 2.3, 13, 8, 8};

    /** The first terms wander along the curve with no pull, so the far end keeps the last quoted shape. The fine ones return to 0. */
    private static final int WANDERING = 3;

    /** The distance that a unit change of log volatility, and of the log future, adds to that of log tau. */
    private static final double BY_VOLATILITY = 23;

    private static final double BY_FUTURE = 90;

    /** How fast skew is forgotten as the future changes, for the square of the curve's {@link #seasonality}. */
    private static final double BY_SEASON = 25;

    /** The precision of the shape that the same month last had, over the prior's, for that square. */
    private static final double SAME_SEASON = 35;

    /** The share of the prior's variance that is left if the product's last quoted shape is all that is known. */
    private static final double REMEMBERED = 0.1;

    /** The degrees of freedom that the usual size and the usual parting count for. */
    private static final double SIZE_FREEDOM = 0.05;

    private static final double PARTING_FREEDOM = 13;

    /** An exchange that settles on a flat smile still leaves a hundredth of the usual shape in its rounding. */
    private static final double LEAST_SIZE = 1e-4;

    /** A pass is the last if no level moves by this much, and neither scale by twice that. A tick takes one. */
    private static final double SETTLED = 0.02;

    private static final int MOST_PASSES = 16;

    /**
     * The result.
     *
     * @param shapes each expiry's
     * @param prior the product's, after what they have taught
     */
    public record Smoothed(List<SmileShape> shapes, ShapePrior prior) {}

    private final List<QuotedVolatilities> quotes;
    private final ShapePrior prior;
    private final double[] scales;
    private final ShapeEvidence[] evidence;

    /** By expiry and term: the share of the previous expiry's coefficient that it keeps, and the variance that it adds. */
    private final double[][] kept;

    private final double[][] added;

    /** The part of that variance that is in proportion to the parting. */
    private final double[][] parted;

    private final double[][] expected;
    private final SmallMatrix[] precision;
    private final double[][] means;
    private final SmallMatrix[] covariances;
    private double partingSquares;
    private double partingFreedom;

    private ShapeSmoother(List<QuotedVolatilities> quotes, double[] scales, ShapePrior prior) {
        int count = quotes.size();
        this.quotes = quotes;
        this.scales = scales;
        this.prior = prior;
        evidence = new ShapeEvidence[count];
        kept = new double[count][TERMS];
        added = new double[count][TERMS];
        parted = new double[count][TERMS];
        expected = new double[count][];
        precision = new SmallMatrix[count];
        means = new double[count][];
        covariances = new SmallMatrix[count];
        double seasonal = Math.pow(seasonality(quotes), 2);
        for (int e = 0; e < count; e++) {
            evidence[e] = new ShapeEvidence(quotes.get(e), scales[e], prior);
            predict(e, seasonal);
            correct(e, seasonal);
        }
        for (int e = count - 2; e >= 0; e--) {
            smooth(e);
        }
    }

    /** Returns the shapes of expiries in time order. */
    public static Smoothed of(List<QuotedVolatilities> quotes, ShapePrior before) {
        double[] scales =
                quotes.stream().mapToDouble(QuotedVolatilities::atTheMoney).toArray();
        ShapePrior prior = before;
        List<SmileShape> shapes = List.of();
        double change = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < MOST_PASSES && change > SETTLED && !quotes.isEmpty(); pass++) {
            ShapeSmoother smoother = new ShapeSmoother(quotes, scales, prior);
            shapes = smoother.shapes();
            ShapePrior next = smoother.rescaled().remembering(quotes, shapes);
            change = Math.max(
                            Math.abs(Math.log(next.size() / prior.size())),
                            Math.abs(Math.log(next.parting() / prior.parting())))
                    / 2;
            // A lone quote in a wing is as far from the money as its shape says, and its shape depends on that.
            for (int e = 0; e < scales.length; e++) {
                change = Math.max(change, Math.abs(Math.log(shapes.get(e).atTheMoney() / scales[e])));
                scales[e] = shapes.get(e).atTheMoney();
            }
            prior = next;
        }
        return new Smoothed(shapes, prior);
    }

    /** Returns how far the log future goes there and back along the curve in a year: 0 for WTI, and 0.4 for gas. */
    private static double seasonality(List<QuotedVolatilities> quotes) {
        QuotedVolatilities first = quotes.get(0);
        QuotedVolatilities last = quotes.get(quotes.size() - 1);
        double way = -Math.abs(Math.log(last.future() / first.future()));
        for (int e = 1; e < quotes.size(); e++) {
            way += Math.abs(Math.log(quotes.get(e).future() / quotes.get(e - 1).future()));
        }
        return way / Math.max(1, last.tau() - first.tau());
    }

    private void predict(int e, double seasonal) {
        if (e == 0) {
            boolean remembered = prior.nearest().tau() > 0
                    && IntStream.range(0, scales.length).noneMatch(this::isComplete);
            Arrays.setAll(added[0], k -> (remembered ? REMEMBERED : 1) * prior.variance(k));
            expected[0] = remembered ? prior.nearest().coefficients() : new double[TERMS];
            precision[0] = SmallMatrix.diagonal(added[0]).inverse();
            return;
        }
        double logTau = Math.log(quotes.get(e).tau() / quotes.get(e - 1).tau());
        double logFuture =
                Math.abs(Math.log(quotes.get(e).future() / quotes.get(e - 1).future()));
        double logVolatility = Math.abs(Math.log(scales[e] / scales[e - 1]) - logTau / 2);
        // Options of one day on two futures are still a little apart.
        double distance = 0.005 + logTau + BY_VOLATILITY * logVolatility + BY_FUTURE * logFuture;
        expected[e] = new double[TERMS];
        for (int k = 0; k < TERMS; k++) {
            double way = prior.parting() * RATES[k] * distance;
            boolean wanders = k < WANDERING;
            // The seasons pull the odd terms back, and leave the even ones alone.
            kept[e][k] = Math.exp(-(wanders ? 0 : way / 2) - (k % 2 == 0 ? BY_SEASON * seasonal * logFuture : 0));
            double share = 1 - kept[e][k] * kept[e][k] + (wanders ? way : 0);
            added[e][k] = share * prior.variance(k);
            parted[e][k] = Math.min(1, way / share);
            expected[e][k] = kept[e][k] * means[e - 1][k];
        }
        precision[e] = covariances[e - 1]
                .scaled(kept[e], kept[e])
                .plus(1, SmallMatrix.diagonal(added[e]))
                .inverse();
    }

    private boolean isComplete(int e) {
        return quotes.get(e).isComplete(scales[e]);
    }

    private void correct(int e, double seasonal) {
        SmallMatrix information = precision[e].plus(1, evidence[e].information);
        double[] right = Vectors.plus(precision[e].times(expected[e]), 1, evidence[e].right);
        ShapePrior.Quoted season = prior.ofSeason(quotes.get(e).month());
        if (season.tau() > 0 && !isComplete(e)) {
            // A month that was seen near its expiry says little of the same month years away.
            double ratio = season.tau() / quotes.get(e).tau();
            double weight = SAME_SEASON * seasonal * Math.min(ratio * ratio, 1 / (ratio * ratio)) / prior.size();
            information = information.plus(weight, ShapePrior.USUAL_PRECISION);
            Vectors.add(right, weight, ShapePrior.USUAL_PRECISION.times(season.coefficients()));
        }
        covariances[e] = information.inverse();
        means[e] = covariances[e].times(right);
    }

    /** Lets an expiry hear of the later ones, and notes how far the next has parted from it. */
    private void smooth(int e) {
        double[] ones = {1, 1, 1, 1, 1, 1};
        SmallMatrix shared = covariances[e].scaled(ones, kept[e + 1]);
        SmallMatrix gain = shared.timesTransposed(precision[e + 1]);
        SmallMatrix between = gain.timesTransposed(covariances[e + 1]);

        means[e] = Vectors.plus(means[e], 1, gain.times(Vectors.plus(means[e + 1], -1, expected[e + 1])));
        covariances[e] = covariances[e].plus(1, between.plus(-1, shared).timesTransposed(gain));
        for (int k = 0; k < TERMS; k++) {
            double share = kept[e + 1][k];
            double step = means[e + 1][k] - share * means[e][k];
            double left =
                    covariances[e + 1].get(k, k) + share * (share * covariances[e].get(k, k) - 2 * between.get(k, k));
            partingSquares += parted[e + 1][k] * step * step / added[e + 1][k];
            partingFreedom += parted[e + 1][k] * Math.max(0, 1 - left / added[e + 1][k]);
        }
    }

    private List<SmileShape> shapes() {
        return IntStream.range(0, means.length)
                .mapToObj(e -> evidence[e].through(means[e], covariances[e]))
                .toList();
    }

    /** Each scale becomes the sum of the squares that it governs, over the degrees of freedom that the quotes have fixed. */
    private ShapePrior rescaled() {
        double squares = 0;
        double freedom = 0;
        for (int e = 0; e < means.length; e++) {
            for (int k = 0; k < TERMS; k++) {
                squares += means[e][k] * means[e][k] / prior.variance(k) / means.length;
                freedom += Math.max(0, 1 - covariances[e].get(k, k) / prior.variance(k)) / means.length;
            }
        }
        double size = Math.max(
                LEAST_SIZE,
                (prior.size() * squares + SIZE_FREEDOM * Math.sqrt(prior.size())) / (freedom + SIZE_FREEDOM));
        double parting =
                (prior.parting() * prior.size() / size * partingSquares + PARTING_FREEDOM * ShapePrior.USUAL_PARTING)
                        / (partingFreedom + PARTING_FREEDOM);
        return prior.withScales(size, Math.min(1, parting));
    }
}
