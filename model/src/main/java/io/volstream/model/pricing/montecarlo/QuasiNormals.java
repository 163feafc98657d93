package io.volstream.model.pricing.montecarlo;

import java.util.SplittableRandom;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Normal numbers for one batch of paths, a dimension at a time: Sobol's points in the first dimensions, and pseudo-random
 * ones after them. Each replicate shifts the digits of the whole sequence at random, so replicates are independent.
 */
final class QuasiNormals {
    static final int PATHS = 256;

    /** Later dimensions of so few points are less even than random ones. */
    private static final int DIMENSIONS = 48;

    /** Enough for the most paths of a replicate. */
    private static final int INDEX_BITS = 24;

    /** So many floats fit the fastest cache. */
    private static final int QUANTILE_BITS = 13;

    private static final int[][] DIRECTIONS = directions();
    private static final int[][] FIRST_BATCH = firstBatch();
    private static final float[] QUANTILES = quantiles();

    private final SplittableRandom shifts;
    private final SplittableRandom random;
    private final int batch;
    private int dimension;

    QuasiNormals(long seed, int replicate, int batch) {
        this.batch = batch;
        shifts = new SplittableRandom(new SplittableRandom(seed).nextLong() + replicate);
        random = new SplittableRandom(shifts.nextLong() + batch);
    }

    /** The points at the powers of two generate all the others. */
    private static int[][] directions() {
        SobolSequenceGenerator sobol = new SobolSequenceGenerator(DIMENSIONS);
        int[][] directions = new int[DIMENSIONS][INDEX_BITS];
        for (int bit = 0; bit < INDEX_BITS; bit++) {
            double[] point = sobol.skipTo(1 << bit);
            for (int d = 0; d < DIMENSIONS; d++) {
                directions[d][bit] = (int) (long) Math.scalb(point[d], Integer.SIZE);
            }
        }
        return directions;
    }

    private static int[][] firstBatch() {
        int[][] points = new int[DIMENSIONS][PATHS];
        for (int d = 0; d < DIMENSIONS; d++) {
            for (int path = 0; path < PATHS; path++) {
                points[d][path] = point(d, path);
            }
        }
        return points;
    }

    private static int point(int dimension, int index) {
        int point = 0;
        for (int rest = index; rest != 0; rest &= rest - 1) {
            point ^= DIRECTIONS[dimension][Integer.numberOfTrailingZeros(rest)];
        }
        return point;
    }

    /** The middles of equally likely intervals, stretched to a variance of 1. They reach 3.8 standard deviations. */
    private static float[] quantiles() {
        double[] quantiles = new double[1 << QUANTILE_BITS];
        double squares = 0;
        for (int i = 0; i < quantiles.length / 2; i++) {
            quantiles[i] = quantile((i + 0.5) / quantiles.length);
            quantiles[quantiles.length - 1 - i] = -quantiles[i];
            squares += 2 * quantiles[i] * quantiles[i];
        }
        double stretch = Math.sqrt(quantiles.length / squares);
        float[] table = new float[quantiles.length];
        for (int i = 0; i < table.length; i++) {
            table[i] = (float) (stretch * quantiles[i]);
        }
        return table;
    }

    private static double quantile(double probability) {
        return -Math.sqrt(2) * InverseErfc.value(2 * probability);
    }

    /** Draws the next dimension with its whole tails. It must be one of Sobol's. */
    void nextExactly(double[] normals) {
        int shift = nextShift();
        int[] points = FIRST_BATCH[dimension++];
        for (int path = 0; path < PATHS; path++) {
            normals[path] = quantile((Integer.toUnsignedLong(points[path] ^ shift) + 0.5) * 0x1p-32);
        }
    }

    /** Draws the next dimension from the table. */
    void next(double[] normals) {
        if (dimension == DIMENSIONS) {
            nextRandom(normals);
            return;
        }
        int shift = nextShift();
        int[] points = FIRST_BATCH[dimension++];
        for (int path = 0; path < PATHS; path++) {
            normals[path] = QUANTILES[(points[path] ^ shift) >>> (Integer.SIZE - QUANTILE_BITS)];
        }
    }

    private int nextShift() {
        return shifts.nextInt() ^ point(dimension, batch * PATHS);
    }

    /** Draws pseudo-random numbers from the table, four from each long. */
    void nextRandom(double[] normals) {
        int mask = QUANTILES.length - 1;
        for (int path = 0; path < PATHS; path += 4) {
            long bits = random.nextLong();
            normals[path] = QUANTILES[(int) bits & mask];
            normals[path + 1] = QUANTILES[(int) (bits >>> 16) & mask];
            normals[path + 2] = QUANTILES[(int) (bits >>> 32) & mask];
            normals[path + 3] = QUANTILES[(int) (bits >>> 48) & mask];
        }
    }
}
