package io.volstream.model.pricing.montecarlo;

import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Steps a batch of one future's paths, finely and coarsely, by Euler's scheme in y, which keeps it free of drift. */
final class FuturePaths {
    private static final int PATHS = BrownianBatch.PATHS;

    private final double[] times;
    /** The future's time on its sheet at each half of a step. */
    private final double[] sheetTimes;

    private final LocalVolatility volatility;
    private final List<Readings> readings = new ArrayList<>();
    private final double[] fine = new double[PATHS];
    private final double[] coarse = new double[PATHS];
    private final double[] sigma = new double[PATHS];
    private final double[] whole = new double[PATHS];

    /** Some fixings, and each path's sum over them of the future's relative move. */
    static final class Readings {
        private final double[] fixings;
        private final double[] fine = new double[PATHS];
        private final double[] coarse = new double[PATHS];
        private int passed;

        private Readings(double[] fixings) {
            this.fixings = fixings;
        }

        double[] moves(boolean onFinePaths) {
            return onFinePaths ? fine : coarse;
        }
    }

    /** Makes paths up to a horizon, over steps that end at it and at every fixing. */
    FuturePaths(Underlying future, Drivers drivers, double horizon) {
        times = drivers.times();
        sheetTimes = Arrays.stream(drivers.halves())
                .takeWhile(time -> time <= horizon)
                .map(future::sheetTime)
                .toArray();
        volatility = new LocalVolatility(future.sheet(), sheetTimes[sheetTimes.length - 1]);
    }

    /** Asks for the moves at some rising times. */
    Readings readAt(double[] fixings) {
        for (Readings known : readings) {
            if (Arrays.equals(known.fixings, fixings)) {
                return known;
            }
        }
        readings.add(new Readings(fixings));
        return readings.get(readings.size() - 1);
    }

    void restart() {
        Arrays.fill(fine, 0);
        Arrays.fill(coarse, 0);
        for (Readings each : readings) {
            Arrays.fill(each.fine, 0);
            Arrays.fill(each.coarse, 0);
            each.passed = 0;
        }
    }

    /** Takes a coarse step, given the increments of the future's Brownian motion over its two halves. */
    void advance(int step, double[] first, double[] second) {
        double dt = times[step + 1] - times[step];
        move(fine, 2 * step, 2 * step + 1, dt / 2, first);
        move(fine, 2 * step + 1, 2 * step + 2, dt / 2, second);
        for (int path = 0; path < PATHS; path++) {
            whole[path] = first[path] + second[path];
        }
        move(coarse, 2 * step, 2 * step + 2, dt, whole);
        for (Readings each : readings) {
            for (; each.passed < each.fixings.length && each.fixings[each.passed] <= times[step + 1]; each.passed++) {
                if (each.fixings[each.passed] > 0) {
                    addMoves(fine, each.fine);
                    addMoves(coarse, each.coarse);
                }
            }
        }
    }

    private void move(double[] y, int from, int to, double dt, double[] increments) {
        double elapsed = sheetTimes[to] - sheetTimes[from];
        if (elapsed > 0) {
            volatility.readMean(sheetTimes[from], sheetTimes[to], y, sigma);
            double speed = Math.sqrt(elapsed / dt);
            for (int path = 0; path < PATHS; path++) {
                y[path] += sigma[path] * (speed * increments[path] - 0.5 * elapsed * sigma[path]);
            }
        }
    }

    private static void addMoves(double[] y, double[] sums) {
        for (int path = 0; path < PATHS; path++) {
            sums[path] += Math.exp(y[path]) - 1;
        }
    }
}
