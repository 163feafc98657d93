package io.volstream.model.pricing.montecarlo;

import static io.volstream.model.pricing.montecarlo.QuasiNormals.PATHS;

import java.util.Arrays;

/**
 * A control variate for a spread option: the gains of a rough delta hedge that is adjusted along each path. Futures have
 * no drift, so they are worth nothing, and they take out the noise of the many steps that quasi-random numbers leave.
 */
final class SpreadHedge {
    /** After how many coarse steps the hedge is adjusted. */
    private static final int STRIDE = 3;

    /** The hedge rises from 0 to 1 over so many of the standard deviations that are left, as a normal model's nearly does. */
    private static final double RAMP = 3;

    /** Over a narrower share of the futures than this, a ramp would be lost in rounding. */
    private static final double NARROWEST = 1e-9;

    private final Basket basket;
    private final BasketPaths paths;
    private final double[] stdevLeft;
    /** By level, date and path. */
    private final double[][][] spreads;

    private final double[] room = new double[PATHS];

    SpreadHedge(Basket basket, BasketPaths paths) {
        this.basket = basket;
        this.paths = paths;
        stdevLeft = new double[(paths.coarseSteps() + STRIDE - 1) / STRIDE];
        Arrays.setAll(stdevLeft, date -> paths.stdevAfter(date * STRIDE));
        spreads = new double[paths.levels().size()][stdevLeft.length + 1][PATHS];
    }

    /** Reads the present batch's spreads. */
    void read() {
        for (int level = 0; level < spreads.length; level++) {
            for (int date = 0; date <= stdevLeft.length; date++) {
                Arrays.fill(spreads[level][date], 0);
                for (int index = 0; index < 2; index++) {
                    Basket.Leg leg = basket.legs().get(index);
                    Lanes.exp(room, paths.y(index, level, Math.min(date * STRIDE, paths.coarseSteps())));
                    Lanes.add(spreads[level][date], leg.weight() * leg.future().scale(), room);
                }
            }
        }
    }

    /** Adds so many times each path's gain, beyond that of a hedge that stays fixed. */
    void addGains(double[] sums, double units, int level, double strike, double fixed) {
        for (int date = 0; date < stdevLeft.length; date++) {
            double half = Math.max(RAMP * stdevLeft[date] / 2, NARROWEST * basket.exposure());
            Lanes.ramp(room, spreads[level][date], strike, half);
            Lanes.addGains(sums, units, room, fixed, spreads[level][date], spreads[level][date + 1]);
        }
    }
}
