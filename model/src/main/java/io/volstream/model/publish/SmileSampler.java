package io.volstream.model.publish;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.kernel.black.Black;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads an expiry's Black volatilities off its sheet's prices, from the money outwards to 2 delta on either side. */
public final class SmileSampler {
    /** The d1 of a 2-delta option. */
    private static final double FURTHEST_D1 = 2.054;

    /** The distance between strikes, in their own standard deviations, at which a spline follows a smooth smile. */
    private static final double SPACING = 0.3;

    /** The greatest distance in log-moneyness: the spline is in strike, and a wild smile spans many multiples of the future. */
    private static final double WIDEST = 0.2;

    /** Ends the walk down a wing that a shift lets rise without limit. */
    private static final int MOST_A_SIDE = 30;

    /** An interval is halved, at most three times, if the cubic misses its middle by this: a quarter of the 3 bp that are promised. */
    private static final double MISS = 0.75e-4;

    private static final int HALVINGS = 3;

    /** @param halving how many halvings it took to get here. Only an interval near a point of the last one may need another */
    private record Point(double strike, double y, double stdev, double price, int halving) {}

    private final Expiry expiry;
    private final DoubleUnaryOperator prices;
    private final double scale;

    private SmileSampler(Expiry expiry, DoubleUnaryOperator prices) {
        this.expiry = expiry;
        this.prices = prices;
        scale = expiry.future() + expiry.shift();
    }

    /**
     * Returns the smile, or null if Black's model has none.
     *
     * @param prices the price out of the money at a shifted strike, both over the shifted future
     * @param errors the relative error of the shifted volatility at a shifted log-moneyness and its standard deviation
     */
    public static @Nullable BlackSmile of(Expiry expiry, DoubleUnaryOperator prices, DoubleBinaryOperator errors) {
        SmileSampler sampler = new SmileSampler(expiry, prices);
        Point money = sampler.at(expiry.future(), 0, 0);
        if (!(expiry.future() > 0 && money.stdev > 0)) {
            return null;
        }
        List<Point> points = sampler.walk(money, -1);
        Collections.reverse(points);
        points.add(money);
        points.addAll(sampler.walk(money, 1));
        for (int halving = 0, size = 0; halving < HALVINGS && points.size() > Math.max(3, size); halving++) {
            size = points.size();
            points = sampler.refined(points, halving);
        }
        double root = Math.sqrt(expiry.tau());
        double[] strikes = new double[points.size()];
        double[] vols = new double[strikes.length];
        double[] bands = new double[strikes.length];
        for (int k = 0; k < strikes.length; k++) {
            strikes[k] = points.get(k).strike;
            vols[k] = points.get(k).stdev / root;
        }
        for (int k = 0, last = 0; k < strikes.length; k++) {
            if (points.get(k).halving == 0) {
                bands[k] = sampler.stdevError(points.get(k), errors) / root;
                for (int i = last + 1; i < k; i++) {
                    bands[i] = bands[last]
                            + (bands[k] - bands[last]) * (strikes[i] - strikes[last]) / (strikes[k] - strikes[last]);
                }
                last = k;
            }
        }
        return strikes.length < 2 ? null : BlackSmile.of(strikes, vols, bands);
    }

    /** Returns the price over the future. */
    private double price(double strike) {
        return prices.applyAsDouble((strike + expiry.shift()) / scale) * scale / expiry.future();
    }

    private Point at(double strike, double y, int halving) {
        double price = price(strike);
        return new Point(strike, y, Black.impliedStdev(y, price), price, halving);
    }

    private List<Point> walk(Point money, int side) {
        List<Point> points = new ArrayList<>();
        for (Point last = money;
                side * (last.y / last.stdev - last.stdev / 2) < FURTHEST_D1 && points.size() < MOST_A_SIDE; ) {
            double y = last.y + side * Math.min(WIDEST, SPACING * last.stdev);
            last = at(expiry.future() * Math.exp(y), y, 0);
            if (last.stdev > 0) {
                points.add(last);
            }
        }
        return points;
    }

    /** Adds the middle of each interval that the cubic through the four nearest points misses, as it does at a kink of sigma. */
    private List<Point> refined(List<Point> points, int halvings) {
        List<Point> refined = new ArrayList<>(2 * points.size());
        refined.add(points.get(0));
        double tolerance = MISS * Math.sqrt(expiry.tau());
        for (int k = 1; k < points.size(); k++) {
            Point low = points.get(k - 1);
            Point high = points.get(k);
            int first = Math.max(0, Math.min(points.size() - 4, k - 2));
            if (isAnyOf(halvings, points, first)) {
                double y = (low.y + high.y) / 2;
                double strike = Math.sqrt(low.strike * high.strike);
                double stdev = cubic(points, first, strike);
                double vega = Black.vega(y, stdev);
                double price = price(strike);
                double miss = (price - Black.otmPrice(y, stdev, vega)) / vega;
                // One step of Newton's method is exact enough from a miss of under 0.3%.
                Point middle = Math.abs(miss) < 0.003 * stdev
                        ? new Point(strike, y, stdev + miss, price, halvings + 1)
                        : at(strike, y, halvings + 1);
                if (Math.abs(miss) > tolerance && middle.stdev > 0) {
                    refined.add(middle);
                }
            }
            refined.add(high);
        }
        return refined;
    }

    private static boolean isAnyOf(int halving, List<Point> points, int first) {
        for (int i = first; i < first + 4; i++) {
            if (points.get(i).halving == halving) {
                return true;
            }
        }
        return false;
    }

    /** Newton's form of the cubic through four points in a row. */
    private static double cubic(List<Point> points, int first, double strike) {
        Point a = points.get(first), b = points.get(first + 1), c = points.get(first + 2), d = points.get(first + 3);
        double ab = (b.stdev - a.stdev) / (b.strike - a.strike);
        double bc = (c.stdev - b.stdev) / (c.strike - b.strike);
        double cd = (d.stdev - c.stdev) / (d.strike - c.strike);
        double abc = (bc - ab) / (c.strike - a.strike);
        double abcd = ((cd - bc) / (d.strike - b.strike) - abc) / (d.strike - a.strike);
        return a.stdev + (strike - a.strike) * (ab + (strike - b.strike) * (abc + (strike - c.strike) * abcd));
    }

    /** Under a shift the error is restated at the same error of price. */
    private double stdevError(Point point, DoubleBinaryOperator errors) {
        if (expiry.shift() == 0) {
            return point.stdev * errors.applyAsDouble(point.y, point.stdev);
        }
        double y = Math.log((point.strike + expiry.shift()) / scale);
        double stdev = Black.impliedStdev(y, point.price * expiry.future() / scale);
        return Black.vega(y, stdev)
                * stdev
                * errors.applyAsDouble(y, stdev)
                * scale
                / expiry.future()
                / Black.vega(point.y, point.stdev);
    }
}
