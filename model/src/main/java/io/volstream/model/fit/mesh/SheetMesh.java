package io.volstream.model.fit.mesh;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Period;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The discretisation of one sheet: its slices' knots, and the solver's nodes and steps. Immutable. */
public final class SheetMesh {
    /** The relative spacing of nodes. */
    public static final double GRID_STEP = 0.1;
    /** The finest spacing. A fit that needs more has a kink of sigma that no consumer's grid would follow either. */
    private static final double FINEST_STEP = GRID_STEP / 4;

    /** The time steps that a period would get if it held all of its expiry's variance. */
    private static final int STEPS = 14;

    private final List<SlicePlan> slices;
    private final SigmaBounds bounds;
    private final double gridStep;
    private final int knots;
    private final StrikeGrid grid;
    private final List<Period> periods = new ArrayList<>();
    /** For each slice, nodes about two to a knot, at which changes of price are compared. */
    private final int[][] probes;

    public SheetMesh(List<SlicePlan> slices, SigmaBounds bounds, double gridStep) {
        this.slices = slices;
        this.bounds = bounds;
        this.gridStep = gridStep;
        knots = slices.get(0).knots().length;
        double[] lowest = new double[slices.size()];
        double[] highest = new double[slices.size()];
        double finest = Double.POSITIVE_INFINITY;
        for (int e = 0; e < slices.size(); e++) {
            SlicePlan slice = slices.get(e);
            lowest[e] = Math.min(e == 0 ? 0 : lowest[e - 1], 2 * slice.knots()[0] - 6 * slice.widest());
            highest[e] = Math.max(e == 0 ? 0 : highest[e - 1], 2 * slice.knots()[knots - 1] + 6 * slice.widest());
            finest = Math.min(finest, slice.stdev());
        }
        grid = StrikeGrid.of(finest, gridStep, lowest[slices.size() - 1], highest[slices.size() - 1]);
        probes = new int[slices.size()][];
        for (int e = 0; e < slices.size(); e++) {
            SlicePlan slice = slices.get(e);
            double before = e == 0 ? 0 : Math.pow(slices.get(e - 1).stdev() / slice.stdev(), 2);
            int steps = Math.max(2, (int) Math.ceil(STEPS * Math.sqrt(GRID_STEP / gridStep) * (1 - before)));
            periods.add(new Period(grid, slice.knots(), lowest[e], highest[e], steps));
            probes[e] = probes(slice, periods.get(e));
        }
    }

    /** Returns whether the mesh is not to be refined any more. */
    public boolean isFinest() {
        return gridStep <= FINEST_STEP;
    }

    /** Returns the mesh with twice the nodes. */
    public SheetMesh refined() {
        return new SheetMesh(slices, bounds, gridStep / 2);
    }

    private int[] probes(SlicePlan slice, Period period) {
        IntStream.Builder nodes = IntStream.builder();
        double gap = 0.35 * slice.spacing();
        double last = Double.NEGATIVE_INFINITY;
        for (int j = period.lowest(); j <= period.highest(); j++) {
            double xi = SlicePlan.xi(grid.y(j), slice.scale());
            if (xi - last >= gap) {
                nodes.add(j);
                last = xi;
            }
        }
        return nodes.build().toArray();
    }

    /** Returns the slices, in time order. */
    public List<SlicePlan> slices() {
        return slices;
    }

    /** Returns the number of each slice's knots. */
    public int knots() {
        return knots;
    }

    /** Returns the number of each slice's unknowns: theta at the knots, then psi, the log of the future's adjustment. */
    public int width() {
        return knots() + 1;
    }

    /** Returns the number of unknowns. */
    public int unknowns() {
        return slices.size() * width();
    }

    /** Returns each slice's local volatility at its knots. */
    public double[][] sigma(double[] theta) {
        double[][] sigma = new double[slices.size()][knots()];
        for (int e = 0; e < sigma.length; e++) {
            for (int k = 0; k < knots(); k++) {
                sigma[e][k] = bounds.sigma(theta[e * width() + k]);
            }
        }
        return sigma;
    }

    /** Returns the bounds on local volatility. */
    public SigmaBounds bounds() {
        return bounds;
    }

    /** Returns this sheet's smiles among a surface's. */
    public List<CleanSmile> smilesOf(CleanSurface surface) {
        List<CleanSmile> smiles = new ArrayList<>(slices.size());
        for (SlicePlan slice : slices) {
            smiles.add(surface.smiles().get(slice.smile()));
        }
        return smiles;
    }

    /** Returns each slice's calibrated future. The expiries of one future get exactly the same. */
    public double[] futures(double[] theta, CleanSurface surface) {
        double[] futures = new double[slices.size()];
        for (int e = 0; e < futures.length; e++) {
            FutureEstimate future = surface.smiles().get(slices.get(e).smile()).future();
            double psi = future.error() == 0 ? 0 : theta[e * width() + knots()];
            boolean shared =
                    e > 0 && slices.get(e).contract().equals(slices.get(e - 1).contract());
            futures[e] =
                    shared ? futures[e - 1] : future.value() + (future.value() + surface.shift()) * Math.expm1(psi);
        }
        return futures;
    }

    /** Returns a start from an earlier solution, whose futures say nothing of the present ones. */
    public double[] withExpectedFutures(double[] earlier, CleanSurface surface) {
        double[] theta = earlier.clone();
        for (int e = 0; e < slices.size(); e++) {
            theta[e * width() + knots()] =
                    surface.smiles().get(slices.get(e).smile()).future().centre();
        }
        return theta;
    }

    /** Returns a start from nothing: the forward volatility at the money, with a skew steeper than the smile's. */
    public double[] firstGuess(List<CleanSmile> smiles) {
        double[] theta = new double[unknowns()];
        for (int e = 0; e < smiles.size(); e++) {
            CleanSmile smile = smiles.get(e);
            double stdev = smile.outline().atTheMoney();
            double level = smile.forwardVolatility(e == 0 ? null : smiles.get(e - 1));
            double[] y = slices.get(e).knots();
            for (int k = 0; k < knots; k++) {
                double ratio = Math.max(0.5, Math.min(3, smile.outline().stdevAt(y[k]) / stdev));
                theta[e * width() + k] = bounds.theta(level * ratio * Math.sqrt(ratio));
            }
            theta[e * width() + knots()] = smile.future().centre();
        }
        return theta;
    }

    /** Returns the relative spacing of nodes. */
    public double gridStep() {
        return gridStep;
    }

    /** Returns the solver's nodes. */
    public StrikeGrid grid() {
        return grid;
    }

    /** Returns a new solver of Dupire's equation on this mesh. */
    public DupireSolver solver() {
        return new DupireSolver(grid, periods);
    }

    /** Returns the nodes at which a slice's changes of price are compared. */
    public int[] probes(int slice) {
        return probes[slice];
    }
}
