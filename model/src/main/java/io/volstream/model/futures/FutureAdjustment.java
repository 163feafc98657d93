package io.volstream.model.futures;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Weighs what is expected of a future against what its options imply.
 *
 * <p>The result is the prior of the future, which the fit then treats as one more unknown (the paper's alpha4 and
 * alpha5 terms).
 */
public final class FutureAdjustment {
    /** A future this far from its options, relatively, is a bad tick and not noise. */
    private static final double GROSS = 0.25;

    private FutureAdjustment() {}

    /**
     * Returns the estimate, or null if nothing speaks of the future.
     *
     * @param observed its tick, or NaN
     * @param belief what the past says in place of a tick that is old, wide or absent
     * @param parity what its options imply
     * @param noise the stated relative noise of ticks
     */
    public static @Nullable FutureEstimate of(
            double observed,
            @Nullable FutureBelief belief,
            @Nullable FutureQuote parity,
            double shift,
            OptionalDouble noise) {
        double least = noise.orElse(1) == 0 ? 0 : FutureEstimate.TRUSTED;
        boolean ticked = belief == null && Double.isFinite(observed);
        FutureQuote implied = parity != null && parity.price() + shift > 0 && !(ticked && least == 0) ? parity : null;
        double doubt = noise.orElse(FutureEstimate.TRUSTED);
        FutureQuote expected = belief != null
                ? belief.expected()
                : ticked ? new FutureQuote(observed, doubt * Math.abs(observed + shift)) : null;
        boolean agree = expected != null && implied != null && expected.agreesWith(implied);
        // A fresh tick that nothing contradicts is published as it is.
        if (ticked && (implied == null || (agree && noise.isEmpty()))) {
            return new FutureEstimate(observed, observed, 0, doubt);
        }
        FutureQuote best =
                implied == null ? expected : expected != null && agree ? implied.pooledWith(expected) : implied;
        return best == null
                ? null
                : new FutureEstimate(
                        observed,
                        best.price(),
                        0,
                        least == 0 ? 0 : Math.max(least, best.error() / (best.price() + shift)));
    }

    /** Returns whether the options show the observed future to be a bad tick. */
    public static boolean overrules(FutureEstimate estimate, double shift) {
        return Math.abs(estimate.value() - estimate.observed()) > GROSS * (estimate.value() + shift);
    }
}
