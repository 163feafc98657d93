package io.volstream.model.pricing.montecarlo;

import java.util.Arrays;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/** The times at which a basket's paths are stepped. */
final class PathTimes {
    private static final int STEPS = 64;

    private PathTimes() {}

    /** Returns 0, the fixings, and enough times between them, denser early on. */
    static double[] of(Basket basket) {
        TreeSet<Double> ends = new TreeSet<>();
        basket.legs().forEach(leg -> Arrays.stream(leg.fixings()).forEach(ends::add));
        DoubleStream.Builder times = DoubleStream.builder().add(0);
        double root = 0;
        for (double end : ends.tailSet(0.0, false)) {
            double horizon = ends.last();
            double nextRoot = Math.sqrt(end / horizon);
            int steps = (int) Math.ceil(STEPS * (nextRoot - root));
            for (int step = 1; step < steps; step++) {
                times.add(horizon * Math.pow(root + (nextRoot - root) * step / steps, 2));
            }
            times.add(end);
            root = nextRoot;
        }
        return times.build().toArray();
    }
}
