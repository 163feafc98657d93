package io.volstream.model.marks;

import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Period;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one slice of local volatility, from now to an expiry, that meets some marks and comes nearest to a smile between them.
 *
 * <p>It is found by Gauss-Newton on log sigma. Whatever the smile, the slice's own prices are free of arbitrage. Not thread-safe.
 */
final class MarkedSlice {
    /** A third of the basis point that is promised; the rest is for the grid. */
    private static final double MISS = 0.3e-4;

    /** Knots are this many standard deviations apart, out to four on either side. */
    private static final double SPACING = 0.4;

    private static final int KNOTS_A_SIDE = 10;
    private static final double WIDEST_SPACING = 0.5;

    /** The first grid. Each is checked by one that is twice as fine, and gives way to that if they differ, so many times. */
    private static final double GRID_STEP = 0.05;

    private static final int TIME_STEPS = 16;
    private static final int FINEST = 8;
    private static final double GRID_REACH = 4;

    /** Squared weights, beside the 1 of the smile at the money: a mark's, and that of the bends of log sigma. */
    private static final double MARK_WEIGHT = 1e7;

    private static final double BEND_WEIGHT = 1e-5;

    /** Steps of log sigma: the longest, and the one below which the smile is settled to about a basis point. */
    private static final double LONGEST_STEP = 0.7;

    private static final double SETTLED = 0.02;
    private static final int ITERATIONS = 40;

    /** Sigma stays within this factor of the volatility at the money. Marks that need more are next to an arbitrage. */
    private static final double RANGE = 12;

    private final double tau;
    private final List<Pin> pins;
    private final double[] knots;
    private final double[] sigma;
    private final List<Pin> targets = new ArrayList<>();
    private final StrikeGrid grid;
    private final StrikeGrid.Stencil stencil;
    private final DupireSolver solver;
    private final double money;

    private MarkedSlice(
            double tau, DoubleUnaryOperator smile, List<Pin> pins, int fineness, double @Nullable [] start) {
        this.tau = tau;
        this.pins = pins;
        money = smile.applyAsDouble(0) / Math.sqrt(tau);
        knots = knots(smile, pins);
        sigma = start == null
                ? Arrays.stream(knots).map(y -> firstGuess(smile, y)).toArray()
                : start.clone();
        IntStream.range(0, 2 * knots.length - 1)
                .mapToDouble(i -> (knots[i / 2] + knots[(i + 1) / 2]) / 2)
                .forEach(y -> targets.add(new Pin(y, smile.applyAsDouble(y))));
        Pin first = targets.get(0);
        Pin last = targets.get(targets.size() - 1);
        double lowest = first.y() - GRID_REACH * Math.max(first.stdev(), sigma[0] * Math.sqrt(tau));
        double highest = last.y() + GRID_REACH * Math.max(last.stdev(), sigma[sigma.length - 1] * Math.sqrt(tau));
        grid = StrikeGrid.of(money * Math.sqrt(tau), GRID_STEP / fineness, lowest, highest);
        stencil = grid.stencil();
        solver = new DupireSolver(grid, List.of(new Period(grid, knots, lowest, highest, TIME_STEPS * fineness)));
    }

    /** Returns the slice for a smile, as the standard deviation by log-moneyness, or nothing if none meets the marks. */
    static Optional<MarkedSlice> find(double tau, DoubleUnaryOperator smile, List<Pin> pins) {
        MarkedSlice slice = new MarkedSlice(tau, smile, pins, 1, null);
        for (int fineness = 2; fineness <= FINEST && slice.fit(fineness > 2); fineness *= 2) {
            slice = new MarkedSlice(tau, smile, pins, fineness, slice.sigma);
            if (slice.solve()) {
                return Optional.of(slice);
            }
        }
        return Optional.empty();
    }

    /** Solves for the prices, and returns whether they meet the marks. */
    private boolean solve() {
        solver.solve(new double[] {tau}, new double[][] {sigma.clone()});
        return pins.stream().allMatch(pin -> Math.abs(stdev(pin.y()) - pin.stdev()) <= MISS * Math.sqrt(tau));
    }

    /** Returns whether it has met the marks. A slice that had settled on a coarser grid is only put right at them. */
    private boolean fit(boolean settled) {
        solver.keepStages();
        double step = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < ITERATIONS && !Double.isNaN(step); iteration++) {
            if (solve() && (step < SETTLED || iteration >= ITERATIONS / 4)) {
                return true;
            }
            // A smile with an arbitrage between the marks cannot be reached, so it counts for ever less.
            step = step(
                    settled ? 0 : Math.pow(0.3, Math.max(0, iteration - ITERATIONS / 8)), settled ? 0 : BEND_WEIGHT);
        }
        return false;
    }

    private static double[] knots(DoubleUnaryOperator smile, List<Pin> pins) {
        TreeSet<Double> knots = new TreeSet<>();
        pins.forEach(pin -> {
            if (knots.subSet(pin.y() - 0.01 * pin.stdev(), pin.y() + 0.01 * pin.stdev())
                    .isEmpty()) {
                knots.add(pin.y());
            }
        });
        for (int side = -1; side <= 1; side += 2) {
            double y = 0;
            for (int k = 0; k <= KNOTS_A_SIDE; k++) {
                double spacing = Math.min(SPACING * smile.applyAsDouble(y), WIDEST_SPACING);
                if (knots.subSet(y - spacing / 3, y + spacing / 3).isEmpty()) {
                    knots.add(y);
                }
                y += side * spacing;
            }
        }
        return knots.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The limit of Berestycki, Busca and Florent for short expiries, in which implied volatility is sigma's harmonic mean. */
    private double firstGuess(DoubleUnaryOperator smile, double y) {
        double stdev = smile.applyAsDouble(y);
        double slope = (smile.applyAsDouble(y + 0.1 * stdev) - smile.applyAsDouble(y - 0.1 * stdev)) / (0.2 * stdev);
        return stdev / Math.sqrt(tau) / Math.max(0.3, Math.min(1 - y * slope / stdev, 2));
    }

    /** Takes one step, and returns its length where the options have time value. */
    private double step(double smileWeight, double bendWeight) {
        int count = knots.length;
        double[][] tangents = new double[grid.size()][count];
        solver.tangents(0, tangents, new double[grid.size()][count], count);
        NormalEquations equations = new NormalEquations(count);
        for (Pin target : targets) {
            double stdevs = target.y() / target.stdev();
            add(target, smileWeight / Math.pow(1 + stdevs * stdevs / 2, 2), tangents, equations);
        }
        pins.forEach(pin -> add(pin, MARK_WEIGHT, tangents, equations));
        for (int k = 0; k < count; k++) {
            double[] row = new double[count];
            row[k] = 1;
            equations.add(row, 0, BEND_WEIGHT);
            if (k > 0 && k < count - 1) {
                double share = (knots[k] - knots[k - 1]) / (knots[k + 1] - knots[k - 1]);
                row[k - 1] = share - 1;
                row[k + 1] = -share;
                equations.add(
                        row,
                        (1 - share) * Math.log(sigma[k - 1]) + share * Math.log(sigma[k + 1]) - Math.log(sigma[k]),
                        bendWeight);
            }
        }
        double[] change = new LUDecomposition(MatrixUtils.createRealMatrix(rows(equations.matrix(), count)), 0)
                .getSolver()
                .solve(MatrixUtils.createRealVector(equations.right()))
                .toArray();
        double shrink = Math.min(1, LONGEST_STEP / Vectors.largest(change));
        double length = 0;
        for (int k = 0; k < count; k++) {
            sigma[k] = Math.max(money / RANGE, Math.min(sigma[k] * Math.exp(shrink * change[k]), money * RANGE));
            Pin target = targets.get(2 * k);
            length = Math.max(length, Math.abs(change[k]) / Math.max(1, Math.pow(target.y() / target.stdev(), 2)));
        }
        return length;
    }

    private static double[][] rows(SmallMatrix matrix, int count) {
        double[][] rows = new double[count][count];
        for (int i = 0; i < count; i++) {
            int row = i;
            Arrays.setAll(rows[i], column -> matrix.get(row, column));
        }
        return rows;
    }

    /** Asks that the logarithm of the standard deviation be the target's. */
    private void add(Pin target, double weight, double[][] tangents, NormalEquations equations) {
        double stdev = stdev(target.y());
        double scale = stdev * Black.vega(target.y(), stdev);
        if (scale > 0) {
            double[] row = new double[knots.length];
            Arrays.setAll(row, k -> stencil.read(tangents, k) * sigma[k] / scale);
            equations.add(row, Math.log(target.stdev() / stdev), weight);
        }
    }

    /** Returns the implied standard deviation at a log-moneyness, or NaN where there is no time value. */
    double stdev(double y) {
        return Black.impliedStdev(y, price(Math.exp(y)));
    }

    /** Returns the price out of the money at a strike, both over the future. */
    double price(double strike) {
        stencil.moveTo(strike);
        return stencil.price(solver.timeValue(0), strike < 1 ? -1 : 1);
    }

    /** Returns the sheet, given the relative error of sigma by log-moneyness. */
    Sheet sheet(DoubleUnaryOperator error) {
        double[] errors = new double[knots.length];
        Arrays.setAll(errors, k -> sigma[k] * error.applyAsDouble(knots[k]));
        return new Sheet(TimeInterpolation.STEP, List.of(Slice.of(tau, knots, sigma, errors)));
    }
}
