package io.volstream.ingest.stream;

import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Control;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The books of one partition of the quotes topic, under the rules that the service and a replay share. */
final class PartitionBooks {
    private final Function<String, StoredBook> opener;
    private final int maxProducts;
    private final Set<String> products = new TreeSet<>();
    private final HeapBudget.Shelf<StoredBook> inMemory;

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
        StoredBook book = book(logged.event().product());
        book.accept(logged.record, logged.events, listener);
        inMemory.put(logged.event().product(), book, book.heapBytes());
        return book;
    }

    /** Does what a record's headers ask, and returns whether its event is for a book. */
    boolean admit(LoggedEvent logged, BookListener listener) {
        String product = logged.event().product();
        if (!products.contains(product)) {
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
        StoredBook book = inMemory.find(product);
        if (book == null) {
            book = opener.apply(product);
            products.add(product);
            inMemory.put(product, book, book.heapBytes());
        }
        return book;
    }

    /** Forgets a product, and leaves its store as it is. */
    void forget(String product) {
        products.remove(product);
        inMemory.remove(product);
    }

    /** Lets a book go from memory, until it is next needed. */
    void release(String product) {
        inMemory.remove(product);
    }

    /** Lets every book go from memory. */
    void releaseAll() {
        inMemory.clear();
    }

    /** Returns the products that have a book, by name. */
    Set<String> products() {
        return Collections.unmodifiableSet(products);
    }
}
