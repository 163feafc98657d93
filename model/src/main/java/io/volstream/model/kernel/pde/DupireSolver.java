package io.volstream.model.kernel.pde;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves the normalised Dupire equation for time value, under a sigma that is constant between expiries.
 *
 * <p>Prices are undiscounted and divided by the future, so every future of a sheet obeys the one equation (Albani,
 * Ascher and Zubelli, section 2). {@link #adjoint} and {@link #tangents} are those of the last solve. Not thread-safe.
 */
public final class DupireSolver {
    private final StrikeGrid grid;
    private final List<Period> planned;
    private final PeriodSolver[] periods;
    private final double[][] timeValues;
    private double[] tau = {};
    private double[][] sigma = {};
    private boolean keepsStages;

    /** Makes a solver for consecutive periods, the first of which starts now. */
    public DupireSolver(StrikeGrid grid, List<Period> periods) {
        this.grid = grid;
        planned = periods;
        this.periods = new PeriodSolver[periods.size()];
        double[][] shared = new double[PeriodSolver.WORK + 1][grid.size()];
        for (int e = 0; e < this.periods.length; e++) {
            this.periods[e] = new PeriodSolver(grid, periods.get(e), shared);
        }
        this.timeValues = new double[periods.size()][grid.size()];
    }

    /** Keeps the stages of each solve from now on, and makes those of the last one again. */
    public void keepStages() {
        if (!keepsStages) {
            keepsStages = true;
            Arrays.setAll(periods, e -> new PeriodSolver(grid, planned.get(e)));
            if (tau.length > 0) {
                solve(tau, sigma);
            }
        }
    }

    /** Solves to each period's end {@code tau}, under each period's {@code sigma} at its knots. */
    public void solve(double[] tau, double[][] sigma) {
        this.tau = tau;
        this.sigma = sigma;
        double[] w = new double[grid.size()];
        // The mass rule is exact for smooth functions only; this start makes up what it misses at the payoff's kink.
        w[grid.centre] = (grid.k[grid.centre + 1] - grid.k[grid.centre - 1]) / 24;
        for (int e = 0; e < periods.length; e++) {
            periods[e].forward(w, e == 0 ? tau[0] : tau[e] - tau[e - 1], sigma[e]);
            System.arraycopy(w, 0, timeValues[e], 0, w.length);
        }
    }

    /** Solves likewise, unless an earlier solve on this grid is as good, as that of the last second's published fit is. */
    public void solve(double[] newTau, double[][] newSigma, @Nullable Solved earlier) {
        if (earlier == null || keepsStages || !earlier.serves(newTau, newSigma)) {
            solve(newTau, newSigma);
            return;
        }
        tau = earlier.tau();
        sigma = newSigma;
        for (int e = 0; e < periods.length; e++) {
            System.arraycopy(earlier.timeValues()[e], 0, timeValues[e], 0, grid.size());
        }
    }

    /** Returns the last solve, which the next would overwrite. */
    public Solved result() {
        return new Solved(tau, sigma, timeValues);
    }

    /** Returns the time value at the nodes at a period's end. The next solve overwrites it. */
    public double[] timeValue(int period) {
        return timeValues[period];
    }

    /** Turns the derivatives of some function by each period's time values into those by each period's sigma. */
    public void adjoint(double[][] byTimeValue, double[][] bySigma) {
        keepStages();
        double[] byW = new double[grid.size()];
        for (int e = periods.length - 1; e >= 0; e--) {
            for (int j = 0; j < byW.length; j++) {
                byW[j] += byTimeValue[e][j];
            }
            periods[e].adjoint(byW, bySigma[e]);
        }
    }

    /**
     * Carries changes of time value through a period, one in each column of {@code x}, which has a row for each node.
     *
     * <p>To the first columns, one for each of the period's knots, the derivative by that knot's sigma is added. After
     * {@link #keepStages}, threads may call this together, each with its own {@code x} and a {@code work} of that shape.
     */
    public void tangents(int period, double[][] x, double[][] work, int columns) {
        keepStages();
        periods[period].tangents(x, work, columns);
    }
}
