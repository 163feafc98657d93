package io.volstream.model.filter;

import io.volstream.model.kernel.matrix.FiveByFive;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.product.ProcessNoise;
import java.util.List;

/**
 * Kalman's smoother along the expiries: what new quotes say of the error of every carried smile.
 *
 * <p>A smile's error is a few factors. Those of one expiry depend on all others only through its neighbours', so
 * their covariance is a block for each expiry and one between each and the one before, and the cost grows in
 * proportion to the expiries.
 */
final class TermFilter {
    /** A smile's factors, and the relative error of the future against which new quotes were read. */
    static final int FACTORS = ProcessNoise.SHAPES + 1;

    /**
     * One expiry's part of the covariance.
     *
     * @param own that of its factors
     * @param link that between its factors and the previous expiry's
     */
    record Covariance(SmallMatrix own, SmallMatrix link) {}

    private static final double[] NO_MOVE = new double[FACTORS];

    private final List<Covariance> prior;
    private final double[][] transition;
    private final double[][] predicted;
    private final double[][] filtered;
    private final double[][] expected;
    private final double[][] mean;
    private final double[] work = matrix();
    private final double[] more = matrix();
    private double explained;
    private double complexity;

    /** Runs forward through the expiries, with each one's evidence on its own factors. */
    TermFilter(List<Covariance> prior, List<Evidence> evidence) {
        this.prior = prior;
        int count = prior.size();
        transition = new double[count][];
        predicted = new double[count][];
        filtered = new double[count][];
        expected = new double[count][];
        mean = new double[count][];
        for (int e = 0; e < count; e++) {
            predict(e);
            filtered[e] = predicted[e];
            mean[e] = expected[e];
            if (evidence.get(e).quotes() > 0) {
                correct(e, evidence.get(e));
            }
        }
    }

    /** Returns the loadings of a strike on a smile's factors, and 0 on the future. */
    static double[] loadings(double wing) {
        return new double[] {1, wing, wing * wing, wing * wing * wing, 0};
    }

    private static double[] matrix() {
        return new double[FiveByFive.LENGTH];
    }

    private void predict(int e) {
        predicted[e] = prior.get(e).own.values();
        expected[e] = NO_MOVE;
        if (e > 0) {
            double[] before = prior.get(e - 1).own.values();
            FiveByFive.invert(before, work);
            transition[e] = FiveByFive.times(prior.get(e).link.values(), work, matrix());
            predicted[e] = passedOn(predicted[e], transition[e], filtered[e - 1], before);
            expected[e] = FiveByFive.plusTimes(NO_MOVE, 1, transition[e], mean[e - 1]);
        }
    }

    private void correct(int e, Evidence evidence) {
        double determinant = FiveByFive.invert(predicted[e], work);
        filtered[e] = matrix();
        determinant *= FiveByFive.invert(FiveByFive.plus(work, 1, evidence.information(), work), filtered[e]);
        double[] surprise = FiveByFive.plusTimes(evidence.right(), -1, evidence.information(), expected[e]);
        mean[e] = FiveByFive.plusTimes(expected[e], 1, filtered[e], surprise);
        complexity += Math.log(determinant);
        explained += Vectors.dot(evidence.right(), expected[e]) + Vectors.dot(surprise, mean[e]);
    }

    /** Returns a covariance after a neighbour's has changed: {@code own + gain (after - before) gain'}. */
    private double[] passedOn(double[] own, double[] gain, double[] after, double[] before) {
        FiveByFive.times(gain, FiveByFive.plus(after, -1, before, work), more);
        return FiveByFive.plus(own, 1, FiveByFive.timesTransposed(more, gain, work), matrix());
    }

    /** Returns the part of the evidence's weighted squares that the factors explain. */
    double explained() {
        return explained;
    }

    /** Returns what their freedom to do so costs, in twice the log-likelihood. */
    double complexity() {
        return complexity;
    }

    /**
     * What is known after the evidence.
     *
     * @param means each expiry's expected factors
     * @param covariances what is left unknown
     */
    record Posterior(List<double[]> means, List<Covariance> covariances) {}

    /** Runs back through the expiries, so that each hears of the later ones' evidence too. */
    Posterior smooth() {
        double[][] means = mean.clone();
        Covariance[] covariances = new Covariance[means.length];
        double[] own = filtered[means.length - 1];
        double[] gain = matrix();
        for (int e = means.length - 1; e > 0; e--) {
            FiveByFive.invert(predicted[e], work);
            FiveByFive.times(FiveByFive.timesTransposed(filtered[e - 1], transition[e], more), work, gain);
            means[e - 1] = FiveByFive.plusTimes(mean[e - 1], 1, gain, Vectors.plus(means[e], -1, expected[e]));
            covariances[e] =
                    new Covariance(symmetric(own), SmallMatrix.ofRows(FiveByFive.timesTransposed(own, gain, matrix())));
            own = passedOn(filtered[e - 1], gain, own, predicted[e]);
        }
        covariances[0] = new Covariance(symmetric(own), prior.get(0).link);
        return new Posterior(List.of(means), List.of(covariances));
    }

    /** Rounding would otherwise build up from one update to the next. */
    private static SmallMatrix symmetric(double[] matrix) {
        double[] mean = matrix();
        for (int i = 0; i < FACTORS; i++) {
            for (int j = 0; j < FACTORS; j++) {
                mean[i * FACTORS + j] = (matrix[i * FACTORS + j] + matrix[j * FACTORS + i]) / 2;
            }
        }
        return SmallMatrix.ofRows(mean);
    }
}
