package io.volstream.risk.shock;

import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/** Cuts a sheet into stepwise slices, and reads them. */
final class Slices {
    /** Times within this many years, half a minute, are one: a file's rounding must not leave a sliver between them. */
    static final double SAME_DATE = 1e-6;

    private Slices() {}

    /**
     * Returns what is left of a sheet after some years, as stepwise slices.
     *
     * @param ends the times, counted from then, at which a slice must end
     * @param move what is added to every knot
     */
    static List<Slice> after(Sheet sheet, double age, List<Double> ends, double move) {
        TreeSet<Double> times = new TreeSet<>(ends);
        for (Slice slice : sheet.slices()) {
            double tau = slice.tau() - age;
            if (tau > SAME_DATE && ends.stream().noneMatch(end -> Math.abs(end - tau) <= SAME_DATE)) {
                times.add(tau);
            }
        }
        List<Slice> slices = new ArrayList<>();
        double start = 0;
        for (double end : times) {
            double middle = age + (start + end) / 2;
            double[] y = sheet.slices().get(sheet.indexAt(middle)).y();
            double[] sigma = Arrays.stream(y).map(at -> sheet.sigma(middle, at)).toArray();
            for (int k = 0; k < y.length; k++) {
                // Rounding must not merge two knots.
                y[k] = k == 0 ? y[k] + move : Math.max(y[k] + move, Math.nextUp(y[k - 1]));
            }
            slices.add(Slice.of(end, y, sigma));
            start = end;
        }
        return slices;
    }

    /** Returns the integral of sigma squared over the first slices of a sheet, at a fixed y. */
    static double variance(List<Slice> slices, double y) {
        double sum = 0;
        double start = 0;
        for (Slice slice : slices) {
            sum += Math.pow(slice.sigmaAt(y), 2) * (slice.tau() - start);
            start = slice.tau();
        }
        return sum;
    }

    /** Returns the slices that end after one time, up to another. */
    static List<Slice> between(List<Slice> slices, double from, double to) {
        return slices.stream()
                .filter(slice -> slice.tau() > from && slice.tau() <= to)
                .toList();
    }
}
