package io.volstream.model.pricing.montecarlo;

/**
 * How many batches of paths a simulated trade gets.
 *
 * @param batches how many every scenario gets
 * @param mostBatches how many the price may get in all, while its standard error is large
 * @param seed the seed of the paths
 */
public record Sampling(int batches, int mostBatches, long seed) {
    public static final Sampling DEFAULT = new Sampling(16, 1024, 1);

    private static final int MIN_PATHS = 8 * BrownianBatch.PATHS;
    private static final int MAX_PATHS = 100_000_000;
    private static final double RELATIVE_ERROR = 0.001;

    public Sampling withPaths(int paths) {
        if (paths < MIN_PATHS || paths > MAX_PATHS) {
            throw new IllegalArgumentException(
                    "paths must be from " + MIN_PATHS + " to " + MAX_PATHS + ", not " + paths);
        }
        int fixed = (paths + BrownianBatch.PATHS - 1) / BrownianBatch.PATHS;
        return new Sampling(fixed, fixed, seed);
    }

    public Sampling withSeed(long other) {
        return new Sampling(batches, mostBatches, other);
    }

    boolean wantsMore(BatchMeans means, double price) {
        return means.count() < mostBatches && means.stdError() > RELATIVE_ERROR * price;
    }
}
