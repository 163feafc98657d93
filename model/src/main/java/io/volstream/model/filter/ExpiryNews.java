package io.volstream.model.filter;

import java.util.List;
import java.util.function.Predicate;

/**
 * One carried expiry, and what is new on it.
 *
 * @param predicted the smile as it was expected
 * @param chain the index of its chain, or -1 if no quote stands
 * @param arrivals its new quotes, by rising strike
 * @param innovations those that can be compared with the prediction
 * @param futureError the relative error of the future that they were read against; 0 for one that is trusted
 * @param futureJump the cost, in twice the log-likelihood, of supposing that future to be plain wrong
 * @param confirmed tells the quotes whose price the other type of option at the same strike bears out
 */
record ExpiryNews(
        Prediction predicted,
        int chain,
        List<Arrival> arrivals,
        List<Innovation> innovations,
        double futureError,
        double futureJump,
        Predicate<Innovation> confirmed) {
    /** Fewer new quotes than this cannot outvote a bad one among them. */
    private static final int MANY = 8;

    /** Returns whether the new quotes are most of the chain. */
    boolean isSweep() {
        return arrivals.size() >= MANY && 2 * arrivals.size() >= predicted.quotes.size();
    }
}
