package io.volstream.ingest.stream;

import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.StoredFormat;
import io.volstream.schemas.topics.Control;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A book in memory that is also in a store, as a snapshot and a journal of the events since.
 *
 * <p>Events gather in a page in memory, which {@link #flush} stores once and for all. A new snapshot is taken when the journal
 * has grown to its size.
 */
final class StoredBook {
    /** The entry that every stored product has. */
    static final String SNAPSHOT = "snapshot";

    private static final Logger LOG = LoggerFactory.getLogger(StoredBook.class);
    private static final int VERSION = 3;
    private static final StoredFormat FORMAT = new StoredFormat("journal", VERSION);
    private static final String CHECKPOINT = "checkpoint";

    /** A page is stored at this size without waiting to be flushed. A journal may grow to it, however small its snapshot. */
    private static final int PAGE = 64 << 10;

    /** Bounds the entries that a snapshot deletes at once, where a slow feed gives a page for each event. */
    private static final int MOST_PAGES = 256;

    private static final byte[] EMPTY = {};

    /** For the journal's events, whose surfaces and rejections went out when they first came. */
    private static final BookListener ALREADY_REPORTED = surface -> {};

    private final Entries entries;
    private Book book;
    private ClockRecovery recovery = new ClockRecovery();
    private @Nullable JournalRecord waiting;
    private long lastOffset = -1;

    private boolean fromFile;

    private int snapshotSize;

    /** The length of each of the journal's pages. */
    private final List<Integer> pages = new ArrayList<>();

    private @Nullable JournalPage page;

    private StoredBook(Entries entries, Book book) {
        this.entries = entries;
        this.book = book;
    }

    /** Returns a product's book as it was stored, or a new one. From here on it goes by the given settings. */
    static StoredBook open(
            String product, BookSettings settings, Entries entries, AvroSerde<List<MarketEvent>> events) {
        StoredBook stored = new StoredBook(entries, Book.of(product, settings));
        byte[] snapshot = entries.find(SNAPSHOT);
        int version = 0;
        if (snapshot != null) {
            stored.snapshotSize = snapshot.length;
            version = FORMAT.read(product, snapshot, (in, found) -> {
                stored.load(ByteBuffer.wrap(in.readAllBytes()), found, events);
                return found;
            });
        }
        if (version < VERSION || !stored.book.settings().equals(settings)) {
            stored.book = stored.book.withSettings(settings);
            stored.takeSnapshot();
        }
        return stored;
    }

    private void load(ByteBuffer in, int version, AvroSerde<List<MarketEvent>> events) {
        long offset = in.getLong();
        boolean file = in.get() != 0;

        recovery = version < 2 ? recovery : ClockRecovery.read(in);
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        book = Book.restore(book.product(), bytes);
        replayWhole(in, version, events);
        lastOffset = offset;

        fromFile = file;
        for (byte[] next = entries.find(nameOf(0)); next != null; next = entries.find(nameOf(pages.size()))) {
            pages.add(next.length);
            if (version < 3) {
                replayWhole(ByteBuffer.wrap(next), version, events);
            } else {
                JournalPage.read(book.product(), next, events, record -> replay(record, events));
            }
        }
    }

    /** Replays records that were stored as they came: the one that waits, and the pages from before version 3. */
    private void replayWhole(ByteBuffer records, int version, AvroSerde<List<MarketEvent>> events) {
        while (records.hasRemaining()) {
            replay(JournalRecord.read(records, version).resolved(events), events);
        }
    }

    private void replay(JournalRecord record, AvroSerde<List<MarketEvent>> events) {
        try {
            List<MarketEvent> held = events.read(record.value());
            // This only counts: had the clock given way, a snapshot would have been taken.
            overrulesClock(record, held.get(0));
            held.forEach(event -> apply(record, event, ALREADY_REPORTED));
        } catch (UnreadableRecordException e) {
            LOG.warn(
                    "The book of {} goes on without offset {}, whose schema the registry has lost",
                    book.product(),
                    record.offset());
        }
    }

    /** Takes the product's next record and the events in it, which share a time. */
    void accept(JournalRecord record, List<MarketEvent> events, BookListener listener) {
        MarketEvent event = events.get(0);
        if (overrulesClock(record, event)) {
            LOG.warn(
                    "The feed of {} goes on at {}, so its clock of {} was wrong, and it starts again",
                    book.product(),
                    event.time(),
                    book.findClock().orElseThrow());
            startAgain(book.withRatesAlone(), Control.RESET, listener);
        }
        for (int i = 0; i < events.size(); i++) {
            apply(record, events.get(i), listener);
        }
        page = page == null ? new JournalPage() : page;
        page.add(record, events);
        if (page.size() >= PAGE) {
            flush();
        }
    }

    /** Stores the events that it has taken since the last call. */
    void flush() {
        if (page == null) {
            return;
        }
        long journalSize = page.size();
        for (int length : pages) {
            journalSize += length;
        }
        if (journalSize >= Math.max(PAGE, snapshotSize) || pages.size() >= MOST_PAGES) {
            takeSnapshot();
        } else {
            entries.put(nameOf(pages.size()), page.toBytes());
            pages.add(page.size());
            page = null;
        }
    }

    private boolean overrulesClock(JournalRecord record, MarketEvent event) {
        long clock = clock();
        long time = event.time().toEpochMilli();
        long tolerated = book.settings().lateness().toMillis();
        if (clock == Long.MIN_VALUE
                || time >= clock - tolerated
                || event instanceof RateTick
                || event instanceof Decision
                || event instanceof Heartbeat) {
            return false;
        }
        return recovery.givesWayTo(time, record.appendedAt(), clock);
    }

    /** Does what a record asks before its event, which is of a given time. */
    void control(Control control, Instant time, BookListener listener) {
        switch (control) {
            case CHECKPOINT -> {
                // A file that is sent again, or too late, must not make the wrong one part of the copy.
                if (time.toEpochMilli() > clock()) {
                    entries.delete(CHECKPOINT);
                    entries.put(CHECKPOINT, book.toBytes());
                    listener.control(book.product(), control);
                }
            }
            case REPLACE -> {
                byte[] bytes = entries.find(CHECKPOINT);
                Book before = bytes == null ? null : Book.restore(book.product(), bytes);
                if (before != null && before.findClock().map(time::isAfter).orElse(true)) {
                    startAgain(before.withSettings(book.settings()), Control.REPLACE, listener);
                } else {
                    startAgain(book.withRatesAlone(), Control.RESET, listener);
                }
            }
            case RESET -> startAgain(Book.of(book.product(), book.settings()), control, listener);
            case REMOVE -> {
                deleteJournal();
                entries.delete(CHECKPOINT);
                entries.delete(SNAPSHOT);
                listener.control(book.product(), control);
            }
        }
    }

    private void startAgain(Book from, Control control, BookListener listener) {
        if (control == Control.RESET) {
            entries.delete(CHECKPOINT);
        }
        book = from;
        waiting = null;
        recovery = new ClockRecovery();
        takeSnapshot();
        listener.control(book.product(), control);
    }

    @SuppressWarnings("ReferenceEquality") // Two records can hold equal events.
    private void apply(JournalRecord record, MarketEvent event, BookListener listener) {
        JournalRecord earlier = waiting;
        long before = clock();
        book.accept(event, new Book.Listener() {
            @Override
            public void surface(PriceSurface surface) {
                listener.surface(surface);
            }

            @Override
            public void rejected(MarketEvent rejected, String reason) {
                JournalRecord cause = rejected == event || earlier == null ? record : earlier;
                listener.rejected(cause.offset(), rejected, reason);
            }
        });
        long after = clock();
        if (after > before) {
            recovery.moved(before, after, record.appendedAt());
        }
        MarketEvent next = book.findWaiting().orElse(null);
        waiting = next == null ? null : next == event ? record : earlier;
        lastOffset = record.offset();

        fromFile = record.fromFile();
    }

    /** Returns the product's clock in milliseconds since 1970, or {@link Long#MIN_VALUE}. */
    long clock() {
        return book.clockMillis();
    }

    /** Returns where the clock would stand if the event that waits were borne out. */
    long reach() {
        return Math.max(
                clock(),
                book.findWaiting().map(event -> event.time().toEpochMilli()).orElse(Long.MIN_VALUE));
    }

    /** Returns entries from which {@link #open} gives this book as it is now. */
    Map<String, byte[]> image() {
        Map<String, byte[]> image = entries.findAll(List.of(CHECKPOINT));
        image.put(SNAPSHOT, snapshot());
        return image;
    }

    private byte[] snapshot() {
        byte[] bytes = book.toBytes();
        return FORMAT.write(out -> {
            out.writeLong(lastOffset);
            out.writeBoolean(fromFile);

            recovery.write(out);
            out.writeInt(bytes.length);
            out.write(bytes);
            out.write(waiting == null ? EMPTY : waiting.toBytes());
        });
    }

    private void takeSnapshot() {
        byte[] snapshot = snapshot();
        if (snapshot.length / Entries.PART < snapshotSize / Entries.PART) {
            entries.delete(SNAPSHOT);
        }
        entries.put(SNAPSHOT, snapshot);
        snapshotSize = snapshot.length;
        deleteJournal();
    }

    private void deleteJournal() {
        page = null;
        for (int i = pages.size() - 1; i >= 0; i--) {
            entries.delete(nameOf(i), pages.remove(i));
        }
    }

    /** Closes the open surface at the end of a replay. The store does not hear of it. */
    void close(BookListener listener) {
        flush();
        book.close(new Book.Listener() {
            @Override
            public void surface(PriceSurface surface) {
                listener.surface(surface);
            }

            @Override
            public void rejected(MarketEvent event, String reason) {
                listener.rejected(lastOffset, event, reason);
            }
        });
    }

    /** Returns the offset of the product's last record, or -1. */
    long lastOffset() {
        return lastOffset;
    }

    /** Returns the heartbeat that would close the open surface, unless the sender of a file is going to. */
    Optional<Heartbeat> findHeartbeat() {
        return fromFile ? Optional.empty() : book.findHeartbeat();
    }

    private static String nameOf(int page) {
        return "page" + page;
    }

    /** Returns about how many bytes of heap it takes, with the open page. */
    long heapBytes() {
        return book.heapBytes() + (page == null ? 0 : page.size());
    }

    Duration interval() {
        return book.settings().interval();
    }
}
