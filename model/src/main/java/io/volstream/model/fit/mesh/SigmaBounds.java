package io.volstream.model.fit.mesh;

/**
 * The bounds on local volatility, kept by a logistic map from the unknown theta. Far from both, theta is log sigma.
 *
 * @param min the lower bound
 * @param max the upper bound
 */
public record SigmaBounds(double min, double max) {
    /** The bounds that hold where none are stated. */
    public static final SigmaBounds DEFAULT = new SigmaBounds(0.005, 20);

    /** The default lower bound is at most this share of a market's least volatility, as on interest-rate futures. */
    private static final double ROOM = 0.05;

    /** Returns the bounds for a market with some least volatility at the money. Only the default ones give way to it. */
    public SigmaBounds below(double volatility) {
        return min == DEFAULT.min && max == DEFAULT.max ? new SigmaBounds(Math.min(min, ROOM * volatility), max) : this;
    }

    /** Returns the volatility of a theta. */
    public double sigma(double theta) {
        return min + 1 / (Math.exp(-theta) + 1 / (max - min));
    }

    /** Returns the derivative of {@link #sigma} by theta, where it has the given value. */
    public double slope(double sigma) {
        return (sigma - min) * (max - sigma) / (max - min);
    }

    /** Returns the theta of a volatility, which is first moved a little inside the bounds. */
    public double theta(double sigma) {
        double margin = 0.05 * Math.min(min, max - min);
        double inside = Math.max(min + margin, Math.min(max - 0.02 * (max - min), sigma));
        return -Math.log(1 / (inside - min) - 1 / (max - min));
    }
}
