package io.volstream.model.family;

import java.time.Instant;

/**
 * Two futures of a {@link Curve} whose correlation is fitted to the options on their spread, the nearer less the later.
 *
 * @param contract the nearer future
 * @param contract2 the later one
 * @param expiry the options' expiry
 * @param quotedAt when they were last quoted
 * @param normalVol the spread's normal volatility at the money, in units of price for a year
 * @param lean the share of the difference between their shocks that is added to it, evenly over the steps between them; 0 for neighbours
 * @param width that volatility over the one that their correlation gives; 1 unless no valid correlation reprices the options
 * @param skew the correlation, in the normal SABR model, of the spread and its volatility
 * @param volOfVol the standard deviation, in that model, of the volatility's logarithm at the expiry
 */
public record QuotedSpread(
        String contract,
        String contract2,
        Instant expiry,
        Instant quotedAt,
        double normalVol,
        double lean,
        double width,
        double skew,
        double volOfVol) {
    public QuotedSpread {
        if (!(width > 0
                && volOfVol >= 0
                && Math.abs(skew) < 1
                && Double.isFinite(normalVol + lean + width + volOfVol))) {
            throw new IllegalArgumentException(
                    "the spread of " + contract + " and " + contract2
                            + " needs finite numbers, a positive width, a skew between -1 and 1 and a volOfVol that is not negative");
        }
    }

    /** Returns a copy with another volatility at the money, and the width that gives it. */
    public QuotedSpread withVolatility(double normalVol, double width) {
        return new QuotedSpread(contract, contract2, expiry, quotedAt, normalVol, lean, width, skew, volOfVol);
    }

    /** Returns whether it is of two futures, in either order. */
    public boolean isOf(String one, String other) {
        return (contract.equals(one) && contract2.equals(other)) || (contract.equals(other) && contract2.equals(one));
    }
}
