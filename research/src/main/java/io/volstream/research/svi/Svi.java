package io.volstream.research.svi;

import io.volstream.model.kernel.matrix.BoxedLeastSquares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One expiry's total implied variance, w(y) = floor + b (rho (y - m) + sqrt((y - m)^2 + s^2) - s sqrt(1 - rho^2)).
 *
 * <p>These are the smiles of the raw and the natural form (Gatheral and Jacquier, 2014), with the least variance as a
 * parameter, so that none is negative.
 *
 * @param floor the least total variance
 * @param b the mean of the two wings' slopes
 * @param rho the tilt, from -1 to 1
 * @param m where the smile turns
 * @param s how wide the turn is
 */
public record Svi(double floor, double b, double rho, double m, double s) {
    /** The fewest points that determine a smile. */
    public static final int PARAMETERS = 5;

    private static final int STEPS = 200;
    /** Lee's moment formula allows a wing of total variance no steeper slope. */
    private static final double STEEPEST_WING = 2;

    /** Returns the implied volatility times the root of tau at a log-moneyness. */
    public double stdev(double y) {
        double turn = rho * (y - m) + Math.sqrt((y - m) * (y - m) + s * s) - s * Math.sqrt(1 - rho * rho);
        return Math.sqrt(floor + b * Math.max(turn, 0));
    }

    /** Returns the smile nearest, by least squares, to implied standard deviations; the best of six searches. */
    public static Svi fit(double[] y, double[] stdev) {
        if (y.length != stdev.length || y.length < PARAMETERS) {
            throw new IllegalArgumentException(
                    "SVI needs at least 5 strikes, each with a volatility, not " + y.length + " and " + stdev.length);
        }
        if (!Arrays.stream(y).allMatch(Double::isFinite)
                || !Arrays.stream(stdev).allMatch(one -> one > 0 && Double.isFinite(one))) {
            throw new IllegalArgumentException("SVI needs finite strikes and positive volatilities");
        }
        double least = Arrays.stream(stdev).min().orElseThrow();
        double reach = 4 * Math.max(least, Arrays.stream(y).map(Math::abs).max().orElseThrow());
        Function<double[], Svi> fromBox = x -> {
            double rho = 2 * x[2] - 1;
            return new Svi(
                    2 * least * least * x[0],
                    STEEPEST_WING * x[1] * x[1] / (1 + Math.abs(rho)),
                    rho,
                    reach * (2 * x[3] - 1),
                    reach * x[4] * x[4]);
        };
        List<double[]> starts = new ArrayList<>();
        for (double tilt : new double[] {0.2, 0.5, 0.8}) {
            for (double width : new double[] {0.2, 0.5}) {
                starts.add(new double[] {0.5, Math.sqrt(least / 8), tilt, 0.5, width});
            }
        }
        UnaryOperator<double[]> residuals = x -> {
            Svi smile = fromBox.apply(x);
            return IntStream.range(0, y.length)
                    .mapToDouble(i -> smile.stdev(y[i]) - stdev[i])
                    .toArray();
        };
        return fromBox.apply(BoxedLeastSquares.minimise(residuals, starts, STEPS));
    }
}
