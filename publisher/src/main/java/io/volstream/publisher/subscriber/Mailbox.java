package io.volstream.publisher.subscriber;

import io.volstream.model.family.Family;
import io.volstream.publisher.reader.Threads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands families to a listener on a thread of its own, so that whoever posts them never waits. Thread-safe.
 *
 * <p>When those that wait outgrow their room, the oldest are dropped. A product's newest never is.
 */
final class Mailbox implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** A knot's log-moneyness, volatility and error. */
    private static final int BYTES_A_KNOT = 24;

    /** An expiry with its smile, or a slice without its knots. */
    private static final int BYTES_A_PART = 300;

    /** A family with its place among all that were posted. */
    record Letter(Family family, long number) {}

    private record Waiting(Letter letter, long bytes) {}

    private final long room;
    private final Consumer<Letter> listener;
    private final Consumer<Family> onDrop;
    private final Thread thread = new Thread(this::run, "volstream-listener");
    private final Deque<Waiting> queue = new ArrayDeque<>();
    private final Map<String, Letter> newest = new HashMap<>();
    private long held;
    private boolean closed;

    /** Takes the bytes that waiting families may fill. With none, each is replaced by its product's next. */
    Mailbox(long room, Consumer<Letter> listener, Consumer<Family> onDrop) {
        this.room = room;
        this.listener = listener;
        this.onDrop = onDrop;
        thread.setDaemon(true);
        thread.start();
    }

    synchronized void post(Letter letter) {
        Letter superseded = newest.put(letter.family.product(), letter);
        // With no room the product keeps its place in the queue, so that a busy one is not for ever sent to the back.
        if (room > 0 || superseded == null) {
            Waiting waiting = new Waiting(letter, room > 0 ? bytes(letter.family) : 0);
            queue.add(waiting);
            held += waiting.bytes;
        }
        for (Iterator<Waiting> oldest = queue.iterator(); held > room && oldest.hasNext(); ) {
            Waiting waiting = oldest.next();
            if (!isNewest(waiting.letter)) {
                oldest.remove();
                held -= waiting.bytes;
                onDrop.accept(waiting.letter.family);
            }
        }
        notifyAll();
    }

    private boolean isNewest(Letter letter) {
        Letter last = newest.get(letter.family.product());
        return last != null && last.number == letter.number;
    }

    private static long bytes(Family family) {
        return family.levels().stream()
                .mapToLong(level -> (long) BYTES_A_PART * level.expiries().size()
                        + level.sheets().stream()
                                .flatMap(sheet -> sheet.slices().stream())
                                .mapToLong(slice -> BYTES_A_PART + (long) BYTES_A_KNOT * slice.y().length)
                                .sum())
                .sum();
    }

    /** Returns whether an error in the listener has ended its calls. */
    synchronized boolean hasFailed() {
        return !closed && !thread.isAlive();
    }

    private void run() {
        for (Letter letter = take(); letter != null; letter = take()) {
            listener.accept(letter);
        }
    }

    private synchronized @Nullable Letter take() {
        while (queue.isEmpty() && !closed) {
            try {
                wait();
            } catch (InterruptedException stray) {
                // The thread is ours, so only a listener can have interrupted it.
            }
        }
        if (closed) {
            return null;
        }
        Waiting first = queue.remove();
        held -= first.bytes;
        return room == 0 || isNewest(first.letter) ? newest.remove(first.letter.family.product()) : first.letter;
    }

    /** Drops what waits, and waits a few seconds for a call that is running. A listener may call this. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            queue.clear();
            notifyAll();
        }
        Threads.awaitEnd(thread, PATIENCE);
    }
}
