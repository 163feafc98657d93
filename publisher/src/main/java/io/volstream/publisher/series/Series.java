package io.volstream.publisher.series;

import io.volstream.model.family.Family;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns families into rows: those of every family as it comes, or at the end those of one family a period. That is the
 * one dated last in it, and of several with that date the last to come, which is the correction. Not thread-safe.
 */
public final class Series {
    /** A family of which only the heading has been read. One that a later one replaces is never read whole. */
    public record Candidate(String product, Instant asOf, Supplier<Family> family) {
        /** Returns a family that is at hand. */
        public static Candidate of(Family family) {
            return new Candidate(family.product(), family.asOf(), () -> family);
        }
    }

    private record Slot(Instant start, String product) {}

    private record Pending(Slot slot, Candidate candidate) {}

    private record Chosen(Instant asOf, List<SeriesRow> rows) {}

    private final List<Tenor> tenors;
    private final @Nullable Function<Candidate, Instant> periods;
    private final Consumer<SeriesRow> output;
    private final Map<String, Pending> pending = new HashMap<>();
    private final Map<Slot, Chosen> chosen =
            new TreeMap<>(Comparator.comparing(Slot::start).thenComparing(Slot::product));
    private long families;

    private Series(List<Tenor> tenors, @Nullable Function<Candidate, Instant> periods, Consumer<SeriesRow> output) {
        this.tenors = tenors;
        this.periods = periods;
        this.output = output;
    }

    /**
     * Returns an empty series, or throws {@link IllegalArgumentException}.
     *
     * @param every null for every family, or a {@link Sampling}'s period, or {@link Sampling#CLOSE}
     * @param lastClose gives the last close before a family
     */
    public static Series of(
            List<Tenor> tenors,
            @Nullable String every,
            Function<Family, Instant> lastClose,
            Consumer<SeriesRow> output) {
        if (every == null) {
            return new Series(tenors, null, output);
        }
        if (every.equals(Sampling.CLOSE)) {
            return new Series(tenors, next -> lastClose.apply(next.family().get()), output);
        }
        Sampling sampling = Sampling.of(every);
        return new Series(tenors, next -> sampling.startOf(next.asOf()), output);
    }

    /** Takes the next family. */
    public void add(Candidate next) {
        if (periods == null) {
            families++;
            SeriesRow.of(next.family().get(), tenors).forEach(output);
            return;
        }
        Slot slot = new Slot(periods.apply(next), next.product());
        Pending last = pending.get(next.product());
        if (last != null && !last.slot().equals(slot)) {
            settle(last);
        } else if (last != null && last.candidate().asOf().isAfter(next.asOf())) {
            return;
        }
        pending.put(next.product(), new Pending(slot, next));
    }

    private void settle(Pending last) {
        Chosen earlier = chosen.get(last.slot());
        Candidate candidate = last.candidate();
        if (earlier == null || !earlier.asOf().isAfter(candidate.asOf())) {
            chosen.put(
                    last.slot(),
                    new Chosen(candidate.asOf(), SeriesRow.of(candidate.family().get(), tenors)));
        }
    }

    /** Returns how many rows it has so far, given out or not. */
    public long rows() {
        return (families + chosen.size() + pending.size()) * tenors.size();
    }

    /** Gives out the rows that were held back. */
    public void finish() {
        pending.values().forEach(this::settle);
        pending.clear();
        chosen.values().forEach(one -> one.rows().forEach(output));
    }
}
