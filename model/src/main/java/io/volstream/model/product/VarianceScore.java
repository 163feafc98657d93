package io.volstream.model.product;

import io.volstream.model.kernel.statistics.Significance;

/** Sums up what some residuals show of one part of their variance, by a step of Fisher's scoring. Not thread-safe. */
public final class VarianceScore {
    /** A residual counts for at most this many times its expected square, so that a jump is soon forgotten. */
    public static final double WILDEST = Significance.DISAGREEMENT * Significance.DISAGREEMENT;

    /** The residuals of one update's quotes are not independent, and this many count as one update. */
    static final double QUOTES_AN_UPDATE = 10;

    private double sum;
    private double information;
    private int count;

    /**
     * Adds a residual, which counts as far as this part makes up its variance.
     *
     * @param slope the derivative of that variance by the rate
     * @param assumed the rate that is in it
     */
    public void add(double residual, double variance, double slope, double assumed) {
        double weight = slope * slope / (variance * variance);
        count++;
        if (weight > 0) {
            sum += weight * (assumed + (Math.min(WILDEST * variance, residual * residual) - variance) / slope);
            information += weight;
        }
    }

    boolean isEmpty() {
        return !(information > 0);
    }

    double mean() {
        return sum / information;
    }

    int count() {
        return count;
    }

    /** Returns a rate after these residuals. */
    LearntRate update(LearntRate rate) {
        return isEmpty()
                ? rate
                : rate.towards(mean(), information * rate.value() * rate.value() / QUOTES_AN_UPDATE, LearntRate.MEMORY);
    }
}
