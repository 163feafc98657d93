package io.volstream.model.fit;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A way to minimise the Tikhonov functional. Immutable, and a pure function of its arguments. */
public interface FamilyMethod {
    /** Returns the cleaner whose output the method fits. */
    SurfaceCleaner cleaner();

    /** Returns futures, by contract, with which the quotes should be cleaned again; none if the present ones serve. */
    default Map<String, Double> locateFutures(CleanSurface quotes) {
        return Map.of();
    }

    /** Returns whether new quotes change the fit of every level, as in the paper. Otherwise it is given the new one alone. */
    default boolean tiesLevels() {
        return true;
    }

    /**
     * Fits the levels after one's quotes have changed.
     *
     * @param levels the levels, sorted by spot
     * @param current the index of the level with new quotes
     * @param latest the previous update's current level, which may since have left; null at first
     */
    FamilyFit update(List<SpotLevel> levels, int current, @Nullable SpotLevel latest);
}
