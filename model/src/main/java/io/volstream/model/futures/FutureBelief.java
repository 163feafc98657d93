package io.volstream.model.futures;

/**
 * What the past says of a future at the moment of its options' new quotes.
 *
 * @param expected its price
 * @param parityNoise the noise of one call less one put beyond their ticks and spreads
 */
public record FutureBelief(FutureQuote expected, double parityNoise) {}
