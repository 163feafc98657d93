package io.volstream.risk.shock;

import io.volstream.model.family.Expiry;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.black.ShiftedVolatility;
import io.volstream.model.pricing.Smile;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * An expiry's volatility as traders quote it, in which shocks are stated: Black's, with no shift. Only where that does not
 * exist at the money, as for a future near 0, is it the volatility of the future plus its shift. Below the lowest strike that
 * is quoted in Black's, the shifted volatility moves as much as it does there.
 */
public final class QuotedSmile {
    private final Smile smile;
    private final double lowestBlackStrike;

    QuotedSmile(Smile smile) {
        this.smile = smile;
        lowestBlackStrike =
                new ShiftedVolatility(smile.future(), smile.shift(), smile.tau()).lowestBlackStrike(smile::impliedVol);
    }

    double shiftedAtTheMoney() {
        return smile.impliedVol(smile.future());
    }

    /** Returns the time values of a moved expiry, whose volatility is a function of the strike and of the one there now. */
    public DoubleUnaryOperator timeValue(Expiry moved, DoubleBinaryOperator change) {
        double shift = quotingShift(moved, moved.future());
        DoubleUnaryOperator quoted =
                strike -> timeValue(moved, shift, strike, change.applyAsDouble(strike, vol(strike, shift)));
        return shift == smile.shift() ? quoted : continued(quoted, moved, lowestBlackStrike);
    }

    /**
     * Returns the time values of a moved expiry whose smile stays at its deltas, and is multiplied by a function of Black's d1.
     * A d1 is taken at the volatility at the money, so that it falls with the strike on any smile.
     */
    public DoubleUnaryOperator timeValueByDelta(Expiry moved, DoubleUnaryOperator factor) {
        double shift = quotingShift(moved, smile.future());
        double before = vol(smile.future(), shift) * Math.sqrt(smile.tau());
        double after = before * factor.applyAsDouble(before / 2);
        DoubleUnaryOperator quoted = strike -> {
            if (!(strike + shift > 0)) {
                return Double.NaN;
            }
            double d1 = d1(moved.future() + shift, after, strike + shift);
            double old = strikeAt(smile.future() + shift, before, d1) - shift;
            return timeValue(moved, shift, strike, vol(old, shift) * factor.applyAsDouble(d1));
        };
        return shift == smile.shift()
                ? quoted
                : continued(
                        quoted, moved, strikeAt(moved.future(), after, d1(smile.future(), before, lowestBlackStrike)));
    }

    /** Returns some time values down to a strike, and below it the old shifted smile, raised to meet them. */
    private DoubleUnaryOperator continued(DoubleUnaryOperator quoted, Expiry moved, double lowest) {
        double scale = moved.future() + moved.shift();
        double stdev =
                Black.impliedStdev(Math.log((lowest + moved.shift()) / scale), quoted.applyAsDouble(lowest) / scale);
        double added = stdev / Math.sqrt(moved.tau()) - smile.impliedVol(lowest);
        return strike -> strike >= lowest
                ? quoted.applyAsDouble(strike)
                : timeValue(moved, moved.shift(), strike, smile.impliedVol(strike) + added);
    }

    private static double d1(double future, double stdev, double strike) {
        return stdev / 2 - Math.log(strike / future) / stdev;
    }

    /** Returns the strike that has a d1 under a total volatility. */
    static double strikeAt(double future, double stdev, double d1) {
        return future * Math.exp(stdev * (stdev / 2 - d1));
    }

    private double quotingShift(Expiry moved, double strike) {
        return moved.future() > 0 && strike > 0 && strike >= lowestBlackStrike ? 0 : smile.shift();
    }

    private double vol(double strike, double shift) {
        if (!Double.isFinite(strike)) {
            return Double.NaN;
        }
        return shift == smile.shift() ? smile.impliedVol(strike) : smile.blackVol(strike);
    }

    /** A volatility that is not positive leaves no time value. */
    private static double timeValue(Expiry expiry, double shift, double strike, double vol) {
        double scale = expiry.future() + shift;
        return strike + shift > 0 && scale > 0 && !Double.isNaN(vol)
                ? scale * Black.otmPrice(Math.log((strike + shift) / scale), vol * Math.sqrt(expiry.tau()))
                : Double.NaN;
    }
}
