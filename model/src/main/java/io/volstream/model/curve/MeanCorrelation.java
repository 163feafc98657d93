package io.volstream.model.curve;

import io.volstream.model.family.Curve;

/** Two futures' correlation until some time, each moment weighed by their maturity effects. Not thread-safe. */
final class MeanCorrelation {
    /** Gauss and Legendre's three points on 0 to 1, in the root of the time left, since futures part most as they mature. */
    private static final double[] POINTS = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

    private static final double[] WEIGHTS = {5, 8, 5};

    private final int near;
    private final int far;
    private final Shocks[] shocks = new Shocks[POINTS.length];
    private final double[] weights = new double[POINTS.length];

    MeanCorrelation(Curve curve, Factors factors, int near, int far, double tau) {
        this.near = near;
        this.far = far;
        for (int k = 0; k < POINTS.length; k++) {
            double t = tau * (1 - POINTS[k] * POINTS[k]);
            shocks[k] = new Shocks(curve, factors, t);
            weights[k] = WEIGHTS[k]
                    * POINTS[k]
                    * Math.sqrt(factors.variance(curve.futures().get(near).maturity() - t))
                    * Math.sqrt(factors.variance(curve.futures().get(far).maturity() - t));
        }
    }

    double of(Stretches stretches) {
        double sum = 0;
        double total = 0;
        for (int k = 0; k < POINTS.length; k++) {
            sum += weights[k] * shocks[k].correlations(stretches, near, far)[0][1];
            total += weights[k];
        }
        return Math.min(sum / total, 1);
    }
}
