package io.volstream.model.family;

import io.volstream.model.kernel.matrix.Interpolation;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Local volatility against log-moneyness at one time: linear between knots and flat outside. Immutable. */
public final class Slice {
    private static final double[] NONE = {};

    private final double tau;
    private final double[] y;
    private final double[] sigma;
    private final double[] sigmaError;

    private Slice(double tau, double[] y, double[] sigma, double[] sigmaError) {
        this.tau = tau;
        this.y = y.clone();
        this.sigma = sigma.clone();
        this.sigmaError = sigmaError.clone();
        require(tau >= 0 && Double.isFinite(tau), "needs a finite time that is not negative");
        require(y.length > 0 && sigma.length == y.length, "needs one sigma for each of its knots");
        require(sigmaError.length == 0 || sigmaError.length == y.length, "needs no errors or one for each knot");
        for (int k = 0; k < y.length; k++) {
            require(Double.isFinite(y[k]) && (k == 0 || y[k] > y[k - 1]), "needs finite, rising knots");
            require(sigma[k] > 0 && Double.isFinite(sigma[k]), "needs a finite, positive sigma");
        }
        for (double error : sigmaError) {
            require(error >= 0 && Double.isFinite(error), "needs finite errors that are not negative");
        }
    }

    /** Returns a slice without error bars. */
    public static Slice of(double tau, double[] y, double[] sigma) {
        return new Slice(tau, y, sigma, NONE);
    }

    /** Returns a slice with the standard error of sigma at each knot, or without if that array is empty. */
    public static Slice of(double tau, double[] y, double[] sigma, double[] sigmaError) {
        return new Slice(tau, y, sigma, sigmaError);
    }

    private void require(boolean condition, String need) {
        if (!condition) {
            throw new IllegalArgumentException("the slice at tau " + tau + " " + need);
        }
    }

    /** Returns the slice's time in years. */
    public double tau() {
        return tau;
    }

    /** Returns a copy of the knots. */
    public double[] y() {
        return y.clone();
    }

    /** Returns a copy of the local volatility at the knots. */
    public double[] sigma() {
        return sigma.clone();
    }

    /** Returns a copy of the standard error of sigma at the knots; empty except on a family's current level. */
    public double[] sigmaError() {
        return sigmaError.clone();
    }

    /** Returns the local volatility at a log-moneyness. */
    public double sigmaAt(double at) {
        return Interpolation.linear(y, sigma, at);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Slice that
                && Double.compare(tau, that.tau) == 0
                && Arrays.equals(y, that.y)
                && Arrays.equals(sigma, that.sigma)
                && Arrays.equals(sigmaError, that.sigmaError);
    }

    @Override
    public int hashCode() {
        return Objects.hash(tau, Arrays.hashCode(y), Arrays.hashCode(sigma));
    }

    @Override
    public String toString() {
        return "Slice[tau=" + tau + ", y=" + Arrays.toString(y) + ", sigma=" + Arrays.toString(sigma) + "]";
    }
}
