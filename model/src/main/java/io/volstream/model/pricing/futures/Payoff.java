package io.volstream.model.pricing.futures;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instrument bound to the futures of a surface.
 *
 * <p>Work is counted in steps of 10 ns or so, not by a clock, so a refusal is repeatable.
 */
public interface Payoff {
    /** A discounted price, with its Monte Carlo standard error. */
    record Estimate(double value, double stdError) {}

    /**
     * A future whose volatility moves the price.
     *
     * @param horizon the years until it is last read
     * @param moneyness the log-moneyness at which the payoff comes into the money
     */
    record Leg(Underlying future, double horizon, double moneyness) {}

    /** Returns the futures whose volatility moves the price. */
    List<Leg> legs();

    /** Returns, without doing it, the work of the price, beside any that is shared with other payoffs. */
    double work();

    /** A payoff that needs no paths, and so is priced alone. */
    interface Deterministic extends Payoff {
        /** Returns the discounted price of one unit, and tells an account, if there is one, what so many are exposed to. */
        double price(double units, @Nullable Account account);
    }
}
