package io.volstream.ingest.stream;

import io.volstream.ingest.book.BookSettings;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Takes records of the quotes topic through books in memory, each partition in order, as the service does. */
public final class QuoteReader {
    /** In an image: the product's last record was out of range. */
    private static final String CUT_SHORT = "cut-short";

    private final AvroSerde<List<MarketEvent>> events;
    private final List<PartitionBooks> partitions = new ArrayList<>();
    private final Map<String, Entries> stores = new HashMap<>();
    private final Set<String> cutShort = new HashSet<>();
    private long unreadable;
    private long unmoved;

    /** Takes how many partitions the products are spread over, the limit of each, and what gives a product's settings. */
    public QuoteReader(SchemaRegistry registry, int count, int maxProducts, Function<String, BookSettings> settings) {
        events = AvroSerde.chains(registry);
        Function<String, StoredBook> opener = product -> StoredBook.open(
                product, settings.apply(product), stores.computeIfAbsent(product, Entries::inMemory), events);
        // The stores do not hear of a book that is closed here, so none may be dropped.
        HeapBudget unbounded = new HeapBudget(Long.MAX_VALUE, () -> 0);
        for (int partition = 0; partition < count; partition++) {
            partitions.add(new PartitionBooks(opener, maxProducts, unbounded));
        }
    }

    /** Returns a record's event, or nothing if it cannot be read or is not on its product's partition. */
    public Optional<LoggedEvent> read(ConsumerRecord<byte[], byte[]> record) {
        LoggedEvent logged;
        try {
            logged = new LoggedEvent(
                    events, record.offset(), LoggedEvent.appendedAt(record), record.headers(), record.value());
        } catch (UnreadableRecordException e) {
            unreadable++;
            return Optional.empty();
        }
        if (Topics.partitionOf(logged.event().product(), partitions.size()) != record.partition()) {
            unmoved++;
            return Optional.empty();
        }
        unmoved -= QuoteHeaders.isMoved(record.headers()) ? 1 : 0;
        return Optional.of(logged);
    }

    /** Gives an event to its product's book. */
    public void accept(LoggedEvent logged, BookListener listener) {
        closeBeforeControl(logged, listener);
        booksOf(logged.event().product()).accept(logged, listener);
    }

    /** Passes over an event that is out of range. A reset that comes with it still counts. */
    public void skip(LoggedEvent logged, BookListener listener) {
        String product = logged.event().product();
        if (closeBeforeControl(logged, listener)) {
            booksOf(product).admit(logged, listener);
        } else {
            cutShort.add(product);
        }
    }

    /** The events that closed a surface live may be out of range, and a reset must not take that surface with it. */
    private boolean closeBeforeControl(LoggedEvent logged, BookListener listener) {
        String product = logged.event().product();
        boolean control = QuoteHeaders.findControl(logged.headers) != null;
        if (cutShort.remove(product) && control) {
            finish(product, listener);
        }
        return control;
    }

    /** Makes a product's book ask for its settings again. */
    public void reopen(String product) {
        booksOf(product).release(product);
    }

    /** Closes a product's open surface, after its last record. */
    public void finish(String product, BookListener listener) {
        if (hasBook(product)) {
            booksOf(product).book(product).close(listener);
        }
    }

    /** Returns the entries of a product's book, from which {@link #restore} goes on; none if it has no book. */
    public Map<String, byte[]> image(String product) {
        Map<String, byte[]> image =
                hasBook(product) ? booksOf(product).book(product).image() : new TreeMap<>();
        if (cutShort.contains(product) && !image.isEmpty()) {
            image.put(CUT_SHORT, new byte[0]);
        }
        return image;
    }

    /** Puts the book of a savepoint in the place of a product's own. */
    public void restore(String product, Map<String, byte[]> image) {
        Entries entries = Entries.inMemory(product);
        image.forEach(entries::put);
        stores.put(product, entries);
        booksOf(product).forget(product);
        cutShort.remove(product);
        if (image.containsKey(CUT_SHORT)) {
            cutShort.add(product);
        }
        if (!image.isEmpty()) {
            booksOf(product).book(product);
        }
    }

    private boolean hasBook(String product) {
        return booksOf(product).products().contains(product);
    }

    private PartitionBooks booksOf(String product) {
        return partitions.get(Topics.partitionOf(product, partitions.size()));
    }

    /** Returns how many records could not be read. */
    public long unreadable() {
        return unreadable;
    }

    /** Returns how many events lie on another partition than their product's, and have not been copied there. */
    public long misplaced() {
        return Math.max(unmoved, 0);
    }
}
