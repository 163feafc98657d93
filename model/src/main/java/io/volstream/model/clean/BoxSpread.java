package io.volstream.model.clean;

import java.util.ArrayList;
import java.util.List;

/**
 * A forward bought at one strike and sold at a higher one. Whatever the future, it is worth the gap between them:
 * discounted, or up to the whole of it if American.
 *
 * @param gap the higher strike less the lower
 * @param price what its four options cost
 * @param noise the standard deviation of that
 */
record BoxSpread(double gap, double price, double noise) {
    /** Returns boxes about half as wide as the range of some pairs, which go by rising strike; none if they are too few to convince. */
    static List<BoxSpread> across(List<Parity.Pair> pairs) {
        List<BoxSpread> boxes = new ArrayList<>();
        int apart = Math.min(pairs.size() / 2, pairs.size() - Parity.CONVINCING);
        for (int i = apart; apart > 0 && i < pairs.size(); i++) {
            Parity.Pair low = pairs.get(i - apart);
            Parity.Pair high = pairs.get(i);
            double gap = high.call().strike() - low.call().strike();
            if (gap > 0) {
                boxes.add(new BoxSpread(
                        gap, low.forward() - high.forward(), Math.sqrt(low.variance() + high.variance())));
            }
        }
        return boxes;
    }
}
