package io.volstream.model.clean;

import java.util.List;

/**
 * A price surface after cleaning, with an account of every new quote.
 *
 * @param surface the usable prices
 * @param outcomes what became of each quote
 * @param overruled the contracts whose observed future the options show to be a bad tick
 * @param ticks the price steps
 */
public record Cleaned(CleanSurface surface, Outcomes outcomes, List<String> overruled, TickSizes ticks) {}
