package io.volstream.model.pricing.montecarlo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * Weighted Brownian paths, one independent batch after another, with little variance in the directions that matter.
 *
 * <p>The first direction is the one that moves the average (Glasserman, Heidelberger and Shahabuddin, 1999); it is
 * drawn from a wider normal distribution, so that far strikes get paths too. The next few are slow waves. Along these
 * the paths form a randomly shifted lattice. Each has a twin that is opposite in every direction but the first.
 */
final class BrownianBatch {
    static final int PATHS = 512;

    private static final int POINTS = PATHS / 2;
    private static final double WIDENING = 1.7;
    /** The generating vector: odd numbers, so that every direction is stratified.*/
    private static final int[] LATTICE = {1, 99, 27, 113, 47, 71};

    private final SplittableRandom random;
    private final double[] roots;
    private final List<double[]> directions = new ArrayList<>();
    private final double[][] increments;
    private final double[] weights = new double[PATHS];

    /** Makes paths over some times, given the derivative of the average by each increment. */
    BrownianBatch(double[] times, double[] influence, long seed) {
        random = new SplittableRandom(seed);
        roots = new double[influence.length];
        increments = new double[influence.length][PATHS];
        Arrays.setAll(roots, step -> Math.sqrt(times[step + 1] - times[step]));
        for (int k = 0; k < LATTICE.length; k++) {
            double frequency = k * Math.PI / times[roots.length];
            double[] wave = new double[roots.length];
            Arrays.setAll(
                    wave,
                    step -> influence[step] * roots[step] * Math.cos(frequency * (times[step] + times[step + 1]) / 2));
            addDirection(wave);
        }
    }

    /** Adds the part of a vector that is at right angles to the directions so far, unless it is mere rounding. */
    private void addDirection(double[] vector) {
        double whole = Math.sqrt(dot(vector, vector));
        for (double[] earlier : directions) {
            double along = dot(vector, earlier);
            Arrays.setAll(vector, step -> vector[step] - along * earlier[step]);
        }
        double length = Math.sqrt(dot(vector, vector));
        if (length > 1e-3 * whole) {
            directions.add(Arrays.stream(vector).map(part -> part / length).toArray());
        }
    }

    private static double dot(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] * other[i])
                .sum();
    }

    /** Draws the next batch. */
    void next() {
        double[][] drawn = new double[directions.size()][POINTS];
        for (int step = 0; step < roots.length; step++) {
            double[] normals = increments[step];
            for (int i = 0; i < POINTS; i++) {
                normals[i] = random.nextGaussian();
            }
            for (int k = 0; k < drawn.length; k++) {
                add(directions.get(k)[step], normals, drawn[k]);
            }
        }
        double[][] wanted = lattice();
        double[] along = new double[POINTS];
        for (int step = 0; step < roots.length; step++) {
            double[] row = increments[step];
            Arrays.fill(along, 0);
            for (int k = 0; k < drawn.length; k++) {
                add(directions.get(k)[step], wanted[k], k == 0 ? along : row);
                add(-directions.get(k)[step], drawn[k], row);
            }
            for (int i = 0; i < POINTS; i++) {
                row[i + POINTS] = roots[step] * (along[i] - row[i]);
                row[i] = roots[step] * (along[i] + row[i]);
            }
        }
    }

    /** Returns each point's normal coordinate in each direction, and sets the weights that undo the widening. */
    private double[][] lattice() {
        double[][] normals = new double[directions.size()][POINTS];
        for (int k = 0; k < normals.length; k++) {
            double shift = random.nextInt(POINTS) + random.nextDouble(1e-9, 1 - 1e-9);
            for (int i = 0; i < POINTS; i++) {
                double quantile = (i * LATTICE[k] + shift) % POINTS / POINTS;
                normals[k][i] = -Math.sqrt(2) * InverseErfc.value(2 * quantile);
            }
        }
        for (int i = 0; i < POINTS; i++) {
            double normal = normals[0][i];
            normals[0][i] = WIDENING * normal;
            weights[i] = WIDENING * Math.exp((1 - WIDENING * WIDENING) * normal * normal / 2) / PATHS;
            weights[i + POINTS] = weights[i];
        }
        return normals;
    }

    private static void add(double factor, double[] values, double[] sums) {
        for (int i = 0; i < POINTS; i++) {
            sums[i] += factor * values[i];
        }
    }

    /** Returns each path's increment over a step. */
    double[] increments(int step) {
        return increments[step];
    }

    /** Returns each path's weight in the batch's estimate of a mean. */
    double[] weights() {
        return weights;
    }
}
