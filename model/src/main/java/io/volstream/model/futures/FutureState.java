package io.volstream.model.futures;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.FuturePrice;
import java.time.Instant;

/**
 * What is known of one future.
 *
 * @param observed the price of its last tick, or NaN
 * @param tickedAt the time of that tick, in milliseconds
 * @param price its best estimate now
 * @param variance that of the estimate
 * @param age the trading days since a tick or its options spoke for it
 * @param overruled whether its options trade away from its last tick, as when it is locked at a limit
 * @param lastTrade when it stops trading, in milliseconds; the greatest long if that is not known
 */
public record FutureState(
        double observed, long tickedAt, double price, double variance, double age, boolean overruled, long lastTrade) {
    /** The share of its usual variance by which a future is in doubt while it does not tick: silence mostly means no change. */
    private static final double SILENCE = 0.1;

    /** A spread of up to this share of the price is a market's ordinary one, and its middle is the price. */
    private static final double NARROW = 1e-3;

    /** Options that trade this far from their future's tick, relatively, overrule it until it changes. */
    private static final double APART = 1e-3;

    /** A future of which nothing has been heard. */
    public static final FutureState UNKNOWN =
            new FutureState(Double.NaN, Long.MIN_VALUE, Double.NaN, 0, 0, false, Long.MAX_VALUE);

    /** Returns the future after some days without news, in each of which it usually moves by {@code daily}. */
    FutureState aged(double days, double daily) {
        double share = overruled || Double.isNaN(observed) ? 1 : SILENCE;
        return new FutureState(
                observed, tickedAt, price, variance + share * days * daily * daily, age + days, overruled, lastTrade);
    }

    /** Returns whether a tick says anything that this has not heard. */
    boolean isNews(FuturePrice tick, long time) {
        return tick.price() != observed || (time > tickedAt && !overruled);
    }

    /** Returns the future after a tick. A wide one only bounds it. */
    FutureState ticked(FuturePrice tick, long time, double shift) {
        Instant end = tick.lastTrade();
        double next = tick.price();
        double doubt = tick.spread() > NARROW * Math.abs(next + shift) ? tick.spread() * tick.spread() / 12 : 0;
        if (doubt > 0 && Math.abs(price - next) <= tick.spread() / 2) {
            double known = variance / SILENCE;
            next = price + known / (known + doubt) * (next - price);
            doubt *= known / (known + doubt);
        }
        return new FutureState(tick.price(), time, next, doubt, 0, false, end == null ? lastTrade : end.toEpochMilli());
    }

    /** Returns the future as its options have it. */
    FutureState implied(double value, double error, double shift) {
        boolean apart = Math.abs(value - observed) > APART * (value + shift);
        return new FutureState(observed, tickedAt, value, error * error, 0, apart, lastTrade);
    }

    /** Returns the future moved along with its neighbours, by an amount that has a variance. */
    FutureState movedBy(double amount, double doubt) {
        return new FutureState(observed, tickedAt, price + amount, variance + doubt, age, overruled, lastTrade);
    }

    /** Returns the tick that stood before another; the estimate for a future that had none. */
    FuturePrice lastTick(FuturePrice next) {
        return Double.isNaN(observed)
                ? next.withPrice(price)
                : next.withPrice(observed).withSpread(0).withTime(Instant.ofEpochMilli(tickedAt));
    }

    /** Writes the state. */
    public void write(Encoder out) {
        out.number(observed)
                .count(tickedAt)
                .number(price)
                .number(variance)
                .number(age)
                .small(overruled ? 1 : 0)
                .count(lastTrade);
    }

    /** Reads a state. */
    public static FutureState read(Decoder in) {
        return new FutureState(
                in.number(), in.count(), in.number(), in.number(), in.number(), in.small() == 1, in.count());
    }
}
