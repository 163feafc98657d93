package io.volstream.model.market;

import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * An option's quote as Black's volatilities, unshifted, such as 0.35. A number that is not known is NaN.
 *
 * <p>It is quoted at its option's strike. If that is NaN, the delta or else the moneyness gives the strike, from the
 * future that stood when the quote was made.
 *
 * @param bid the volatility that is bid
 * @param ask the volatility that is asked
 * @param vol a single volatility; bid and ask win over it where both are present
 * @param delta N(d1) for a call and N(d1) - 1 for a put, undiscounted, at the middle volatility
 * @param moneyness the strike over the future
 */
public record VolatilityQuote(double bid, double ask, double vol, double delta, double moneyness) {
    /** Returns a single volatility. */
    public static VolatilityQuote of(double vol) {
        return of(Double.NaN, Double.NaN, vol);
    }

    /** Returns any of a bid, an ask and a single volatility. */
    public static VolatilityQuote of(double bid, double ask, double vol) {
        return new VolatilityQuote(bid, ask, vol, Double.NaN, Double.NaN);
    }

    /** Returns this quote at a delta, which is negative for a put. */
    public VolatilityQuote atDelta(double value) {
        return new VolatilityQuote(bid, ask, vol, value, Double.NaN);
    }

    /** Returns this quote at a strike over the future. */
    public VolatilityQuote atMoneyness(double value) {
        return new VolatilityQuote(bid, ask, vol, Double.NaN, value);
    }

    /** Returns whether its strike moves with the future. */
    public boolean isRelative() {
        return !Double.isNaN(delta) || !Double.isNaN(moneyness);
    }

    /** Returns the middle of the bid and the ask, else the single volatility, else the ask. */
    public double middle() {
        return bid > 0 && ask > 0 ? (bid + ask) / 2 : vol > 0 ? vol : ask;
    }

    /** Returns its strike over the future, which for a delta depends on its own volatility times the root of tau. */
    public double moneynessAt(double stdev) {
        if (Double.isNaN(delta)) {
            return moneyness;
        }
        double size = Math.abs(delta);
        double d1 =
                size > 0 && size < 1 ? -Math.signum(delta) * Math.sqrt(2) * InverseErfc.value(2 * size) : Double.NaN;
        return Math.exp(stdev * (stdev / 2 - d1));
    }
}
