package io.volstream.model.clean;

import io.volstream.model.futures.FutureBelief;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * What the cleaning of a price surface is told of the product's past.
 *
 * @param fresh by chain, the quotes to clean. The others have been read before, and only help to choose tick and shift
 * @param carried the chains whose smile is known from before, so that one vague price is worth keeping
 * @param beliefs by contract, what is known of the futures besides their last ticks
 * @param shift the last surface's shift
 * @param holdsShift whether too few quotes stand to show that a smaller shift would do
 * @param ticks the last surface's price steps
 */
public record CleaningContext(
        List<BitSet> fresh,
        BitSet carried,
        Map<String, FutureBelief> beliefs,
        double shift,
        boolean holdsShift,
        TickSizes ticks) {}
