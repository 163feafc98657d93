package io.volstream.ingest.units;

import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import java.math.BigDecimal;

/**
 * What brings options into the unit of their futures.
 *
 * @param strikes the power of ten that strikes are multiplied by
 * @param premiums the power of ten that bids, asks and prices are multiplied by
 */
record Rescaling(int strikes, int premiums) {
    static final Rescaling NONE = new Rescaling(0, 0);

    /** Returns an event with its option in the new unit. A future is in that already. */
    MarketEvent apply(MarketEvent event) {
        if (event instanceof OptionTick option) {
            return new OptionTick(
                    option.product(), option.time(), option.contract(), option.expiry(), apply(option.quote()));
        }
        if (event instanceof SpreadTick spread) {
            return spread.withQuote(apply(spread.quote()));
        }
        OptionQuote decided = event instanceof Decision decision ? decision.option() : null;
        return decided == null ? event : ((Decision) event).withOption(apply(decided));
    }

    /** Returns the quote in the new unit, without the tick that went with the old one. */
    private OptionQuote apply(OptionQuote quote) {
        return new OptionQuote(
                quote.type(),
                quote.style(),
                shift(quote.strike(), strikes),
                shift(quote.bid(), premiums),
                shift(quote.ask(), premiums),
                shift(quote.price(), premiums),
                Double.NaN,
                quote.future(),
                quote.time(),
                quote.volatility());
    }

    /** Moves the decimal point, so that 0.07 becomes 7 and not 7.000000000000001. */
    static double shift(double number, int power) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).scaleByPowerOfTen(power).doubleValue()
                : number;
    }
}
