package io.volstream.model.family;

import io.volstream.model.kernel.matrix.Interpolation;
import java.util.Arrays;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.LinearInterpolator;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.jspecify.annotations.Nullable;

/**
 * An expiry's unshifted Black volatility from 2 to 98 delta, with standard errors. Immutable.
 *
 * <p>The volatility is a natural cubic spline in strike, and its error is linear between strikes. All numbers are
 * rounded to single precision, as the Avro record holds them, so a smile is the same in every format.
 */
public final class BlackSmile {
    private final double[] strike;
    private final double[] vol;
    private final double[] error;
    private volatile @Nullable UnivariateFunction spline;

    private BlackSmile(double[] strike, double[] vol, double[] error) {
        this.strike = strike;
        this.vol = vol;
        this.error = error;
        require(strike.length >= 2, "two strikes or more");
        require(
                vol.length == strike.length && error.length == strike.length,
                "a volatility and an error at each strike");
        for (int k = 0; k < strike.length; k++) {
            require(Double.isFinite(strike[k]) && strike[k] > (k == 0 ? 0 : strike[k - 1]), "positive, rising strikes");
            require(vol[k] > 0 && Double.isFinite(vol[k]), "finite, positive volatilities");
            require(error[k] >= 0 && Double.isFinite(error[k]), "finite errors that are not negative");
        }
    }

    /** Returns the smile through some strikes, with the volatility and its standard error at each. */
    public static BlackSmile of(double[] strike, double[] vol, double[] error) {
        return new BlackSmile(single(strike), single(vol), single(error));
    }

    private static double[] single(double[] values) {
        double[] rounded = new double[values.length];
        for (int i = 0; i < rounded.length; i++) {
            rounded[i] = (float) values[i];
        }
        return rounded;
    }

    private static void require(boolean condition, String need) {
        if (!condition) {
            throw new IllegalArgumentException("a smile needs " + need);
        }
    }

    /** Returns a copy of the strikes, in rising order. */
    public double[] strike() {
        return strike.clone();
    }

    /** Returns a copy of the volatility at each strike, such as 0.35. */
    public double[] vol() {
        return vol.clone();
    }

    /** Returns a copy of the standard error of each volatility. */
    public double[] error() {
        return error.clone();
    }

    /** Returns the volatility at a strike, or NaN beyond the first and the last, where only the sheet has one. */
    public double volAt(double at) {
        if (!covers(at)) {
            return Double.NaN;
        }
        int listed = Arrays.binarySearch(strike, (float) at);
        if (listed >= 0) {
            return vol[listed];
        }
        UnivariateFunction known = spline;
        if (known == null) {
            known = (strike.length > 2 ? new SplineInterpolator() : new LinearInterpolator()).interpolate(strike, vol);
            spline = known;
        }
        return known.value(at);
    }

    /** Returns the standard error of {@link #volAt}, or NaN where that is. */
    public double errorAt(double at) {
        return covers(at) ? Interpolation.linear(strike, error, at) : Double.NaN;
    }

    /** An end that was rounded inwards still covers the strike that it was made from. */
    private boolean covers(double at) {
        return (float) at >= strike[0] && (float) at <= strike[strike.length - 1];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlackSmile that
                && Arrays.equals(strike, that.strike)
                && Arrays.equals(vol, that.vol)
                && Arrays.equals(error, that.error);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(strike) + Arrays.hashCode(vol);
    }

    @Override
    public String toString() {
        return "BlackSmile[strike=" + Arrays.toString(strike) + ", vol=" + Arrays.toString(vol) + ", error="
                + Arrays.toString(error) + "]";
    }
}
