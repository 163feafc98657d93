package io.volstream.model.delta;

import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import java.util.Map;
import java.util.Objects;

/**
 * The smile by delta at a constant time to expiry. A number that does not exist is NaN.
 *
 * @param near the listed expiry at or before the tenor, or the first
 * @param far the listed expiry at or after the tenor, or the last
 * @param extrapolated whether the tenor lies before the first or after the last
 * @param tradingDays the trading days within the tenor, in which a closed day counts for little
 * @param future the futures' price at the tenor
 * @param vols Black's unshifted volatility at each pillar
 * @param errors the standard errors that the two listed smiles leave in those
 * @param source the weakest among the expiries that it rests on
 * @param status the worst among them, and at best {@code DEGRADED} far from any
 */
public record TenorSmile(
        Expiry near,
        Expiry far,
        boolean extrapolated,
        double tradingDays,
        double future,
        Map<Pillar, Double> vols,
        Map<Pillar, Double> errors,
        Source source,
        Status status) {

    /** Returns a pillar's volatility. */
    public double vol(Pillar pillar) {
        return Objects.requireNonNull(vols.get(pillar));
    }

    /** Returns the standard error of a pillar's volatility. */
    public double error(Pillar pillar) {
        return Objects.requireNonNull(errors.get(pillar));
    }
}
