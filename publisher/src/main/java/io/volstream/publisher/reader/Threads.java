package io.volstream.publisher.reader;

import java.time.Duration;

/** The end of a thread that calls a user's handlers. */
public final class Threads {
    private Threads() {}

    /** Waits for a thread to end, for some time at the most. A handler that closes its own thread does not wait. */
    public static void awaitEnd(Thread thread, Duration patience) {
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join(patience.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
