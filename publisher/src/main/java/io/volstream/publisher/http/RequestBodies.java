package io.volstream.publisher.http;

import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;

/**
 * Reads the bodies of one route's requests, each within a size and a time, and all within some memory. A client holds
 * only the bytes that it has sent, so a slow one keeps nobody waiting. Thread-safe.
 */
final class RequestBodies {
    /** The largest body then needs about a megabit a second. */
    private static final Duration DEADLINE = Duration.ofSeconds(30);

    /** The bytes of all bodies together. They may take thrice that of the heap, as their buffers grow. */
    private static final int ROOM = 32 << 20;

    private final int limit;
    private final Semaphore room;
    private final Duration deadline;

    /** What is done with a body. */
    interface Use<T> {
        T of(byte[] body) throws InterruptedException;
    }

    RequestBodies(int limit) {
        this(limit, ROOM, DEADLINE);
    }

    RequestBodies(int limit, int room, Duration deadline) {
        this.limit = limit;
        this.room = new Semaphore(room);
        this.deadline = deadline;
    }

    /** Reads a body to its end, and counts it as held while it is used. */
    <T> T read(Context request, Use<T> use) throws InterruptedException {
        if (request.req().getContentLengthLong() > limit) {
            throw tooLarge();
        }
        ByteArrayOutputStream held = new ByteArrayOutputStream();
        try {
            fill(held, request);
            return use.of(held.toByteArray());
        } finally {
            room.release(held.size());
        }
    }

    private void fill(ByteArrayOutputStream held, Context request) {
        EndPoint socket = ServletContextRequest.getServletContextRequest(request.req())
                .getConnectionMetaData()
                .getConnection()
                .getEndPoint();
        long usualTimeout = socket.getIdleTimeout();
        long end = System.nanoTime() + deadline.toNanos();
        boolean fits = true;
        try {
            InputStream in = request.bodyInputStream();
            byte[] buffer = new byte[8192];
            int length = 0;
            for (int count = 0; count >= 0; count = in.read(buffer)) {
                // A chunked body declares no length.
                length += count;
                if (length > limit) {
                    throw tooLarge();
                }
                // One that finds no room is still read: a client that is writing would see a broken connection, and
                // no answer.
                fits = fits && room.tryAcquire(count);
                held.write(buffer, 0, fits ? count : 0);
                long left = end - System.nanoTime();
                if (left <= 0) {
                    throw tooSlow();
                }
                socket.setIdleTimeout(Duration.ofNanos(left).toMillis() + 1);
            }
        } catch (IOException e) {
            throw e.getCause() instanceof TimeoutException
                    ? tooSlow()
                    : HttpFailure.badRequest("the body could not be read to its end");
        } finally {
            socket.setIdleTimeout(usualTimeout);
        }
        if (!fits) {
            throw new HttpFailure(429, "this instance is busy reading other requests; try again shortly");
        }
    }

    private HttpFailure tooLarge() {
        return new HttpFailure(413, "the body is larger than " + limit + " bytes");
    }

    private HttpFailure tooSlow() {
        return new HttpFailure(408, "the body did not come whole within " + deadline.toSeconds() + " s");
    }
}
