package io.volstream.model.clean;

import io.volstream.model.kernel.black.Black;

/**
 * One price that the fit is to explain: European, undiscounted and divided by the shifted future.
 *
 * @param source the quote's index in its chain, or -1 for a price that is carried from an earlier surface
 * @param sign 1 for a call and -1 for a put
 * @param kind what the price says
 * @param strike the shifted strike over the shifted future
 * @param y the log of {@code strike}
 * @param price the price
 * @param noise the standard deviation that the tick or the spread alone implies
 * @param tolerance half the spread, or one tick
 * @param stdev the implied volatility times the root of tau, or NaN
 * @param vega the derivative of the price by {@code stdev}, or 0
 * @param quoted the latest quote's own price, of which {@code price} is a mean with the earlier ones
 * @param share the share of one quote's noise that is left in that mean
 * @param staleness the standard deviation that the price has gained against newer ones since it was quoted
 */
public record Observation(
        int source,
        int sign,
        Kind kind,
        double strike,
        double y,
        double price,
        double noise,
        double tolerance,
        double stdev,
        double vega,
        double quoted,
        double share,
        double staleness) {

    /** A liquid quote has a delta of 2% or more, and is worth this many ticks. */
    private static final double LEAST_TICKS = 5;

    /** A spread that spans more than its whole volatility says nothing of how good a fit is. */
    private static final double WIDEST = 0.5;

    /** What a price says about the option's value. */
    public enum Kind {
        /** A settlement, mark or last price. */
        SINGLE,
        /** The middle of a bid and an ask. */
        MID,
        /** The value is no higher than this. */
        BOUND,
        /** No quote: what the neighbouring expiries and the product's past suggest. */
        BORROWED
    }

    /** Returns the observation of one new quote. */
    public static Observation of(
            int source,
            int sign,
            Kind kind,
            double strike,
            double price,
            double noise,
            double tolerance,
            double stdev) {
        double y = Math.log(strike);
        return new Observation(
                source,
                sign,
                kind,
                strike,
                y,
                price,
                noise,
                tolerance,
                stdev,
                stdev > 0 ? Black.vega(y, stdev) : 0,
                price,
                1,
                0);
    }

    /** Returns this observation as a mean over time, of a quote whose own price was {@code latest}. */
    public Observation averaged(double latest, double shareLeft, double stalenessSince) {
        return new Observation(
                source, sign, kind, strike, y, price, noise, tolerance, stdev, vega, latest, shareLeft, stalenessSince);
    }

    /** Returns whether the price is one to judge a fit by. */
    public boolean isLiquid() {
        return stdev > 0
                && kind != Kind.BORROWED
                && Math.abs(stdev / 2 - y / stdev) <= Black.TWO_DELTA
                && (kind == Kind.MID ? tolerance < WIDEST * vega * stdev : timeValue() >= LEAST_TICKS * tolerance);
    }

    /** Returns the price less the intrinsic value. */
    public double timeValue() {
        return price - Math.max(sign * (1 - strike), 0);
    }

    /** Returns the standard deviation of {@code stdev} under an added noise relative to the price. */
    public double stdevError(double relativeNoise) {
        return (share * (noise + (kind == Kind.SINGLE ? relativeNoise * price : 0)) + staleness) / vega;
    }
}
