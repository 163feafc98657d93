package io.volstream.model.pricing.sheet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The derivative of a value by one future's local variance, at each node and step of the solver that found it by an
 * adjoint, and by that future's clock. Any change of the sheet is then priced by a sum.
 */
public final class SheetGradient {
    /** The derivative by the time that the future has reached on its sheet in {@code tau} years. */
    public record ClockTerm(double tau, double sheetTime, double derivative) {}

    private final LocalVolatility.Cells cells;
    private final double[] times;
    private final double[][] byVariance;
    private final List<ClockTerm> clock;

    /** Takes rising times on the sheet, and for the first steps between them the derivative by each node's variance. */
    public SheetGradient(LocalVolatility.Cells cells, double[] times, double[][] byVariance, List<ClockTerm> clock) {
        this.cells = cells;
        this.times = times;
        this.byVariance = byVariance;
        this.clock = clock;
    }

    /** Returns the gradient of a solver whose steps end at times of the calendar, which are so many years ahead. */
    public static SheetGradient onCalendar(
            LocalVolatility.Cells cells, double[] times, double[][] byVariance, double[] taus) {
        List<ClockTerm> clock = new ArrayList<>();
        double[] none = new double[cells.nodes().length];
        for (int n = 1; n < times.length; n++) {
            double[] sigma = cells.sigma(times[n]);
            double[] after = n < byVariance.length ? byVariance[n] : none;
            double derivative = 0;
            for (int j = 0; j < sigma.length; j++) {
                derivative += sigma[j] * sigma[j] * (byVariance[n - 1][j] - after[j]);
            }
            clock.add(new ClockTerm(taus[n], times[n], derivative));
        }
        return new SheetGradient(cells, times, byVariance, clock);
    }

    /** Returns the log-moneyness of each node. */
    public double[] nodes() {
        return cells.nodes();
    }

    /** Returns the time on the sheet after which the value depends on nothing. */
    public double end() {
        return times[byVariance.length];
    }

    public List<ClockTerm> clock() {
        return clock;
    }

    /** Returns for each node the derivative by the logarithm of its variance between two times on the sheet. */
    public double[] byLogVariance(double from, double to) {
        double[] sum = new double[nodes().length];
        for (int n = 0; n < byVariance.length && times[n] < to; n++) {
            if (times[n + 1] > from) {
                double[] variance = cells.variance(Math.max(times[n], from), Math.min(times[n + 1], to));
                double[] derivative = byVariance[n];
                for (int j = 0; j < sum.length; j++) {
                    sum[j] += derivative[j] * variance[j];
                }
            }
        }
        return sum;
    }

    /** Returns the change of value under each of some other volatilities, to first order in sigma, with the clock held. */
    public double[] changes(List<LocalVolatility> others) {
        List<LocalVolatility.Cells> read =
                others.stream().map(other -> other.cells(nodes())).toList();
        double[][] sums = new double[others.size()][nodes().length];
        for (int n = 0; n < byVariance.length; n++) {
            double[] own = cells.variance(times[n], times[n + 1]);
            for (int k = 0; k < sums.length; k++) {
                addChange(byVariance[n], own, read.get(k).variance(times[n], times[n + 1]), sums[k]);
            }
        }
        return Arrays.stream(sums)
                .mapToDouble(sum -> 2 * Arrays.stream(sum).sum())
                .toArray();
    }

    private static void addChange(double[] derivative, double[] own, double[] other, double[] sum) {
        for (int j = 0; j < sum.length; j++) {
            sum[j] += derivative[j] * (Math.sqrt(own[j] * other[j]) - own[j]);
        }
    }
}
