package io.volstream.model.pricing.montecarlo;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.vanilla.PricingGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.RectangularCholeskyDecomposition;

/**
 * How the correlated Brownian motions of a basket's futures are made from independent ones, step by step.
 *
 * <p>The first independent one is the basket's own: the futures' motions weighed by their effect on it. To first order
 * no other moves the payoff, for a spread as for an average, so the variance reduction need serve that one alone.
 */
final class Drivers {
    /** A basket with less of its largest leg's variance than this has no motion of its own that rounding leaves whole. */
    private static final double NO_VARIANCE = 1e-8;

    /** A further motion that has less of any future's variance than this is left out. */
    private static final double NEGLIGIBLE = 1e-6;

    /**
     * One step.
     *
     * @param legs the indices of the legs that are still to be read
     * @param loadings for each of them, its weight on the basket's motion and then on each of the others
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Step(int[] legs, double[][] loadings) {}

    private final double[] times;
    private final double[] halves;
    private final Step[] steps;
    private final double[] influence;
    private double basketVariance;
    private double outrightVariance;

    Drivers(Basket basket, Underlyings market, double[] times) {
        this.times = times;
        TradingClock clock =
                market.findCurve().isPresent() ? TradingClock.of(market.level()) : TradingClock.ALWAYS_OPEN;
        halves = PricingGrid.halved(times);
        steps = new Step[times.length - 1];
        influence = new double[steps.length];
        List<Basket.Leg> legs = basket.legs();
        for (int step = 0; step < steps.length; step++) {
            double start = times[step];
            double end = times[step + 1];
            halves[2 * step + 1] = clock.halfWay(market.level().asOf(), start, end);
            int[] alive = IntStream.range(0, legs.size())
                    .filter(leg -> legs.get(leg).horizon() > start)
                    .toArray();
            List<Basket.Leg> open = Arrays.stream(alive).mapToObj(legs::get).toList();
            RealVector exposures = MatrixUtils.createRealVector(
                    open.stream().mapToDouble(leg -> exposure(leg, start, end)).toArray());
            RealMatrix correlations = MatrixUtils.createRealMatrix(market.correlations(
                    open.stream().map(leg -> leg.underlying().contract()).toList(), (start + end) / 2));
            RealVector covariances = correlations.operate(exposures);
            double variance = exposures.dotProduct(covariances);
            double outright = Math.pow(exposures.getLInfNorm(), 2);
            double least = Math.max(NO_VARIANCE * outright, Double.MIN_NORMAL);
            RealVector first =
                    variance > least ? covariances.mapDivide(Math.sqrt(variance)) : correlations.getColumnVector(0);
            steps[step] = new Step(alive, loadings(first, correlations));
            influence[step] = Math.sqrt(Math.max(variance, least));
            basketVariance += (end - start) * Math.max(variance, least);
            outrightVariance += (end - start) * Math.max(outright, least);
        }
    }

    /** Returns the derivative of the basket by one future's Brownian increment over a step, at the money. */
    private static double exposure(Basket.Leg leg, double start, double end) {
        Underlying future = leg.underlying();
        double from = future.sheetTime(start);
        double to = future.sheetTime(end);
        long left = Arrays.stream(leg.fixings()).filter(time -> time > start).count();
        double sigma = future.sheet().sigma((from + to) / 2, 0);
        return leg.weight() * left * future.scale() * sigma * Math.sqrt(Math.max(to - from, 0) / (end - start));
    }

    private static double[][] loadings(RealVector first, RealMatrix correlations) {
        RealMatrix rest = correlations.subtract(first.outerProduct(first));
        int count = first.getDimension();
        double[][] others = rest.getTrace() > count * NEGLIGIBLE
                ? new RectangularCholeskyDecomposition(rest, NEGLIGIBLE)
                        .getRootMatrix()
                        .getData()
                : new double[count][0];
        double[][] loadings = new double[count][1 + others[0].length];
        for (int leg = 0; leg < count; leg++) {
            loadings[leg][0] = first.getEntry(leg);
            System.arraycopy(others[leg], 0, loadings[leg], 1, others[leg].length);
        }
        return loadings;
    }

    double[] times() {
        return times;
    }

    /** Returns the times with the middle of each step, in trading days, so that its halves have like variances. */
    double[] halves() {
        return halves;
    }

    Step step(int index) {
        return steps[index];
    }

    /** Returns the derivative of the basket by its own Brownian increment over each half of each step. */
    double[] influenceOfHalves() {
        return IntStream.range(0, 2 * steps.length)
                .mapToDouble(half -> influence[half / 2])
                .toArray();
    }

    /** Returns the basket's standard deviation over that of its largest leg, at most 1. */
    double narrowness() {
        return Math.min(Math.sqrt(basketVariance / outrightVariance), 1);
    }
}
