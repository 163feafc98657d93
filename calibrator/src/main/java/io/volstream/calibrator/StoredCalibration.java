package io.volstream.calibrator;

import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.StoredFormat;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.Topics;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One product's calibration: in memory with its warm caches, and in a store as a few entries for each spot level and a journal of the price surfaces since.
 *
 * <p>The store is a window by the product's own clock. A level's entries are deleted when the calibration lets the
 * level go, never by Kafka's stream time, which another product in the partition could move.
 */
public final class StoredCalibration {
    private static final Logger LOG = LoggerFactory.getLogger(StoredCalibration.class);
    private static final StoredFormat FORMAT = new StoredFormat("calibration", 3);

    /** The settings under which the journal's surfaces were fitted. */
    private static final String SETTINGS = "settings";

    /** A restart fits up to this many surfaces again. With fewer, the state would be most of what the broker stores. */
    private static final int LONGEST_JOURNAL = 64;

    /** Nor more quotes than this in all, since a fit's time goes by its quotes. */
    private static final int MOST_QUOTES_IN_JOURNAL = 320_000;

    /** A surface of more quotes takes half the room of its state, and seconds to fit again, so the state is stored instead. */
    private static final int MOST_JOURNALED_QUOTES = 10_000;

    private static final String INDEX = "index";
    private static final String PART = "state/";

    /** Starts the names of the copy that a wrong file can be undone by. */
    private static final String COPY = "checkpoint/";

    /**
     * What the store says of the state.
     *
     * @param sequence the last family's
     * @param before the families that came before the state's own count began
     * @param heapBytes about what it takes in the heap; 0 if that is not known
     * @param keys its entries
     */
    private record Index(long sequence, long before, long heapBytes, Set<String> keys) {
        static Index read(DataInput in, int version) throws IOException {
            Index index = new Index(in.readLong(), in.readLong(), version < 3 ? 0 : in.readLong(), new TreeSet<>());
            if (version < 3) {
                in.readUTF(); // The settings of the book.
            }
            for (int keys = in.readInt(); keys > 0; keys--) {
                index.keys.add(in.readUTF());
            }
            return index;
        }

        /** Returns how many families the stored state has itself counted. */
        long counted() {
            return sequence - before;
        }

        void write(DataOutput out) throws IOException {
            out.writeLong(sequence);
            out.writeLong(before);
            out.writeLong(heapBytes);
            out.writeInt(keys.size());
            for (String key : keys) {
                out.writeUTF(key);
            }
        }
    }

    private final String product;
    private final Entries entries;
    private final Fitting fitting;
    private final SurfaceJournal journal;
    private CalibrationState state = CalibrationState.empty();
    private long sequence;

    /** The state and the index that the store holds. The journal leads from there to {@link #state}. */
    private CalibrationState stored = CalibrationState.empty();

    private Index index;

    /** Whether a family has been stored whole since loading, so that a journal can start from it. */
    private boolean journaling;

    /** The length of each of the stored state's entries. */
    private final Map<String, Integer> lengths = new HashMap<>();

    /** Their sums: of the recent past that is kept for busts, and of the rest. */
    private long pastBytes;

    private long presentBytes;

    private long stateBytes;
    private String remark = "";
    private @Nullable Family refitted;

    /** Loads a product's state. Levels that cannot be used leave; the sequence goes on and the next family says so. */
    public StoredCalibration(String product, Fitting fitting, Entries entries) {
        this.product = product;
        this.entries = entries;
        this.fitting = fitting;
        journal = new SurfaceJournal(product, entries);
        load();
        journal.open().ifPresent(this::refitJournal);
    }

    /** Returns about how many bytes of heap a product's stored state takes, without loading it; nothing if it has had no family. */
    static OptionalLong findHeapBytes(String product, Entries entries) {
        Index index = indexOf(product, entries, "");
        return index.sequence() == 0 ? OptionalLong.empty() : OptionalLong.of(index.heapBytes());
    }

    /** Returns the entries from which a product's calibration can be loaded elsewhere, without loading it here. */
    public static Map<String, byte[]> image(String product, Entries entries) {
        SurfaceJournal journal = new SurfaceJournal(product, entries);
        List<String> names = new ArrayList<>(List.of(SETTINGS));
        journal.open().ifPresent(unused -> names.addAll(journal.names()));
        for (String place : List.of("", COPY)) {
            names.add(place + INDEX);
            indexOf(product, entries, place).keys().forEach(key -> names.add(place + PART + key));
        }
        return entries.findAll(names);
    }

    /** Brings the stored state up to the last family, under the settings that gave that. */
    private void refitJournal(long last) {
        sequence = last;
        if (!remark.isEmpty()) {
            remark("and with them the last " + journal.size() + " updates");
            store(new Index(last, last - index.counted(), index.heapBytes(), index.keys()));
            journal.clear();
            return;
        }
        Calibrator then = calibratorOfJournal();
        journal.forEach(surface -> {
            Update update = then.update(state, surface);
            state = update.state();
            update.findFamily().ifPresent(family -> refitted = family.withSequence(last));
        });
        save();
    }

    private Calibrator calibratorOfJournal() {
        try {
            return fitting.calibrators()
                    .apply(new String(
                            Objects.requireNonNullElse(entries.find(SETTINGS), new byte[0]), StandardCharsets.UTF_8));
        } catch (RuntimeException e) {
            remark("the last " + journal.size() + " updates were fitted again under the present settings,"
                    + " since their own cannot be read: " + e.getMessage());
            return fitting.calibrator();
        }
    }

    /** Loads the stored state, whatever settings it was made under: the calibrator knows what of it still holds. */
    private void load() {
        index = indexOf("");
        Map<String, byte[]> parts = new HashMap<>();
        index.keys().forEach(key -> parts.put(key, partOf("", key)));
        lengths.clear();
        parts.forEach((key, bytes) -> lengths.put(key, bytes.length));
        sumLengths();
        sequence = index.sequence();
        stateBytes = index.heapBytes();
        journaling = false;
        remark = "";
        try {
            state = CalibrationState.restore(parts);
        } catch (IllegalArgumentException e) {
            state = CalibrationState.restoreWithoutLevels(parts);
            remark("the earlier levels have left, since " + e.getMessage());
        }
        stored = state;
    }

    /** Says something in the log, and in the next family's message. */
    private void remark(String text) {
        remark = remark.isEmpty() ? text : remark + ", " + text;
        LOG.warn("{}: {}", product, remark);
    }

    /** Returns, once, the last family of the journal that was fitted again on loading. */
    Optional<Family> takeRefitted() {
        Optional<Family> family = Optional.ofNullable(refitted);
        refitted = null;
        return family;
    }

    /** Returns whether the store holds the state itself, with no journal. */
    boolean isSettled() {
        return journal.size() == 0;
    }

    /** Returns the sequence of the last family, or 0. */
    long sequence() {
        return sequence;
    }

    /** Returns about how many bytes of heap the last state takes. */
    long stateBytes() {
        return stateBytes;
    }

    /** Returns about how many bytes of heap this takes. While there is a journal, it also holds the state before that. */
    public long heapBytes() {
        return stateBytes + (journal.size() > 0 ? index.heapBytes() : 0);
    }

    /** Returns the state that the next update starts from. */
    public CalibrationState state() {
        return state;
    }

    /** Stores an update of {@link #state()} by a surface, and returns its family as it is to be published. */
    public Optional<Family> commit(PriceSurface surface, Update update) {
        state = update.state();
        Family family = update.findFamily().orElse(null);
        sequence += family == null ? 0 : 1;
        if (family != null) {
            stateBytes = pastBytes
                    + HeapNeeds.ofState(
                            surface, family.currentLevel().expiries().size(), presentBytes);
        }
        if (journaling && isForJournal(surface)) {
            journal.append(sequence, surface);
        } else if (journaling || family != null) {
            save();
            if (!journaling) {
                entries.put(SETTINGS, fitting.settings().getBytes(StandardCharsets.UTF_8));
            }
            journaling = true;
        } else {
            // Levels that have left stay stored until a family has said so, so that a restart changes nothing.
            Set<String> keys = new TreeSet<>(index.keys());
            if (keys.addAll(writeChanges())) {
                store(new Index(index.sequence(), index.before(), index.heapBytes(), keys));
            }
        }
        if (family == null) {
            return Optional.empty();
        }
        Family published = Families.amended(family, sequence, family.levels(), remark);
        remark = "";
        return Optional.of(published);
    }

    /** Each product has a turn of its own to store its state. Those that tick together would otherwise all do so in one second. */
    private boolean isForJournal(PriceSurface surface) {
        long quotes = HeapNeeds.quotesOf(surface);
        boolean turn = Math.floorMod(sequence, LONGEST_JOURNAL + 1) == Topics.partitionOf(product, LONGEST_JOURNAL + 1);
        return !turn
                && journal.size() < LONGEST_JOURNAL
                && quotes <= MOST_JOURNALED_QUOTES
                && quotes * journal.size() < MOST_QUOTES_IN_JOURNAL;
    }

    /** Stores the state itself in place of the journal. */
    public void settle() {
        if (journal.size() > 0) {
            save();
        }
    }

    private void save() {
        writeChanges();
        Set<String> keys = state.keys();
        index.keys().stream().filter(key -> !keys.contains(key)).forEach(key -> entries.delete(PART + key));
        lengths.keySet().retainAll(keys);
        store(new Index(sequence, sequence - state.sequence(), stateBytes, keys));
        journal.clear();
    }

    private Set<String> writeChanges() {
        Map<String, byte[]> changes = state.changesSince(stored);
        changes.forEach((key, bytes) -> {
            entries.put(PART + key, bytes);
            lengths.put(key, bytes.length);
        });
        stored = state;
        return changes.keySet();
    }

    private void store(Index next) {
        entries.put(INDEX, FORMAT.write(next::write));
        index = next;
        sumLengths();
    }

    private void sumLengths() {
        Map<Boolean, Long> bytes = lengths.entrySet().stream()
                .collect(Collectors.partitioningBy(
                        entry -> CalibrationState.isOfThePast(entry.getKey()),
                        Collectors.summingLong(Map.Entry::getValue)));
        pastBytes = bytes.getOrDefault(true, 0L);
        presentBytes = bytes.getOrDefault(false, 0L);
    }

    /** Does to the calibration what has been done to the product's book. The sequence always goes on. */
    public void control(Control control) {
        settle();
        switch (control) {
            case CHECKPOINT -> copy("", COPY);
            case REPLACE -> {
                copy(COPY, "");
                load();
            }
            case RESET, REMOVE -> {
                delete(COPY);
                delete("");
                entries.delete(SETTINGS);
                if (index.sequence() > 0) {
                    store(new Index(index.sequence(), index.sequence(), 0, Set.of()));
                }
                load();
            }
        }
    }

    private void copy(String from, String to) {
        delete(to);
        Index source = indexOf(from);
        source.keys().forEach(key -> entries.put(to + PART + key, partOf(from, key)));
        Index copy =
                new Index(index.sequence(), index.sequence() - source.counted(), source.heapBytes(), source.keys());
        entries.put(to + INDEX, FORMAT.write(copy::write));
    }

    private void delete(String place) {
        indexOf(place).keys().forEach(key -> entries.delete(place + PART + key));
        entries.delete(place + INDEX);
    }

    private Index indexOf(String place) {
        return indexOf(product, entries, place);
    }

    private static Index indexOf(String product, Entries entries, String place) {
        byte[] bytes = entries.find(place + INDEX);
        return bytes == null ? new Index(0, 0, 0, Set.of()) : FORMAT.read(product, bytes, Index::read);
    }

    private byte[] partOf(String place, String key) {
        return Objects.requireNonNullElse(entries.find(place + PART + key), new byte[0]);
    }
}
