package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.market.YearFraction;
import io.volstream.model.product.ProcessNoise;
import io.volstream.model.product.ProductModel;
import io.volstream.model.response.MarketMove;
import java.time.Instant;

/**
 * What the expiries of one update share.
 *
 * @param now its time
 * @param clock the product's calendar
 * @param shift what is added to futures and strikes
 * @param model what has been learnt before it
 * @param response that model's response to the spot, under the calendar
 * @param relativeNoise the stated relative noise of single prices, or 0
 */
record TimeStep(
        Instant now,
        TradingClock clock,
        double shift,
        ProductModel model,
        SpotResponse response,
        double relativeNoise) {
    static TimeStep of(Instant now, TradingClock clock, double shift, ProductModel model, double relativeNoise) {
        return new TimeStep(now, clock, shift, model, model.response().response(clock.closes()), relativeNoise);
    }

    ProcessNoise moves() {
        return model.moves();
    }

    /** Returns what has happened to an expiry since a time at which its future was at a price. */
    MarketMove since(Instant then, double future, double futureNow, Instant expiry, double stdev) {
        double tau = YearFraction.between(then, expiry);
        return MarketMove.of(
                clock.days(then, now),
                clock.days(now, expiry),
                YearFraction.between(now, expiry) / tau,
                Math.log((futureNow + shift) / (future + shift)),
                stdev / Math.sqrt(tau));
    }
}
