package io.volstream.risk;

import java.util.Collection;

/** The lower tail of some equally likely gains. */
final class Losses {
    /** The worst first. */
    private final double[] losses;

    Losses(Collection<Double> gains) {
        losses = gains.stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .map(gain -> 0 - gain)
                .toArray();
    }

    /**
     * Returns the loss that the next day exceeds with some probability. It exceeds the k-th worst of n with probability k / (n
     * + 1), whatever the distribution, and between those ranks the loss is interpolated.
     */
    double valueAtRisk(double probability) {
        double rank = Math.max(1, Math.min(losses.length, probability * (losses.length + 1)));
        int below = (int) rank;
        return below == losses.length
                ? losses[below - 1]
                : losses[below - 1] + (rank - below) * (losses[below] - losses[below - 1]);
    }

    /** Returns the mean of the worst losses that make up a probability, the last of them in part. */
    double shortfall(double probability) {
        double count = probability * losses.length;
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += Math.min(1, count - k) * losses[k];
        }
        return sum / count;
    }

    /** Returns whether the days are too few for even the worst to be as rare as a probability. */
    boolean areTooFew(double probability) {
        return probability * (losses.length + 1) < 1 - 1e-9;
    }
}
