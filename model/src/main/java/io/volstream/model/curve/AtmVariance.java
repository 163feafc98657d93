package io.volstream.model.curve;

import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import java.util.List;

/** A sheet's variance at the money: the integral over time of sigma(t, 0)^2, each slice held over its own period. */
public final class AtmVariance {
    private AtmVariance() {}

    public static PiecewiseLinear of(Sheet sheet) {
        List<Slice> slices = sheet.slices();
        int first = slices.get(0).tau() > 0 ? 0 : 1;
        // One more year of the last slice gives the slope beyond it.
        double[] times = new double[slices.size() - first + 2];
        double[] variances = new double[times.length];
        for (int i = 1; i < times.length; i++) {
            Slice slice = slices.get(Math.min(first + i - 1, slices.size() - 1));
            double sigma = slice.sigmaAt(0);
            times[i] = i < times.length - 1 ? slice.tau() : slice.tau() + 1;
            variances[i] = variances[i - 1] + sigma * sigma * (times[i] - times[i - 1]);
        }
        return new PiecewiseLinear(times, variances);
    }
}
