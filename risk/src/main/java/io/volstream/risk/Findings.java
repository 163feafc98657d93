package io.volstream.risk;

import io.volstream.model.kernel.parallel.Parallel;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/** A report while it is made. Only {@link #done} may be called from other threads, so its order is always the same. */
final class Findings {
    private final List<RiskRow> rows = new ArrayList<>();
    private final Set<String> faults = new LinkedHashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final DoubleConsumer progress;
    private final boolean parallel;
    private final AtomicLong expected = new AtomicLong();
    private final AtomicLong done = new AtomicLong();

    Findings(DoubleConsumer progress, boolean parallel) {
        this.progress = progress;
        this.parallel = parallel;
    }

    void add(RiskRow row) {
        rows.add(row);
    }

    void fault(String text) {
        faults.add(text);
    }

    void note(String text) {
        notes.add(text);
    }

    /** Announces so many valuations of a position. */
    void expect(long valuations) {
        expected.addAndGet(valuations);
    }

    void done(long valuations) {
        progress.accept(Math.min(1, (double) done.addAndGet(valuations) / Math.max(expected.get(), 1)));
    }

    /** Does independent pieces of work, and returns their results in order. */
    <T, R> List<R> map(List<T> pieces, Function<T, R> work) {
        return parallel
                ? Parallel.map(pieces.size(), i -> work.apply(pieces.get(i)))
                : pieces.stream().map(work).toList();
    }

    List<RiskRow> rows() {
        return rows;
    }

    List<String> faults() {
        return List.copyOf(faults);
    }

    List<String> notes() {
        return List.copyOf(notes);
    }
}
