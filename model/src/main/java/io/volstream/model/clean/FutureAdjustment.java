package io.volstream.model.clean;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Weighs each observed future against what its options imply.
 *
 * <p>The result is the prior of the future, which the fit then treats as one more unknown (the paper's alpha4 and
 * alpha5 terms).
 */
final class FutureAdjustment {
    private static final double TRUSTED = FutureEstimate.TRUSTED;
    /** A future this far from its options, relatively, is a bad tick and not noise. */
    private static final double GROSS = 0.25;

    private FutureAdjustment() {}

    /** Returns the estimate for a future that was observed, implied or both; null for neither. */
    static @Nullable FutureEstimate of(double observed, @Nullable Parity implied, double shift, OptionalDouble noise) {
        boolean fixed = noise.isPresent() && noise.getAsDouble() == 0;
        if (implied == null || implied.future() + shift <= 0) {
            return Double.isFinite(observed) ? new FutureEstimate(observed, observed, 0, noise.orElse(TRUSTED)) : null;
        }
        double error = implied.error() / (implied.future() + shift);
        double gap = (implied.future() - observed) / (implied.future() + shift);
        if (!Double.isFinite(observed)) {
            return new FutureEstimate(Double.NaN, implied.future(), 0, fixed ? 0 : Math.max(error, TRUSTED));
        }
        if (fixed) {
            return new FutureEstimate(observed, observed, 0, 0);
        }
        if (noise.isPresent() && Math.abs(gap) < Math.max(GROSS, 5 * noise.getAsDouble())) {
            Parity pooled = implied.pooledWith(new Parity(observed, noise.getAsDouble() * (implied.future() + shift)));
            return new FutureEstimate(observed, pooled.future(), 0, pooled.error() / (pooled.future() + shift));
        }
        return Math.abs(gap) <= Math.max(3 * error, TRUSTED)
                ? new FutureEstimate(observed, observed, 0, TRUSTED)
                : new FutureEstimate(observed, implied.future(), 0, Math.max(error, TRUSTED));
    }

    /** Returns the estimate for a future that is in doubt, being old, wide or absent, but known from the past. */
    static FutureEstimate of(double observed, FutureBelief belief, @Nullable Parity implied, double shift) {
        Parity known = new Parity(belief.expected(), belief.error());
        if (implied != null && implied.future() + shift > 0) {
            boolean agree =
                    Math.abs(implied.future() - known.future()) <= 3 * Math.hypot(implied.error(), known.error());
            known = agree ? implied.pooledWith(known) : implied;
        }
        return new FutureEstimate(
                observed, known.future(), 0, Math.max(TRUSTED, known.error() / (known.future() + shift)));
    }

    /** Returns whether the options show the observed future to be a bad tick. */
    static boolean overrules(FutureEstimate estimate, double shift) {
        return Math.abs(estimate.value() - estimate.observed()) > GROSS * (estimate.value() + shift);
    }
}
