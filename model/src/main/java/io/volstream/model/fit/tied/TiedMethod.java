package io.volstream.model.fit.tied;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.planning.Plan;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tuned.LevelFitter;
import io.volstream.model.fit.tuned.LevelSolver;
import io.volstream.model.fit.tuned.Tolerances;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gauss-Newton on the level with new quotes, and a linear response of the others, which the paper's alpha6 ties to it. */
public final class TiedMethod implements FamilyMethod {
    private final SurfaceCleaner cleaner;
    private final LevelFitter fitter;
    private final OptionalDouble weight;

    /** Makes the method, with alpha6 if it is set by hand. */
    public TiedMethod(SurfaceCleaner cleaner, LevelFitter fitter, OptionalDouble weight) {
        this.cleaner = cleaner;
        this.fitter = fitter;
        this.weight = weight;
    }

    @Override
    public SurfaceCleaner cleaner() {
        return cleaner;
    }

    @Override
    public Map<String, Double> locateFutures(CleanSurface quotes) {
        return fitter.locateFutures(quotes);
    }

    @Override
    public FamilyFit update(List<SpotLevel> levels, int current, @Nullable SpotLevel latest) {
        SpotLevel level = levels.get(current);
        List<TiedLevel> tied = new ArrayList<>(IntStream.range(0, levels.size())
                .filter(i -> i != current)
                .mapToObj(i -> takeUp(levels.get(i)))
                .toList());
        Function<Plan, NeighbourPenalty[]> ties = plan -> {
            NeighbourPenalty[] penalties = LevelSolver.noPenalties(plan);
            if (current > 0) {
                TiedLevel lower = tied.get(current - 1);
                new LevelCoupling(lower.level, lower.solver.plan(), level, plan, weight)
                        .addToUpper(penalties, lower.solver.theta());
            }
            if (current < tied.size()) {
                TiedLevel upper = tied.get(current);
                new LevelCoupling(level, plan, upper.level, upper.solver.plan(), weight)
                        .addToLower(penalties, upper.solver.theta());
            }
            return penalties;
        };
        LevelSolver solver = fitter.fit(level, latest, Tolerances.WARM, ties);
        tied.add(current, TiedLevel.solved(level, solver, ties.apply(solver.plan())));
        return new FamilySolver(tied, weight).finish(current, fitter.isCold() ? Tolerances.COLD : Tolerances.WARM);
    }

    private TiedLevel takeUp(SpotLevel level) {
        TiedFit fit = (TiedFit) Objects.requireNonNull(level.fit());
        if (!fitter.isCold()) {
            return TiedLevel.of(level, fit);
        }
        LevelSolver solver = LevelFitter.fromNothing(level, fit.own.plan());
        NeighbourPenalty[] none = LevelSolver.noPenalties(solver.plan());
        solver.solve(none, Tolerances.COLD);
        return TiedLevel.solved(level, solver, none);
    }
}
