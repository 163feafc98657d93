package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.volstream.calibrator.FitListener;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.Setting;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.ops.cluster.ClientProperties;
import io.volstream.ops.cluster.Cluster;
import io.volstream.publisher.http.WebSettings;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.topics.DeadLetter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.management.MBeanAttributeInfo;
import javax.management.ObjectName;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The service in this process, on a real broker. */
@ExtendWith(TestCluster.class)
@Execution(ExecutionMode.CONCURRENT)
class ServiceIT {
    @TempDir
    private Path directory;

    @Test
    void aFitOf15SecondsAndABacklogOfSlowOnesAreEachDoneOnce(Deployment deployment) throws IOException {
        List<MarketEvent> events = Markets.ticks("SIM", 0, 1000);
        deployment.ingest(events);
        AtomicInteger fits = new AtomicInteger();
        FitListener slow = (family, time) -> Utils.sleep(fits.incrementAndGet() == 3 ? 15_000 : 15);

        try (Service service = Service.start(deployment.cluster(), ServiceSettings.of(directory), slow)) {
            Patience.await("offsets that advance during the backlog")
                    .until(() -> service.lag() > 0 && service.lag() < events.size() / 2.0);
            deployment.tail(1000);
            Patience.await("no lag").until(() -> service.lag() == 0);
        }

        assertThat(fits).hasValue(1000);
        assertThat(deployment.families()).isEqualTo(Markets.calibrate(events));
    }

    @Test
    void anOutageOfTheRegistryLosesNothingAndAnUnknownIdIsADeadLetter(Deployment deployment) throws Exception {
        AtomicBoolean away = new AtomicBoolean();
        HttpServer proxy = proxy(deployment.cluster().registry().toString(), away);
        Cluster behindProxy = Cluster.of(
                deployment.cluster().bootstrap(),
                "127.0.0.1:" + proxy.getAddress().getPort(),
                deployment.topics(),
                ClientProperties.of(Map.of()));
        // Another writer's schema, which the service has never seen. Its extra field takes no bytes.
        String ours =
                AvroSerde.events(deployment.cluster().registryClient()).schema().toString();
        Schema theirs = new Schema.Parser()
                .parse(ours.replace("\"fields\":[", "\"fields\":[{\"name\":\"desk\",\"type\":\"null\"},"));
        int id = deployment.cluster().registryClient().idOf(deployment.topics().prefix() + "-feed", theirs);
        List<MarketEvent> events = Markets.ticks("SIM", 0, 3);
        List<byte[]> values = new ArrayList<>();
        events.forEach(event -> values.add(
                ByteBuffer.wrap(deployment.bytes(event)).putInt(1, id).array()));
        values.add(4, ByteBuffer.wrap(values.get(0).clone()).putInt(1, 987_654).array());

        try (Service service = Service.start(behindProxy, ServiceSettings.of(directory), (family, time) -> {})) {
            away.set(true);
            deployment.send(deployment.topics().quotes(), null, "SIM", values);
            Patience.await("readiness to turn red")
                    .until(() -> service.findWhyNotReady().orElse("").contains("schema registry"));
            Utils.sleep(28_000);
            assertThat(deployment.families()).isEmpty();
            away.set(false);

            assertThat(deployment.tail(3)).isEqualTo(Markets.calibrate(events));
            assertThat(deployment.deadLetters())
                    .singleElement()
                    .matches(letter -> letter.kind().equals(DeadLetter.UNKNOWN_SCHEMA) && letter.offset() == 4);
        } finally {
            proxy.stop(0);
        }
    }

    private static HttpServer proxy(String registry, AtomicBoolean away) throws IOException {
        HttpServer proxy =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        proxy.createContext("/", exchange -> {
            try (exchange) {
                byte[] body = exchange.getRequestBody().readAllBytes();
                if (away.get()) {
                    exchange.sendResponseHeaders(503, -1);
                    return;
                }
                HttpRequest request = HttpRequest.newBuilder(URI.create(registry + exchange.getRequestURI()))
                        .header("Content-Type", "application/json")
                        .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
                        .build();
                HttpResponse<byte[]> answer = client.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                        .join();
                exchange.sendResponseHeaders(answer.statusCode(), 0);
                exchange.getResponseBody().write(answer.body());
            }
        });
        proxy.start();
        return proxy;
    }

    @Test
    void aBookOfSeveralMegabytesIsSplitAndComesBackFromTheChangelog(Deployment deployment) throws IOException {
        // These expire beyond the longest expiry, so they fill the book and cost no fit.
        ExpiryTime far = new ExpiryTime.At(Markets.START.plus(Duration.ofDays(900)));
        List<MarketEvent> events = new ArrayList<>(Markets.ticks("SIM", 0, 1));
        for (int strike = 1; strike <= 60_000; strike++) {
            events.add(new OptionTick(
                    "SIM",
                    Markets.START,
                    "M9",
                    far,
                    OptionQuote.ofPrice(OptionType.CALL, ExerciseStyle.EUROPEAN, strike, 1)));
        }
        ServiceSettings settings =
                ServiceSettings.of(directory).withProducts(Settings.defaults().with(Setting.MAX_EXPIRY, "1y"));
        // The changelog takes no more than a broker's usual 1 MB.
        Cluster cluster = Cluster.of(
                deployment.cluster().bootstrap(),
                deployment.cluster().registry().toString(),
                deployment.topics(),
                ClientProperties.of(Map.of("topic.max.message.bytes", "1048576")));
        // A tick of the future alone gives a family only if the quotes have come back.
        List<MarketEvent> future = Markets.ticks("SIM", 1, 2).subList(0, 1);
        int published = 0;
        for (List<MarketEvent> part : List.of(events, future)) {
            deployment.ingest(part);
            try (Service service = Service.start(cluster, settings, (family, time) -> {})) {
                deployment.tail(++published);
                assertThat(service.findWhyStopped()).isEmpty();
            }
            Utils.delete(directory.resolve("state").toFile());
        }

        assertThat(deployment.families())
                .isEqualTo(Markets.calibrate(Markets.ticks("SIM", 0, 2).subList(0, 13)));
    }

    @Test
    void healthAndMetricsFollowTheStream(Deployment deployment) throws Exception {
        deployment.send(deployment.topics().quotes(), null, "SIM", List.of(new byte[] {7}));
        deployment.ingest(Markets.ticks("SIM \"1\"", 0, 2));

        try (Node node = Node.start(deployment.cluster(), ServiceSettings.of(directory), WebSettings.loopback(0))) {
            Patience.await("metrics")
                    .untilAsserted(() -> assertThat(
                                    Patience.get(node.url() + "/metrics").body())
                            .contains(
                                    "volstream_sequence{product=\"SIM \\\"1\\\"\"} 2.0",
                                    "volstream_staleness_seconds{product=",
                                    "volstream_fit_rms_bp{product=",
                                    "volstream_fit_seconds_count 2",
                                    "volstream_dead_letters_total{reason=\"unreadable\"} 1.0",
                                    "volstream_lag_records 0.0",
                                    "volstream_ready 1.0"));
            assertThat(Patience.get(node.url() + "/health/ready").statusCode()).isEqualTo(200);
            assertThatNoReaderHasTheGaugeOfTheNativeBatch(node);
            assertThat(Patience.get(node.url() + "/health/live").statusCode()).isEqualTo(200);

            try (Admin admin = deployment.cluster().admin()) {
                admin.deleteTopics(List.of(deployment.topics().raw())).all().get();
            }
            Patience.await("liveness to turn red")
                    .until(() -> Patience.get(node.url() + "/health/live").statusCode() == 503);
            assertThat(Patience.get(node.url() + "/health/ready").body()).startsWith("the stream has stopped");
        }
    }

    private static void assertThatNoReaderHasTheGaugeOfTheNativeBatch(Node node) throws Exception {
        Patience.await("the stores' gauges")
                .until(() ->
                        Patience.get(node.url() + "/metrics").body().contains("kafka_stream_state_estimate_num_keys"));
        assertThat(Patience.get(node.url() + "/metrics").body()).doesNotContain("uncommitted_bytes");

        MetricName gauge = node.service().streams().metrics().keySet().stream()
                .filter(name -> name.name().equals("estimate-num-keys"))
                .findFirst()
                .orElseThrow();
        StringBuilder bean = new StringBuilder("kafka.streams:type=" + gauge.group());
        gauge.tags().forEach((key, value) -> bean.append("," + key + "=" + value));
        assertThat(ManagementFactory.getPlatformMBeanServer()
                        .getMBeanInfo(new ObjectName(bean.toString()))
                        .getAttributes())
                .extracting(MBeanAttributeInfo::getName)
                .contains("estimate-num-keys", "block-cache-usage")
                .doesNotContain("uncommitted-bytes");
    }
}
