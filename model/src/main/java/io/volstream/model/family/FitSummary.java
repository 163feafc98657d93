package io.volstream.model.family;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * How closely one price surface was fitted. All numbers are finite, and 0 where nothing was fitted.
 *
 * @param rmsBp the root mean square volatility error of the standing quotes that were used, of 2 delta and 5 ticks or more, in basis points
 * @param inside the share of those quotes that are repriced within their spread, or within a tick of a single price
 * @param iterations the solver's iterations on the current level
 * @param quotes how many quotes had each outcome, in the outcomes' order; outcomes that none had are absent
 */
public record FitSummary(double rmsBp, double inside, int iterations, Map<QuoteOutcome, Integer> quotes) {
    public FitSummary {
        Map<QuoteOutcome, Integer> ordered = new EnumMap<>(QuoteOutcome.class);
        ordered.putAll(quotes);
        quotes = Collections.unmodifiableMap(ordered);
    }

    /** Returns how many quotes had an outcome. */
    public int count(QuoteOutcome outcome) {
        return quotes.getOrDefault(outcome, 0);
    }

    /** Returns how many quotes were rejected, for any reason. */
    public int rejected() {
        return quotes.entrySet().stream()
                .filter(entry -> entry.getKey().rejected())
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    /** Returns a summary. */
    public static FitSummary of(double rmsBp, double inside, int iterations, Map<QuoteOutcome, Integer> quotes) {
        return new FitSummary(rmsBp, inside, iterations, quotes);
    }
}
