package io.volstream.model.clean;

import io.volstream.model.family.Expiry;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.YearFraction;
import java.time.Instant;

/** Reads Black volatilities from any quote of one chain, whether or not the fit used it. */
public final class QuoteVolatility {
    private final ChainTerms terms;
    private final Expiry expiry;

    QuoteVolatility(ChainTerms terms, Expiry expiry) {
        this.terms = terms;
        this.expiry = expiry;
    }

    /** Returns the quote's shifted strike over the shifted future of its time. */
    public double strike(OptionQuote quote) {
        return (quote.strike() + expiry.shift()) / scale(quote);
    }

    /** Returns the volatility of one of the quote's prices, or NaN. */
    public double of(OptionQuote quote, double price) {
        double strike = strike(quote);
        if (!(strike > 0 && Double.isFinite(strike) && price > 0 && Double.isFinite(price))) {
            return Double.NaN;
        }
        Instant time = quote.time();
        return terms.impliedStdev(quote, strike, Math.log(strike), price / scale(quote))
                / Math.sqrt(time == null ? expiry.tau() : YearFraction.between(time, expiry.expiry()));
    }

    private double scale(OptionQuote quote) {
        double then = (quote.future() + expiry.shift()) / (terms.chain.future() + expiry.shift());
        return (expiry.future() + expiry.shift()) * (then > 0 ? then : 1);
    }
}
