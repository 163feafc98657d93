package io.volstream.model.filter;

import java.util.List;
import java.util.stream.Stream;

/**
 * One carried expiry, and what is new on it.
 *
 * @param predicted the smile as it was expected
 * @param quotes its new quotes, by rising strike
 * @param innovations those that can be compared with the prediction
 * @param futureError the relative error of the future that they were read against; 0 for one that is trusted
 * @param onOffer whether bids and asks still stand on it
 */
record ExpiryInnovations(
        Prediction predicted,
        List<RestatedQuote> quotes,
        List<Innovation> innovations,
        double futureError,
        boolean onOffer) {

    /** Fewer new quotes than this cannot outvote a bad one among them. */
    static final int MANY = 8;

    /** Returns whether the new quotes are most of the chain. */
    boolean isSweep() {
        return quotes.size() >= MANY && 2 * quotes.size() >= predicted.quotes.size();
    }

    /** Returns the new quotes that are held back. */
    Stream<Innovation> suspects() {
        return innovations.stream().filter(one -> one.standing == Innovation.Standing.SUSPECT);
    }
}
