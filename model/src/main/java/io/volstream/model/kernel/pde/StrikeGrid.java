package io.volstream.model.kernel.pde;

import io.volstream.model.kernel.matrix.Interpolation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Nodes in normalised strike k = exp(y), dense at the money, with the weights of a fourth-order scheme on them.
 *
 * <p>One node lies at k = 1, where the payoff has its kink. The spacing in y grows like sinh up to a limit that keeps
 * the scheme's weights positive.
 */
public final class StrikeGrid {
    private static final double WIDEST_SPACING = 0.3;
    private static final double FURTHEST = 14;

    final double[] y;
    final double[] k;
    final int centre;
    /** One over the distance to the next node. */
    final double[] inverseGap;
    /** The rule that integrates a node's hat function times a quadratic exactly: weights below, at and above it. */
    final double[] massBelow;

    final double[] massAt;
    final double[] massAbove;

    private final double[] lagrangeScale;

    private StrikeGrid(double[] y, int centre) {
        int size = y.length;
        this.y = y;
        this.centre = centre;
        k = Arrays.stream(y).map(Math::exp).toArray();
        inverseGap = new double[size];
        massBelow = new double[size];
        massAt = new double[size];
        massAbove = new double[size];
        lagrangeScale = new double[4 * size];
        for (int j = 0; j + 1 < size; j++) {
            inverseGap[j] = 1 / (k[j + 1] - k[j]);
        }
        for (int j = 1; j + 1 < size; j++) {
            double below = k[j] - k[j - 1];
            double above = k[j + 1] - k[j];
            massBelow[j] = (below * below + below * above - above * above) / (12 * below);
            massAbove[j] = (above * above + below * above - below * below) / (12 * above);
            massAt[j] = (below + above) / 2 - massBelow[j] - massAbove[j];
        }
        for (int first = 0; first + 3 < size; first++) {
            for (int m = 0; m < 4; m++) {
                double product = 1;
                for (int n = 0; n < 4; n++) {
                    product *= n == m ? 1 : k[first + m] - k[first + n];
                }
                lagrangeScale[4 * first + m] = 1 / product;
            }
        }
    }

    /**
     * Returns a grid whose spacing in y is {@code step * hypot(scale, y)}.
     *
     * @param scale the standard deviation of the first expiry
     * @param step the relative spacing; 0.1 prices to a fraction of a basis point of volatility
     * @param lowest the most negative y to reach
     * @param highest the most positive y to reach
     */
    public static StrikeGrid of(double scale, double step, double lowest, double highest) {
        double[] down = side(scale, step, -lowest);
        double[] up = side(scale, step, highest);
        double[] y = new double[down.length + 1 + up.length];
        for (int j = 0; j < down.length; j++) {
            y[down.length - 1 - j] = -down[j];
        }
        System.arraycopy(up, 0, y, down.length + 1, up.length);
        return new StrikeGrid(y, down.length);
    }

    private static double[] side(double scale, double step, double reach) {
        List<Double> nodes = new ArrayList<>();
        double limit = WIDEST_SPACING * Math.min(1, 10 * step);
        for (double at = 0; at < Math.min(reach, FURTHEST) || nodes.size() < 4; ) {
            double middle = at + step * Math.sqrt(scale * scale + at * at) / 2;
            double spacing = step * Math.sqrt(scale * scale + middle * middle);
            at += spacing * limit / Math.sqrt(spacing * spacing + limit * limit);
            nodes.add(at);
        }
        return nodes.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Returns the number of nodes, the two boundary nodes included. */
    public int size() {
        return y.length;
    }

    /** Returns a node's log-moneyness. */
    public double y(int node) {
        return y[node];
    }

    /** Returns the index of the last node at or below a log-moneyness, kept off the boundary. */
    int innerNode(double at) {
        return Math.max(1, Interpolation.below(y, at));
    }

    /** Cubic interpolation at one strike after another; quickest when they rise. Not thread-safe. */
    public final class Stencil {
        private final double[] weight = new double[4];
        private int first;
        private double strike;
        private boolean outside;

        /** Moves to a normalised strike. */
        public void moveTo(double to) {
            while (first + 4 < k.length && k[first + 2] < to) {
                first++;
            }
            while (first > 0 && k[first + 1] > to) {
                first--;
            }
            strike = to;
            outside = to < k[0] || to > k[k.length - 1];
            double a = to - k[first];
            double b = to - k[first + 1];
            double c = to - k[first + 2];
            double d = to - k[first + 3];
            double live = outside ? 0 : 1;
            weight[0] = live * b * c * d * lagrangeScale[4 * first];
            weight[1] = live * a * c * d * lagrangeScale[4 * first + 1];
            weight[2] = live * a * b * d * lagrangeScale[4 * first + 2];
            weight[3] = live * a * b * c * lagrangeScale[4 * first + 3];
        }

        /** Returns the first of the four nodes that the value depends on. */
        public int first() {
            return first;
        }

        /** Returns the derivative of the price by the time value at the m-th of those nodes. */
        public double weight(int m) {
            return weight[m];
        }

        /** Returns the value of one column of a table that has a row for each node. */
        public double read(double[][] table, int column) {
            return weight[0] * table[first][column]
                    + weight[1] * table[first + 1][column]
                    + weight[2] * table[first + 2][column]
                    + weight[3] * table[first + 3][column];
        }

        /** Returns the price of a call (sign 1) or put (sign -1). Prices are interpolated since time value has a kink. */
        public double price(double[] timeValue, int sign) {
            if (outside) {
                return Math.max(sign * (1 - strike), 0);
            }
            return weight[0] * node(timeValue, sign, 0)
                    + weight[1] * node(timeValue, sign, 1)
                    + weight[2] * node(timeValue, sign, 2)
                    + weight[3] * node(timeValue, sign, 3);
        }

        /** Returns the derivative of {@link #price} by the strike. */
        public double slope(double[] timeValue, int sign) {
            if (outside) {
                return sign * (1 - strike) > 0 ? -sign : 0;
            }
            double a = strike - k[first];
            double b = strike - k[first + 1];
            double c = strike - k[first + 2];
            double d = strike - k[first + 3];
            return (b * (c + d) + c * d) * lagrangeScale[4 * first] * node(timeValue, sign, 0)
                    + (a * (c + d) + c * d) * lagrangeScale[4 * first + 1] * node(timeValue, sign, 1)
                    + (d * (a + b) + a * b) * lagrangeScale[4 * first + 2] * node(timeValue, sign, 2)
                    + (c * (a + b) + a * b) * lagrangeScale[4 * first + 3] * node(timeValue, sign, 3);
        }

        private double node(double[] timeValue, int sign, int m) {
            double payoff = sign * (1 - k[first + m]);
            return payoff > 0 ? timeValue[first + m] + payoff : timeValue[first + m];
        }
    }

    /** Returns a new interpolator on this grid. */
    public Stencil stencil() {
        return new Stencil();
    }
}
