package io.volstream.model.futures;

/**
 * What is known of a future before the fit.
 *
 * @param observed the quoted price, or NaN
 * @param value the price by which the options were normalised
 * @param centre the expected log of the true shifted future over the shifted {@code value}
 * @param error the standard deviation of that log; 0 holds the future fixed
 */
public record FutureEstimate(double observed, double value, double centre, double error) {
    /** How far a fresh future may be off, relatively, when no noise is given and nothing contradicts it: about a tick. */
    public static final double TRUSTED = 1e-4;

    /** Returns whether the future is known to about a tick. */
    public boolean isTrusted() {
        return error <= TRUSTED;
    }
}
