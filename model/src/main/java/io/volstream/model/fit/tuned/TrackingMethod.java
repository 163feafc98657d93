package io.volstream.model.fit.tuned;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.SpotLevel;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The default method. The filter has already heard all that the earlier levels had to say, so one level is fitted alone,
 * mostly by one linear step. The last fit damps that step where the prices say little, and is no evidence.
 */
public final class TrackingMethod implements FamilyMethod {
    private final SurfaceCleaner cleaner;
    private final LevelFitter fitter;

    /** Makes the method. */
    public TrackingMethod(SurfaceCleaner cleaner, LevelFitter fitter) {
        this.cleaner = cleaner;
        this.fitter = fitter;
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
    public boolean tiesLevels() {
        return false;
    }

    @Override
    public FamilyFit update(List<SpotLevel> levels, int current, @Nullable SpotLevel latest) {
        SpotLevel level = levels.get(current);
        CleanSurface quotes = level.quotes();
        LevelSolver solver;
        if (latest == null) {
            solver = fitter.replan(level, null, LevelSolver::noPenalties);
        } else {
            TunedFit last = TunedFit.of(latest);
            Damping damping = new Damping(latest.quotes(), last);
            solver = damping.isJump(quotes)
                    ? fitter.replan(level, last.plan(), LevelSolver::noPenalties)
                    : fitter.fit(level, latest, Tolerances.TRACKING, plan -> damping.on(plan, quotes));
        }
        return solver.result();
    }
}
