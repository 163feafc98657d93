package io.volstream.model.family;

import java.time.Instant;

/**
 * Two futures of a {@link Curve} whose correlation is fitted to an option on their spread.
 *
 * @param contract the nearer future
 * @param contract2 the later one
 * @param expiry the option's expiry
 * @param strike its strike, on the nearer future less the later; of those quoted, the nearest to the money
 * @param quotedAt when it was quoted
 * @param met whether the curve reprices it; if not, no valid correlation does
 * @param lean the share of the difference between their shocks that is added to it, evenly over the steps between them; 0 for neighbours
 */
public record QuotedSpread(
        String contract, String contract2, Instant expiry, double strike, Instant quotedAt, boolean met, double lean) {
    public QuotedSpread {
        if (!Double.isFinite(strike + lean)) {
            throw new IllegalArgumentException(
                    "the spread of " + contract + " and " + contract2 + " needs a finite strike and lean");
        }
    }

    /** Returns a spread. */
    public static QuotedSpread of(
            String contract,
            String contract2,
            Instant expiry,
            double strike,
            Instant quotedAt,
            boolean met,
            double lean) {
        return new QuotedSpread(contract, contract2, expiry, strike, quotedAt, met, lean);
    }

    /** Returns whether it is of two futures, in either order. */
    public boolean isOf(String one, String other) {
        return (contract.equals(one) && contract2.equals(other)) || (contract.equals(other) && contract2.equals(one));
    }
}
