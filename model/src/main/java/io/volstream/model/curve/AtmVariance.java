package io.volstream.model.curve;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Period;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A sheet's variance at the money against time: linear between its slices' ends, and on at the last slope beyond them. */
public final class AtmVariance {
    /** The grid's relative spacing and the steps of a first period, which price the money to a fraction of a basis point. */
    private static final double GRID_STEP = 0.08;

    private static final int STEPS = 14;

    /** The money does not feel a boundary that is so many standard deviations away. */
    private static final double REACH = 6;

    /** Beyond this total volatility a price is within 1% of its upper bound, and says little of the variance. */
    private static final double LARGEST_STDEV = 5;

    private AtmVariance() {}

    /**
     * Returns the variance by which a level's futures run through a sheet, which is the implied one. The curves of 0.1.0
     * were fitted to the local one, and keep their prices; they are known by saying nothing of their expiries' quality.
     */
    public static PiecewiseLinear of(Level level, Sheet sheet) {
        return level.expiries().stream().anyMatch(expiry -> expiry.quality() != null) ? implied(sheet) : local(sheet);
    }

    /**
     * Returns the integral of sigma(t, 0)^2, each slice held over its own period. It takes no solve, and serves to lay out
     * a mesh. It makes a poor clock: sigma at one point is a second derivative of the quotes, and as rough.
     */
    public static PiecewiseLinear local(Sheet sheet) {
        List<Slice> slices = lasting(sheet);
        return through(slices, localSteps(slices));
    }

    /** Returns Black's total variance of the shifted future, which at a listed expiry the quotes pin down. */
    static PiecewiseLinear implied(Sheet sheet) {
        List<Slice> slices = lasting(sheet);
        double[] steps = localSteps(slices);
        if (slices.stream().allMatch(AtmVariance::isFlat)) {
            return through(slices, steps);
        }
        double[] stdevs = solve(slices);
        double reached = 0;
        for (int i = 0; i < steps.length; i++) {
            if (stdevs[i] < LARGEST_STDEV && stdevs[i] * stdevs[i] > reached) {
                steps[i] = stdevs[i] * stdevs[i] - reached;
            }
            reached += steps[i];
        }
        return through(slices, steps);
    }

    /** Returns {@link #of} at a level's listed expiries. A published smile has it already, which spares an update the solve. */
    static ToDoubleFunction<Expiry> atExpiries(Level level) {
        Map<Integer, PiecewiseLinear> solved = new HashMap<>();
        return expiry -> {
            double stdev = expiry.findSmile().map(smile -> stdev(expiry, smile)).orElse(Double.NaN);
            return stdev < LARGEST_STDEV
                    ? stdev * stdev
                    : solved.computeIfAbsent(
                                    expiry.sheet(),
                                    sheet -> of(level, level.sheets().get(sheet)))
                            .at(expiry.tau());
        };
    }

    private static double stdev(Expiry expiry, BlackSmile smile) {
        double unshifted = smile.volAt(expiry.future()) * Math.sqrt(expiry.tau());
        return expiry.shift() == 0 || Double.isNaN(unshifted)
                ? unshifted
                : Black.impliedStdev(
                        0, Black.otmPrice(0, unshifted) * expiry.future() / (expiry.future() + expiry.shift()));
    }

    /** Returns the slices that hold for some time. The last always does. */
    private static List<Slice> lasting(Sheet sheet) {
        List<Slice> slices = sheet.slices();
        Slice first = slices.get(0);
        if (first.tau() > 0) {
            return slices;
        }
        return slices.size() > 1 ? slices.subList(1, slices.size()) : List.of(Slice.of(1, first.y(), first.sigma()));
    }

    private static boolean isFlat(Slice slice) {
        double[] sigma = slice.sigma();
        return Arrays.stream(sigma).allMatch(each -> each == sigma[0]);
    }

    private static double length(List<Slice> slices, int i) {
        return slices.get(i).tau() - (i == 0 ? 0 : slices.get(i - 1).tau());
    }

    private static double[] localSteps(List<Slice> slices) {
        double[] steps = new double[slices.size()];
        Arrays.setAll(steps, i -> Math.pow(slices.get(i).sigmaAt(0), 2) * length(slices, i));
        return steps;
    }

    private static PiecewiseLinear through(List<Slice> slices, double[] steps) {
        double[] times = new double[steps.length + 1];
        double[] variances = new double[times.length];
        for (int i = 0; i < steps.length; i++) {
            times[i + 1] = slices.get(i).tau();
            variances[i + 1] = variances[i] + steps[i];
        }
        return new PiecewiseLinear(times, variances);
    }

    /** Returns Black's total volatility at each slice's end, by one solve of Dupire's equation; NaN where there is none. */
    private static double[] solve(List<Slice> slices) {
        int count = slices.size();
        double[] taus = new double[count];
        double[][] sigma = new double[count][];
        // The mean of sigma over the knots gives a variance that is wide enough, whatever dip there is at the money.
        double[] wide = new double[count + 1];
        for (int i = 0; i < count; i++) {
            taus[i] = slices.get(i).tau();
            double[] own = slices.get(i).sigma();
            sigma[i] = own.length > 1 ? own : new double[] {own[0], own[0]};
            double mean = Math.max(
                    Arrays.stream(own).sum() / own.length, slices.get(i).sigmaAt(0));
            wide[i + 1] = wide[i] + mean * mean * length(slices, i);
        }
        double reach = REACH * Math.sqrt(wide[count]);
        StrikeGrid grid = StrikeGrid.of(slices.get(0).sigmaAt(0) * Math.sqrt(taus[0]), GRID_STEP, -reach, reach);
        List<Period> periods = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double[] knots = slices.get(i).y();
            double own = REACH * Math.sqrt(wide[i + 1]);
            int steps = 2 + (int) (STEPS * (1 - wide[i] / wide[i + 1]));
            periods.add(new Period(grid, knots.length > 1 ? knots : new double[] {0, 1}, -own, own, steps));
        }
        DupireSolver solver = new DupireSolver(grid, periods);
        solver.solve(taus, sigma);
        StrikeGrid.Stencil money = grid.stencil();
        money.moveTo(1);
        double[] stdevs = new double[count];
        Arrays.setAll(stdevs, i -> Black.impliedStdev(0, money.price(solver.timeValue(i), 1)));
        return stdevs;
    }
}
