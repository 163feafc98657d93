package io.volstream.model.pricing.futures;

import io.volstream.model.market.OptionType;

/**
 * A European option that is part of a payoff on the same future.
 *
 * @param tau the years to its expiry
 * @param sheetTime the future's time on its sheet by then
 * @param units how many are held, times the discount factor
 */
public record EuropeanPart(OptionType type, double strike, double tau, double sheetTime, double units) {
    /** Returns so many discounted units of an option on a future. */
    public static EuropeanPart of(Underlying future, OptionType type, double strike, double tau, double units) {
        return new EuropeanPart(type, strike, tau, future.sheetTime(tau), units);
    }

    /** Returns what parity adds to a call's delta. */
    public double parityDelta() {
        return type == OptionType.PUT ? -1 : 0;
    }
}
