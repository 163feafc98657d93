package io.volstream.model.pricing.pde;

import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One option's equation in the future, solved on one mesh from the expiry to now. Values are divided by the future. */
final class Backward {
    /**
     * What can end an option before its expiry.
     *
     * @param discount if it can be exercised, the discount factor against the time on the sheet; otherwise the value is undiscounted
     * @param knockout its barrier, if it has one
     */
    record Rights(
            @Nullable DoubleUnaryOperator discount,
            @Nullable Knockout knockout) {
        static final Rights EUROPEAN = new Rights(null, null);
    }

    /**
     * A barrier that ends an option.
     *
     * @param y its log-moneyness, which is a node unless it lies beyond the mesh
     * @param watched the rising times of the mesh at which it is watched; none if it always is
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Knockout(double y, boolean up, double[] watched) {}

    private final PricingGrid mesh;
    private final @Nullable Knockout knockout;
    private final double[] x;
    /** The share of each node that outlives a look at the barrier. */
    private final double[] survival;

    private final List<Diffusion.Step> tape = new ArrayList<>();
    private double[] value;

    Backward(OptionTerms terms, Rights rights, PricingGrid mesh, LocalVolatility.Cells cells, boolean taped) {
        this.mesh = mesh;
        knockout = rights.knockout;
        double[] y = mesh.y();
        int edge = knockout != null && knockout.watched.length == 0 ? Arrays.binarySearch(y, knockout.y) : -1;
        int money = mesh.money();
        int lowest = edge >= 0 && edge < money ? edge : 0;
        int highest = edge > money ? edge : y.length - 1;
        Diffusion diffusion = new Diffusion(y, lowest, highest, terms.type().sign(), Diffusion.NO_KINK);
        x = diffusion.x();
        survival = knockout == null ? new double[0] : survival(y, knockout);
        double strike =
                1 + (terms.strike() - terms.future().future()) / terms.future().scale();
        double[] payoff = new double[x.length];
        for (int j = lowest; j <= highest; j++) {
            payoff[j] = j == edge ? 0 : terms.type().intrinsic(x[j], strike);
        }
        double[] times = mesh.times();
        DoubleUnaryOperator discount = rights.discount;
        value = payoff.clone();
        if (discount != null) {
            double atExpiry = discount.applyAsDouble(times[times.length - 1]);
            Arrays.setAll(value, j -> atExpiry * payoff[j]);
        }
        for (int n = times.length - 1; n > 0; n--) {
            double stage = times[n] - Diffusion.STAGE * (times[n] - times[n - 1]);
            Diffusion.Step step = diffusion.step(
                    watch(n, value),
                    cells.variance(times[n - 1], times[n]),
                    discount == null
                            ? null
                            : new Diffusion.Exercise(
                                    payoff, discount.applyAsDouble(stage), discount.applyAsDouble(times[n - 1])));
            value = step.states().end();
            if (taped) {
                tape.add(step);
            }
        }
    }

    /** The barrier's own node counts for the part of its cell that survives, which keeps the error of second order. */
    private static double[] survival(double[] y, Knockout knockout) {
        double[] survival = new double[y.length];
        for (int j = 0; j < y.length; j++) {
            boolean onIt = y[j] == knockout.y && j > 0 && j < y.length - 1;
            double below = onIt ? (y[j] - y[j - 1]) / (y[j + 1] - y[j - 1]) : y[j] < knockout.y ? 1 : 0;
            survival[j] = knockout.up ? below : 1 - below;
        }
        return survival;
    }

    private double[] watch(int time, double[] values) {
        if (knockout == null || Arrays.binarySearch(knockout.watched, mesh.times()[time]) < 0) {
            return values;
        }
        double[] left = new double[values.length];
        Arrays.setAll(left, j -> survival[j] * values[j]);
        return left;
    }

    /** Returns the value now, and its first two derivatives by the future with sigma held at each price. */
    double[] atTheMoney() {
        int j = mesh.money();
        double down = x[j] - x[j - 1];
        double up = x[j + 1] - x[j];
        double below = (value[j] - value[j - 1]) / down;
        double above = (value[j + 1] - value[j]) / up;
        return new double[] {value[j], (below * up + above * down) / (down + up), 2 * (above - below) / (down + up)};
    }

    /** Adds the derivative of so many times the value by the variance of each step and node. It must have been taped. */
    void addGradient(double weight, double[][] byVariance) {
        double[] byValue = new double[x.length];
        byValue[mesh.money()] = weight;
        for (int n = 0; n < tape.size(); n++) {
            tape.get(tape.size() - 1 - n).reverse(byValue, null, byVariance[n]);
            byValue = watch(n + 1, byValue);
        }
    }
}
