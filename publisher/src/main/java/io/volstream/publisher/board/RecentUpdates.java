package io.volstream.publisher.board;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Each product's last updates, within a bound on those of all products. Not thread-safe. */
public final class RecentUpdates {
    /** The most of one product. */
    static final int LONGEST = 900;

    /** The fewest of one product, which still tell its pace. */
    static final int SHORTEST = 10;

    /** The updates of all products together, which take about 13 MB. */
    private static final int ALL = 100_000;

    private final int longest;
    private final Map<String, Deque<Summary>> products = new HashMap<>();

    /** Keeps as many as a board does. */
    public RecentUpdates() {
        this(LONGEST);
    }

    RecentUpdates(int longest) {
        this.longest = longest;
    }

    /** Adds a product's next update, in the place of any with its sequence or a later one. */
    public void add(String product, Summary summary) {
        Deque<Summary> own = products.computeIfAbsent(product, unused -> new ArrayDeque<>());
        // A service that starts afresh counts from 1 again, and may go back in time.
        while (!own.isEmpty() && own.getLast().sequence() >= summary.sequence()) {
            own.removeLast();
        }
        own.addLast(summary);
        int share = Math.min(longest, Math.max(SHORTEST, ALL / products.size()));
        // A new product takes its share from the others.
        for (Deque<Summary> one : own.size() == 1 ? products.values() : List.of(own)) {
            while (one.size() > share) {
                one.removeFirst();
            }
        }
    }

    /** Returns a product's updates, the oldest first. */
    public List<Summary> of(String product) {
        return List.copyOf(products.getOrDefault(product, new ArrayDeque<>()));
    }

    /** Returns a product's updates from the newest back. */
    Iterator<Summary> backwards(String product) {
        return products.getOrDefault(product, new ArrayDeque<>()).descendingIterator();
    }

    /** Forgets a product. */
    public void remove(String product) {
        products.remove(product);
    }
}
