package io.volstream.model.pricing.montecarlo;

import static io.volstream.model.pricing.montecarlo.QuasiNormals.PATHS;

import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A batch of paths of all a basket's futures. Each is walked twice on the same Brownian motion, finely and coarsely, so
 * that the two payoffs can be extrapolated to cancel the error of the steps (Talay and Tubaro, 1990).
 */
final class BasketPaths {
    /**
     * An average that begins after this share of its time is so like its control that the error of the steps is lost in the
     * small rest. Extrapolation would only add noise, so it takes the fine walk alone.
     */
    private static final double LATE = 0.6;

    static final int FINE = 0;

    /** A table's width, in standard deviations of its future: half of its entries lie within that of the money. */
    private static final double TABLE_WIDTH = 1.5;

    private static final double LEAST_WIDTH = 1e-9;

    private final Basket basket;
    private final PathTimes grid;
    private final Drivers drivers;
    private final BrownianBatch brownian;
    private final List<Walks> walks = new ArrayList<>();
    private final double[][] motions;
    private final double[][] others;
    private final List<Double> levels;
    private final double[][] sums;

    BasketPaths(Basket basket, Underlyings market) {
        this.basket = basket;
        grid = new PathTimes(basket, market);
        drivers = new Drivers(basket, market, grid);
        int count = basket.legs().size();
        int firstFixing = basket.legs().stream()
                .mapToInt(leg -> grid.indexOf(leg.fixings()[0]))
                .min()
                .orElseThrow();
        double[] times = grid.times();
        levels = !basket.isSpread() && times[firstFixing] > LATE * times[times.length - 1]
                ? List.of(1.0)
                : List.of(2.0, -1.0);
        sums = new double[levels.size()][PATHS];
        brownian = new BrownianBatch(
                count == 1
                        ? List.of(drivers.basketVariances())
                        : List.of(drivers.basketVariances(), drivers.outrightVariances()),
                firstFixing);
        motions = new double[count][];
        others = new double[count][PATHS];
        for (int leg = 0; leg < count; leg++) {
            walks.add(new Walks(leg));
        }
    }

    /** Draws a batch and walks it. */
    void draw(QuasiNormals source) {
        brownian.draw(source);
        for (int step = 0; step < drivers.steps(); step++) {
            Drivers.Step mix = drivers.step(step);
            for (int k = 0; k < mix.loadings().length; k++) {
                motions[k] = k < brownian.motions() ? brownian.normals(k, step) : others[k];
                if (k >= brownian.motions()) {
                    source.nextRandom(others[k]);
                }
            }
            for (int i = 0; i < mix.legs().length; i++) {
                walks.get(mix.legs()[i]).take(step, mix.loadings(), i);
            }
        }
        walks.forEach(Walks::walk);
        for (int level = 0; level < sums.length; level++) {
            Arrays.fill(sums[level], 0);
            for (int l = 0; l < walks.size(); l++) {
                Basket.Leg leg = basket.legs().get(l);
                Lanes.add(
                        sums[level],
                        leg.weight() * leg.future().scale(),
                        of(l, level).sum());
            }
        }
    }

    /** Returns the weights of the fine walk and of the coarse one, if there is one. */
    List<Double> levels() {
        return levels;
    }

    FuturePaths of(int leg, int level) {
        return level == FINE ? walks.get(leg).fine : walks.get(leg).coarse;
    }

    /** Returns each path's basket, with every future's shift added to it. */
    double[] sum(int level) {
        return sums[level];
    }

    double[] weights() {
        return brownian.weights();
    }

    /** Returns the basket's standard deviation, were every volatility that at the money. */
    double stdev() {
        return Math.sqrt(Arrays.stream(drivers.basketVariances()).sum());
    }

    /** Returns the same for what is left after some of the first leg's coarse steps. */
    double stdevAfter(int steps) {
        return Math.sqrt(Arrays.stream(drivers.basketVariances(), walks.get(0).coarseIndices[steps], drivers.steps())
                .sum());
    }

    int coarseSteps() {
        return walks.get(0).coarse.steps();
    }

    /** Returns a leg's log-moneyness on each path after some of its coarse steps. */
    double[] y(int leg, int level, int steps) {
        Walks own = walks.get(leg);
        return of(leg, level).y(level == FINE ? Arrays.binarySearch(own.fineIndices, own.coarseIndices[steps]) : steps);
    }

    /** Returns the standard deviation of a leg's logarithm at a fixing, likewise. */
    double stdev(int leg, double fixing) {
        return Math.sqrt(drivers.variances(leg)[grid.indexOf(fixing)]);
    }

    double sheetTime(int leg, double fixing) {
        return drivers.sheetTimes(leg)[grid.indexOf(fixing)];
    }

    /** Returns the correlation of a spread's two futures over a step of their walks, which have the same times. */
    double correlation(int level, int step) {
        int[] indices = level == FINE ? walks.get(0).fineIndices : walks.get(0).coarseIndices;
        double correlation = 0;
        for (int i = indices[step]; i < indices[step + 1]; i++) {
            correlation += drivers.step(i).correlation()
                    * walks.get(0).share(i, i + 1, indices[step], indices[step + 1])
                    * walks.get(1).share(i, i + 1, indices[step], indices[step + 1]);
        }
        return correlation;
    }

    /** One leg's two walks, whose steps each sum the normal numbers of the shorter ones within them. */
    private final class Walks {
        private final double[] variances;
        private final int[] coarseIndices;
        private final int[] fineIndices;
        private final FuturePaths fine;
        private final FuturePaths coarse;
        private int present;

        Walks(int index) {
            Basket.Leg leg = basket.legs().get(index);
            variances = drivers.variances(index);
            double[] sheetTimes = drivers.sheetTimes(index);
            coarseIndices = grid.coarse(leg);
            fineIndices = PathTimes.halved(coarseIndices);
            double[][] fineNormals = new double[fineIndices.length - 1][PATHS];
            double[][] coarseNormals = new double[coarseIndices.length - 1][];
            for (int n = 0; n < coarseNormals.length; n++) {
                int half = Arrays.binarySearch(fineIndices, coarseIndices[n]);
                coarseNormals[n] =
                        fineIndices[half + 1] == coarseIndices[n + 1] ? fineNormals[half] : new double[PATHS];
            }
            double width = Math.max(TABLE_WIDTH * Math.sqrt(variances[variances.length - 1]), LEAST_WIDTH);
            LocalVolatility.Cells cells = new LocalVolatility(leg.future().sheet(), sheetTimes[sheetTimes.length - 1])
                    .cells(FuturePaths.nodes(width));
            double[] times = grid.times();
            fine = new FuturePaths(
                    cells, width, pick(times, fineIndices), pick(sheetTimes, fineIndices), leg.fixings(), fineNormals);
            coarse = levels.size() == 1
                    ? fine
                    : new FuturePaths(
                            cells,
                            width,
                            pick(times, coarseIndices),
                            pick(sheetTimes, coarseIndices),
                            leg.fixings(),
                            coarseNormals);
        }

        /** Returns the weight of the number of the steps between two indices in that of the steps between two wider ones. */
        private double share(int from, int to, int wholeFrom, int wholeTo) {
            double whole = variances[wholeTo] - variances[wholeFrom];
            return whole > 0 ? Math.sqrt((variances[to] - variances[from]) / whole) : 0;
        }

        /** Takes the basket's next step, in which this leg has a place among the loadings. */
        void take(int step, double[][] loadings, int place) {
            present = step == 0 ? 0 : step == fineIndices[present + 1] ? present + 1 : present;
            double share = share(step, step + 1, fineIndices[present], fineIndices[present + 1]);
            double[] normals = fine.normals(present);
            for (int k = 0; k < loadings.length; k++) {
                if (k == 0 && step == fineIndices[present]) {
                    Lanes.set(normals, share * loadings[k][place], motions[k]);
                } else {
                    Lanes.add(normals, share * loadings[k][place], motions[k]);
                }
            }
        }

        void walk() {
            fine.walk();
            if (coarse == fine) {
                return;
            }
            int half = 0;
            for (int n = 0; n < coarse.steps(); n++, half++) {
                int from = coarseIndices[n];
                int middle = fineIndices[half + 1];
                int to = coarseIndices[n + 1];
                if (middle < to) {
                    Lanes.set(coarse.normals(n), share(from, middle, from, to), fine.normals(half));
                    Lanes.add(coarse.normals(n), share(middle, to, from, to), fine.normals(++half));
                }
            }
            coarse.walk();
        }
    }

    private static double[] pick(double[] values, int[] indices) {
        double[] picked = new double[indices.length];
        Arrays.setAll(picked, n -> values[indices[n]]);
        return picked;
    }
}
