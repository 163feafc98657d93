package io.volstream.risk.shock;

import io.volstream.model.family.Slice;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Period;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Multiplies some stepwise slices by one factor exp(m(y)), so that the smile at their end is a target's.
 *
 * <p>Any positive local volatility is free of arbitrage, so the result always is. A target that is not can only be
 * approached, and {@link #miss} says how nearly. The factor is linear between nodes and is found by Gauss-Newton: the
 * residuals come from Dupire's equation on the real slices, and their derivatives from the same equation with the slices
 * merged into one, which is many times cheaper.
 */
final class SheetRefit {
    /** Every other point of the target is a node. */
    private static final int NODES = SmileTarget.A_SIDE + 1;

    /** The weights of m's differences, beside relative misses of volatility. They settle only what the smile leaves open. */
    private static final double BEND = 2e-3;

    private static final double SLOPE = 2e-4;

    /** The most that m may be, and may change in a step: factors of 55 and 2. */
    private static final double WIDEST = 4;

    private static final double LONGEST_STEP = 0.7;

    private static final int MAX_ITERATIONS = 25;
    private static final int MAX_HALVINGS = 4;

    /** The fit ends when a step promises to move no weighted volatility by more than this share of itself. */
    private static final double SETTLED = 1e-5;

    /** With these the solver is within about 0.01% of the pricer's own volatilities. */
    private static final double GRID_STEP = 0.06;

    private static final int TIME_STEPS = 16;
    private static final int MERGED_TIME_STEPS = 6;

    /** A time value under this share of the total volatility is the solver's own error. */
    private static final double LEAST_PRICE = 1e-8;

    private final List<Slice> earlier;
    private final List<Slice> own;
    private final SmileTarget target;
    private final double[] nodes = new double[NODES];
    private final double[][] knots;
    private final double[][] unscaled;
    private final double[] earlierVariance = new double[NODES];
    private final double[] ownVariance = new double[NODES];
    private final StrikeGrid grid;
    private final DupireSolver solver;
    private final DupireSolver merged;

    private double[] m = new double[NODES];
    private double[] reached;

    /** Prepares to fit the slices that end at a target's time. Those before them are settled already. */
    SheetRefit(List<Slice> earlier, List<Slice> own, SmileTarget target) {
        this.earlier = List.copyOf(earlier);
        this.own = own;
        this.target = target;
        List<Slice> all = new ArrayList<>(earlier);
        all.addAll(own);
        for (int k = 0; k < NODES; k++) {
            nodes[k] = target.y[2 * k];
            earlierVariance[k] = Slices.variance(earlier, nodes[k]);
            ownVariance[k] = Slices.variance(all, nodes[k]) - earlierVariance[k];
        }
        knots = new double[all.size()][];
        unscaled = new double[all.size()][];
        for (int p = 0; p < all.size(); p++) {
            knots[p] = withNodes(all.get(p).y());
            unscaled[p] = Arrays.stream(knots[p]).map(all.get(p)::sigmaAt).toArray();
        }

        double stdev = target.stdev[SmileTarget.A_SIDE];
        double low = Math.min(2.5 * nodes[0], -8 * Math.sqrt(earlierVariance[0]));
        double high = Math.max(2.5 * nodes[NODES - 1], 8 * Math.sqrt(earlierVariance[NODES - 1]));
        double total = Slices.variance(all, 0);
        double firstShare = Slices.variance(all.subList(0, 1), 0) / total;
        grid = StrikeGrid.of(stdev * Math.max(Math.sqrt(firstShare), 0.2), GRID_STEP, low, high);
        List<Period> periods = new ArrayList<>();
        double before = 0;
        for (int p = 0; p < all.size(); p++) {
            double after = Slices.variance(all.subList(0, p + 1), 0);
            int steps = Math.max(2, (int) Math.ceil(TIME_STEPS * (1 - before / after)));
            periods.add(new Period(grid, knots[p], low, high, steps));
            before = after;
        }
        solver = new DupireSolver(grid, periods);
        Period one = new Period(grid, nodes, low, high, MERGED_TIME_STEPS);
        merged = new DupireSolver(grid, earlier.isEmpty() ? List.of(one) : List.of(one, one));
        merged.keepStages();

        reached = solve(m);
    }

    /** Returns at each of the target's points the total volatility that the slices have now, over the target's. */
    double[] ratios() {
        double[] ratios = new double[SmileTarget.POINTS];
        Arrays.setAll(ratios, i -> reached[i] / target.stdev[i]);
        return ratios;
    }

    void fit() {
        meetTheMoney();
        int steps = 0;
        while (steps < MAX_ITERATIONS && improve()) {
            steps++;
        }
    }

    /** Returns the fitted slices. */
    List<Slice> slices() {
        return own.stream().map(this::scaled).toList();
    }

    /** Returns any slice under the fitted factor. */
    Slice scaled(Slice slice) {
        double[] y = withNodes(slice.y());
        return Slice.of(
                slice.tau(), y, scaled(y, Arrays.stream(y).map(slice::sigmaAt).toArray(), m));
    }

    /** Returns the widest relative miss of volatility from 5 to 95 delta. */
    double miss() {
        return target.miss(reached);
    }

    private double[] withNodes(double[] y) {
        double[] all = DoubleStream.concat(Arrays.stream(y), Arrays.stream(nodes))
                .sorted()
                .toArray();
        int count = 1;
        for (double knot : all) {
            if (knot > all[count - 1] + 1e-12) {
                all[count++] = knot;
            }
        }
        return Arrays.copyOf(all, count);
    }

    private double[] scaled(double[] y, double[] sigma, double[] by) {
        double[] factor = Arrays.stream(by).map(Math::exp).toArray();
        double[] scaled = new double[y.length];
        Arrays.setAll(scaled, i -> sigma[i] * Interpolation.linear(nodes, factor, y[i]));
        return scaled;
    }

    private double[] solve(double[] by) {
        double[] tau = new double[knots.length];
        double[][] sigma = new double[knots.length][];
        for (int p = 0; p < knots.length; p++) {
            boolean settled = p < earlier.size();
            tau[p] = (settled ? earlier.get(p) : own.get(p - earlier.size())).tau();
            sigma[p] = settled ? unscaled[p] : scaled(knots[p], unscaled[p], by);
        }
        solver.solve(tau, sigma);
        double[] stdevs = stdevs(solver.timeValue(knots.length - 1));
        // A price too small to invert is far too low, and that is all that the next step need know.
        Arrays.setAll(stdevs, i -> Double.isNaN(stdevs[i]) ? target.stdev[i] / 2 : stdevs[i]);
        return stdevs;
    }

    private double[] stdevs(double[] timeValue) {
        StrikeGrid.Stencil stencil = grid.stencil();
        double[] stdevs = new double[SmileTarget.POINTS];
        for (int i = 0; i < stdevs.length; i++) {
            double y = target.y[i];
            stencil.moveTo(Math.exp(y));
            double price = stencil.price(timeValue, y < 0 ? -1 : 1);
            stdevs[i] = price > LEAST_PRICE * target.stdev[SmileTarget.A_SIDE] * Math.min(1, Math.exp(y))
                    ? Black.impliedStdev(y, price)
                    : Double.NaN;
        }
        return stdevs;
    }

    /** Starts from the flat factor that gives about the right variance at the money. */
    private void meetTheMoney() {
        int money = SmileTarget.A_SIDE;
        double share = ownVariance[money / 2] / (ownVariance[money / 2] + earlierVariance[money / 2]);
        double ratio = 1 + (Math.pow(target.stdev[money] / reached[money], 2) - 1) / share;
        Arrays.fill(m, bounded(ratio > 0 ? Math.log(ratio) / 2 : -1));
        reached = solve(m);
    }

    private static double bounded(double value) {
        return Math.max(-WIDEST, Math.min(WIDEST, value));
    }

    /** Takes one step, and returns whether another is worth it. */
    private boolean improve() {
        double[][] jacobian = jacobian();
        double[] normal = new double[NODES * NODES];
        double[] downhill = new double[NODES];
        double[] residuals = residuals(m, reached);
        for (int r = 0; r < residuals.length; r++) {
            for (int k = 0; k < NODES; k++) {
                downhill[k] -= jacobian[r][k] * residuals[r];
                for (int l = 0; jacobian[r][k] != 0 && l < NODES; l++) {
                    normal[k * NODES + l] += jacobian[r][k] * jacobian[r][l];
                }
            }
        }
        // Damping in proportion to the misfit (Levenberg) calms a target out of reach, and vanishes near one within it.
        double cost = cost(residuals);
        for (int k = 0; k < NODES; k++) {
            normal[k * NODES + k] += cost / NODES + 1e-12;
        }
        double[] step = SmallMatrix.ofRows(normal).solve(downhill);
        double promise = 0;
        for (int k = 0; k < NODES; k++) {
            promise += step[k] * downhill[k];
        }
        if (!(promise > SETTLED * SETTLED)) {
            return false;
        }
        double length = Math.min(
                1, LONGEST_STEP / Arrays.stream(step).map(Math::abs).max().orElse(0));
        for (int halving = 0; halving < MAX_HALVINGS; halving++, length /= 2) {
            double[] tried = new double[NODES];
            for (int k = 0; k < NODES; k++) {
                tried[k] = bounded(m[k] + length * step[k]);
            }
            double[] stdevs = solve(tried);
            double lower = cost(residuals(tried, stdevs));
            if (lower < cost) {
                m = tried;
                reached = stdevs;
                return lower < 0.99 * cost;
            }
        }
        return false;
    }

    private static double cost(double[] residuals) {
        return Arrays.stream(residuals).map(r -> r * r).sum();
    }

    /** Returns the weighted misses, then m's first differences, then its second. */
    private double[] residuals(double[] by, double[] stdevs) {
        double[] residuals = new double[SmileTarget.POINTS + 2 * NODES];
        for (int i = 0; i < SmileTarget.POINTS; i++) {
            residuals[i] = target.weight(i) == 0 ? 0 : target.weight(i) * Math.log(stdevs[i] / target.stdev[i]);
        }
        for (int k = 1; k < NODES; k++) {
            residuals[SmileTarget.POINTS + k] = SLOPE * (by[k] - by[k - 1]);
            if (k > 1) {
                residuals[SmileTarget.POINTS + NODES + k] = BEND * (by[k] - 2 * by[k - 1] + by[k - 2]);
            }
        }
        return residuals;
    }

    private double[][] jacobian() {
        double[][] rows = new double[SmileTarget.POINTS + 2 * NODES][NODES];
        double start = earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).tau();
        double[] first = new double[NODES];
        double[] sigma = new double[NODES];
        Arrays.setAll(first, k -> Math.sqrt(earlierVariance[k] / start));
        Arrays.setAll(sigma, k -> Math.exp(m[k]) * Math.sqrt(ownVariance[k] / (target.tau - start)));
        int last = earlier.isEmpty() ? 0 : 1;
        if (last == 0) {
            merged.solve(new double[] {target.tau}, new double[][] {sigma});
        } else {
            merged.solve(new double[] {start, target.tau}, new double[][] {first, sigma});
        }
        double[][] bySigma = new double[grid.size()][NODES];
        merged.tangents(last, bySigma, new double[grid.size()][NODES], NODES);
        double[] stdevs = stdevs(merged.timeValue(last));
        StrikeGrid.Stencil stencil = grid.stencil();
        for (int i = 0; i < SmileTarget.POINTS; i++) {
            if (Double.isNaN(stdevs[i])) {
                rows[i][i / 2] += target.weight(i) / 2;
                rows[i][(i + 1) / 2] += target.weight(i) / 2;
                continue;
            }
            stencil.moveTo(Math.exp(target.y[i]));
            double byPrice = target.weight(i) / (stdevs[i] * Black.vega(target.y[i], stdevs[i]));
            for (int k = 0; k < NODES; k++) {
                rows[i][k] = byPrice * stencil.read(bySigma, k) * sigma[k];
            }
        }
        for (int k = 1; k < NODES; k++) {
            rows[SmileTarget.POINTS + k][k] = SLOPE;
            rows[SmileTarget.POINTS + k][k - 1] = -SLOPE;
            if (k > 1) {
                double[] row = rows[SmileTarget.POINTS + NODES + k];
                row[k] = BEND;
                row[k - 1] = -2 * BEND;
                row[k - 2] = BEND;
            }
        }
        return rows;
    }
}
