package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.fit.planning.PlanAdapter;
import io.volstream.model.fit.planning.Planner;
import io.volstream.model.fit.planning.Tuning;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits one level by Gauss-Newton, under the last plan while that serves and otherwise under a new one. Immutable. */
public final class LevelFitter {
    /** A future that is known less well than this, relatively, is found by a first fit: it is worth 50 bp of a month's volatility. */
    private static final double UNSURE = 0.002;

    private final Tuning tuning;
    private final boolean cold;

    /** Makes a fitter, which if it is cold solves every level from nothing, and far more closely. */
    public LevelFitter(Tuning tuning, boolean cold) {
        this.tuning = tuning;
        this.cold = cold;
    }

    /** Returns whether every level is solved from nothing. */
    public boolean isCold() {
        return cold;
    }

    /** A future far from where it was assumed has misled the cleaning: what is in the money, and each premium. */
    public Map<String, Double> locateFutures(CleanSurface quotes) {
        if (quotes.smiles().stream().noneMatch(smile -> smile.future().error() > UNSURE)) {
            return Map.of();
        }
        Planner.Planned planned = Planner.plan(quotes, null, tuning);
        Map<String, Double> futures = new HashMap<>();
        boolean moved = false;
        for (int s = 0; s < planned.theta().size(); s++) {
            SheetMesh mesh = planned.plan().sheets().get(s).mesh();
            double[] fitted = mesh.futures(planned.theta().get(s), quotes);
            for (int e = 0; e < fitted.length; e++) {
                CleanSmile smile = quotes.smiles().get(mesh.slices().get(e).smile());
                futures.put(smile.contract(), fitted[e]);
                moved |= Math.abs(fitted[e] - smile.future().value()) > UNSURE * (fitted[e] + quotes.shift());
            }
        }
        return moved ? futures : Map.of();
    }

    /**
     * Returns the solved level.
     *
     * @param level the new quotes, with the earlier fit at their spot, whose curvature is the nearer one if it is of the same plan
     * @param latest the previous update's level, to start from
     * @param ties gives the penalties of other levels on a plan's sheets
     */
    public LevelSolver fit(
            SpotLevel level, @Nullable SpotLevel latest, Tolerances warm, Function<Plan, NeighbourPenalty[]> ties) {
        if (latest == null) {
            return replan(level, null, ties);
        }
        TunedFit last = TunedFit.of(latest);
        LevelSolver solver = last.plan().serves(level.quotes()) ? continued(level, latest) : adapted(level, last);
        if (solver == null) {
            return replan(level, last.plan(), ties);
        }
        solver.solve(ties.apply(solver.plan()), cold ? Tolerances.COLD : warm);
        if (solver.plan().expects(solver.misfit())) {
            return resolved(level, solver, ties);
        }
        Planner.Planned planned =
                Planner.revise(level.quotes(), solver.plan(), solver.theta(), solver.misfit(), tuning);
        boolean revised = planned.plan().asOf().equals(solver.plan().asOf()) && warm == Tolerances.TRACKING;
        return solved(level, planned, ties, revised ? warm : Tolerances.PLANNED);
    }

    /** Returns the level solved under a plan from nothing, which keeps the previous one's sheets where they still hold. */
    LevelSolver replan(SpotLevel level, @Nullable Plan previous, Function<Plan, NeighbourPenalty[]> ties) {
        return solved(level, Planner.plan(level.quotes(), previous, tuning), ties, Tolerances.PLANNED);
    }

    private LevelSolver solved(
            SpotLevel level, Planner.Planned planned, Function<Plan, NeighbourPenalty[]> ties, Tolerances tolerances) {
        LevelSolver solver = new LevelSolver(level, planned.plan(), planned.theta(), List.of());
        solver.solve(ties.apply(planned.plan()), cold ? Tolerances.COLD : tolerances);
        return resolved(level, solver, ties);
    }

    /** Prices that hold an arbitrage draw sigma into kinks that the plan did not foresee. Such a fit goes on over finer grids. */
    private LevelSolver resolved(SpotLevel level, LevelSolver solver, Function<Plan, NeighbourPenalty[]> ties) {
        return solver.findFinerPlan()
                .map(finer -> solved(level, new Planner.Planned(finer, solver.theta()), ties, Tolerances.PLANNED))
                .orElse(solver);
    }

    private LevelSolver continued(SpotLevel level, SpotLevel latest) {
        TunedFit last = TunedFit.of(latest);
        Plan plan = last.plan();
        if (cold) {
            return fromNothing(level, plan);
        }
        List<double[]> start = IntStream.range(0, last.theta().size())
                .mapToObj(s -> plan.sheets()
                        .get(s)
                        .mesh()
                        .withExpectedFutures(last.theta().get(s), level.quotes()))
                .toList();
        TunedFit nearest = level.fit() == null ? last : TunedFit.of(level);
        Basis basis = (nearest.plan().serial() == plan.serial() ? nearest : last).basis;
        LevelSolver solver = new LevelSolver(level, basis.plan(), start, basis.linearisations());
        solver.startFrom(last.solved(latest.quotes()));
        return solver;
    }

    private @Nullable LevelSolver adapted(SpotLevel level, TunedFit last) {
        return PlanAdapter.adapt(level.quotes(), last.plan(), last.theta(), tuning)
                .map(planned -> cold
                        ? fromNothing(level, planned.plan())
                        : new LevelSolver(level, planned.plan(), planned.theta(), List.of()))
                .orElse(null);
    }

    /** Returns a level that starts under a plan with no help from any earlier fit. */
    public static LevelSolver fromNothing(SpotLevel level, Plan plan) {
        List<double[]> start = plan.sheets().stream()
                .map(sheet -> Planner.coldStart(sheet, sheet.mesh().smilesOf(level.quotes())))
                .toList();
        return new LevelSolver(level, plan, start, List.of());
    }
}
