package io.volstream.model.filter;

import io.volstream.model.market.OptionQuote;
import java.util.ArrayList;
import java.util.List;

/**
 * One carried expiry, and what is new on it.
 *
 * @param predicted the smile as it was expected
 * @param quotes its new quotes, by rising strike
 * @param innovations those that can be compared with the prediction
 * @param futureError the relative error of the future that they were read against; 0 for one that is trusted
 * @param standing all its quotes that stand
 */
record ExpiryInnovations(
        Prediction predicted,
        List<RestatedQuote> quotes,
        List<Innovation> innovations,
        double futureError,
        List<OptionQuote> standing) {

    /** Fewer new quotes than this cannot outvote a bad one among them. */
    static final int MANY = 8;

    /** Returns whether the new quotes are most of the chain. */
    boolean isSweep() {
        return quotes.size() >= MANY && 2 * quotes.size() >= predicted.y.length;
    }

    /** Returns the new quotes that are held back. */
    List<Innovation> suspects() {
        List<Innovation> suspects = new ArrayList<>();
        for (Innovation one : innovations) {
            if (one.standing == Innovation.Standing.SUSPECT) {
                suspects.add(one);
            }
        }
        return suspects;
    }

    /** Returns whether bids and asks still stand on it. */
    boolean onOffer() {
        for (OptionQuote quote : standing) {
            if (quote.bid() > 0 && quote.ask() >= quote.bid()) {
                return true;
            }
        }
        return false;
    }
}
