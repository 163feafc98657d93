package io.volstream.model.clean;

/**
 * What the past says of a future at the moment of its options' new quotes.
 *
 * @param expected its expected price
 * @param error the standard deviation of that price
 * @param parityNoise the noise of one call less one put beyond their ticks and spreads
 */
public record FutureBelief(double expected, double error, double parityNoise) {}
