package io.volstream.model.fit.paper;

import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainDupire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** Simulated European quotes under a known local volatility. */
final class Quotes {
    static final Instant NOW = Instant.parse("2024-01-02T00:00:00Z");

    private static final double[] TAUS = {0.15, 0.3, 0.5};
    private static final List<PlainDupire> SOLVED = Arrays.stream(TAUS)
            .mapToObj(tau -> PlainDupire.solve((t, y) -> 0.3 - 0.08 * Math.tanh(4 * y), tau))
            .toList();

    private Quotes() {}

    /** Returns options of one type on futures that all stand at {@code future} and are quoted at {@code observed}. */
    static PriceSurface of(OptionType type, Instant asOf, double future, double observed) {
        List<OptionChain> chains = new ArrayList<>();
        for (int e = 0; e < TAUS.length; e++) {
            List<OptionQuote> quotes = new ArrayList<>();
            for (int j = -8; j <= 8; j++) {
                double strike = future * Math.exp(0.061 * j);
                quotes.add(OptionQuote.ofPrice(
                        type, ExerciseStyle.EUROPEAN, strike, SOLVED.get(e).price(type, future, strike)));
            }
            chains.add(new OptionChain("F" + e, YearFraction.after(NOW, TAUS[e]), observed, 0, quotes));
        }
        return PriceSurface.of("SIMULATED", asOf, chains);
    }

    static CleanSurface clean(PriceSurface surface) {
        return new SurfaceCleaner(0, OptionalDouble.of(0), AmericanConversion::standard)
                .clean(surface)
                .surface();
    }
}
