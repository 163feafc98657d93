package io.volstream.model.calibration;

import io.volstream.model.curve.CurveHistory;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.Status;
import io.volstream.model.filter.CarriedSurface;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.PriceSurface;
import java.nio.BufferUnderflowException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that one product's calibration carries from one update to the next. Immutable and thread-safe.
 *
 * <p>It can be stored as a few entries for each level. A restored state gives the same families, bit for bit, though
 * its first update is slower, since factorisations are rebuilt and never stored.
 */
public final class CalibrationState {
    private static final String HEAD = "head";
    private static final String CARRIED = "carried";
    private static final String CURVE = "curve";
    private static final CalibrationState EMPTY = new CalibrationState("", Method.TUNED, 0, List.of(), Map.of(), null);

    /** The settings that the levels were fitted under, as text. */
    final String settings;

    final Method method;
    final List<KeptLevel> levels;

    /** The futures' prices that await a second tick. */
    final Map<String, Double> doubted;

    /** The last surface and what has been learnt of its moves; null if nothing has been carried yet. */
    final @Nullable CarriedSurface carried;

    /** What the futures' moves have taught. {@link CurveStep} sets it, last in each update. */
    final CurveHistory history;

    private final long sequence;

    CalibrationState(
            String settings,
            Method method,
            long sequence,
            List<KeptLevel> levels,
            Map<String, Double> doubted,
            @Nullable CarriedSurface carried) {
        this(settings, method, sequence, levels, doubted, carried, CurveHistory.empty());
    }

    private CalibrationState(
            String settings,
            Method method,
            long sequence,
            List<KeptLevel> levels,
            Map<String, Double> doubted,
            @Nullable CarriedSurface carried,
            CurveHistory history) {
        this.history = history;
        this.settings = settings;
        this.method = method;
        this.sequence = sequence;
        this.levels = levels;
        this.doubted = doubted;
        this.carried = carried;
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
            CurveHistory history =
                    entries.containsKey(CURVE) ? CurveHistory.read(open.apply(CURVE)) : CurveHistory.empty();
            if (entries.keySet().equals(Set.of(CURVE))) {
                return EMPTY.withHistory(history);
            }
            Decoder in = open.apply(HEAD);
            String settings = in.text();
            Method method = Method.valueOf(in.text());
            return new CalibrationState(
                    settings,
                    method,
                    in.count(),
                    in.list(() -> KeptLevel.read(in.integer(), in.number(), method, open)),
                    Snapshot.readPrices(in),
                    in.version() > 1 && in.small() == 1 ? CarriedSurface.read(open.apply(CARRIED)) : null,
                    history);
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the stored entries do not make up one state", e);
        }
    }

    /** Returns a state with no family that keeps, if it can be read, what the stored one had learnt of the futures. */
    public static CalibrationState restoreWithoutLevels(Map<String, byte[]> entries) {
        byte[] learnt = entries.get(CURVE);
        try {
            return learnt == null ? EMPTY : restore(Map.of(CURVE, learnt));
        } catch (IllegalArgumentException e) {
            return EMPTY;
        }
    }

    CalibrationState withHistory(CurveHistory next) {
        return next.equals(history)
                ? this
                : new CalibrationState(settings, method, sequence, levels, doubted, carried, next);
    }

    /** Returns the sequence of the last family, or 0. */
    public long sequence() {
        return sequence;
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
        if (sequence > 0) {
            parts.put(HEAD, new Head(this));
            levels.forEach(level -> level.addParts(parts));
        }
        if (carried != null) {
            parts.put(CARRIED, carried);
        }
        if (!history.equals(CurveHistory.empty())) {
            parts.put(CURVE, history);
        }
        return parts;
    }

    private record Head(CalibrationState state) implements Part {
        @Override
        public void write(Encoder out) {
            out.text(state.settings).text(state.method.name()).count(state.sequence);
            out.list(state.levels, level -> out.integer(level.slot).number(level.spot));
            Snapshot.writePrices(state.doubted, out);
            out.small(state.carried == null ? 0 : 1);
        }
    }

    /** Returns the surface to carry forward. In a state of version 1 the latest level's prices stand in for it. */
    CarriedSurface toCarry() {
        KeptLevel latest = latest();
        return carried != null
                ? carried
                : latest == null ? CarriedSurface.EMPTY : CarriedSurface.of(latest.snapshot.quotes);
    }

    /** Returns the level of the last good quotes. */
    @Nullable
    KeptLevel latest() {
        return levels.stream()
                .max(Comparator.comparingLong(level -> level.snapshot.sequence))
                .orElse(null);
    }

    Family family(PriceSurface surface, Status status, String message, FitSummary fit) {
        int current = levels.indexOf(Objects.requireNonNull(latest()));
        List<Level> published = IntStream.range(0, levels.size())
                .mapToObj(i -> i == current
                        ? publishCurrent(levels.get(i))
                        : levels.get(i).publishAsEarlier(carried != null))
                .toList();
        return Family.of(surface.product(), sequence, surface.asOf(), current, published)
                .withStatus(status)
                .withMessage(message)
                .withFit(fit);
    }

    private Level publishCurrent(KeptLevel level) {
        return carried == null
                ? level.publishAsCurrent()
                : Digits.ofCurrent(carried.published(level.publishAsCurrent()));
    }
}
