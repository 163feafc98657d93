package io.volstream.model.calibration;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.fit.mesh.PriorSurface;
import io.volstream.model.fit.prior.ParametricPrior;
import java.util.function.Function;

/** Turns the chosen prior into a surface for each set of quotes. */
final class Priors {
    private Priors() {}

    static Function<CleanSurface, PriorSurface> of(CalibrationSettings settings) {
        if (settings.prior() instanceof Prior.Flat flat) {
            return quotes -> (start, smile, y) -> flat.sigma();
        }
        if (settings.prior() instanceof Prior.Parametric) {
            return ParametricPrior::of;
        }
        if (settings.prior() instanceof Prior.AtTheMoney) {
            return quotes -> (start, smile, y) -> smile.volatility();
        }
        throw new IllegalStateException("there is no surface for the prior " + settings.prior());
    }
}
