package io.volstream.ops.service;

import io.volstream.calibrator.HeapNeeds;
import io.volstream.publisher.board.LatestFamilies;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Tells how much heap the board holds. It is asked at each quote, and so counts only once a second. Thread-safe. */
final class PublishedBytes implements LongSupplier {
    private static final long COUNT_EVERY = Duration.ofSeconds(1).toNanos();

    private final LatestFamilies board;
    private long countAt = System.nanoTime();
    private long bytes;

    PublishedBytes(LatestFamilies board) {
        this.board = board;
    }

    @Override
    public synchronized long getAsLong() {
        long now = System.nanoTime();
        if (now - countAt >= 0) {
            countAt = now + COUNT_EVERY;
            bytes = board.postings().stream()
                    .mapToLong(posting -> HeapNeeds.ofPublished(posting.family()))
                    .sum();
        }
        return bytes;
    }
}
