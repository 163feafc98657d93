package io.volstream.model.pricing;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import java.util.List;

/**
 * How sure a price is.
 *
 * @param smileError the standard error that the smiles' errors leave in the price; NaN if the family has no smiles. It
 *     holds neither the Monte Carlo error nor the doubt of the curve: correlations, and variance away from listed expiries
 * @param source the weakest among the expiries, and at best {@code THIN} if a future has no options of its own
 * @param status the worst among them
 * @param expiries the calibrated expiries that the price rests on; none if its payoff is already known
 */
public record Reliability(double smileError, Source source, Status status, List<Expiry> expiries) {
    /** That of a valuation that says nothing of it. */
    static final Reliability UNKNOWN = new Reliability(Double.NaN, Source.UNKNOWN, Status.OK, List.of());

    public Reliability {
        expiries = List.copyOf(expiries);
    }
}
