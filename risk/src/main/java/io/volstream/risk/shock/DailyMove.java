package io.volstream.risk.shock;

import io.volstream.model.family.Expiry;
import io.volstream.model.kernel.matrix.Interpolation;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.SplineInterpolator;

/**
 * How one product moved from a close to the next, as a shock for any other day. Immutable.
 *
 * <p>Each move is that of one future or one expiry against itself, so a roll is no move. It is filed under the time that was
 * left, and a smile's under its deltas too. Moves are relative, except those of a future that was not positive.
 */
public final class DailyMove implements Shock {
    /** A future keeps this share of its distance from the lowest price that the model allows. */
    private static final double LEAST_LEFT = 0.01;

    private final double[] maturities;
    private final double[] before;
    private final double[] after;

    /** Minus one over the root of each expiry's years, in which the size of a smile's moves is about linear. */
    private final double[] terms;

    /** For each delta, the logarithm of each expiry's ratio of volatilities. */
    private final double[][] smiles;

    private final double floor;

    private DailyMove(DailyMove move, double floor) {
        maturities = move.maturities;
        before = move.before;
        after = move.after;
        terms = move.terms;
        smiles = move.smiles;
        this.floor = floor;
    }

    DailyMove(Close from, Close to) {
        floor = 0;
        TreeMap<Double, double[]> prices = new TreeMap<>();
        from.futures().forEach((contract, old) -> {
            Close.Future now = to.futures().get(contract);
            if (now != null) {
                prices.put(old.maturity(), new double[] {old.price(), now.price()});
            }
        });
        maturities = keys(prices);
        before = column(prices, 0);
        after = column(prices, 1);
        TreeMap<Double, double[]> ratios = new TreeMap<>();
        from.smiles().forEach((expiry, old) -> {
            Close.Vols now = to.smiles().get(expiry);
            if (now != null) {
                double[] ratio = new double[Close.D1.length];
                Arrays.setAll(ratio, i -> Math.log(now.at(i) / old.at(i)));
                ratios.put(term(old.tau()), ratio);
            }
        });
        terms = keys(ratios);
        smiles = new double[Close.D1.length][];
        Arrays.setAll(smiles, i -> column(ratios, i));
    }

    private static double term(double tau) {
        return -1 / Math.sqrt(tau);
    }

    private static double[] keys(Map<Double, double[]> table) {
        return table.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static double[] column(Map<Double, double[]> table, int index) {
        return table.values().stream().mapToDouble(row -> row[index]).toArray();
    }

    /** Returns whether the two closes had a future in common. */
    public boolean hasFutures() {
        return maturities.length > 0;
    }

    /** Returns this move for a market whose futures stay above minus a shift. */
    public DailyMove forShift(double shift) {
        return new DailyMove(this, -shift);
    }

    @Override
    public double future(String contract, double maturity, double price) {
        double[] moved = new double[maturities.length];
        Arrays.setAll(
                moved,
                i -> before[i] > 0 && after[i] > 0 && price > 0
                        ? price * (after[i] / before[i])
                        : price + (after[i] - before[i]));
        return Math.max(Interpolation.linear(maturities, moved, maturity), floor + LEAST_LEFT * (price - floor));
    }

    @Override
    public boolean movesSmile(Expiry expiry) {
        return true;
    }

    @Override
    public boolean stickyStrike() {
        return false;
    }

    @Override
    public DoubleUnaryOperator timeValue(QuotedSmile smile, Expiry moved) {
        double[] ratios = new double[Close.D1.length];
        if (terms.length > 0) {
            Arrays.setAll(ratios, i -> Interpolation.linear(terms, smiles[i], term(moved.tau())));
        }
        // A kink would be a spike in the density, so the ratio is a spline, and levels off smoothly beyond its ends.
        UnivariateFunction spline = new SplineInterpolator().interpolate(saturated(Close.D1), ratios);
        double last = saturated(Close.D1[Close.D1.length - 1]);
        double slopeUp = (spline.value(last) - spline.value(last - 1e-6)) / 1e-6;
        double slopeDown = (spline.value(-last + 1e-6) - spline.value(-last)) / 1e-6;
        return smile.timeValueByDelta(moved, d1 -> {
            double at = saturated(d1);
            double inside = Math.max(-last, Math.min(last, at));
            return Math.exp(spline.value(inside) + (at - inside) * (at > 0 ? slopeUp : slopeDown));
        });
    }

    private static double[] saturated(double[] d1) {
        return Arrays.stream(d1).map(DailyMove::saturated).toArray();
    }

    /** Returns nearly twice the call's delta less 1. */
    private static double saturated(double d1) {
        return Math.tanh(0.85 * d1);
    }
}
