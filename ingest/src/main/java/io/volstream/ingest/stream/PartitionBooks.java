package io.volstream.ingest.stream;

import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Control;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The books of one partition of the quotes topic, under the rules that the service and a replay share. */
final class PartitionBooks {
    /** The budget's lock is shared by all threads, so it hears of a book that is being filled only in steps of this many bytes. */
    private static final long GROWTH = 64 << 10;

    /** A book that has taken events which the store lacks, and the bytes that the budget knows it to take. */
    private record Unflushed(StoredBook book, long counted) {}

    private final Function<String, StoredBook> opener;
    private final int maxProducts;
    private final Set<String> products = new TreeSet<>();
    private final HeapBudget.Shelf<StoredBook> inMemory;
    private final Map<String, Unflushed> unflushed = new HashMap<>();

    /** Takes what opens a product's stored book, or makes a new one. */
    PartitionBooks(Function<String, StoredBook> opener, int maxProducts, HeapBudget heap) {
        this.inMemory = heap.shelf();
        this.opener = opener;
        this.maxProducts = maxProducts;
    }

    /** Takes the partition's next record, and returns its product's book if that has taken the event. */
    @Nullable
    StoredBook accept(LoggedEvent logged, BookListener listener) {
        if (!admit(logged, listener)) {
            return null;
        }
        String product = logged.event().product();
        StoredBook book = book(product);
        book.accept(logged.record, logged.events, listener);
        Unflushed known = unflushed.get(product);
        long bytes = book.heapBytes();
        if (known == null || bytes > known.counted() + GROWTH) {
            unflushed.put(product, new Unflushed(book, bytes));
            inMemory.put(product, book, bytes);
        }
        return book;
    }

    /** Stores all that the books have taken. The caller must, before the store commits. */
    void flush() {
        unflushed.values().forEach(one -> one.book().flush());
        unflushed.clear();
    }

    /** Does what a record's headers ask, and returns whether its event is for a book. */
    boolean admit(LoggedEvent logged, BookListener listener) {
        String product = logged.event().product();
        if (!unflushed.containsKey(product) && !products.contains(product)) {
            // A heartbeat that was on its way must not bring back a product that has been removed.
            if (logged.event() instanceof Heartbeat) {
                return false;
            }
            if (products.size() >= maxProducts) {
                String reason =
                        "its partition already has " + maxProducts + " products; remove some, or raise --max-products";
                logged.events.forEach(event -> listener.rejected(logged.offset(), event, reason));
                return false;
            }
        }
        StoredBook book = book(product);
        if (QuoteHeaders.isVoid(logged.headers, book.lastOffset(), book.interval())) {
            return false;
        }
        Control control = QuoteHeaders.findControl(logged.headers);
        if (control != null) {
            book.control(control, logged.event().time(), listener);
        }
        if (control == Control.REMOVE) {
            forget(product);
        }
        return control != Control.REMOVE;
    }

    /** Returns a product's book, which is opened or made if need be. */
    StoredBook book(String product) {
        Unflushed busy = unflushed.get(product);
        StoredBook book = busy == null ? inMemory.find(product) : busy.book();
        if (book == null) {
            // The budget may drop other books to make room for this one, and they must then be free to go.
            flush();
            book = opener.apply(product);
            products.add(product);
            inMemory.put(product, book, book.heapBytes());
        }
        return book;
    }

    /** Forgets a product, and leaves its store as it is. */
    void forget(String product) {
        products.remove(product);
        release(product);
    }

    /** Lets a book go from memory, until it is next needed. */
    void release(String product) {
        flush();
        inMemory.remove(product);
    }

    /** Lets every book go from memory, with all that was not flushed. */
    void releaseAll() {
        unflushed.clear();
        inMemory.clear();
    }

    /** Returns the products that have a book, by name. */
    Set<String> products() {
        return Collections.unmodifiableSet(products);
    }
}
