package io.volstream.model.calibration;

import io.volstream.model.curve.CurveHistory;
import io.volstream.model.curve.SpreadQuotes;
import io.volstream.model.filter.FilterState;
import io.volstream.model.filter.Knowledge;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.marks.Marks;
import io.volstream.model.product.ProductModel;
import java.nio.BufferUnderflowException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * All that one product's calibration carries from one update to the next. Immutable and thread-safe.
 *
 * <p>It can be stored as a few entries for each level. A restored state gives the same families, bit for bit, though
 * its first update is slower, since factorisations are rebuilt and never stored.
 */
public final class CalibrationState {
    private static final String HEAD = "head";
    private static final String CARRIED = "carried";
    private static final String MODEL = "model";
    private static final String CURVE = "curve";
    private static final String MARKS = "marks";
    private static final String SPREADS = "spreads";
    private static final List<String> WITHOUT_LEVELS = List.of(CURVE, MODEL, CARRIED, MARKS, SPREADS);
    private static final CalibrationState EMPTY = new CalibrationState(Levels.NONE, Knowledge.NONE);

    /** The fitted levels, which hold only under their own settings. */
    final Levels levels;

    /** The product's model and its last surface, which hold under any. */
    final Knowledge knowledge;

    /** What a bust goes back to. */
    final RecentPast recent;

    /** The marks and the spread options, which the filter and the fit know nothing of. They hold under any settings too. */
    final Marks marks;

    final SpreadQuotes spreads;

    /** Makes the state of the filter and the fit alone. */
    CalibrationState(Levels levels, Knowledge knowledge) {
        this(levels, knowledge, RecentPast.NONE, Marks.NONE, SpreadQuotes.NONE);
    }

    private CalibrationState(Levels levels, Knowledge knowledge, RecentPast recent, Marks marks, SpreadQuotes spreads) {
        this.levels = levels;
        this.knowledge = knowledge;
        this.recent = recent;
        this.marks = marks;
        this.spreads = spreads;
    }

    /** Returns the state of a product that has had no family. */
    public static CalibrationState empty() {
        return EMPTY;
    }

    /**
     * Returns the state that was stored as these entries; the empty state for none.
     *
     * @throws IllegalArgumentException if an entry is missing, damaged or written by a newer release
     */
    public static CalibrationState restore(Map<String, byte[]> entries) {
        if (entries.isEmpty()) {
            return EMPTY;
        }
        Function<String, Decoder> open = key -> {
            byte[] entry = entries.get(key);
            if (entry == null) {
                throw new IllegalArgumentException("the stored entry " + key + " is missing");
            }
            return Decoder.of(key, entry);
        };
        try {
            Levels levels = entries.keySet().stream().allMatch(key -> WITHOUT_LEVELS.contains(key) || isOfThePast(key))
                    ? Levels.NONE
                    : Levels.read(open.apply(HEAD), open);
            Knowledge known = readFilter(entries, levels, open);
            if (entries.containsKey(MODEL) || levels.hasVerdicts()) {
                known = known.withModel(ProductModel.read(open.apply(MODEL)));
            }
            if (entries.containsKey(CURVE)) {
                known = known.withModel(known.model().withCurve(CurveHistory.read(open.apply(CURVE))));
            }
            return new CalibrationState(
                    levels,
                    known,
                    entries.containsKey(RecentPast.KEY)
                            ? RecentPast.read(open.apply(RecentPast.KEY), open)
                            : RecentPast.NONE,
                    entries.containsKey(MARKS) ? Marks.read(open.apply(MARKS)) : Marks.NONE,
                    entries.containsKey(SPREADS) ? SpreadQuotes.read(open.apply(SPREADS)) : SpreadQuotes.NONE);
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the stored entries do not make up one state", e);
        }
    }

    /** Version 1 had no filter, nor had 2 and 3 unless they carried. The latest level's prices then stand in for it. */
    private static Knowledge readFilter(Map<String, byte[]> entries, Levels levels, Function<String, Decoder> open) {
        if (entries.containsKey(CARRIED) || levels.carried() || levels.hasVerdicts()) {
            Decoder in = open.apply(CARRIED);
            return in.version() < 4 ? Knowledge.readEarlier(in) : Knowledge.NONE.withState(FilterState.read(in));
        }
        KeptLevel latest = levels.latest();
        return latest == null ? Knowledge.NONE : Knowledge.of(latest.snapshot.quotes);
    }

    /** Returns a state with no family that keeps, as far as they can be read, the stored one's quiet expiries, its marks and all that it had learnt. */
    public static CalibrationState restoreWithoutLevels(Map<String, byte[]> entries) {
        Map<String, byte[]> sound = new HashMap<>();
        CalibrationState state = EMPTY;
        for (String key : WITHOUT_LEVELS) {
            if (entries.containsKey(key)) {
                sound.put(key, entries.get(key));
                try {
                    state = restore(sound);
                } catch (IllegalArgumentException e) {
                    sound.remove(key);
                }
            }
        }
        return state;
    }

    CurveHistory history() {
        return knowledge.model().curve();
    }

    CalibrationState withHistory(CurveHistory next) {
        return next.equals(history())
                ? this
                : new CalibrationState(
                        levels, knowledge.withModel(knowledge.model().withCurve(next)), recent, marks, spreads);
    }

    CalibrationState withLevels(Levels next) {
        return new CalibrationState(next, knowledge, recent, marks, spreads);
    }

    CalibrationState withRecent(RecentPast next) {
        return new CalibrationState(levels, knowledge, next, marks, spreads);
    }

    CalibrationState withDesk(Marks nextMarks, SpreadQuotes nextSpreads) {
        return new CalibrationState(levels, knowledge, recent, nextMarks, nextSpreads);
    }

    /** Returns all that the next fit starts from. */
    CalibrationState toGoBackTo() {
        return new CalibrationState(levels.latestAlone(), knowledge);
    }

    /** Returns whether a key is that of the recent past, which is kept for busts. Its entries take no more heap than they do bytes. */
    public static boolean isOfThePast(String key) {
        return key.startsWith(RecentPast.KEY);
    }

    /** Returns the sequence of the last family, or 0. */
    public long sequence() {
        return levels.sequence();
    }

    /** Returns the keys of the state's entries, in order. */
    public Set<String> keys() {
        return Collections.unmodifiableSet(parts().keySet());
    }

    /**
     * Returns the entries that turn a stored earlier state into this one; all of them for the empty state.
     *
     * <p>The caller also deletes those of the earlier state's {@link #keys()} that this one lacks.
     */
    public Map<String, byte[]> changesSince(CalibrationState earlier) {
        Map<String, Part> stored = earlier.parts();
        Map<String, byte[]> changes = new TreeMap<>();
        parts().forEach((key, part) -> {
            if (!part.equals(stored.get(key))) {
                changes.put(key, Encoder.encode(part));
            }
        });
        return changes;
    }

    private Map<String, Part> parts() {
        Map<String, Part> parts = new TreeMap<>();
        if (sequence() > 0) {
            parts.put(HEAD, levels);
            levels.all().forEach(level -> level.addParts(parts));
        }
        if (!knowledge.state().equals(FilterState.EMPTY)) {
            parts.put(CARRIED, knowledge.state());
        }
        if (sequence() > 0 || !knowledge.model().withCurve(CurveHistory.empty()).equals(ProductModel.START)) {
            parts.put(MODEL, knowledge.model());
        }
        if (!history().equals(CurveHistory.empty())) {
            parts.put(CURVE, history());
        }
        if (!marks.isEmpty()) {
            parts.put(MARKS, marks);
        }
        if (!spreads.isEmpty()) {
            parts.put(SPREADS, spreads);
        }
        recent.addParts(parts);
        return parts;
    }
}
