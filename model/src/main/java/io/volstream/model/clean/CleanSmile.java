package io.volstream.model.clean;

import io.volstream.model.family.Expiry;
import io.volstream.model.futures.FutureEstimate;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The usable prices of one expiry.
 *
 * @param chain the chain's index in its price surface
 * @param contract the underlying future's name
 * @param expiry when the options expire
 * @param tau the years to expiry
 * @param discount the factor from the expected payoff to the quoted price
 * @param quotedAt when the options were last quoted
 * @param future what is known of the future before the fit
 * @param observations the prices, by rising strike
 * @param outline their implied volatilities, roughly
 */
public record CleanSmile(
        int chain,
        String contract,
        Instant expiry,
        double tau,
        double discount,
        Instant quotedAt,
        FutureEstimate future,
        List<Observation> observations,
        RoughSmile outline) {
    /** Returns the implied volatility at the money. */
    public double volatility() {
        return outline.atTheMoney() / Math.sqrt(tau);
    }

    /** Returns that from an earlier expiry on, or from now. Rough quotes may leave none, so it is kept within 0.3 to 5 times the whole one. */
    public double forwardVolatility(@Nullable CleanSmile earlier) {
        double whole = volatility() * volatility();
        double forward = earlier == null
                ? whole
                : (whole * tau - Math.pow(earlier.outline.atTheMoney(), 2)) / (tau - earlier.tau);
        return Math.sqrt(Math.max(0.1 * whole, Math.min(25 * whole, forward)));
    }

    /** Returns the expiry as it is published, with its calibrated future. */
    public Expiry published(double calibrated, CleanSurface surface, int sheet) {
        return Expiry.of(contract, expiry, tau, calibrated, discount, surface.shift(), sheet)
                .withQuotedAt(quotedAt.equals(surface.asOf()) ? null : quotedAt)
                .withObservedFuture(Double.isFinite(future.observed()) ? future.observed() : calibrated);
    }
}
