package io.volstream.risk;

import io.volstream.model.pricing.Position;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Positions on any number of products and in any number of books.
 *
 * @param positions by product
 * @param unread a line for each trade that belongs here but could not be read; with any, every number is partial
 */
public record Portfolio(Map<String, List<Position>> positions, List<String> unread) {
    public Portfolio {
        Map<String, List<Position>> copy = new TreeMap<>();
        positions.forEach((product, own) -> copy.put(product, List.copyOf(own)));
        positions = Collections.unmodifiableMap(copy);
        unread = List.copyOf(unread);
    }

    /** Returns some positions on one product. */
    public static Portfolio of(String product, List<Position> positions) {
        return of(Map.of(product, positions));
    }

    /** Returns some positions, given by product. */
    public static Portfolio of(Map<String, List<Position>> positions) {
        return new Portfolio(positions, List.of());
    }
}
