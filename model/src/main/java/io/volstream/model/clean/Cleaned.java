package io.volstream.model.clean;

import java.util.List;
import java.util.Set;

/**
 * A price surface after cleaning, with an account of every new quote.
 *
 * @param surface the usable prices
 * @param outcomes what became of each quote
 * @param overruled the contracts whose observed future the options show to be a bad tick
 * @param byParity the contracts whose future three or more pairs of a call and a put have pinned down
 * @param ticks the price steps
 */
public record Cleaned(
        CleanSurface surface, Outcomes outcomes, List<String> overruled, Set<String> byParity, TickSizes ticks) {}
