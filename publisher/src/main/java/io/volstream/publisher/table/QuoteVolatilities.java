package io.volstream.publisher.table;

import io.volstream.model.family.QuoteFit;
import io.volstream.model.kernel.black.ShiftedVolatility;
import io.volstream.schemas.topics.QuoteFits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Restates quotes' volatilities, which are those of the future plus its shift, as traders quote them. */
public final class QuoteVolatilities {
    /** Whose volatilities the lists hold, in their order. */
    public static final List<String> SIDES = List.of("bid", "ask", "market", "model");

    private static final ShiftedVolatility UNKNOWN = new ShiftedVolatility(Double.NaN, Double.NaN, Double.NaN);

    private final Map<List<Object>, ShiftedVolatility> expiries = new HashMap<>();

    /** Takes the terms of the expiries that the quotes were fitted on. */
    public QuoteVolatilities(List<QuoteFits.Terms> terms) {
        terms.forEach(one -> expiries.put(
                List.of(one.contract(), one.expiry()), new ShiftedVolatility(one.future(), one.shift(), one.tau())));
    }

    /** Returns Black's volatilities with no shift, each NaN where there is none. */
    public List<Double> black(QuoteFit fit) {
        ShiftedVolatility expiry = expiryOf(fit);
        return shifted(fit).map(vol -> expiry.black(fit.quote().strike(), vol)).toList();
    }

    /** Returns the normal volatilities, each NaN where there is none. */
    public List<Double> normal(QuoteFit fit) {
        ShiftedVolatility expiry = expiryOf(fit);
        return shifted(fit).map(vol -> expiry.normal(fit.quote().strike(), vol)).toList();
    }

    private ShiftedVolatility expiryOf(QuoteFit fit) {
        return expiries.getOrDefault(List.of(fit.contract(), fit.expiry()), UNKNOWN);
    }

    private static Stream<Double> shifted(QuoteFit fit) {
        return Stream.of(fit.bidVol(), fit.askVol(), fit.marketVol(), fit.modelVol());
    }
}
