package io.volstream.model.pricing;

import java.util.List;

/**
 * The values of some positions on one product.
 *
 * @param positions one for each position, in the order given
 */
public record BookValue(List<PositionValue> positions) {
    public BookValue {
        positions = List.copyOf(positions);
    }

    /** Returns the sum over the positions that have a price. It is partial unless {@link #failures} is empty. */
    public double total() {
        return positions.stream()
                .filter(PositionValue::priced)
                .mapToDouble(PositionValue::value)
                .sum();
    }

    /** Returns the positions that have no price. */
    public List<PositionValue> failures() {
        return positions.stream().filter(position -> !position.priced()).toList();
    }
}
