package io.volstream.model.publish;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;

/** Drops the bits of a carried level that say nothing. They are half of what a compressed family takes. */
public final class Digits {
    /** The current level and all knots are kept to a part in a million, a hundredth of what the solver's grid resolves. */
    private static final int CURRENT = 20;

    /** An earlier level is only a record, since prices at its spot come from the current one. This is under half a basis point of 30%. */
    private static final int EARLIER = 12;

    /** A smile's volatility is kept to a twelfth of a basis point, and a lower one than 50% more finely. */
    private static final int VOLATILITY = 15;

    /** A standard error is itself known to a tenth at best, and is kept to under a hundredth. */
    private static final int ERROR = 6;

    private static final long EXPONENT = 0x7FFL << 52;

    private Digits() {}

    static Level ofCurrent(Level level) {
        return rounded(level, CURRENT);
    }

    /** Returns a round strike that is within a sixteenth of a step of another. */
    static double ofStrike(double strike, double step) {
        return nearest(strike, Math.min(CURRENT, Math.getExponent(strike) - Math.getExponent(step) + 3));
    }

    static double ofVolatility(double vol) {
        return nearest(vol, VOLATILITY + Math.max(0, Math.getExponent(vol) + 1));
    }

    static double ofError(double error) {
        return nearest(error, ERROR);
    }

    /** Returns a level that is no longer the current one. */
    public static Level ofEarlier(Level level) {
        return rounded(level, EARLIER)
                .withExpiries(level.expiries().stream().map(Digits::rounded).toList());
    }

    /** A future that is the observed one stays exactly that. The others are known a hundred times less well than they are kept. */
    private static Expiry rounded(Expiry expiry) {
        double future = nearest(expiry.future() + expiry.shift(), CURRENT) - expiry.shift();
        return expiry.withDiscount(nearest(expiry.discount(), CURRENT))
                .withFuture(expiry.future() == expiry.observedFuture() ? expiry.future() : future);
    }

    private static double nearest(double value, int bits) {
        long last = 1L << (52 - bits);
        return Double.longBitsToDouble((Double.doubleToRawLongBits(value) + last / 2) & -last);
    }

    private static Level rounded(Level level, int bits) {
        return level.withSheets(level.sheets().stream()
                .map(sheet -> new Sheet(
                        sheet.timeInterpolation(),
                        sheet.slices().stream()
                                .map(slice -> Slice.of(
                                        slice.tau(),
                                        round(slice.y(), CURRENT),
                                        round(slice.sigma(), bits),
                                        round(slice.sigmaError(), ERROR)))
                                .toList()))
                .toList());
    }

    /** Rounds values in place, and keeps them within their own range, so that they keep any bounds that they did. */
    private static double[] round(double[] values, int bits) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        double precision = 1.0 / (1 << bits);
        for (int i = 0; i < values.length; i++) {
            double unit = Double.longBitsToDouble(Double.doubleToRawLongBits(values[i]) & EXPONENT) * precision;
            double nearest = nearest(values[i], bits);
            double inside = nearest < least ? nearest + unit : nearest > most ? nearest - unit : nearest;
            values[i] = inside >= least && inside <= most ? inside : values[i];
        }
        return values;
    }
}
