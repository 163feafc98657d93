package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSurface;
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
import io.volstream.model.kernel.pde.Solved;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One level while an update works on it. Not thread-safe. */
public final class LevelSolver {
    /** The most updates between new curvatures. A strike's mean reaches back over about an eighth as many quotes. */
    private static final int RENEWAL = 256;

    private final CleanSurface quotes;
    private final long sequence;
    private final Plan plan;
    private final List<double[]> theta;
    private final @Nullable Linearisation[] linearisations;
    private final @Nullable Functional[] functionals;
    private int iterations;
    private boolean converged = true;

    /** Starts a level from each sheet's unknowns, and from their linearisations under the same plan if there are any. */
    LevelSolver(SpotLevel level, Plan plan, List<double[]> start, List<Linearisation> earlier) {
        quotes = level.quotes();
        sequence = level.sequence();
        this.plan = plan;
        theta = new ArrayList<>(start);
        linearisations = earlier.toArray(new Linearisation[start.size()]);
        functionals = new Functional[start.size()];
    }

    /** Takes up a level whose quotes are those of its fit. */
    public static LevelSolver of(SpotLevel level, TunedFit fit) {
        return new LevelSolver(level, fit.plan(), fit.theta(), fit.basis.linearisations());
    }

    /** Returns a penalty of nothing for each of a plan's sheets. */
    public static NeighbourPenalty[] noPenalties(Plan plan) {
        return plan.sheets().stream()
                .map(sheet -> new NeighbourPenalty(sheet.mesh().unknowns()))
                .toArray(NeighbourPenalty[]::new);
    }

    /** Offers each sheet's solve at its start. */
    void startFrom(List<Solved> solved) {
        IntStream.range(0, solved.size()).forEach(s -> functional(s).startFrom(solved.get(s)));
    }

    /** Returns the plan. */
    public Plan plan() {
        return plan;
    }

    /** Returns each sheet's unknowns. A caller that moves a sheet sets them here. */
    public List<double[]> theta() {
        return theta;
    }

    /** Returns the last linearisation of a sheet that has been solved. */
    public Linearisation linearisation(int sheet) {
        return Objects.requireNonNull(linearisations[sheet]);
    }

    /** Minimises every sheet. */
    public void solve(NeighbourPenalty[] penalties, Tolerances tolerances) {
        IntFunction<Solution> each = s -> minimise(s, penalties[s], tolerances);
        // A tracking step is over before another thread would have woken.
        List<Solution> solutions = tolerances == Tolerances.TRACKING && linearisations[0] != null
                ? IntStream.range(0, penalties.length).mapToObj(each).toList()
                : Parallel.map(penalties.length, each);
        for (int s = 0; s < penalties.length; s++) {
            take(s, solutions.get(s));
        }
        iterations += solutions.stream().mapToInt(Solution::iterations).max().orElse(0);
    }

    /** Minimises one sheet. */
    public void solve(int sheet, NeighbourPenalty neighbours, Tolerances tolerances) {
        take(sheet, minimise(sheet, neighbours, tolerances));
    }

    private Solution minimise(int s, NeighbourPenalty neighbours, Tolerances tolerances) {
        Linearisation old = linearisations[s];
        double step = tolerances.step() * size(s);
        return old != null && tolerances == Tolerances.TRACKING
                ? GaussNewton.track(functional(s), neighbours, theta.get(s), old, isDueForRenewal(), step)
                : GaussNewton.minimise(functional(s), neighbours, theta.get(s), old, step);
    }

    /** Error bars come from the curvature, and carried prices gain precision with their count. So it is made anew each time that doubles, and then at a steady pace. */
    private boolean isDueForRenewal() {
        return Long.bitCount(sequence) == 1 || sequence % RENEWAL == 0;
    }

    /** Returns a sheet's number of prices. */
    public int size(int sheet) {
        int size = 0;
        for (SlicePlan slice : plan.sheets().get(sheet).mesh().slices()) {
            size += quotes.smiles().get(slice.smile()).observations().size();
        }
        return size;
    }

    private void take(int s, Solution solution) {
        theta.set(s, solution.theta());
        linearisations[s] = solution.linearisation();
        converged &= solution.converged();
    }

    private Functional functional(int s) {
        Functional known = functionals[s];
        if (known == null) {
            SheetPlan sheet = plan.sheets().get(s);
            known = new Functional(sheet, sheet.mesh().smilesOf(quotes));
            functionals[s] = known;
        }
        return known;
    }

    /** Returns the mean loss of the prices at the last solve. */
    double misfit() {
        return IntStream.range(0, theta.size())
                        .mapToDouble(s -> functional(s).loss())
                        .sum()
                / quotes.size();
    }

    /** Returns the plan with finer grids where the fit has outgrown them, if it has and there are any. */
    Optional<Plan> findFinerPlan() {
        List<SheetPlan> sheets = new ArrayList<>(plan.sheets());
        for (int s = 0; s < sheets.size(); s++) {
            if (!sheets.get(s).mesh().isFinest()
                    && !linearisation(s).gridErrors().areSlight()) {
                sheets.set(s, sheets.get(s).refined());
            }
        }
        return sheets.equals(plan.sheets()) ? Optional.empty() : Optional.of(plan.with(sheets));
    }

    /** Returns the fit as it stands. */
    public TunedFit fit() {
        List<Linearisation> models =
                IntStream.range(0, theta.size()).mapToObj(this::linearisation).toList();
        return new TunedFit(new Basis(plan, models), List.copyOf(theta));
    }

    /** Returns the update's result for a level that is fitted alone. Its last solves are also those that it is published from. */
    FamilyFit result() {
        List<Solved> solved = new ArrayList<>();
        for (int s = 0; s < theta.size(); s++) {
            solved.add(functional(s).settle(theta.get(s)));
            functional(s).expectNoChange();
        }
        return result(List.of(fit().solvedAs(solved)), true);
    }

    /** Returns the update's result, with this level as the current one. */
    public FamilyFit result(List<LevelFit> fits, boolean balanced) {
        double[][] prices = new double[quotes.smiles().size()][];
        double[][] noise = new double[prices.length][];
        BitSet unresolved = new BitSet();
        for (int s = 0; s < theta.size(); s++) {
            List<SlicePlan> slices = plan.sheets().get(s).mesh().slices();
            for (int e = 0; e < slices.size(); e++) {
                prices[slices.get(e).smile()] = functional(s).prices(e);
                noise[slices.get(e).smile()] = functional(s).noise(e);
                unresolved.set(
                        slices.get(e).smile(), linearisation(s).gridErrors().isUnresolved(e));
            }
        }
        return new FamilyFit(fits, List.of(prices), List.of(noise), iterations, converged && balanced, unresolved);
    }
}
