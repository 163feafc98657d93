package io.volstream.model.fit.planning;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.fit.mesh.PriorSurface;
import io.volstream.model.fit.mesh.SigmaBounds;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * What the user has fixed. Whatever is empty comes from the data.
 *
 * @param noise the relative noise of single prices
 * @param bounds the bounds on local volatility
 * @param priors makes the prior of a price surface
 * @param priorStated whether the user chose the prior, so that local volatility returns to it beyond the quotes
 * @param priorWeight alpha1
 * @param strikeWeight alpha2
 * @param timeWeight alpha3
 */
public record Tuning(
        OptionalDouble noise,
        SigmaBounds bounds,
        Function<CleanSurface, PriorSurface> priors,
        boolean priorStated,
        OptionalDouble priorWeight,
        OptionalDouble strikeWeight,
        OptionalDouble timeWeight) {}
