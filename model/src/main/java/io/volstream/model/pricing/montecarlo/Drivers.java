package io.volstream.model.pricing.montecarlo;

import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.pricing.futures.Underlyings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How the correlated Brownian motions of a basket's futures are made from independent ones, step by step.
 *
 * <p>The first independent one is the basket's own: the futures' motions weighed by their effect on it. To first order
 * no other moves the payoff, for a spread as for an average, so the variance reduction serves that one first.
 */
final class Drivers {
    /** A basket with less of its largest leg's variance than this has no motion of its own that rounding leaves whole. */
    private static final double NO_VARIANCE = 1e-8;

    /** A further motion that has less of a future's variance than this is left out. */
    private static final double NEGLIGIBLE = 1e-10;

    /**
     * One step.
     *
     * @param legs the indices of the legs that are still to be read
     * @param loadings for the basket's motion and then each other, its weight in each of those legs
     * @param correlation that of the first two of them
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Step(int[] legs, double[][] loadings, double correlation) {}

    private final double[][] sheetTimes;
    private final double[][] legVariances;
    private final Step[] steps;
    private final double[] basketVariances;
    private final double[] outrightVariances;

    Drivers(Basket basket, Underlyings market, PathTimes grid) {
        double[] times = grid.times();
        List<Basket.Leg> legs = basket.legs();
        sheetTimes = new double[legs.size()][];
        legVariances = new double[legs.size()][];
        for (int l = 0; l < legs.size(); l++) {
            Basket.Leg leg = legs.get(l);
            PiecewiseLinear variance = leg.future().sheetVariance();
            sheetTimes[l] = new double[grid.indexOf(leg.horizon()) + 1];
            legVariances[l] = new double[sheetTimes[l].length];
            for (int i = 1; i < sheetTimes[l].length; i++) {
                sheetTimes[l][i] = Math.max(leg.future().sheetTime(times[i]), sheetTimes[l][i - 1]);
                legVariances[l][i] =
                        sheetTimes[l][i] > 0 ? Math.max(variance.at(sheetTimes[l][i]), legVariances[l][i - 1]) : 0;
            }
        }
        steps = new Step[times.length - 1];
        basketVariances = new double[steps.length];
        outrightVariances = new double[steps.length];
        for (int step = 0; step < steps.length; step++) {
            steps[step] = step(legs, market, step, times[step], times[step + 1]);
        }
    }

    private Step step(List<Basket.Leg> legs, Underlyings market, int step, double start, double end) {
        int[] alive = new int[legs.size()];
        List<String> names = new ArrayList<>();
        for (int l = 0; l < legs.size(); l++) {
            if (legs.get(l).horizon() > start) {
                alive[names.size()] = l;
                names.add(legs.get(l).future().contract());
            }
        }
        int count = names.size();
        double[][] correlations = count == 1 ? new double[][] {{1}} : market.correlations(names, (start + end) / 2);
        double[] exposures = new double[count];
        for (int i = 0; i < count; i++) {
            Basket.Leg leg = legs.get(alive[i]);
            int left = 0;
            for (double fixing : leg.fixings()) {
                left += fixing > start ? 1 : 0;
            }
            double[] variances = legVariances[alive[i]];
            exposures[i] =
                    leg.weight() * left * leg.future().scale() * Math.sqrt(variances[step + 1] - variances[step]);
        }
        double[] covariances = new double[count];
        Arrays.setAll(covariances, i -> Vectors.dot(correlations[i], exposures));
        double variance = Vectors.dot(exposures, covariances);
        outrightVariances[step] = Math.pow(Vectors.largest(exposures), 2);
        double least = NO_VARIANCE * outrightVariances[step];
        basketVariances[step] = Math.max(variance, least);
        double[] first = variance > least
                ? Vectors.plus(new double[count], 1 / Math.sqrt(variance), covariances)
                : correlations[0];
        return new Step(Arrays.copyOf(alive, count), loadings(first, correlations), count > 1 ? correlations[0][1] : 1);
    }

    /** Goes on from a first column of the correlations' root by Cholesky's method, which their rank may cut short. */
    private static double[][] loadings(double[] first, double[][] correlations) {
        List<double[]> columns = new ArrayList<>(List.of(first));
        for (int pivot = 0; pivot < first.length; pivot++) {
            double[] rest = correlations[pivot].clone();
            for (double[] column : columns) {
                Vectors.add(rest, -column[pivot], column);
            }
            if (rest[pivot] > NEGLIGIBLE && columns.size() < first.length) {
                columns.add(Vectors.plus(new double[rest.length], 1 / Math.sqrt(rest[pivot]), rest));
            }
        }
        return columns.toArray(double[][]::new);
    }

    int steps() {
        return steps.length;
    }

    Step step(int index) {
        return steps[index];
    }

    /** Returns a leg's time on its sheet at each time up to its horizon. */
    double[] sheetTimes(int leg) {
        return sheetTimes[leg];
    }

    /** Returns the variance of a leg's logarithm by each of those times, at the money. */
    double[] variances(int leg) {
        return legVariances[leg];
    }

    /** Returns the variance that the basket gains in each step, at the money. */
    double[] basketVariances() {
        return basketVariances;
    }

    /** Returns the same for its largest leg alone. */
    double[] outrightVariances() {
        return outrightVariances;
    }
}
