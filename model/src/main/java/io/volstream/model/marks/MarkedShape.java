package io.volstream.model.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.interpolation.LinearInterpolator;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;

/**
 * The smile that some marks ask for: the market's, scaled to their level at equal deltas, times a spline through what is
 * left of each. So one mark sets the level alone, and several set the smile.
 */
final class MarkedShape implements DoubleUnaryOperator {
    private static final int ITERATIONS = 12;

    /** Marks that are nearer than this many standard deviations are one point of the spline. */
    private static final double SAME_PLACE = 0.01;

    private final DoubleUnaryOperator market;
    private final double level;
    private final double[] places;
    private final DoubleUnaryOperator rest;

    /** Takes the market's standard deviation by log-moneyness, and at least one mark in rising order. */
    MarkedShape(DoubleUnaryOperator market, List<Pin> pins) {
        this.market = market;
        double ratio = 1;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double now = ratio;
            ratio *= Math.exp(
                    pins.stream().mapToDouble(pin -> excess(pin, now)).average().orElseThrow());
        }
        level = ratio;
        List<Pin> apart = new ArrayList<>();
        for (Pin pin : pins) {
            if (apart.isEmpty() || pin.y() - apart.get(apart.size() - 1).y() > SAME_PLACE * pin.stdev()) {
                apart.add(pin);
            }
        }
        places = apart.stream().mapToDouble(Pin::y).toArray();
        double[] excesses = apart.stream().mapToDouble(this::excess).toArray();
        rest = places.length == 1
                ? y -> excesses[0]
                : continued(
                        (places.length == 2
                                ? new LinearInterpolator().interpolate(places, excesses)
                                : new SplineInterpolator().interpolate(places, excesses)),
                        level * market.applyAsDouble(0));
    }

    /** Beyond the last mark the spline's slope fades within a standard deviation. */
    private static DoubleUnaryOperator continued(PolynomialSplineFunction spline, double reach) {
        double[] knots = spline.getKnots();
        PolynomialSplineFunction slope = spline.polynomialSplineDerivative();
        return y -> {
            double inside = Math.max(knots[0], Math.min(y, knots[knots.length - 1]));
            return spline.value(inside) + slope.value(inside) * reach * Math.tanh((y - inside) / reach);
        };
    }

    /** Returns the logarithm of a mark over the market's smile at the marks' level. */
    double excess(Pin pin) {
        return excess(pin, level);
    }

    private double excess(Pin pin, double ratio) {
        return Math.log(pin.stdev() / (ratio * market.applyAsDouble(pin.y() / ratio)));
    }

    /** Returns the standard deviation at a log-moneyness. */
    @Override
    public double applyAsDouble(double y) {
        return level * market.applyAsDouble(y / level) * Math.exp(rest.applyAsDouble(y));
    }

    /** Returns how far a log-moneyness is from the nearest mark. */
    double distance(double y) {
        return Arrays.stream(places).map(place -> Math.abs(y - place)).min().orElseThrow();
    }
}
