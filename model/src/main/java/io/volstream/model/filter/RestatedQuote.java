package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.fit.tikhonov.Noise;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.YearFraction;
import io.volstream.model.response.MarketMove;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A new quote, restated from its own time and future to the present.
 *
 * @param seen the quote as the cleaning gave it
 * @param quote the same as a strike with no past
 * @param y its log-moneyness now
 * @param restated whether it was made at another time or future than the present one
 * @param scatter the rate of {@link TradeScatter} that is in its noise
 */
record RestatedQuote(Observation seen, StrikeEstimate quote, double y, boolean restated, double scatter) {
    /** Restates the new quotes of one chain, by rising strike. */
    static List<RestatedQuote> of(
            CleanSmile smile,
            Function<Observation, OptionQuote> quotes,
            double future,
            @Nullable Prediction predicted,
            TimeStep step) {
        double atTheMoney = predicted == null ? smile.outline().atTheMoney() : predicted.atTheMoney;
        double scatter = TradeScatter.of(smile, atTheMoney, step.model().noise().tradeVariance());
        List<RestatedQuote> arrivals = new ArrayList<>(smile.observations().size());
        for (Observation one : smile.observations()) {
            OptionQuote listed = quotes.apply(one);
            long time = NewQuotes.timeOf(listed, step.now());
            double strike = (listed.strike() + step.shift()) / (future + step.shift());
            double y = strike == one.strike() ? one.y() : Math.log(strike);
            boolean single = one.kind() == Observation.Kind.SINGLE;
            double noise = Math.sqrt(one.noise() * one.noise() + (single ? scatter * one.price() * atTheMoney : 0));
            double stated = single ? step.relativeNoise() * one.price() : 0;
            double floor = one.stdev() > 0 ? Noise.GRID_ERROR * one.vega() * one.stdev() : 1e-8;
            double implied =
                    one.kind() == Observation.Kind.BOUND ? Black.impliedStdev(one.y(), one.timeValue()) : one.stdev();
            StrikeEstimate.Latest latest = new StrikeEstimate.Latest(
                    one.kind(),
                    one.price() > one.timeValue() ? one.sign() : 0,
                    time,
                    one.kind() == Observation.Kind.MID ? (listed.bid() + listed.ask()) / 2 : listed.price(),
                    noise,
                    (one.kind() == Observation.Kind.MID ? step.model().noise().midShare() : 1) * noise * noise
                            + stated * stated
                            + floor * floor,
                    one.tolerance(),
                    !(implied > 0)
                            ? 0
                            : one.vega() > 0
                                    ? StrikeEstimate.sensitivityOf(one.vega(), implied)
                                    : StrikeEstimate.sensitivity(one.y(), implied));

            StrikeEstimate quote = new StrikeEstimate(listed.strike(), implied, 0, latest, 1, 0);
            if (!quote.tellsItsVolatility()) {
                quote = quote.onSmile(
                        one.y(),
                        one.timeValue(),
                        predicted == null ? smile.outline().stdevAt(one.y()) : predicted.smoothAt(y));
            }
            boolean restated = time != step.now().toEpochMilli() || Math.abs(y - one.y()) > 1e-12;
            if (restated) {
                Instant then = Instant.ofEpochMilli(time);
                double decay = Math.sqrt(smile.tau() / YearFraction.between(then, smile.expiry()));
                MarketMove market = step.since(
                        then,
                        (listed.strike() + step.shift()) / one.strike() - step.shift(),
                        future,
                        smile.expiry(),
                        predicted == null ? atTheMoney : atTheMoney / decay);
                double change = market.change(
                        step.response(),
                        smile.tau(),
                        MarketMove.wing(y / atTheMoney),
                        predicted == null ? 0 : predicted.slide(y, market));
                quote = quote.moved(
                        decay * Math.exp(change),
                        market.activity() * step.moves().variance(0, smile.tau()));
            }
            arrivals.add(new RestatedQuote(one, quote, y, restated, scatter));
        }
        arrivals.sort((a, b) -> Double.compare(a.y, b.y));
        return arrivals;
    }

    /** Returns the change of the quote's log volatility if its future was really dearer by a relative amount of 1. */
    double byFuture() {
        return seen.stdev() > 0
                ? quote.byFuture(seen.sign(), seen.y(), seen.stdev(), seen.vega())
                : quote.byFuture(seen.sign(), seen.y());
    }
}
