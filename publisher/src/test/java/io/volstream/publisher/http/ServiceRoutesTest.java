package io.volstream.publisher.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.model.family.Family;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.testing.Caller;
import io.volstream.publisher.testing.KeptFamilies;
import io.volstream.publisher.testing.OpenApi;
import io.volstream.publisher.testing.Samples;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ServiceRoutesTest {
    private static final String TOKEN = "0123456789abcdef";
    private static final String BEARER = "Bearer " + TOKEN;

    private final List<String> posted = new CopyOnWriteArrayList<>();
    private final ServiceAccess service = new KeptFamilies() {
        @Override
        public Optional<Family> findFamily(String product, String at, Consumer<String> warning) {
            if (product.equals("away")) {
                throw new Unavailable("Kafka does not answer");
            }
            return Optional.of(Samples.family("CL", 3))
                    .filter(family -> family.product().equals(product));
        }

        @Override
        public SettingsInForce settings(String product) {
            return new SettingsInForce(Map.of(), "", List.of("one"), List.of());
        }

        @Override
        public Accepted post(byte[] rows, boolean close) {
            posted.add(new String(rows, StandardCharsets.UTF_8) + " " + close);
            return new Accepted(6000, List.of());
        }
    };

    private WebServer start(WebSettings settings) throws IOException {
        return WebServer.start(settings.withService(service), new LatestFamilies(), List.of());
    }

    private static Caller.Answer post(Caller caller, String authorization, String body) throws Exception {
        return caller.send(caller.request("/api/v1/quotes?close=true")
                .header("Authorization", authorization)
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    @Test
    void postingIsOffUnlessAskedForAndNeedsATokenEvenOnLoopback() throws Exception {
        assertThatThrownBy(() -> WebSettings.loopback(0).acceptingQuotes(1))
                .hasMessageContaining("VOLSTREAM_HTTP_TOKEN");
        try (WebServer server = start(WebSettings.of("127.0.0.1", 0, TOKEN))) {
            assertThat(post(new Caller(server), BEARER, "rows").error())
                    .startsWith("403 ")
                    .contains("--accept-quotes");
        }
        assertThat(posted).isEmpty();
    }

    @Test
    void postsAreHeldToTheTokenTheSizeAndTheRate() throws Exception {
        try (WebServer server = start(WebSettings.of("127.0.0.1", 0, TOKEN).acceptingQuotes(1))) {
            Caller caller = new Caller(server);
            OpenApi api = new OpenApi(
                    caller.get("/openapi.yaml", "Authorization", BEARER).body());

            assertThat(post(caller, "Bearer wrong", "rows").status()).isEqualTo(401);
            byte[] large = new byte[(4 << 20) + 1];
            assertThat(caller.send(caller.request("/api/v1/quotes")
                                    .header("Authorization", BEARER)
                                    .POST(HttpRequest.BodyPublishers.ofInputStream(
                                            () -> new ByteArrayInputStream(large))))
                            .status())
                    .isEqualTo(413);
            api.check("Accepted", post(caller, BEARER, "rows").json());
            assertThat(post(caller, BEARER, "more").error()).startsWith("429 ").contains("--post-rate");
        }
        assertThat(posted).containsExactly("rows true");
    }

    @Test
    void aClientThatWritesItsWholeBodyBeforeItReadsIsToldWhyItIsRefused() throws Exception {
        // More than the sockets' buffers hold.
        byte[] body = new byte[32 << 20];
        try (WebServer server = start(WebSettings.of("127.0.0.1", 0, TOKEN).acceptingQuotes(1))) {
            for (var refusal : Map.of(BEARER, 413, "Bearer wrong", 401).entrySet()) {
                String headers = "Authorization: " + refusal.getKey() + "\r\n";
                try (Socket client = Caller.beginPost(server.port(), "/api/v1/quotes", headers, body.length, "")) {
                    client.getOutputStream().write(body);
                    assertThat(Caller.status(client)).isEqualTo(refusal.getValue());
                }
                try (Socket asking = Caller.beginPost(
                        server.port(), "/api/v1/quotes", headers + "Expect: 100-continue\r\n", body.length, "")) {
                    assertThat(Caller.status(asking)).isEqualTo(refusal.getValue());
                }
            }
        }
        assertThat(posted).isEmpty();
    }

    @Test
    void slowClientsKeepNoOtherFromPosting() throws Exception {
        List<Socket> slow = new ArrayList<>();
        try (WebServer server = start(WebSettings.of("127.0.0.1", 0, TOKEN).acceptingQuotes(100_000))) {
            String headers = "Authorization: " + BEARER + "\r\nExpect: 100-continue\r\n";
            for (int i = 0; i < 20; i++) {
                slow.add(Caller.beginPost(server.port(), "/api/v1/quotes", headers, 4 << 20, ""));
                assertThat(Caller.status(slow.get(i))).as("its body is awaited").isEqualTo(100);
                slow.get(i).getOutputStream().write('x');
            }

            assertThat(post(new Caller(server), BEARER, "rows").status()).isEqualTo(200);
        } finally {
            for (Socket socket : slow) {
                socket.close();
            }
        }
        assertThat(posted).containsExactly("rows true");
    }

    @Test
    void aLargePostIsPaidForByWaitingAndIdlenessSavesUpOneSecond() {
        long[] now = {0};
        RowRate rate = new RowRate(100, () -> now[0]);
        now[0] += 60_000_000_000L;
        rate.spend(350);
        assertThat(rate.secondsToWait()).isEqualTo(3);
        now[0] += 3_000_000_000L;
        assertThat(rate.secondsToWait()).isZero();
    }

    @Test
    void historyAndSettingsAreAsDescribed() throws Exception {
        try (WebServer server = start(WebSettings.loopback(0))) {
            Caller caller = new Caller(server);
            OpenApi api = new OpenApi(caller.get("/openapi.yaml").body());

            api.checkAnswer("/settings", caller.get("/api/v1/settings").json());
            assertThat(caller.get("/api/v1/family?product=CL&at=2024-03-01")
                            .json()
                            .get("sequence")
                            .asInt())
                    .isEqualTo(3);
            assertThat(caller.get("/api/v1/family?product=NG&at=2024-03-01").status())
                    .isEqualTo(404);
            assertThat(caller.get("/api/v1/family?product=away&at=2024-03-01").error())
                    .isEqualTo("503 Kafka does not answer");
        }
    }
}
