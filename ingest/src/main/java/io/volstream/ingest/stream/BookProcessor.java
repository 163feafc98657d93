package io.volstream.ingest.stream;

import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.store.Alarm;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.Topics;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Keeps the books of one partition of the quotes topic, and passes on the price surfaces that they cut. */
final class BookProcessor extends ContextualProcessor<byte[], byte[], String, Object> implements BookListener {
    private static final long SHORTEST_QUIET = 500;
    private static final long IN_MEMORY = Duration.ofMinutes(30).toMillis();

    /** After a long stop of everything, the feeds get this long to come back before their products leave. */
    private static final long GRACE = Duration.ofHours(1).toMillis();

    /** The entry with the settings that were last recorded for a product. */
    private static final String RECORDED = "recorded";

    /** The entry with a time on the wall clock by which the product was last heard. It is written once in {@link #GRACE}. */
    private static final String HEARD_BY = "heard-by";

    /** What comes of a product's silence, in this order. */
    private enum Step {
        HEARTBEAT,
        RELEASE,
        REMOVE,
        NOTHING
    }

    /** A product's silence on the wall clock. */
    private static final class Silence {
        long since;
        long heardBy;
        long quiet;
        Step next = Step.HEARTBEAT;
        boolean recorded;
    }

    private final IngestTopology wiring;
    private final String next;
    private final byte[] settings;
    private final Map<String, Silence> silences = new HashMap<>();
    private final Alarm alarm = new Alarm(
            (period, call) -> context().schedule(period, PunctuationType.WALL_CLOCK_TIME, call::accept)::cancel,
            this::wake);
    private @Nullable PartitionBooks loaded;
    private SavepointSchedule savepoints;
    private long startedAt;
    private String product = "";
    private byte @Nullable [] value;
    private boolean chain;

    BookProcessor(IngestTopology wiring, String next) {
        this.wiring = wiring;
        this.next = next;
        this.settings = wiring.settings().toBytes();
        this.savepoints = newSchedule();
    }

    private SavepointSchedule newSchedule() {
        return new SavepointSchedule(wiring.settings().log(), wiring.savepointEvery(), this::entriesOf);
    }

    @Override
    public void init(ProcessorContext<String, Object> context) {
        super.init(context);
        CommitHook.set(store(), () -> {
            if (loaded != null) {
                loaded.flush();
            }
        });
        startedAt = context.currentSystemTimeMs();
        alarm.setBy(startedAt, startedAt);
    }

    /** Streams closes a task when it moves or its transaction aborts; memory may then be ahead of the store. */
    @Override
    public void close() {
        alarm.cancel();
        silences.clear();
        savepoints = newSchedule();
        if (loaded != null) {
            loaded.releaseAll();
        }
        loaded = null;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        value = record.value();
        LoggedEvent logged;
        try {
            logged = new LoggedEvent(wiring.events(), place.offset(), record.timestamp(), record.headers(), value);
        } catch (UnreadableRecordException e) {
            product = record.key() == null ? "" : new String(record.key(), StandardCharsets.UTF_8);
            refuse(place.offset(), e.kind(), String.valueOf(e.getMessage()), value);
            return;
        }
        product = logged.event().product();
        chain = logged.events.size() > 1;
        PartitionBooks books = books();
        Silence silence = silences.get(product);
        if (silence == null && Topics.partitionOf(product, wiring.settings().partitions()) != place.partition()) {
            forward(IngestTopology.BOOK_QUOTES, record.value(), QuoteHeaders.moved(record.headers()));
            return;
        }
        StoredBook book = books.accept(logged, this);
        long now = context().currentSystemTimeMs();
        savepoints.after(product, book, place.offset(), now).ifPresent(saved -> pass(product, saved));
        if (book != null) {
            silence = silence == null ? watch(product, book) : silence;
            silence.since = now;
            if (now > silence.heardBy) {
                silence.heardBy = now + GRACE;
                entriesOf(product)
                        .put(
                                HEARD_BY,
                                ByteBuffer.allocate(Long.BYTES)
                                        .putLong(silence.heardBy)
                                        .array());
            }
            silence.next = Step.HEARTBEAT;
            alarm.setBy(dueAt(silence), now);
            if (!silence.recorded) {
                silence.recorded = true;
                recordSettings(place.offset());
            }
        }
    }

    /** Says from which offset the product is under this instance's settings, unless it was already. */
    private void recordSettings(long offset) {
        Entries entries = entriesOf(product);
        if (!Arrays.equals(entries.find(RECORDED), settings)) {
            entries.put(RECORDED, settings);
            context()
                    .forward(
                            new Record<>(
                                    SettingsRecord.PRODUCT + offset + "/" + product,
                                    settings,
                                    context().currentSystemTimeMs()),
                            IngestTopology.SETTINGS);
        }
    }

    @Override
    public void surface(PriceSurface surface) {
        savepoints.cut(surface);
        pass(product, surface);
    }

    @Override
    public void control(String name, Control control) {
        if (control == Control.REMOVE) {
            silences.remove(name);
            entriesOf(name).delete(RECORDED);
            entriesOf(name).delete(HEARD_BY);
        }
        savepoints.control(control);
        pass(name, control);
    }

    private void pass(String name, Object content) {
        context().forward(new Record<>(name, content, context().currentSystemTimeMs()), next);
    }

    @Override
    public void rejected(long offset, MarketEvent event, String reason) {
        boolean asItCame =
                !chain && offset == context().recordMetadata().orElseThrow().offset();
        refuse(
                offset,
                DeadLetter.REJECTED,
                reason,
                asItCame ? value : wiring.events().write(wiring.topics().quotes(), List.of(event)));
    }

    private void refuse(long offset, String kind, String reason, byte @Nullable [] bytes) {
        DeadLetter letter = new DeadLetter(
                wiring.topics().quotes(),
                context().taskId().partition(),
                offset,
                product,
                kind,
                reason,
                bytes == null ? null : ByteBuffer.wrap(bytes));
        wiring.post(context(), IngestTopology.BOOK_LETTERS, letter);
    }

    private void wake(long now) {
        PartitionBooks books = books();
        long due = Long.MAX_VALUE;
        for (Map.Entry<String, Silence> entry : silences.entrySet()) {
            product = entry.getKey();
            Silence silence = entry.getValue();
            while (dueAt(silence) <= now) {
                silence.next = take(silence.next, books);
            }
            due = Math.min(due, dueAt(silence));
        }
        alarm.setBy(due, now);
    }

    private long dueAt(Silence silence) {
        long idle = wiring.removeAfter().toMillis();
        return switch (silence.next) {
            case HEARTBEAT -> Math.max(silence.since, startedAt) + silence.quiet;
            case RELEASE -> silence.since + Math.min(IN_MEMORY, idle == 0 ? IN_MEMORY : idle);
            case REMOVE ->
                idle == 0 ? Long.MAX_VALUE : Math.max(silence.since + idle, startedAt + Math.min(idle, GRACE));
            case NOTHING -> Long.MAX_VALUE;
        };
    }

    /** Takes a step and returns the next. Whatever changes a product is written into the log, and done when it is read. */
    private Step take(Step step, PartitionBooks books) {
        return switch (step) {
            case HEARTBEAT -> {
                StoredBook book = books.book(product);
                book.findHeartbeat()
                        .ifPresent(beat -> log(beat, QuoteHeaders.after(book.lastOffset(), book.interval())));
                yield Step.RELEASE;
            }
            case RELEASE -> {
                books.release(product);
                yield Step.REMOVE;
            }
            case REMOVE -> {
                Headers unlessHeard =
                        QuoteHeaders.after(books.book(product).lastOffset(), Duration.ofMillis(Long.MAX_VALUE));
                log(new Heartbeat(product, Instant.EPOCH), QuoteHeaders.with(Control.REMOVE, unlessHeard));
                yield Step.NOTHING;
            }
            case NOTHING -> step;
        };
    }

    private void log(Heartbeat heartbeat, Headers headers) {
        forward(
                IngestTopology.BOOK_QUOTES,
                wiring.events().write(wiring.topics().quotes(), List.of(heartbeat)),
                headers);
    }

    /** Loads the stored books at first, since one may have been open when the last owner of this partition stopped. */
    private PartitionBooks books() {
        if (loaded != null) {
            return loaded;
        }
        PartitionBooks books = new PartitionBooks(
                name -> StoredBook.open(
                        name, wiring.settings().settings().forProduct(name).book(), entriesOf(name), wiring.events()),
                wiring.settings().maxProducts(),
                wiring.heap());
        byte[] prefix = Entries.prefixOf(StoredBook.SNAPSHOT);
        List<String> stored = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> snapshots = store().prefixScan(prefix, new ByteArraySerializer())) {
            snapshots.forEachRemaining(snapshot -> {
                byte[] key = snapshot.key.get();
                stored.add(new String(key, prefix.length, key.length - prefix.length, StandardCharsets.UTF_8));
            });
        }
        startedAt = context().currentSystemTimeMs();
        loaded = books;
        for (String name : stored) {
            StoredBook book = books.book(name);
            watch(name, book);
            savepoints.opened(name, book, startedAt).ifPresent(saved -> pass(name, saved));
        }
        return books;
    }

    private Silence watch(String name, StoredBook book) {
        Silence silence = new Silence();
        byte[] heardBy = entriesOf(name).find(HEARD_BY);
        silence.heardBy = heardBy == null ? 0 : ByteBuffer.wrap(heardBy).getLong();
        silence.since = heardBy == null ? startedAt : Math.min(silence.heardBy, startedAt);
        silence.quiet = Math.max(book.interval().toMillis(), SHORTEST_QUIET);
        silences.put(name, silence);
        return silence;
    }

    private Entries entriesOf(String name) {
        KeyValueStore<Bytes, byte[]> store = store();
        return new Entries(name, store::get, store::put);
    }

    private KeyValueStore<Bytes, byte[]> store() {
        return context().getStateStore(IngestTopology.STORE);
    }

    private void forward(String child, Object content, Headers headers) {
        context().forward(new Record<>(product, content, context().currentSystemTimeMs(), headers), child);
    }
}
