package io.volstream.research.simulation;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Quotes options in whole ticks, with a noisy spread around their true prices. */
record MarketMaker(Commodity commodity, String product, double rate, Random random) {
    /** One option of an expiry. */
    record Series(OptionType type, double strike) {}

    /** Returns a tick of each of some options of a level's expiry. */
    List<MarketEvent> quote(Level level, Expiry expiry, List<Series> options) {
        List<MarketEvent> events = new ArrayList<>();
        if (!options.isEmpty()) {
            TruePrices prices = new TruePrices(expiry, level.sheets().get(expiry.sheet()), rate);
            ExpiryTime end = new ExpiryTime.At(expiry.expiry());
            for (Series series : options) {
                events.add(new MarketEvent.OptionTick(
                        product, level.asOf(), expiry.contract(), end, quote(series, expiry, prices)));
            }
        }
        return events;
    }

    private OptionQuote quote(Series series, Expiry expiry, TruePrices prices) {
        double price = prices.of(series.type(), commodity.style, series.strike());
        double timeValue = Math.max(price - series.type().intrinsic(expiry.future(), series.strike()), 0);
        double halfSpread = 0.5 + 0.005 * timeValue * commodity.ticksInOne;
        double middle = price * commodity.ticksInOne + 0.3 * halfSpread * random.nextGaussian();
        double bid = Math.floor(middle - halfSpread);
        double ask = Math.max(Math.ceil(middle + halfSpread), 1);
        return OptionQuote.ofBidAsk(
                series.type(),
                commodity.style,
                series.strike(),
                bid > 0 ? bid / commodity.ticksInOne : Double.NaN,
                ask / commodity.ticksInOne);
    }
}
