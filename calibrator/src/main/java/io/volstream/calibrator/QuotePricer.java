package io.volstream.calibrator;

import io.volstream.schemas.topics.QuoteFits;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Prices a product's quotes for display, one product of the process at a time. Thread-safe.
 *
 * <p>That takes as long as twenty updates. On a stream thread it would hold up every family of the thread, and their commit.
 */
final class QuotePricer {
    private static final Logger LOG = LoggerFactory.getLogger(QuotePricer.class);

    /** A record of the quote-fits topic. */
    static final class Priced {
        /** Null if the quotes could not be priced. */
        final byte @Nullable [] bytes;

        final Duration took;

        private Priced(byte @Nullable [] bytes, Duration took) {
            this.bytes = bytes;
            this.took = took;
        }
    }

    private final CalibratorTopology wiring;
    private final Executor background;

    /** There is no queue, which would hold updates that the heap's budget knows nothing of. */
    private final Semaphore free = new Semaphore(1);

    QuotePricer(CalibratorTopology wiring, Executor background) {
        this.wiring = wiring;
        this.background = background;
    }

    /** Starts on a product whose state takes some bytes of heap, unless another's quotes are being priced. */
    Optional<CompletableFuture<Priced>> tryToStart(String product, long stateBytes, Supplier<QuoteFits> quotes) {
        if (!free.tryAcquire()) {
            return Optional.empty();
        }
        return Optional.of(CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return wiring.heap().reserving(HeapNeeds.ofUpdate(stateBytes), () -> price(product, quotes));
                    } finally {
                        free.release();
                    }
                },
                background));
    }

    private Priced price(String product, Supplier<QuoteFits> quotes) {
        long start = System.nanoTime();
        byte[] bytes = null;
        try {
            bytes = encode(quotes.get());
        } catch (RuntimeException e) {
            LOG.error("Cannot price the quotes of {} for display", product, e);
        }
        return new Priced(bytes, Duration.ofNanos(System.nanoTime() - start));
    }

    private byte[] encode(QuoteFits all) {
        QuoteFits fits = all;
        byte[] bytes = wiring.quoteFits().write(wiring.topics().quoteFits(), fits);
        while (bytes.length > wiring.largestRecord() && !fits.quotes().isEmpty()) {
            fits = fits.thinned();
            bytes = wiring.quoteFits().write(wiring.topics().quoteFits(), fits);
        }
        return bytes;
    }
}
