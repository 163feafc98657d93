package io.volstream.publisher.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.javalin.Javalin;
import io.volstream.publisher.testing.Caller;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RequestBodiesTest {
    private final CountDownLatch inUse = new CountDownLatch(1);
    private final CountDownLatch done = new CountDownLatch(1);
    private Javalin server;

    private void serve(RequestBodies bodies) {
        server = Javalin.create(config -> {
                    config.routes.post(
                            "/",
                            request -> bodies.read(request, body -> {
                                if (body[0] == 'w') {
                                    inUse.countDown();
                                    done.await();
                                }
                                return body;
                            }));
                    config.routes.exception(HttpFailure.class, (failure, request) -> request.status(failure.status()));
                })
                .start("127.0.0.1", 0);
    }

    @AfterEach
    void stop() {
        server.stop();
    }

    private int status(int length, String sent) throws IOException {
        try (Socket client = Caller.beginPost(server.port(), "/", "", length, sent)) {
            return Caller.status(client);
        }
    }

    @Test
    void theDeadlineIsForTheWholeBodyWhetherItTricklesOrStalls() throws Exception {
        serve(new RequestBodies(10_000, 10_000, Duration.ofMillis(300)));

        try (Socket client = Caller.beginPost(server.port(), "/", "", 1000, "")) {
            for (int sent = 0; sent < 1000 && client.getInputStream().available() == 0; sent++) {
                client.getOutputStream().write('x');
                Thread.sleep(20);
            }
            assertThat(Caller.status(client)).isEqualTo(408);
        }
        assertThat(status(10_000, "x".repeat(9_999))).isEqualTo(408);
    }

    @Test
    void bodiesShareSomeMemoryAndGiveItBackHoweverTheyEnd() throws Exception {
        serve(new RequestBodies(100, 100, Duration.ofSeconds(30)));

        try (Socket holder = Caller.beginPost(server.port(), "/", "", 60, "w".repeat(60))) {
            inUse.await();
            assertThat(status(41, "x".repeat(41))).isEqualTo(429);
            assertThat(status(40, "x".repeat(40))).isEqualTo(200);
            done.countDown();
            assertThat(Caller.status(holder)).isEqualTo(200);
        }
        try (Socket leaver = Caller.beginPost(server.port(), "/", "", 100, "x".repeat(99))) {
            leaver.shutdownOutput();
            assertThat(Caller.status(leaver)).isEqualTo(400);
        }
        assertThat(status(100, "x".repeat(100))).isEqualTo(200);
    }
}
