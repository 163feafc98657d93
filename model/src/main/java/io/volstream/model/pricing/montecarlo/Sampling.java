package io.volstream.model.pricing.montecarlo;

/**
 * How many paths the options on a basket get. They come in independent replicates, whose spread is the standard error.
 *
 * @param replicates how many of those there are
 * @param batches how many batches each has for a price and Greeks
 * @param mostBatches how many each may have in all for a price, while its standard error is large
 * @param seed the seed of the paths
 */
public record Sampling(int replicates, int batches, int mostBatches, long seed) {
    /** For prices: 4,096 paths, and up to 524,288 until the standard error is 0.1%. */
    public static final Sampling REFINED = new Sampling(16, 1, 128, 1);

    /** For scenarios and risk: 2,048 paths, and never more, so that differences are smooth. */
    public static final Sampling QUICK = new Sampling(8, 1, 0, 1);

    private static final double RELATIVE_ERROR = 0.001;

    /** An error under this share of the futures is at most about a 500th of a tick, however small the price. */
    private static final double LEAST_ERROR = 4e-7;

    private static final int MIN_PATHS = REFINED.replicates * QuasiNormals.PATHS;
    private static final int MAX_PATHS = 100_000_000;

    /** Returns this with a fixed number of paths, rounded up. */
    public Sampling withPaths(int paths) {
        if (paths < MIN_PATHS || paths > MAX_PATHS) {
            throw new IllegalArgumentException(
                    "paths must be from " + MIN_PATHS + " to " + MAX_PATHS + ", not " + paths);
        }
        int fixed = (paths + MIN_PATHS - 1) / MIN_PATHS;
        return new Sampling(REFINED.replicates, fixed, 0, seed);
    }

    public Sampling withSeed(long other) {
        return new Sampling(replicates, batches, mostBatches, other);
    }

    /** The error of a spread's steps is about a percent, so it gets a sixteenth of the paths. */
    int mostBatches(Basket basket) {
        return basket.isSpread() ? mostBatches / 16 : mostBatches;
    }

    /** Returns the standard error that is small enough for a price. A spread's is four times an Asian's, for the same reason. */
    static double smallError(Basket basket, double price) {
        return Math.max((basket.isSpread() ? 4 : 1) * RELATIVE_ERROR * price, LEAST_ERROR * basket.exposure());
    }
}
