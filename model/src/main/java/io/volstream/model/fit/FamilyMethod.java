package io.volstream.model.fit;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A way to minimise the Tikhonov functional over a family. Immutable, and a pure function of its arguments. */
public interface FamilyMethod {
    /** Returns the cleaner whose output the method fits. */
    SurfaceCleaner cleaner();

    /** Returns futures, by contract, with which the quotes should be cleaned again; none if the present ones serve. */
    default Map<String, Double> locateFutures(CleanSurface quotes) {
        return Map.of();
    }

    /**
     * Fits the family after one level's quotes have changed.
     *
     * @param levels the levels, sorted by spot
     * @param current the index of the level with new quotes
     * @param latest the fit of the previous update's current level, which may since have left; null at first
     */
    FamilyFit update(List<SpotLevel> levels, int current, @Nullable LevelFit latest);

    /** Fits one level alone. Where its prices say little it stays near the previous update's level, which is not fitted again. */
    default FamilyFit follow(SpotLevel level, @Nullable SpotLevel previous) {
        return update(List.of(level), 0, previous == null ? null : previous.fit());
    }
}
