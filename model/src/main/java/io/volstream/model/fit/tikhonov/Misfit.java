package io.volstream.model.fit.tikhonov;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.util.Arrays;

/**
 * One expiry's prices against the model's. Not thread-safe.
 *
 * <p>A residual r, in units of its noise, costs {@code k^2 (sqrt(1 + r^2 / k^2) - 1)}: half its square while it is
 * small, and only in proportion beyond k, the noise's reach. A bound costs nothing from below. With the future moved by a factor phi =
 * exp(psi), the model's price at strike x is {@code phi C(x / phi)}.
 */
public final class Misfit {

    private final double[] strikes;

    final double[] noise;

    /** The model's prices at the last solve. */
    final double[] prices;

    /** The prices that the next step is expected to give, at which the loss is differentiated. */
    final double[] expected;

    private final double overKSquared;
    private final double[] quoted;
    private final double[] tolerance;
    private final boolean[] bound;
    private final StrikeGrid.Stencil stencil;

    /** The future's factor at the last solve. */
    private double phi = 1;

    Misfit(CleanSmile smile, Noise scatter, double slack, StrikeGrid grid) {
        int count = smile.observations().size();
        overKSquared = 1 / (scatter.reach() * scatter.reach());
        strikes = new double[count];
        noise = new double[count];
        quoted = new double[count];
        tolerance = new double[count];
        bound = new boolean[count];
        for (int i = 0; i < count; i++) {
            Observation one = smile.observations().get(i);
            strikes[i] = one.sign() * one.strike();
            noise[i] = scatter.of(one, smile, slack);
            quoted[i] = one.price();
            tolerance[i] = one.tolerance();
            bound[i] = one.kind() == Observation.Kind.BOUND;
        }
        prices = new double[count];
        expected = new double[count];

        stencil = grid.stencil();
    }

    /** Reads the prices from a solve, and returns their loss. */
    double compare(double[] timeValue, double factor) {
        phi = factor;
        double inverse = 1 / phi;
        for (int i = 0; i < prices.length; i++) {
            int sign = strikes[i] > 0 ? 1 : -1;
            stencil.moveTo(sign * strikes[i] * inverse);
            prices[i] = phi * stencil.price(timeValue, sign);
        }
        return loss(prices);
    }

    double loss(double[] at) {
        double loss = 0;
        for (int i = 0; i < at.length; i++) {
            double r = residual(i, at[i]);
            loss += r * r / (1 + root(r));
        }
        return loss;
    }

    private double residual(int i, double price) {
        double r = (price - quoted[i]) / noise[i];
        return bound[i] && r < 0 ? 0 : r;
    }

    private double root(double r) {
        return Math.sqrt(1 + r * r * overKSquared);
    }

    /** Expects the model's own prices, at which the derivatives are exact. */
    public void expectNoChange() {
        expectNoChange(0, prices.length);
    }

    /** Does so for the prices from one index up to another. */
    public void expectNoChange(int from, int to) {
        System.arraycopy(prices, from, expected, from, to - from);
    }

    /** Expects a price to differ from the model's by an amount. */
    public void expectChange(int i, double change) {
        expected[i] = prices[i] + change;
    }

    /** Returns how far a price is expected to move from the model's. */
    public double expectedChange(int i) {
        return expected[i] - prices[i];
    }

    /** Returns the normalised strikes, negated for puts. */
    public double[] strikes() {
        return strikes;
    }

    /** Expects a price to meet its quote. */
    public void expectQuote(int i) {
        expected[i] = bound[i] ? Math.min(prices[i], quoted[i]) : quoted[i];
    }

    /** Adds the derivative of the loss by the last solve's time value at each node, and returns that by psi. */
    double differentiate(double[] timeValue, double[] byTimeValue) {
        double inverse = 1 / phi;
        double total = 0;
        for (int i = 0; i < expected.length; i++) {
            double r = residual(i, expected[i]);
            double byPrice = r / (root(r) * noise[i]);
            int sign = strikes[i] > 0 ? 1 : -1;
            stencil.moveTo(sign * strikes[i] * inverse);
            total += byPrice * (prices[i] - sign * strikes[i] * stencil.slope(timeValue, sign));
            for (int m = 0; m < 4; m++) {
                byTimeValue[stencil.first() + m] += byPrice * (phi * stencil.weight(m));
            }
        }
        return total;
    }

    /** Returns whether a price is expected to miss its quote by over a tick or half the spread, and by some standard deviations. */
    public boolean isMissed(int i, double deviations) {
        return Math.abs(expected[i] - quoted[i]) > tolerance[i] && Math.abs(residual(i, expected[i])) > deviations;
    }

    /** Returns the root of a price's weight in least squares. A bound gains weight as it is approached. */
    public double weight(int i) {
        double r = (expected[i] - quoted[i]) / noise[i];
        return 1 / (noise[i] * (bound[i] && r < 0 ? 1 - r / 2 : Math.sqrt(root(r))));
    }

    /** Returns every {@link #weight}. */
    public double[] weights() {
        double[] weights = new double[expected.length];
        Arrays.setAll(weights, this::weight);
        return weights;
    }
}
