package io.volstream.calibrator;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works on several products at once, on each in its own order, and hands the results on in the order that they were asked for.
 *
 * <p>One thread submits, and results are handed on within its calls. So output is the same on any number of threads, and
 * what takes it need not be thread-safe.
 */
public final class ProductThreads implements AutoCloseable {
    /** Lets the other threads go on past one slow fit. */
    private static final int AHEAD_PER_THREAD = 32;

    private record Pending(CompletableFuture<Runnable> result, long bytes) {}

    private final @Nullable ExecutorService pool;
    private final int mostPending;
    private final long mostBytes = Runtime.getRuntime().maxMemory() / 4;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final Map<String, CompletableFuture<?>> lastOf = new HashMap<>();
    private long bytes;

    /** Takes the number of threads. With one, all is done on the caller's. */
    public ProductThreads(int threads) {
        mostPending = AHEAD_PER_THREAD * threads;
        pool = threads == 1
                ? null
                : Executors.newFixedThreadPool(threads, task -> {
                    Thread thread = new Thread(task, "volstream-fit");
                    thread.setDaemon(true);
                    return thread;
                });
    }

    /**
     * Has some work done after the product's earlier work, and waits while too much is pending.
     *
     * @param heapBytes about what the work and its result hold until that is handed on
     * @param work returns what hands its result on
     */
    public void submit(String product, long heapBytes, Supplier<Runnable> work) {
        if (pool == null) {
            work.get().run();
            return;
        }
        while (!pending.isEmpty()
                && (pending.size() >= mostPending
                        || bytes + heapBytes > mostBytes
                        || pending.getFirst().result().isDone())) {
            handOn();
        }
        CompletableFuture<Runnable> result = lastOf.getOrDefault(product, CompletableFuture.completedFuture(null))
                .thenApplyAsync(unused -> work.get(), pool);
        // This one holds no result, which would else stay in the heap until the product's next.
        lastOf.put(product, result.thenRun(() -> {}));
        pending.addLast(new Pending(result, heapBytes));
        bytes += heapBytes;
    }

    /** Waits for all the work, and hands its results on. What any of it threw is thrown here or from {@link #submit}. */
    public void finish() {
        while (!pending.isEmpty()) {
            handOn();
        }
    }

    private void handOn() {
        Pending first = pending.removeFirst();
        bytes -= first.bytes();
        try {
            first.result().join().run();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Drops what is pending. */
    @Override
    public void close() {
        if (pool != null) {
            pool.shutdownNow();
        }
    }
}
