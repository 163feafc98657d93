package io.volstream.ingest.stream;

import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.StoredFormat;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.HistoryEntry.Span;
import io.volstream.schemas.topics.SavedBook;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Says after which records of one partition a product is saved, and what a replay may then assume of its surfaces' times.
 *
 * <p>Event time is divided into periods counted from 1970. A product is saved as its clock enters another, and whenever
 * it is set back, so the clock never falls between two savepoints. If the first event of a new period waits to be borne
 * out, the product is saved already then: the next record may cut that period's first surface.
 */
final class SavepointSchedule {
    private static final String NAME = "saved";
    private static final StoredFormat FORMAT = new StoredFormat("last savepoint", 1);
    private static final long NONE = HistoryEntry.NO_TIME;

    /**
     * A product's last savepoint.
     *
     * @param log the id of the quotes topic then
     * @param every the length of a period then
     * @param clock the product's clock then
     * @param reach the time of the event that waited to enter a later period, or else the clock
     */
    private record Last(String log, long every, long clock, long reach) {}

    private static final class Product {
        @Nullable
        Last last;

        long clock = NONE;
    }

    private final String log;
    private final long every;
    private final Function<String, Entries> entries;
    private final Map<String, Product> products = new HashMap<>();

    // What the record in hand has done.
    private long earliest = Long.MAX_VALUE;
    private long latest = NONE;
    private boolean setBack;

    SavepointSchedule(String log, Duration every, Function<String, Entries> entries) {
        this.log = log;
        this.every = every.toMillis();
        this.entries = entries;
    }

    /** Takes a book from the store, and returns its first savepoint if an earlier release left it with none. */
    Optional<SavedBook> opened(String name, StoredBook book, long now) {
        Product product = new Product();
        products.put(name, product);
        product.clock = book.clock();
        byte[] stored = entries.apply(name).find(NAME);
        if (stored == null) {
            return Optional.of(save(name, product, book, book.lastOffset(), now));
        }
        product.last = FORMAT.read(
                name, stored, (in, version) -> new Last(in.readUTF(), in.readLong(), in.readLong(), in.readLong()));
        return Optional.empty();
    }

    /** Hears of a surface that the record in hand has closed. */
    void cut(PriceSurface surface) {
        earliest = Math.min(earliest, surface.asOf().toEpochMilli());
        latest = Math.max(latest, surface.asOf().toEpochMilli());
    }

    /** Hears of what the record in hand has done to its product. */
    void control(Control control) {
        setBack |= control != Control.CHECKPOINT;
    }

    /** Returns the savepoint that is due after a record, given its product's book unless the record went to none. */
    Optional<SavedBook> after(String name, @Nullable StoredBook book, long offset, long now) {
        if (book == null && !setBack) {
            return Optional.empty();
        }
        Product product = products.computeIfAbsent(name, unused -> new Product());
        Optional<SavedBook> saved = book == null || setBack || isDue(product.last, book)
                ? Optional.of(save(name, product, book, offset, now))
                : Optional.empty();
        product.clock = book == null ? NONE : book.clock();
        earliest = Long.MAX_VALUE;
        latest = NONE;
        setBack = false;
        return saved;
    }

    private boolean isDue(@Nullable Last last, StoredBook book) {
        if (last == null || last.every() != every || !last.log().equals(log)) {
            return true;
        }
        long period = periodOf(book.clock());
        // While a waiting event has not been borne out no other counts, so misdated ones cost one savepoint a period.
        return period == periodOf(last.reach()) ? periodOf(book.reach()) > period : period != periodOf(last.clock());
    }

    private SavedBook save(String name, Product product, @Nullable StoredBook book, long offset, long now) {
        Span before = new Span(
                Math.min(product.last == null ? NONE : product.last.clock(), earliest),
                Math.max(product.clock, latest));
        if (book == null) {
            products.remove(name);
            entries.apply(name).delete(NAME);
            return new SavedBook(new HistoryEntry.Saved(now, log, offset, before, new Span(NONE, NONE)), Map.of());
        }
        Last last = new Last(log, every, book.clock(), book.reach());
        product.last = last;
        entries.apply(name).put(NAME, FORMAT.write(out -> {
            out.writeUTF(last.log());
            out.writeLong(last.every());
            out.writeLong(last.clock());
            out.writeLong(last.reach());
        }));
        Span after = new Span(last.clock(), last.reach() == NONE ? NONE : (periodOf(last.reach()) + 1) * every - 1);
        return new SavedBook(new HistoryEntry.Saved(now, log, offset, before, after), book.image());
    }

    private long periodOf(long time) {
        return Math.floorDiv(time, every);
    }
}
