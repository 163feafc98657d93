package io.volstream.risk.shock;

import io.volstream.model.family.Expiry;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.pricing.Smile;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * An expiry's volatility as traders quote it, in which shocks are stated: Black's, with no shift. Only where that does not
 * exist at the money, as for a future near 0, is it the volatility of the future plus its shift.
 */
public final class QuotedSmile {
    /**
     * Where futures may go negative, Black's volatility grows without bound as the strike falls, and says ever less of the
     * price. It is left alone beyond this multiple of that at the money.
     */
    private static final double STEEPEST_WHEN_SHIFTED = 2;

    private final Smile smile;

    QuotedSmile(Smile smile) {
        this.smile = smile;
    }

    /** Returns the time values of a moved expiry, whose volatility is a function of the strike and of the one there now. */
    public DoubleUnaryOperator timeValue(Expiry moved, DoubleBinaryOperator change) {
        double shift = quotingShift(moved, moved.future());
        return strike -> timeValue(moved, shift, strike, change.applyAsDouble(strike, vol(strike, shift)));
    }

    /**
     * Returns the time values of a moved expiry whose smile stays at its deltas, and is multiplied by a function of Black's d1.
     * A d1 is taken at the volatility at the money, so that it falls with the strike on any smile.
     */
    public DoubleUnaryOperator timeValueByDelta(Expiry moved, DoubleUnaryOperator factor) {
        double shift = quotingShift(moved, smile.future());
        double before = vol(smile.future(), shift) * Math.sqrt(smile.tau());
        double after = before * factor.applyAsDouble(before / 2);
        return strike -> {
            if (!(strike + shift > 0)) {
                return Double.NaN;
            }
            double d1 = after / 2 - Math.log((strike + shift) / (moved.future() + shift)) / after;
            double old = strikeAt(smile.future() + shift, before, d1) - shift;
            return timeValue(moved, shift, strike, vol(old, shift) * factor.applyAsDouble(d1));
        };
    }

    /** Returns the strike that has a d1 under a total volatility. */
    static double strikeAt(double future, double stdev, double d1) {
        return future * Math.exp(stdev * (stdev / 2 - d1));
    }

    private double quotingShift(Expiry moved, double strike) {
        return moved.future() > 0 && Double.isFinite(vol(strike, 0)) ? 0 : smile.shift();
    }

    private double vol(double strike, double shift) {
        if (!Double.isFinite(strike)) {
            return Double.NaN;
        }
        if (shift == smile.shift()) {
            return smile.impliedVol(strike);
        }
        double vol = smile.blackVol(strike);
        return vol <= STEEPEST_WHEN_SHIFTED * smile.blackVol(smile.future()) ? vol : Double.NaN;
    }

    /** A volatility that is not positive leaves no time value. */
    private static double timeValue(Expiry expiry, double shift, double strike, double vol) {
        double scale = expiry.future() + shift;
        return strike + shift > 0 && scale > 0 && !Double.isNaN(vol)
                ? scale * Black.otmPrice(Math.log((strike + shift) / scale), vol * Math.sqrt(expiry.tau()))
                : Double.NaN;
    }
}
