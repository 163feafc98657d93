package io.volstream.model.pricing;

/**
 * A position's price, or why it has none.
 *
 * @param position the position
 * @param price the discounted price of one unit, in the units of the strike; NaN if there is a problem
 * @param stdError the price's Monte Carlo standard error; 0 where nothing was simulated
 * @param problem why it cannot be priced, such as that it has expired; empty if it was priced
 */
public record PositionValue(Position position, double price, double stdError, String problem) {
    /** Returns whether it has a price. */
    public boolean priced() {
        return problem.isEmpty();
    }

    /** Returns the price times the units held. */
    public double value() {
        return position.units() * price;
    }
}
