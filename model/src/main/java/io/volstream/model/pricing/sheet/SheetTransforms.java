package io.volstream.model.pricing.sheet;

import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Reads and derives sheets. */
public final class SheetTransforms {
    private SheetTransforms() {}

    /** Returns sigma at one time, without its errors if that lies between linear slices. */
    public static Slice sliceAt(Sheet sheet, double t) {
        int index = sheet.indexAt(t);
        Slice after = sheet.slices().get(index);
        double weight = sheet.weightOf(index, t);
        return weight == 1 ? after : mix(t, sheet.slices().get(index - 1), after, weight);
    }

    /** Returns the standard error of sigma, interpolated as sigma is, or NaN if the sheet has none. */
    public static double errorAt(Sheet sheet, double t, double y) {
        int index = sheet.indexAt(t);
        double after = errorAt(sheet.slices().get(index), y);
        double weight = sheet.weightOf(index, t);
        return weight == 1
                ? after
                : weight * after + (1 - weight) * errorAt(sheet.slices().get(index - 1), y);
    }

    private static double errorAt(Slice slice, double y) {
        double[] errors = slice.sigmaError();
        return errors.length == 0 ? Double.NaN : new Polyline(slice.y(), errors).at(y);
    }

    /** Returns the slice that is (1 - weight) times one plus weight times another, at every y. */
    public static Slice mix(double tau, Slice one, Slice other, double weight) {
        // Adding 0 makes one knot of -0 and 0.
        double[] y = DoubleStream.concat(Arrays.stream(one.y()), Arrays.stream(other.y()))
                .map(knot -> knot + 0.0)
                .sorted()
                .distinct()
                .toArray();
        double[] sigma = Arrays.stream(y)
                .map(at -> one.sigmaAt(at) + weight * (other.sigmaAt(at) - one.sigmaAt(at)))
                .toArray();
        return Slice.of(tau, y, sigma);
    }

    /** Returns a sheet with an amount added to sigma everywhere, which must leave it positive. */
    public static Sheet raised(Sheet sheet, double amount) {
        List<Slice> slices = new ArrayList<>();
        for (Slice slice : sheet.slices()) {
            double[] sigma = Arrays.stream(slice.sigma()).map(s -> s + amount).toArray();
            slices.add(Slice.of(slice.tau(), slice.y(), sigma));
        }
        return new Sheet(sheet.timeInterpolation(), slices);
    }

    /** Returns a sheet with an amount added to every knot. */
    public static Sheet translated(Sheet sheet, double amount) {
        List<Slice> slices = new ArrayList<>();
        for (Slice slice : sheet.slices()) {
            slices.add(Slice.of(slice.tau(), translated(slice.y(), amount), slice.sigma()));
        }
        return new Sheet(sheet.timeInterpolation(), slices);
    }

    /** Returns knots with an amount added to each. */
    public static double[] translated(double[] knots, double amount) {
        double[] y = new double[knots.length];
        for (int k = 0; k < y.length; k++) {
            // Rounding must not merge two knots of a blend.
            y[k] = k == 0 ? knots[k] + amount : Math.max(knots[k] + amount, Math.nextUp(y[k - 1]));
        }
        return y;
    }

    /** Returns the work of copying or indexing a sheet, in steps of a path. */
    public static double work(Sheet sheet) {
        return 30.0
                * sheet.slices().stream().mapToInt(slice -> slice.y().length).sum();
    }

    /** Returns 0, the times at which sigma jumps or kinks before tau, and tau. */
    static double[] breaks(Sheet sheet, double tau) {
        DoubleStream inner = sheet.slices().stream()
                .mapToDouble(Slice::tau)
                .filter(t -> t > Sheet.SAME_TIME && t < tau - Sheet.SAME_TIME);
        return DoubleStream.concat(DoubleStream.of(0, tau), inner).sorted().toArray();
    }
}
