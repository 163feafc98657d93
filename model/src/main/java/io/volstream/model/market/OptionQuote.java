package io.volstream.model.market;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One option's prices, in the units of its strike. A number that is not known is NaN.
 *
 * @param type call or put
 * @param style the exercise style
 * @param strike the strike, which may be zero or negative
 * @param bid the best bid
 * @param ask the best ask
 * @param price a settlement, mark or last price; bid and ask win over it where both are present
 * @param tick the product's smallest price step; inferred from the prices when not known
 * @param future the future that stood when the quote arrived; the chain's future when not known
 * @param time when the quote was made; null for the time of its price surface. An event has a time of its own
 * @param volatility the volatilities of an option that is quoted by them, from which its prices follow; otherwise null
 */
public record OptionQuote(
        OptionType type,
        ExerciseStyle style,
        double strike,
        double bid,
        double ask,
        double price,
        double tick,
        double future,
        @Nullable Instant time,
        @Nullable VolatilityQuote volatility) {
    /** Makes a quote of prices without a time. */
    public OptionQuote(
            OptionType type,
            ExerciseStyle style,
            double strike,
            double bid,
            double ask,
            double price,
            double tick,
            double future) {
        this(type, style, strike, bid, ask, price, tick, future, null, null);
    }

    /** Returns a quote with a single price, such as a settlement. */
    public static OptionQuote ofPrice(OptionType type, ExerciseStyle style, double strike, double price) {
        return of(type, style, strike, Double.NaN, Double.NaN, price);
    }

    /** Returns a two-sided quote. */
    public static OptionQuote ofBidAsk(OptionType type, ExerciseStyle style, double strike, double bid, double ask) {
        return of(type, style, strike, bid, ask, Double.NaN);
    }

    /** Returns a quote of volatility. Its strike is ignored if the volatility is at a delta or a moneyness. */
    public static OptionQuote ofVolatility(
            OptionType type, ExerciseStyle style, double strike, VolatilityQuote volatility) {
        double none = Double.NaN;
        return new OptionQuote(
                type, style, volatility.isRelative() ? none : strike, none, none, none, none, none, null, volatility);
    }

    /** Returns whether it has a bid, an ask or a single price. */
    public boolean hasPrice() {
        return !Double.isNaN(bid) || !Double.isNaN(ask) || !Double.isNaN(price);
    }

    /** Returns whether it has a price or a volatility, and so does not withdraw the last quote. */
    public boolean isQuoted() {
        return hasPrice() || (volatility != null && !Double.isNaN(volatility.middle()));
    }

    /** Returns the middle of the bid and the ask if both are there and the ask is positive, else the single price. */
    public double middle() {
        return bid >= 0 && ask > 0 ? (bid + ask) / 2 : price;
    }

    /** Returns this quote with the product's smallest price step. */
    public OptionQuote withTick(double tick) {
        return new OptionQuote(type, style, strike, bid, ask, price, tick, future, time, volatility);
    }

    /** Returns this quote with the future that stood when it arrived. */
    public OptionQuote withFuture(double future) {
        return new OptionQuote(type, style, strike, bid, ask, price, tick, future, time, volatility);
    }

    /** Returns a quote with any of a bid, an ask and a single price; NaN stands for one that is absent. */
    public static OptionQuote of(
            OptionType type, ExerciseStyle style, double strike, double bid, double ask, double price) {
        return new OptionQuote(type, style, strike, bid, ask, price, Double.NaN, Double.NaN, null, null);
    }

    /** Returns a copy with another exercise style. */
    public OptionQuote withStyle(ExerciseStyle style) {
        return new OptionQuote(type, style, strike, bid, ask, price, tick, future, time, volatility);
    }

    /** Returns this quote with the time at which it was made. A quote that keeps its time and prices counts once. */
    public OptionQuote withTime(Instant time) {
        return new OptionQuote(type, style, strike, bid, ask, price, tick, future, time, volatility);
    }
}
