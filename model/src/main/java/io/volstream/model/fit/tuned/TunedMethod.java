package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.fit.planning.PlanAdapter;
import io.volstream.model.fit.planning.Planner;
import io.volstream.model.fit.planning.Tuning;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The default method: Gauss-Newton on the level with new quotes, and a linear response of the others. */
public final class TunedMethod implements FamilyMethod {
    /** A future that is known less well than this, relatively, is found by a first fit. */
    private static final double UNSURE = 0.002;

    private final SurfaceCleaner cleaner;
    private final Tuning tuning;
    private final OptionalDouble levelWeight;
    private final boolean cold;

    /**
     * Makes the method.
     *
     * @param levelWeight alpha6, if it is set by hand
     * @param cold whether to solve every level from nothing, and far more closely
     */
    public TunedMethod(SurfaceCleaner cleaner, Tuning tuning, OptionalDouble levelWeight, boolean cold) {
        this.cleaner = cleaner;
        this.tuning = tuning;
        this.levelWeight = levelWeight;
        this.cold = cold;
    }

    /** Returns the reader of this method's stored fits. */
    public static LevelFit.Reader reader() {
        return TunedFit::read;
    }

    @Override
    public SurfaceCleaner cleaner() {
        return cleaner;
    }

    /** A future far from where it was assumed has misled the cleaning: what is in the money, and each premium. */
    @Override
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

    @Override
    public FamilyFit update(List<SpotLevel> levels, int current, @Nullable LevelFit latest) {
        return fit(levels.get(current), (TunedFit) latest, Tolerances.WARM, (solver, tolerances) -> {
            FamilySolver family = solve(levels, current, solver, tolerances);
            return () -> family.finish(current, tolerances);
        });
    }

    @Override
    public FamilyFit follow(SpotLevel level, @Nullable SpotLevel previous) {
        TunedFit last = previous == null ? null : (TunedFit) previous.fit();
        return fit(level, last, Tolerances.TRACKING, (solver, tolerances) -> {
            NeighbourPenalty[] penalties = solver.noPenalties();
            if (previous != null && last != null) {
                Plan before = last.basis.plan();
                // Each plan from nothing finds the wings anew, so that they cannot stay wrong for long.
                new LevelCoupling(
                                level,
                                solver.plan,
                                previous,
                                before,
                                levelWeight,
                                solver.plan.asOf().equals(before.asOf()))
                        .addToLower(penalties, last.sheets);
            }

            solver.solve(penalties, tolerances);
            return () -> solver.result(List.of(solver.fit(new double[0])), true);
        });
    }

    /** Solves a level under the last plan while that serves, and otherwise under a new one. A solve returns the way to finish it. */
    private FamilyFit fit(
            SpotLevel level,
            @Nullable TunedFit last,
            Tolerances warm,
            BiFunction<LevelSolver, Tolerances, Supplier<FamilyFit>> solve) {
        Planner.Planned planned;
        LevelSolver solver = null;
        if (last != null) {
            solver = last.basis.plan().serves(level.quotes()) ? continued(level, last) : adapted(level, last);
        }
        if (solver != null) {
            Supplier<FamilyFit> finish = solve.apply(solver, cold ? Tolerances.COLD : warm);
            if (solver.plan.expects(solver.misfit())) {
                return finish.get();
            }
            planned = Planner.revise(
                    level.quotes(),
                    solver.plan,
                    solver.sheets.stream().map(SheetFit::theta).toList(),
                    solver.misfit(),
                    tuning);
        } else {
            planned = Planner.plan(level.quotes(), last == null ? null : last.basis.plan(), tuning);
        }

        boolean revised = solver != null && planned.plan().asOf().equals(solver.plan.asOf()) && warm.linear() > 0;
        return solve.apply(
                        new LevelSolver(level, planned.plan(), planned.theta(), null),
                        cold ? Tolerances.COLD : revised ? warm : Tolerances.PLANNED)
                .get();
    }

    /** Starts from the latest surface, which is the nearest in time, on the curvature that is nearest in spot. */
    private LevelSolver continued(SpotLevel level, TunedFit last) {
        Plan plan = last.basis.plan();
        if (cold) {
            return fromNothing(level, plan);
        }
        List<double[]> start = new ArrayList<>();
        for (int s = 0; s < last.sheets.size(); s++) {
            start.add(plan.sheets()
                    .get(s)
                    .mesh()
                    .withExpectedFutures(last.sheets.get(s).theta(), level.quotes()));
        }
        Basis basis = level.fit() instanceof TunedFit own && own.basis.plan().serial() == plan.serial()
                ? own.basis
                : last.basis;
        return new LevelSolver(level, basis.plan(), start, basis);
    }

    private @Nullable LevelSolver adapted(SpotLevel level, TunedFit last) {
        return PlanAdapter.adapt(
                        level.quotes(),
                        last.basis.plan(),
                        last.sheets.stream().map(SheetFit::theta).toList(),
                        tuning)
                .map(planned -> cold
                        ? fromNothing(level, planned.plan())
                        : new LevelSolver(level, planned.plan(), planned.theta(), null))
                .orElse(null);
    }

    private LevelSolver fromNothing(SpotLevel level, Plan plan) {
        List<double[]> start = plan.sheets().stream()
                .map(sheet -> Planner.coldStart(sheet, sheet.mesh().smilesOf(level.quotes())))
                .toList();
        return new LevelSolver(level, plan, start, null);
    }

    private FamilySolver solve(List<SpotLevel> levels, int current, LevelSolver solver, Tolerances tolerances) {
        List<LevelSolver> solvers = new ArrayList<>();
        for (int i = 0; i < levels.size(); i++) {
            if (i == current) {
                solvers.add(solver);
            } else {
                TunedFit fit = (TunedFit) Objects.requireNonNull(levels.get(i).fit());
                solvers.add(cold ? fromNothing(levels.get(i), fit.basis.plan()) : LevelSolver.of(levels.get(i), fit));
            }
        }
        FamilySolver family = new FamilySolver(solvers, levelWeight);
        for (int i = 0; cold && i < solvers.size(); i++) {
            if (i != current) {
                solvers.get(i).solve(family.penaltiesOn(i), tolerances);
            }
        }
        solver.solve(family.penaltiesOn(current), tolerances);
        return family;
    }
}
