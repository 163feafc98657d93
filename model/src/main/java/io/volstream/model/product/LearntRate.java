package io.volstream.model.product;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;

/**
 * A variance, over its starting value, as a mean of what past surprises have shown.
 *
 * @param value the estimate
 * @param weight how many updates it counts for
 */
record LearntRate(double value, double weight) {
    /** A starting value counts for a few updates, so that a first odd one does not halve or treble it. */
    static final LearntRate START = new LearntRate(1, 4);

    /** The most updates that the past counts for: a market's size changes within weeks, or on ticks within a minute. */
    static final double MEMORY = 30;

    /** These bounds keep a dead or a broken feed from being learnt for good. */
    private static final double LEAST = 1e-3;

    private static final double GREATEST = 1e4;

    /** Returns the estimate after up to one update's worth of evidence for another value. It falls by half at the most. */
    LearntRate towards(double shown, double evidence, double memory) {
        double share = Math.min(1, evidence);
        double mean = value + share / (weight + share) * (shown - value);
        return new LearntRate(
                Math.min(GREATEST, Math.max(Math.max(LEAST, value / 2), mean)), Math.min(memory, weight + share));
    }

    void write(Encoder out) {
        out.number(value).number(weight);
    }

    static LearntRate read(Decoder in) {
        return new LearntRate(in.number(), in.number());
    }
}
