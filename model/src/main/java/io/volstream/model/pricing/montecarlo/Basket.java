package io.volstream.model.pricing.montecarlo;

import io.volstream.model.pricing.futures.Underlying;
import java.util.Arrays;
import java.util.List;

/**
 * A weighted sum of futures' prices at several times: an Asian's mean, or the difference of a spread.
 *
 * @param legs the futures that are still to be read
 * @param known what the prices that are fixed already add to the sum
 */
public record Basket(List<Leg> legs, double known) {
    /**
     * One future of the sum.
     *
     * @param underlying the future as published
     * @param fixings the rising times at which it is read
     * @param weight that of each reading, negative for a future that is subtracted
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Leg(Underlying underlying, double[] fixings, double weight) {
        double horizon() {
            return fixings[fixings.length - 1];
        }
    }

    List<Underlying> underlyings() {
        return legs.stream().map(Leg::underlying).toList();
    }

    /** Returns whether some leg offsets the others. */
    boolean isSpread() {
        return legs.stream().anyMatch(leg -> leg.weight < 0);
    }

    /** Returns how far the sum moves at most if every future that is still to be read doubles, with its shift. */
    double exposure() {
        return legs.stream()
                .mapToDouble(leg -> Math.abs(leg.weight)
                        * leg.underlying.scale()
                        * Arrays.stream(leg.fixings).filter(time -> time > 0).count())
                .sum();
    }

    /** Returns the expected sum, given a stand-in for each leg. */
    double forward(List<Underlying> scenario) {
        double forward = known;
        for (int i = 0; i < legs.size(); i++) {
            forward += scenario.get(i).future() * legs.get(i).fixings.length * legs.get(i).weight;
        }
        return forward;
    }
}
