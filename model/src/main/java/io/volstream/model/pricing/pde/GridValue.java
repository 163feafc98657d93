package io.volstream.model.pricing.pde;

import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A weighted sum of options that differ only in their {@link Backward.Rights}, solved on a mesh and its refinement and
 * extrapolated. They share the mesh, so most of its error cancels from a difference.
 */
final class GridValue {
    /** The work of one node and step of the mesh, with its share of the refinement, for one option. */
    static final int WORK_PER_NODE = 10;

    /** At how many times the calendar is set against the sheet's time. */
    private static final int CALENDAR_POINTS = 32;

    /** So much of the option with some rights. */
    record Term(double weight, Backward.Rights rights) {}

    private final OptionTerms terms;
    private final List<Term> sum;
    private final LocalVolatility volatility;
    private final List<PricingGrid> meshes;
    private final List<LocalVolatility.Cells> cells = new ArrayList<>();
    private final List<List<Backward>> solved = new ArrayList<>();
    /** The value, slope and curvature. */
    private final double[] now = new double[3];

    GridValue(OptionTerms terms, List<Term> sum, LocalVolatility volatility, PricingGrid mesh, boolean taped) {
        this.terms = terms;
        this.sum = sum;
        this.volatility = volatility;
        meshes = List.of(mesh, mesh.refined());
        for (int level = 0; level < 2; level++) {
            cells.add(volatility.cells(meshes.get(level).y()));
            solved.add(solve(level, cells.get(level), taped, now));
        }
    }

    private List<Backward> solve(int level, LocalVolatility.Cells sigma, boolean taped, double[] total) {
        List<Backward> options = new ArrayList<>();
        for (Term term : sum) {
            Backward option = new Backward(terms, term.rights, meshes.get(level), sigma, taped);
            Vectors.add(total, weight(level, term), option.atTheMoney());
            options.add(option);
        }
        return options;
    }

    private static double weight(int level, Term term) {
        return (level == 0 ? Dupire.COARSE : Dupire.FINE) * term.weight;
    }

    /** Returns the years from the level's time at which an option's future reaches each time on its sheet. */
    static DoubleUnaryOperator calendar(OptionTerms terms) {
        double start = terms.future().volatility().elapsed();
        double[] taus = new double[CALENDAR_POINTS + 1];
        double[] times = new double[taus.length];
        taus[0] = start;
        for (int i = 1; i < taus.length; i++) {
            taus[i] = start + (terms.tau() - start) * i / CALENDAR_POINTS;
            times[i] = Math.max(terms.future().sheetTime(taus[i]), Math.nextUp(times[i - 1]));
        }
        return time -> Interpolation.linear(times, taus, time);
    }

    double value() {
        return terms.future().scale() * now[0];
    }

    /** Returns the value of the first option alone, on the finer mesh. */
    double first() {
        return terms.future().scale() * solved.get(1).get(0).atTheMoney()[0];
    }

    /**
     * Returns the exposure of this sum with some Europeans.
     *
     * <p>With the sheet moved by e in y the value is U(x, e), and a future that takes its sheet along follows U(exp e, e).
     */
    Exposure exposure(List<EuropeanPart> europeans, DoubleUnaryOperator calendar) {
        Underlying future = terms.future();
        double[] y = meshes.get(0).y();
        int money = meshes.get(0).money();
        double e = (y[money + 1] - y[money - 1]) / 8;
        double[] up = withSheetMoved(e);
        double[] down = withSheetMoved(-e);
        double bySheet = (up[0] - down[0]) / (2 * e);
        double gamma = now[2] + (up[1] - down[1]) / e + (up[0] - 2 * now[0] + down[0]) / (e * e) - bySheet;
        return new Exposure(
                future,
                terms.tau(),
                europeans,
                now[1] + bySheet,
                gamma / future.scale(),
                List.of(gradient(0, calendar), gradient(1, calendar)));
    }

    private double[] withSheetMoved(double amount) {
        double[] total = new double[3];
        for (int level = 0; level < 2; level++) {
            double[] nodes = meshes.get(level).y().clone();
            Arrays.setAll(nodes, j -> nodes[j] - amount);
            solve(level, volatility.cells(nodes), false, total);
        }
        return total;
    }

    private SheetGradient gradient(int level, DoubleUnaryOperator calendar) {
        double[] times = meshes.get(level).times();
        double[][] byVariance = new double[times.length - 1][meshes.get(level).y().length];
        for (int k = 0; k < sum.size(); k++) {
            solved.get(level).get(k).addGradient(terms.future().scale() * weight(level, sum.get(k)), byVariance);
        }
        double[] taus = new double[times.length];
        Arrays.setAll(taus, n -> calendar.applyAsDouble(times[n]));
        return SheetGradient.onCalendar(cells.get(level), times, byVariance, taus);
    }
}
