package io.volstream.model.futures;

import io.volstream.model.kernel.statistics.Significance;

/**
 * What one source says that a future is worth.
 *
 * @param price the price
 * @param error its standard deviation, in the same units
 */
public record FutureQuote(double price, double error) {
    /** Returns whether another source is as near as the two errors allow. */
    public boolean agreesWith(FutureQuote other) {
        return Math.abs(price - other.price) <= Significance.DISAGREEMENT * Math.hypot(error, other.error);
    }

    /** Returns this and another, each weighted by its precision. */
    public FutureQuote pooledWith(FutureQuote other) {
        double mine = 1 / (error * error);
        double theirs = 1 / (other.error * other.error);
        return new FutureQuote((mine * price + theirs * other.price) / (mine + theirs), 1 / Math.sqrt(mine + theirs));
    }
}
