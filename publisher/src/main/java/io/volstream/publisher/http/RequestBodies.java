package io.volstream.publisher.http;

import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.ObjIntConsumer;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the bodies of one route's requests, each within a size and a time, and all within some memory. A client holds
 * only the bytes that it has sent, so a slow one keeps nobody waiting. Thread-safe.
 */
final class RequestBodies {
    private static final Logger LOG = LoggerFactory.getLogger(RequestBodies.class);
    private static final int TOO_SLOW = 408;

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
        pour(request, deadline, (bytes, count) -> {
            // A chunked body declares no length.
            if (held.size() + count > limit) {
                throw tooLarge();
            }
            if (!room.tryAcquire(count)) {
                throw new HttpFailure(429, "this instance is busy reading other requests; try again shortly");
            }
            held.write(bytes, 0, count);
        });
    }

    /**
     * Sends a refusal at once, and then drops the rest of the request's body. If the connection closed under a client
     * that is still writing, it would see a broken pipe and no answer.
     */
    static void refuse(Context request, byte[] answer) {
        try {
            request.res().setContentLength(answer.length);
            request.res().getOutputStream().write(answer);
            if (request.statusCode() != TOO_SLOW) {
                pour(request, DEADLINE, (bytes, count) -> {});
            }
        } catch (IOException | HttpFailure e) {
            LOG.debug("A refused client left or stalled", e);
        }
    }

    private static void pour(Context request, Duration deadline, ObjIntConsumer<byte[]> sink) {
        EndPoint socket = ServletContextRequest.getServletContextRequest(request.req())
                .getConnectionMetaData()
                .getConnection()
                .getEndPoint();
        long usualTimeout = socket.getIdleTimeout();
        long end = System.nanoTime() + deadline.toNanos();
        try {
            InputStream in = request.bodyInputStream();
            byte[] buffer = new byte[8192];
            for (int count = 0; count >= 0; count = in.read(buffer)) {
                sink.accept(buffer, count);
                long left = end - System.nanoTime();
                if (left <= 0) {
                    throw tooSlow(deadline);
                }
                socket.setIdleTimeout(Duration.ofNanos(left).toMillis() + 1);
            }
        } catch (IOException e) {
            throw e.getCause() instanceof TimeoutException
                    ? tooSlow(deadline)
                    : HttpFailure.badRequest("the body could not be read to its end");
        } finally {
            socket.setIdleTimeout(usualTimeout);
        }
    }

    private HttpFailure tooLarge() {
        return new HttpFailure(413, "the body is larger than " + limit + " bytes");
    }

    private static HttpFailure tooSlow(Duration deadline) {
        return new HttpFailure(TOO_SLOW, "the body did not come whole within " + deadline.toSeconds() + " s");
    }
}
