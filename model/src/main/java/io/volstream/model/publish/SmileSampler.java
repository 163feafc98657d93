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
    /** The d1 of a 5-delta option, out to which a spline through the smile is promised to follow the sheet. */
    private static final double PROMISED_D1 = 1.645;

    /** The distance between strikes, in their own standard deviations, at which a spline follows a smooth smile. */
    private static final double SPACING = 0.3;

    /** The greatest distance in log-moneyness: the spline is in strike, and a wild smile spans many multiples of the future. */
    private static final double WIDEST = 0.2;

    /** Ends the walk down a wing that a shift lets rise without limit. */
    private static final int MOST_A_SIDE = 30;

    /** An interval is halved, at most three times, if a cubic would miss its middle by this: a quarter of the 3 bp that are promised. */
    private static final double MISS = 0.75e-4;

    private static final int HALVINGS = 3;

    private record Point(double strike, double y, double stdev, double price) {
        double d1() {
            return stdev / 2 - y / stdev;
        }
    }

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
        Point money = sampler.at(expiry.future());
        if (!(expiry.future() > 0 && money.stdev > 0)) {
            return null;
        }
        List<Point> points = sampler.walk(money, -1);
        Collections.reverse(points);
        points.add(money);
        points.addAll(sampler.walk(money, 1));
        for (int halving = 0, size = 0; halving < HALVINGS && points.size() > Math.max(4, size); halving++) {
            size = points.size();
            points = sampler.refined(points);
        }
        double root = Math.sqrt(expiry.tau());
        double[] strikes = new double[points.size()];
        double[] vols = new double[strikes.length];
        double[] bands = new double[strikes.length];
        for (int k = 0; k < strikes.length; k++) {
            strikes[k] = points.get(k).strike;
            vols[k] = Digits.ofVolatility(points.get(k).stdev / root);
            bands[k] = Digits.ofError(sampler.stdevError(points.get(k), errors) / root);
        }
        return strikes.length < 2 ? null : BlackSmile.of(strikes, vols, bands);
    }

    /** Returns the price over the future. */
    private double price(double strike) {
        return prices.applyAsDouble((strike + expiry.shift()) / scale) * scale / expiry.future();
    }

    private Point at(double strike) {
        double y = Math.log(strike / expiry.future());
        double price = price(strike);
        return new Point(strike, y, Black.impliedStdev(y, price), price);
    }

    private List<Point> walk(Point money, int side) {
        List<Point> points = new ArrayList<>();
        for (Point last = money; -side * last.d1() < Black.TWO_DELTA && points.size() < MOST_A_SIDE; ) {
            double step = last.strike * Math.min(WIDEST, SPACING * last.stdev);
            last = at(Digits.ofStrike(side > 0 ? last.strike + step : last.strike / (1 + step / last.strike), step));
            if (last.stdev > 0) {
                points.add(last);
            }
        }
        return points;
    }

    /** Adds the middle of each interval that a cubic would miss, as it does at a kink of sigma. Newton's fourth differences tell by how much. */
    private List<Point> refined(List<Point> points) {
        int count = points.size();
        double[] strikes = new double[count];
        double[] differences = new double[count];
        for (int k = 0; k < count; k++) {
            strikes[k] = points.get(k).strike;
            differences[k] = points.get(k).stdev;
        }
        for (int order = 1; order <= 4; order++) {
            for (int k = 0; k + order < count; k++) {
                differences[k] = (differences[k + 1] - differences[k]) / (strikes[k + order] - strikes[k]);
            }
        }
        List<Point> refined = new ArrayList<>(2 * count);
        refined.add(points.get(0));
        double tolerance = MISS * Math.sqrt(expiry.tau());
        for (int k = 1; k < count; k++) {
            int first = Math.max(0, Math.min(count - 4, k - 2));
            double strike = (strikes[k - 1] + strikes[k]) / 2;
            double miss = Math.max(
                    Math.abs(differences[Math.max(0, first - 1)]), Math.abs(differences[Math.min(count - 5, first)]));
            for (int i = first; i < first + 4; i++) {
                miss *= Math.abs(strike - strikes[i]);
            }
            boolean promised = Math.min(
                            Math.abs(points.get(k - 1).d1()),
                            Math.abs(points.get(k).d1()))
                    < PROMISED_D1;
            Point middle = promised && miss > tolerance ? at(Digits.ofStrike(strike, strike - strikes[k - 1])) : null;
            if (middle != null && middle.stdev > 0) {
                refined.add(middle);
            }
            refined.add(points.get(k));
        }
        return refined;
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
