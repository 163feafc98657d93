package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What became of one quote.
 *
 * @param source the quote's index in its chain
 * @param outcome its outcome
 */
public record Verdict(int source, QuoteOutcome outcome) {
    /** Returns one verdict on several quotes. */
    public static List<Verdict> onAll(IntStream sources, QuoteOutcome outcome) {
        return sources.mapToObj(source -> new Verdict(source, outcome)).toList();
    }
}
