package io.volstream.model.filter;

import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.product.ProcessNoise;
import java.util.ArrayList;
import java.util.List;

/** A new quote against what was expected of its strike, in log volatility. */
final class Innovation {
    /** What is made of a quote. */
    enum Standing {
        /** It corrects the smile. */
        NEWS,
        /** It is a lone surprise in a whole chain, and the fit will judge it. It moves no other strike. */
        ALONE,
        /** It is a lone surprise among few quotes, and is held back. */
        SUSPECT
    }

    final RestatedQuote arrival;
    final StrikeEstimate expected;

    /** The index of the carried strike, or -1 if it is new. */
    final int index;

    final double surprise;
    final double[] loadings;

    /** The variances of the quote, of what was known of the strike, and of the strike's own move in this step. */
    final double noise;

    final double known;
    final double own;

    Standing standing = Standing.NEWS;

    /** How much the quote counts for in the common move. */
    double weight = 1;

    private Innovation(
            RestatedQuote arrival, StrikeEstimate expected, int index, Prediction predicted, FutureEstimate future) {
        this.arrival = arrival;
        this.expected = expected;
        this.index = index;
        StrikeEstimate quote = arrival.quote();
        double sensitivity = StrikeEstimate.sensitivity(arrival.y(), expected.stdev());
        loadings = TermFilter.loadings(predicted.wing(arrival.y()));
        loadings[ProcessNoise.SHAPES] = arrival.byFuture();
        surprise = Math.log(quote.stdev() / expected.stdev())
                + quote.offset() / quote.latest().sensitivity()
                - expected.offset() / sensitivity
                - loadings[ProcessNoise.SHAPES] * future.centre();
        noise = quote.variance(quote.latest().sensitivity());
        known = expected.variance(sensitivity);
        own = predicted.ownVariance(arrival.y());
    }

    /** Returns the innovations of those new quotes that have a price, and a strike or neighbours with one. */
    static List<Innovation> of(List<RestatedQuote> arrivals, Prediction predicted, FutureEstimate future) {
        List<Innovation> innovations = new ArrayList<>(arrivals.size());
        for (RestatedQuote arrival : arrivals) {
            int index = predicted.find(arrival.y());
            StrikeEstimate expected = index >= 0
                    ? predicted.strike(index)
                    : predicted.between(arrival.quote().strike(), arrival.y(), -index - 1);
            if (expected != null && !expected.isBound() && !arrival.quote().isBound()) {
                innovations.add(new Innovation(arrival, expected, Math.max(-1, index), predicted, future));
            }
        }
        return innovations;
    }

    /** Returns the variance of the surprise apart from the common move, in a step that is {@code jump} times as wild as usual. */
    double variance(double jump) {
        return noise + known + jump * own;
    }

    /** Makes it news of full weight again, for another correction. */
    void forgetVerdict() {
        standing = Standing.NEWS;
        weight = 1;
    }

    /** Returns what is left of the surprise after a common move. */
    double residual(double[] move) {
        return surprise
                - (move[0]
                        + loadings[1] * move[1]
                        + loadings[2] * move[2]
                        + loadings[3] * move[3]
                        + loadings[4] * move[4]);
    }

    /** Returns the quote's index in its chain. */
    int source() {
        return arrival.seen().source();
    }

    long time() {
        return arrival.quote().latest().time();
    }
}
