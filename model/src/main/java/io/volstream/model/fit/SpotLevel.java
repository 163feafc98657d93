package io.volstream.model.fit;

import io.volstream.model.clean.CleanSurface;
import org.jspecify.annotations.Nullable;

/**
 * One level of a family, as a method sees it.
 *
 * @param sequence the update that brought the quotes
 * @param spot the front future
 * @param quotes the latest usable prices at this level
 * @param fit the level's last fit, or null for a new level; on the current level, a fit of earlier quotes
 */
public record SpotLevel(
        long sequence,
        double spot,
        CleanSurface quotes,
        @Nullable LevelFit fit) {}
