package io.volstream.model.publish;

import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.QuoteVolatility;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists every standing quote with its outcome and its volatilities. */
public final class QuoteAccount {
    private QuoteAccount() {}

    /** Returns the list of a surface that was not fitted, whose volatilities are NaN. */
    public static List<QuoteFit> of(PriceSurface surface, Outcomes outcomes) {
        return IntStream.range(0, outcomes.chains())
                .boxed()
                .flatMap(c -> unfitted(surface.chains().get(c), outcomes.of(c)))
                .toList();
    }

    /** Returns the list. Each quote's volatility is that of its own time and future, and the model's is that of now. */
    public static List<QuoteFit> of(
            PriceSurface surface,
            Outcomes outcomes,
            IntFunction<OptionChain> asRead,
            SurfaceCleaner cleaner,
            Level level) {
        List<QuoteFit> fits = new ArrayList<>();
        VolatilitySurface model = VolatilitySurface.of(level);
        for (int c = 0; c < outcomes.chains(); c++) {
            OptionChain chain = surface.chains().get(c);
            Expiry expiry = find(level, chain);
            if (expiry == null) {
                unfitted(chain, outcomes.of(c)).forEach(fits::add);
                continue;
            }
            OptionChain read = asRead.apply(c);
            QuoteVolatility market = cleaner.volatilities(read, expiry);
            Smile smile = model.smile(chain.contract(), chain.expiry());
            for (int q = 0; q < chain.quotes().size(); q++) {
                OptionQuote quote = read.quotes().get(q);
                double price = quote.bid() > 0 && quote.ask() > 0 ? (quote.bid() + quote.ask()) / 2 : quote.price();
                boolean inRange = Math.abs(Math.log(market.strike(quote))) <= 10;
                fits.add(new QuoteFit(
                        chain.contract(),
                        chain.expiry(),
                        chain.quotes().get(q),
                        outcomes.of(c, q),
                        market.of(quote, quote.bid()),
                        market.of(quote, quote.ask()),
                        market.of(quote, price),
                        inRange ? smile.impliedVol(quote.strike()) : Double.NaN));
            }
        }
        return fits;
    }

    private static Stream<QuoteFit> unfitted(OptionChain chain, QuoteOutcome[] outcomes) {
        return IntStream.range(0, outcomes.length)
                .mapToObj(q -> new QuoteFit(
                        chain.contract(),
                        chain.expiry(),
                        chain.quotes().get(q),
                        outcomes[q],
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        Double.NaN));
    }

    private static @Nullable Expiry find(Level level, OptionChain chain) {
        return level.expiries().stream()
                .filter(one ->
                        one.contract().equals(chain.contract()) && one.expiry().equals(chain.expiry()))
                .findFirst()
                .orElse(null);
    }
}
