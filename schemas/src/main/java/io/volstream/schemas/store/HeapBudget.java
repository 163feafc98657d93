package io.volstream.schemas.store;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of heap that a process may spend on its products. Thread-safe.
 *
 * <p>Whatever is on a {@link Shelf} can be read again from a store. So when room is needed, what was used longest ago is
 * simply dropped, whichever thread put it there.
 */
public final class HeapBudget {
    /** The rest is for Kafka's buffers, the web server and the collector's own room. */
    public static final double SHARE_OF_HEAP = 0.6;

    private final long limit;
    private final LongSupplier published;

    /** What was used longest ago comes first. */
    private final Set<Item<?>> items = new LinkedHashSet<>();

    private long shelved;
    private long reserved;

    /** Takes the bytes, and what tells how many of them the published families hold, which cannot be dropped. */
    public HeapBudget(long limit, LongSupplier published) {
        this.limit = limit;
        this.published = published;
    }

    /** Returns the budget that this process's heap allows. */
    public static HeapBudget ofHeap(LongSupplier published) {
        return new HeapBudget((long) (SHARE_OF_HEAP * Runtime.getRuntime().maxMemory()), published);
    }

    /** Returns the most bytes that can be reserved. */
    public long available() {
        return Math.max(0, limit - published.getAsLong());
    }

    /** Returns whether the published families take half of the budget, so that more would crowd out the fits. */
    public boolean isCrowded() {
        return published.getAsLong() > limit / 2;
    }

    /** Returns the bytes that are on shelves, reserved or published. */
    public synchronized long used() {
        return shelved + reserved + published.getAsLong();
    }

    /** Does some work with bytes reserved for it. It waits while other threads' work leaves too few. */
    public <T> T reserving(long bytes, Supplier<T> work) {
        reserve(bytes);
        try {
            return work.get();
        } finally {
            release(bytes);
        }
    }

    private synchronized void reserve(long bytes) {
        try {
            while (reserved > 0 && reserved + bytes > available()) {
                wait();
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        reserved += bytes;
        makeRoom(0);
    }

    private synchronized void release(long bytes) {
        reserved -= bytes;
        notifyAll();
    }

    private void makeRoom(int spared) {
        long room = available() - reserved;
        while (shelved > room && items.size() > spared) {
            Item<?> oldest = items.iterator().next();
            oldest.shelf.remove(oldest.product);
        }
    }

    /** Returns a new, empty shelf. */
    public <T> Shelf<T> shelf() {
        return new Shelf<>();
    }

    private static final class Item<T> {
        final Shelf<T> shelf;
        final String product;
        final T value;
        final long bytes;

        Item(Shelf<T> shelf, String product, T value, long bytes) {
            this.shelf = shelf;
            this.product = product;
            this.value = value;
            this.bytes = bytes;
        }
    }

    /** One owner's values by product, any of which may be gone at any time. */
    public final class Shelf<T> {
        private final Map<String, Item<T>> own = new HashMap<>();

        private Shelf() {}

        /** Returns a product's value, or null. That does not count as a use. */
        public @Nullable T find(String product) {
            synchronized (HeapBudget.this) {
                Item<T> item = own.get(product);
                return item == null ? null : item.value;
            }
        }

        /** Keeps a value that has just been used, at the cost of older ones. */
        public void put(String product, T value, long bytes) {
            synchronized (HeapBudget.this) {
                remove(product);
                Item<T> item = new Item<>(this, product, value, bytes);
                own.put(product, item);
                items.add(item);
                shelved += bytes;
                // A book that is being filled would otherwise be read again for each of its quotes.
                makeRoom(1);
            }
        }

        /** Takes a product's value off the shelf, and returns it or null. */
        public @Nullable T remove(String product) {
            synchronized (HeapBudget.this) {
                Item<T> item = own.remove(product);
                if (item == null) {
                    return null;
                }
                items.remove(item);
                shelved -= item.bytes;
                return item.value;
            }
        }

        /** Returns the products that are here now. */
        public List<String> products() {
            synchronized (HeapBudget.this) {
                return List.copyOf(own.keySet());
            }
        }

        /** Drops every value. */
        public void clear() {
            products().forEach(this::remove);
        }
    }
}
