package io.volstream.model.pricing.montecarlo;

import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.LinearPayoff;
import io.volstream.model.pricing.futures.Underlying;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A weighted sum of futures' prices at times to come: the open part of a mean, or the difference of a spread. Options on
 * equal baskets of one surface share their paths.
 *
 * @param legs the futures that are read
 */
public record Basket(List<Leg> legs) {
    /**
     * One future of the sum.
     *
     * @param future the future
     * @param fixings the rising years at which it is read
     * @param weight that of each reading, negative for a future that is subtracted
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Leg(Underlying future, double[] fixings, double weight) {
        double horizon() {
            return fixings[fixings.length - 1];
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Leg that
                    && future.contract().equals(that.future.contract())
                    && Arrays.equals(fixings, that.fixings)
                    && weight == that.weight;
        }

        @Override
        public int hashCode() {
            return 31 * future.contract().hashCode() + Arrays.hashCode(fixings);
        }
    }

    /** Returns whether some leg offsets the others. */
    boolean isSpread() {
        return legs.stream().anyMatch(leg -> leg.weight < 0);
    }

    /** Returns how far the sum moves at most if every future that can still move doubles, with its shift. */
    double exposure() {
        double exposure = 0;
        for (Leg leg : legs) {
            for (double time : leg.fixings) {
                exposure += time > leg.future.volatility().elapsed() ? Math.abs(leg.weight) * leg.future.scale() : 0;
            }
        }
        return exposure;
    }

    /** Returns the expected sum. */
    double forward() {
        return legs.stream()
                .mapToDouble(leg -> leg.future.future() * leg.fixings.length * leg.weight)
                .sum();
    }

    /** Returns the payoff of so many times the sum less a strike. */
    public LinearPayoff swap(double strike, double units) {
        return new LinearPayoff(
                units == 0 ? 0 : units * (forward() - strike),
                legs.stream()
                        .map(leg -> Exposure.linear(leg.future, units * leg.weight * leg.fixings.length))
                        .toList());
    }
}
