package io.volstream.model.filter;

import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.kernel.matrix.SmallMatrix;
import java.util.List;

/**
 * Log implied standard deviation as a polynomial in asinh(y / scale), flat beyond the strikes.
 *
 * <p>It gives a smile's level and slope without the noise of single prices. It is never a price itself.
 */
final class SmoothSmile {
    private static final int TERMS = 7;

    /** No strike is trusted to better than 0.5% of its volatility here, so that the money does not outweigh the wings. */
    private static final double LEAST_VARIANCE = 0.005 * 0.005;

    /** One over the prior variance of each coefficient. It leaves a lone strike flat, and two a straight line. */
    private static final double[] RIDGE = {1e-9, 4, 30, 300, 1000, 3000, 6000};

    private final double scale;
    private final double middle;
    private final double halfWidth;
    private final double[] places;
    private final double[] coefficients;
    private final double atTheMoney;

    /** Fits quotes at their rising log-moneyness, with a rough standard deviation at the money as the scale. */
    SmoothSmile(List<CarriedQuote> quotes, double[] y, double scale) {
        this.scale = scale;
        int first = 0;
        int last = y.length - 1;
        while (first < last && quotes.get(first).isBound()) {
            first++;
        }
        while (first < last && quotes.get(last).isBound()) {
            last--;
        }
        double low = SlicePlan.xi(y[first], scale);
        double high = SlicePlan.xi(y[last], scale);
        middle = (low + high) / 2;
        halfWidth = Math.max(1e-9, (high - low) / 2);
        places = new double[y.length];
        for (int i = 0; i < y.length; i++) {
            places[i] = place(y[i]);
        }
        // A product of two of Chebyshev's polynomials is the mean of two others, so their sums make up the normal
        // equations.
        double[] sums = new double[2 * TERMS];
        double[] right = new double[sums.length];
        for (int i = first; i <= last; i++) {
            CarriedQuote quote = quotes.get(i);
            if (!quote.isBound() || first == last) {
                double value = Math.log(quote.stdev() / scale);
                double term = 1 / (Math.min(1, quote.variance(quote.latest().sensitivity())) + LEAST_VARIANCE);
                double before = term * places[i];
                double twice = 2 * places[i];
                for (int k = 0; k < 2 * TERMS; k += 2) {
                    double next = twice * term - before;
                    sums[k] += term;
                    sums[k + 1] += next;
                    right[k] += term * value;
                    right[k + 1] += next * value;
                    before = next;
                    term = twice * next - term;
                }
            }
        }
        double[] matrix = new double[TERMS * TERMS];
        for (int i = 0; i < TERMS; i++) {
            for (int j = 0; j < TERMS; j++) {
                matrix[i * TERMS + j] = (sums[i + j] + sums[Math.abs(i - j)]) / 2;
            }
            matrix[i * TERMS + i] += RIDGE[i];
        }
        coefficients = SmallMatrix.ofRows(matrix).solve(right);
        atTheMoney = scale * Math.exp(logAt(0));
    }

    private double place(double y) {
        return Math.max(-1, Math.min(1, (SlicePlan.xi(y, scale) - middle) / halfWidth));
    }

    /** Returns the log of the standard deviation, up to a constant. */
    double logAt(double y) {
        return sum(place(y));
    }

    /** Returns the same at one of the fitted strikes. */
    double logAtStrike(int index) {
        return sum(places[index]);
    }

    /** Clenshaw's sum of the polynomials. */
    private double sum(double x) {
        double next = 0;
        double sum = 0;
        for (int k = TERMS - 1; k > 0; k--) {
            double term = coefficients[k] + 2 * x * sum - next;
            next = sum;
            sum = term;
        }
        return coefficients[0] + x * sum - next;
    }

    /** Returns the standard deviation at the money. */
    double atTheMoney() {
        return atTheMoney;
    }
}
