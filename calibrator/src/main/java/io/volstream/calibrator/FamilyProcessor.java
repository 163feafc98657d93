package io.volstream.calibrator;

import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.Alarm;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import io.volstream.schemas.topics.SavedBook;
import io.volstream.schemas.topics.SkippedFit;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Updates the family of each product in one partition, and publishes it. */
final class FamilyProcessor extends ContextualProcessor<String, Object, String, byte[]> {
    private static final long IDLE = Duration.ofMinutes(30).toMillis();
    private static final long SHORTEST_QUOTES_PERIOD = 1000;

    /** Lets a family's own commit go first. */
    private static final long QUOTES_DELAY = 200;

    /** Pricing every quote costs about a cold fit, so it gets one part in this many of a core's time. */
    private static final int QUOTES_SHARE = 50;

    /** How long to wait before asking again whether quotes are priced, or can be. */
    private static final long QUOTES_POLL = 100;

    /** A product in memory. */
    private static final class Held {
        final StoredCalibration calibration;
        final Calibrator calibrator;
        final FamilyIndexer indexer;
        final LastFamily last;
        long fittedAt;
        long quotesDueAt;
        long quotesCost;

        @Nullable
        Supplier<QuoteFits> unpublishedQuotes;

        @Nullable
        CompletableFuture<QuotePricer.Priced> pricing;

        Held(StoredCalibration calibration, Calibrator calibrator, FamilyIndexer indexer, LastFamily last) {
            this.last = last;
            this.calibrator = calibrator;
            this.indexer = indexer;
            this.calibration = calibration;
        }

        /** Stores the state and the last family themselves, so that nothing has to be fitted again to have them. */
        void settle() {
            calibration.settle();
            last.settle();
        }

        long heapBytes() {
            return calibration.heapBytes() + last.heapBytes();
        }
    }

    private final CalibratorTopology wiring;
    private final FamilyWriter writer;
    private final AtomicInteger productsInProcess;
    private final BreakdownLog breakdowns;
    private final QuotePricer pricer;
    private final HeapBudget.Shelf<Held> products;
    private final Alarm alarm = new Alarm(
            (period, call) -> context().schedule(period, PunctuationType.WALL_CLOCK_TIME, call::accept)::cancel,
            this::wake);

    /** This partition's part of {@link #productsInProcess}. */
    private int counted;

    FamilyProcessor(
            CalibratorTopology wiring, AtomicInteger productsInProcess, BreakdownLog breakdowns, QuotePricer pricer) {
        this.pricer = pricer;
        this.breakdowns = breakdowns;
        this.wiring = wiring;
        this.productsInProcess = productsInProcess;
        writer = new FamilyWriter(wiring, this::forward);
        products = wiring.heap().shelf();
    }

    /** Streams closes a task when it moves or its transaction aborts; memory may then be ahead of the store. */
    @Override
    public void close() {
        products.clear();
        count(0);
        alarm.cancel();
    }

    @Override
    public void process(Record<String, Object> record) {
        String product = record.key();
        if (record.value() instanceof Control control) {
            workOn(
                    product,
                    products.find(product),
                    findStateBytes(product).orElse(0),
                    held -> control(product, held, control));
            return;
        }
        if (record.value() instanceof SavedBook saved) {
            save(product, saved);
            return;
        }
        PriceSurface surface = (PriceSurface) record.value();
        RecordMetadata place = context().recordMetadata().orElseThrow();
        if (wiring.backlog().supersedes(surface, place.partition(), place.offset())) {
            skip(surface, SkippedFit.Cause.LAG);
            wiring.listener().skipped(surface);
            return;
        }
        OptionalLong stored = findStateBytes(product);
        long state = Math.max(stored.orElse(0), HeapNeeds.ofState(surface, 0, 0));
        String shortage = findShortage(HeapNeeds.ofUpdate(state), stored.isEmpty());
        if (shortage == null) {
            workOn(product, products.find(product), state, held -> fit(surface, held));
        } else {
            skip(surface, SkippedFit.Cause.MEMORY);
            refuse(product, DeadLetter.NO_MEMORY, "no family at " + surface.asOf() + ": " + shortage);
        }
    }

    /** A product that is not in memory is copied as it is stored, since the heap may have no room to load it. */
    private void save(String product, SavedBook saved) {
        Held held = products.find(product);
        wiring.heap().reserving(HeapNeeds.ofUpdate(findStateBytes(product).orElse(0)), () -> {
            if (held != null) {
                held.settle();
            }
            Savepoint savepoint = new Savepoint(saved.book(), StoredCalibration.image(product, entriesOf(product)));
            writer.keep(product, saved.entry(), savepoint);
            return saved;
        });
    }

    /** Returns about the bytes of a product's state, or nothing if it has had no family. */
    private OptionalLong findStateBytes(String product) {
        Held held = products.find(product);
        return held != null && held.calibration.stateBytes() > 0
                ? OptionalLong.of(held.calibration.stateBytes())
                : StoredCalibration.findHeapBytes(product, entriesOf(product));
    }

    private @Nullable String findShortage(long bytes, boolean newProduct) {
        HeapBudget heap = wiring.heap();
        if (newProduct && heap.isCrowded()) {
            return "the heap has no room for another product's families; remove some products, or raise -Xmx";
        }
        long available = heap.available();
        return bytes <= available
                ? null
                : "its fit needs " + (bytes >> 20) + " MiB of heap, and " + (available >> 20)
                        + " can be had; raise -Xmx, or lower its --max-expiry and reset it";
    }

    /** A replay reads this record, and so leaves out the same fit whatever its own speed and heap. */
    private void skip(PriceSurface surface, SkippedFit.Cause cause) {
        long offset = context().recordMetadata().orElseThrow().offset();
        forward(
                CalibratorTopology.SKIPPED,
                surface.product(),
                new SkippedFit(wiring.log(), offset, surface.asOf(), cause).toBytes());
    }

    /** Works on a product in room that is reserved for an update of its state. It is loaded if it is not in memory. */
    private void workOn(String product, @Nullable Held inMemory, long stateBytes, Consumer<Held> work) {
        products.remove(product);
        Held held = wiring.heap().reserving(HeapNeeds.ofUpdate(stateBytes), () -> {
            Held loaded = inMemory == null ? load(product) : inMemory;
            work.accept(loaded);
            return loaded;
        });
        if (held.calibration.isSettled()) {
            held.last.settle();
        }
        products.put(product, held, held.heapBytes());
    }

    private void touch(Held held) {
        held.fittedAt = context().currentSystemTimeMs();
        alarm.setBy(held.fittedAt + IDLE, held.fittedAt);
    }

    private void control(String product, Held held, Control control) {
        touch(held);
        held.calibration.control(control);
        if (control != Control.CHECKPOINT) {
            held.unpublishedQuotes = null;
            held.pricing = null;
            forward(CalibratorTopology.QUOTE_FITS, product, null);
            wiring.listener().forgotten(product);
        }
        if (control == Control.REMOVE) {
            writer.withdraw(product, held.calibration.sequence(), held.last, held.fittedAt);
        }
    }

    private void fit(PriceSurface surface, Held held) {
        touch(held);
        String product = surface.product();
        long start = System.nanoTime();
        Update update;
        try {
            update = held.calibrator.update(held.calibration.state(), surface);
        } catch (RuntimeException e) {
            breakdowns.log(surface, e);
            refuse(product, DeadLetter.CALIBRATION, "the fit at " + surface.asOf() + " broke down");
            return;
        }
        Duration time = Duration.ofNanos(System.nanoTime() - start);
        update.findCause().ifPresent(cause -> breakdowns.log(surface, cause));
        update.refusals().forEach(refusal -> refuse(product, DeadLetter.REJECTED, refusal));
        Family family = held.calibration.commit(surface, update).orElse(null);
        if (family == null) {
            update.problem()
                    .ifPresent(problem ->
                            refuse(product, DeadLetter.CALIBRATION, "no family at " + surface.asOf() + ": " + problem));
            return;
        }
        writer.publish(family, held.indexer, held.last, context().currentSystemTimeMs())
                .ifPresent(reason -> refuse(product, DeadLetter.TOO_LARGE, reason));
        alarm.setBy(Math.max(held.fittedAt + QUOTES_DELAY, held.quotesDueAt), held.fittedAt);
        held.unpublishedQuotes = () -> {
            List<QuoteFit> quotes = update.quotes();
            return QuoteFits.of(family, quotes);
        };
        wiring.listener().fitted(family, time);
    }

    private Held load(String product) {
        Entries entries = entriesOf(product);
        Fitting fitting = wiring.fitting().apply(product);
        StoredCalibration calibration = new StoredCalibration(product, fitting, entries);
        return new Held(
                calibration,
                fitting.calibrator(),
                new FamilyIndexer(product, entries),
                new LastFamily(
                        product,
                        entries,
                        calibration.takeRefitted().map(writer::asPublished).orElse(null)));
    }

    private Entries entriesOf(String product) {
        KeyValueStore<Bytes, byte[]> store = context().getStateStore(CalibratorTopology.STORE);
        return new Entries(product, store::get, store::put);
    }

    private void wake(long now) {
        List<String> inMemory = products.products();
        count(inMemory.size());
        long due = Long.MAX_VALUE;
        for (String product : inMemory) {
            due = Math.min(due, tend(product, now));
        }
        alarm.setBy(due, now);
    }

    private void count(int inMemory) {
        productsInProcess.addAndGet(inMemory - counted);
        counted = inMemory;
    }

    /** Publishes a product's quotes or lets it go from memory, if it is time to, and returns when to look again. */
    private long tend(String product, long now) {
        Held held = products.find(product);
        if (held == null) {
            return Long.MAX_VALUE;
        }
        long quotesDue = tendQuotes(product, held, now);
        if (quotesDue < Long.MAX_VALUE) {
            return quotesDue;
        }
        if (now - held.fittedAt < IDLE) {
            return held.fittedAt + IDLE;
        }
        workOn(product, held, held.calibration.stateBytes(), Held::settle);
        products.remove(product);
        return Long.MAX_VALUE;
    }

    /** Has a product's quotes priced and publishes them, as far as it is time to, and returns when to look again. */
    private long tendQuotes(String product, Held held, long now) {
        Supplier<QuoteFits> quotes = held.unpublishedQuotes;
        if (held.pricing == null && quotes != null && now >= held.quotesDueAt) {
            held.pricing = pricer.tryToStart(product, held.calibration.stateBytes(), quotes)
                    .orElse(null);
            held.unpublishedQuotes = held.pricing == null ? quotes : null;
        }
        if (held.pricing != null && held.pricing.isDone()) {
            QuotePricer.Priced priced = held.pricing.join();
            held.pricing = null;
            if (priced.bytes != null) {
                forward(CalibratorTopology.QUOTE_FITS, product, priced.bytes);
            }
            // One slow run, as before the JIT has warmed up, must not put off the next.
            long usual = Math.min(priced.took.toMillis(), held.quotesCost);
            held.quotesCost = priced.took.toMillis();
            held.quotesDueAt = now + Math.max(SHORTEST_QUOTES_PERIOD, QUOTES_SHARE * usual * productsInProcess.get());
        }
        boolean waits = held.pricing != null || held.unpublishedQuotes != null;
        return waits ? Math.max(held.quotesDueAt, now + QUOTES_POLL) : Long.MAX_VALUE;
    }

    private void refuse(String product, String kind, String reason) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        DeadLetter letter =
                new DeadLetter(place.topic(), place.partition(), place.offset(), product, kind, reason, null);
        forward(
                CalibratorTopology.LETTERS,
                product,
                wiring.deadLetters().write(wiring.topics().deadLetters(), letter));
        wiring.listener().refused(letter);
    }

    private void forward(String sink, String product, byte @Nullable [] value) {
        context().forward(new Record<>(product, value, context().currentSystemTimeMs()), sink);
    }
}
