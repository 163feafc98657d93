package io.volstream.model.fit.tuned;

import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.gaussnewton.GaussNewton;
import io.volstream.model.fit.gaussnewton.Linearisation;
import io.volstream.model.fit.gaussnewton.Solution;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.kernel.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One level while an update works on it. */
final class LevelSolver {
    /** A sheet of fewer prices is balanced as if it had these: its ties are stiff, and would take many sweeps. */
    private static final int FEW_PRICES = 500;

    /** The most updates between new curvatures. A strike's mean reaches back over about a quarter as many quotes. */
    private static final int RENEWAL = 128;

    final SpotLevel level;
    final Plan plan;
    final List<SheetFit> sheets;
    private final @Nullable Linearisation[] linearisations;
    private final @Nullable Functional[] functionals;
    /** By sheet, the last neighbours' penalty that left it where it was. */
    private final @Nullable NeighbourPenalty[] balanced;

    private @Nullable TunedFit unchanged;
    private int iterations;
    private boolean converged = true;

    /** Starts a level from each sheet's unknowns, and from a basis of the same plan if there is one. */
    LevelSolver(SpotLevel level, Plan plan, List<double[]> start, @Nullable Basis basis) {
        this.level = level;
        this.plan = plan;
        sheets = new ArrayList<>();
        start.forEach(theta -> sheets.add(new SheetFit(theta, theta, theta, theta)));
        linearisations = new Linearisation[start.size()];
        functionals = new Functional[start.size()];
        balanced = new NeighbourPenalty[start.size()];
        for (int s = 0; basis != null && s < linearisations.length; s++) {
            linearisations[s] = basis.linearisations().get(s);
        }
    }

    /** Takes up a level whose quotes are those of its fit. */
    static LevelSolver of(SpotLevel level, TunedFit fit) {
        LevelSolver solver = new LevelSolver(
                level,
                fit.basis.plan(),
                fit.sheets.stream().map(SheetFit::theta).toList(),
                fit.basis);
        Collections.copy(solver.sheets, fit.sheets);
        solver.unchanged = fit;
        return solver;
    }

    /** Returns a penalty of nothing for each sheet. */
    NeighbourPenalty[] noPenalties() {
        return plan.sheets().stream()
                .map(sheet -> new NeighbourPenalty(sheet.mesh().unknowns()))
                .toArray(NeighbourPenalty[]::new);
    }

    /** Minimises every sheet exactly. */
    void solve(NeighbourPenalty[] penalties, Tolerances tolerances) {
        IntFunction<Solution> each = s -> minimise(s, penalties[s], tolerances);
        // A tracking step is over before another thread would have woken.
        List<Solution> solutions = tolerances.linear() > 0 && linearisations[0] != null
                ? IntStream.range(0, penalties.length).mapToObj(each).toList()
                : Parallel.map(penalties.length, each);
        for (int s = 0; s < penalties.length; s++) {
            take(s, solutions.get(s), penalties[s]);
        }
        iterations += solutions.stream().mapToInt(Solution::iterations).max().orElse(0);
    }

    /** Lets every sheet answer its neighbours' penalty, and returns whether any has moved. */
    boolean answer(NeighbourPenalty[] penalties, Tolerances tolerances) {
        boolean moved = false;
        for (int s = 0; s < penalties.length; s++) {
            if (penalties[s].hasTargetOf(balanced[s])) {
                continue;
            }
            int effectiveSize = Math.max(FEW_PRICES, size(s));
            SheetFit next = sheets.get(s)
                    .answer(
                            penalties[s],
                            Objects.requireNonNull(linearisations[s]),
                            tolerances.balance() * effectiveSize);
            balanced[s] = penalties[s];
            if (next.theta() != sheets.get(s).theta()) {
                moved = true;
                balanced[s] = null;
                unchanged = null;
                sheets.set(s, next);
                if (next.drift() > tolerances.drift() * effectiveSize) {
                    take(s, minimise(s, penalties[s], tolerances), penalties[s]);
                }
            }
        }
        return moved;
    }

    private Solution minimise(int s, NeighbourPenalty neighbours, Tolerances tolerances) {
        Linearisation old = linearisations[s];
        double[] start = sheets.get(s).theta();
        double step = tolerances.step() * size(s);
        return old != null && tolerances.linear() > 0
                ? GaussNewton.track(
                        functional(s), neighbours, start, old, isDueForRenewal(), tolerances.linear() * size(s), step)
                : GaussNewton.minimise(functional(s), neighbours, start, old, step);
    }

    /** Error bars come from the curvature, and carried prices gain precision with their count. So it is made anew each time that doubles, and then at a steady pace. */
    private boolean isDueForRenewal() {
        return Long.bitCount(level.sequence()) == 1 || level.sequence() % RENEWAL == 0;
    }

    /** Returns a sheet's number of prices. */
    private int size(int s) {
        int size = 0;
        for (SlicePlan slice : plan.sheets().get(s).mesh().slices()) {
            size += level.quotes().smiles().get(slice.smile()).observations().size();
        }
        return size;
    }

    private void take(int s, Solution solution, NeighbourPenalty neighbours) {
        sheets.set(s, SheetFit.atMinimum(solution.theta(), neighbours));
        linearisations[s] = solution.linearisation();
        converged &= solution.converged();
    }

    private Functional functional(int s) {
        Functional known = functionals[s];
        if (known == null) {
            SheetPlan sheet = plan.sheets().get(s);
            known = new Functional(sheet, sheet.mesh().smilesOf(level.quotes()));
            functionals[s] = known;
        }
        return known;
    }

    /** Frees what only a level that is followed alone has use for. */
    void forgetTangents() {
        Arrays.stream(linearisations).flatMap(Stream::ofNullable).forEach(Linearisation::forgetTangents);
    }

    /** Returns the mean loss of the prices at the last solve. */
    double misfit() {
        return IntStream.range(0, sheets.size())
                        .mapToDouble(s -> functional(s).loss())
                        .sum()
                / level.quotes().size();
    }

    /** Returns whether the level has not moved, and was last in balance with these neighbours. */
    boolean isSettledIn(double[] neighbourhood) {
        return unchanged != null && Arrays.equals(unchanged.neighbourhood, neighbourhood);
    }

    TunedFit fit(double[] neighbourhood) {
        if (unchanged != null && isSettledIn(neighbourhood)) {
            return unchanged;
        }
        List<Linearisation> models = Arrays.stream(linearisations)
                .map(one -> Objects.requireNonNull(one))
                .toList();
        return new TunedFit(new Basis(plan, models), List.copyOf(sheets), neighbourhood);
    }

    /** Returns the update's result, with this level as the current one. */
    FamilyFit result(List<LevelFit> fits, boolean balanced) {
        double[][] prices = new double[level.quotes().smiles().size()][];
        double[][] noise = new double[prices.length][];
        for (int s = 0; s < sheets.size(); s++) {
            List<SlicePlan> slices = plan.sheets().get(s).mesh().slices();
            for (int e = 0; e < slices.size(); e++) {
                prices[slices.get(e).smile()] = functional(s).prices(e);
                noise[slices.get(e).smile()] = functional(s).noise(e);
            }
        }
        return new FamilyFit(fits, List.of(prices), List.of(noise), iterations, converged && balanced);
    }
}
