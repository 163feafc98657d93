package io.volstream.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Measurements of one quantity. */
final class Sample {
    private final List<Double> values = new ArrayList<>();

    void add(double value) {
        values.add(value);
    }

    /** Does some work, and adds the milliseconds that it took on the wall clock. */
    <T> T time(Supplier<T> work) {
        long start = System.nanoTime();
        T result = work.get();
        add((System.nanoTime() - start) / 1e6);
        return result;
    }

    int size() {
        return values.size();
    }

    double median() {
        return quantile(0.5);
    }

    /** Returns the least value that this share of the values do not exceed, or NaN if there is none. */
    double quantile(double share) {
        Collections.sort(values);
        return values.isEmpty() ? Double.NaN : values.get((int) Math.ceil(share * values.size()) - 1);
    }

    double mean() {
        return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }

    double rms() {
        return Math.sqrt(
                values.stream().mapToDouble(value -> value * value).average().orElseThrow());
    }
}
