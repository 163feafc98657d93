package io.volstream.model.clean;

import java.util.List;
import java.util.Optional;

/**
 * A price surface after cleaning, with an account of every new quote.
 *
 * @param surface the usable prices
 * @param outcomes what became of each quote
 * @param overruled the contracts whose observed future the options show to be a bad tick
 * @param ticks the price steps
 * @param rateRemark a sentence, if the prices belie the stated rate
 */
public record Cleaned(
        CleanSurface surface,
        Outcomes outcomes,
        List<String> overruled,
        TickSizes ticks,
        Optional<String> rateRemark) {}
