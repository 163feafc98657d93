package io.volstream.model.fit.prior;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.fit.mesh.PriorSurface;
import io.volstream.model.kernel.matrix.BoxedLeastSquares;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Period;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Fits a {@link ParametricSurface} to normalised prices by least squares, as in the paper's section 4.4. */
public final class ParametricPrior {
    /** The solver holds sigma still for a period, so the time to the last expiry is cut into at least this many. */
    private static final int PERIODS = 12;

    private static final int STEPS = 2;
    private static final int FIRST_STEPS = 8;
    private static final double GRID_STEP = 0.08;
    /** The grid reaches this many at-the-money standard deviations from the money. */
    private static final double REACH = 10;

    private static final int SEARCH_STEPS = 60;

    private final CleanSurface quotes;
    private final double[] ends;
    private final StrikeGrid grid;
    private final double[] y;
    private final DupireSolver solver;

    private ParametricPrior(CleanSurface quotes) {
        this.quotes = quotes;
        ends = periodEnds(quotes);
        double[] stdevs = quotes.smiles().stream()
                .mapToDouble(smile -> smile.outline().atTheMoney())
                .sorted()
                .toArray();
        double reach = REACH * stdevs[stdevs.length - 1];
        grid = StrikeGrid.of(stdevs[0], GRID_STEP, -reach, reach);
        y = IntStream.range(0, grid.size()).mapToDouble(grid::y).toArray();
        solver = new DupireSolver(
                grid,
                IntStream.range(0, ends.length)
                        .mapToObj(p -> new Period(grid, y, -reach, reach, p == 0 ? FIRST_STEPS : STEPS))
                        .toList());
    }

    /** Returns the prior of some quotes: their best parametric surface, in the middle of each period. */
    public static PriorSurface of(CleanSurface quotes) {
        ParametricSurface surface = fit(quotes);
        return (start, smile, y) -> surface.sigma((start + smile.tau()) / 2, y);
    }

    /** Returns the surface within the paper's bounds whose prices are nearest to the quotes of at least one expiry. */
    public static ParametricSurface fit(CleanSurface quotes) {
        ParametricPrior problem = new ParametricPrior(quotes);
        double lastTau = problem.ends[problem.ends.length - 1];
        CleanSmile middle = quotes.smiles().get(quotes.smiles().size() / 2);
        double stdev = middle.outline().atTheMoney();
        // A dip of a quarter that bottoms out at the volatility at the money, and reaches 3 standard deviations.
        double[] start = {
            0.05, Math.min(0.9, stdev / Math.sqrt(middle.tau()) / 0.75), 0.25, 0.5, Math.min(0.5, 1.5 * stdev)
        };
        double[] best = BoxedLeastSquares.minimise(
                x -> problem.residuals(ParametricSurface.inBounds(x, lastTau)), List.of(start), SEARCH_STEPS);
        return ParametricSurface.inBounds(best, lastTau);
    }

    private static double[] periodEnds(CleanSurface quotes) {
        double[] taus = quotes.smiles().stream()
                .mapToDouble(CleanSmile::tau)
                .distinct()
                .sorted()
                .toArray();
        DoubleStream.Builder ends = DoubleStream.builder();
        for (int e = 0; e < taus.length; e++) {
            double start = e == 0 ? 0 : taus[e - 1];
            int parts = (int) Math.ceil(PERIODS * (taus[e] - start) / taus[taus.length - 1]);
            for (int part = 1; part < parts; part++) {
                ends.add(start + (taus[e] - start) * part / parts);
            }
            ends.add(taus[e]);
        }
        return ends.build().toArray();
    }

    private double[] residuals(ParametricSurface surface) {
        double[][] sigma = new double[ends.length][y.length];
        for (int p = 0; p < ends.length; p++) {
            double middle = (ends[p] + (p == 0 ? 0 : ends[p - 1])) / 2;
            Arrays.setAll(sigma[p], j -> surface.sigma(middle, y[j]));
        }
        solver.solve(ends, sigma);
        DoubleStream.Builder residuals = DoubleStream.builder();
        StrikeGrid.Stencil stencil = grid.stencil();
        for (CleanSmile smile : quotes.smiles()) {
            double[] timeValue = solver.timeValue(Arrays.binarySearch(ends, smile.tau()));
            for (Observation one : smile.observations()) {
                if (one.kind() != Observation.Kind.BOUND) {
                    stencil.moveTo(one.strike());
                    residuals.add(stencil.price(timeValue, one.sign()) - one.price());
                }
            }
        }
        return residuals.build().toArray();
    }
}
