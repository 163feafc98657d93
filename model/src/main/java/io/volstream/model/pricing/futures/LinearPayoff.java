package io.volstream.model.pricing.futures;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A payoff that no volatility moves: a future, a swap, or an option that is decided already.
 *
 * @param value its discounted price
 * @param deltas its derivative by each future
 */
public record LinearPayoff(double value, List<Exposure> deltas) implements Payoff.Deterministic {
    @Override
    public List<Leg> legs() {
        return List.of();
    }

    @Override
    public double work() {
        return 1000;
    }

    @Override
    public double price(double units, @Nullable Account account) {
        if (account != null) {
            deltas.forEach(exposure -> account.add(units, exposure));
        }
        return value;
    }
}
