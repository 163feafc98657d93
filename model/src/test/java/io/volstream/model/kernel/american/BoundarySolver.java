package io.volstream.model.kernel.american;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import java.util.Arrays;

/**
 * The American call on a future from the integral equation of its exercise boundary: slow and accurate.
 *
 * <p>The method is the first fixed-point system of Andersen, Lake and Offengenden, "High-performance American option
 * pricing" (2016), with the yield equal to the rate. Time runs from 0 to 1. The call at y is priced as the put with
 * strike 1 on a future of exp(y), which is exercised below exp(-b(time left)).
 */
final class BoundarySolver {
    private static final int NODES = 32;
    private static final double[][] COARSE = quadrature(40);
    private static final double[][] FINE = quadrature(300);

    private final double rate;
    private final double stdev;
    private final double[] roots = new double[NODES + 1];
    private final double[] squares = new double[NODES + 1];
    private final double[] onFineGrid = new double[FINE[0].length];

    BoundarySolver(double rate, double stdev) {
        this.rate = rate;
        this.stdev = stdev;
        for (int i = 0; i <= NODES; i++) {
            roots[i] = (1 - Math.cos(Math.PI * i / NODES)) / 2;
            squares[i] = Math.pow(2 * stdev * roots[i], 2);
        }
        double change = 1;
        for (int sweep = 0; change > 1e-8; sweep++) {
            assertThat(sweep).as("sweeps at rate %s, stdev %s", rate, stdev).isLessThan(500);
            double[] next = new double[NODES + 1];
            change = 0;
            for (int i = 1; i <= NODES; i++) {
                double b = improved(roots[i], Math.sqrt(squares[i]));
                change = Math.max(change, Math.abs(b - Math.sqrt(squares[i])) / stdev);
                next[i] = b * b;
            }
            System.arraycopy(next, 0, squares, 0, next.length);
        }
        Arrays.setAll(onFineGrid, k -> boundaryAt(FINE[1][k]));
    }

    /** Returns the -y beyond which the call is exercised now. */
    double boundary() {
        return Math.sqrt(squares[NODES]);
    }

    /** Returns the discounted call, divided by the future. */
    double call(double y) {
        double future = Math.exp(y);
        if (y <= -boundary()) {
            return 1 - future;
        }
        double premium = 0;
        for (int k = 0; k < onFineGrid.length; k++) {
            double elapsed = FINE[0][k];
            double width = stdev * elapsed;
            double d = (y + onFineGrid[k]) / width + width / 2;
            double carry = PlainBlack.cdf(width - d) - future * PlainBlack.cdf(-d);
            premium += FINE[2][k] * elapsed * Math.exp(-rate * elapsed * elapsed) * carry;
        }
        return Math.exp(-rate) * PlainBlack.price(OptionType.PUT, future, 1, stdev) + rate * premium;
    }

    private double improved(double root, double b) {
        double total = stdev * root;
        double d = -b / total + total / 2;
        double numerator = density(d - total) / total;
        double denominator = density(d) / total + PlainBlack.cdf(d);
        for (int k = 0; k < COARSE[0].length; k++) {
            double elapsed = root * COARSE[0][k];
            double left = root * COARSE[1][k];
            double width = stdev * elapsed;
            double weight = rate * Math.exp(rate * left * left) * COARSE[2][k] * root * elapsed;
            double e = (boundaryAt(left) - b) / width + width / 2;
            numerator += weight * density(e - width) / width;
            denominator += weight * (density(e) / width + PlainBlack.cdf(e));
        }
        return Math.log(denominator / numerator);
    }

    /** Interpolates the boundary's square in the root of the time left, by the barycentric formula. */
    private double boundaryAt(double root) {
        double sum = 0;
        double weights = 0;
        for (int i = 0; i <= NODES; i++) {
            double weight = (i % 2 == 0 ? 1 : -1) * (i % NODES == 0 ? 0.5 : 1) / (root - roots[i]);
            sum += weight * squares[i];
            weights += weight;
        }
        return Math.sqrt(Math.max(sum / weights, 0));
    }

    private static double density(double x) {
        return Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
    }

    /** Returns sin, cos and weight / sin of Gauss-Legendre nodes in an angle whose squared sine is elapsed time. */
    private static double[][] quadrature(int n) {
        double[][] rule = new double[3][n];
        for (int k = 0; k < n; k++) {
            double x = Math.cos(Math.PI * (k + 0.75) / (n + 0.5));
            double slope = 0;
            for (int newton = 0; newton < 6; newton++) {
                double before = 1;
                double legendre = x;
                for (int j = 2; j <= n; j++) {
                    double next = ((2 * j - 1) * x * legendre - (j - 1) * before) / j;
                    before = legendre;
                    legendre = next;
                }
                slope = n * (x * legendre - before) / (x * x - 1);
                x -= legendre / slope;
            }
            double angle = Math.PI / 4 * (1 + x);
            rule[0][k] = Math.sin(angle);
            rule[1][k] = Math.cos(angle);
            rule[2][k] = Math.PI * Math.cos(angle) / ((1 - x * x) * slope * slope);
        }
        return rule;
    }
}
