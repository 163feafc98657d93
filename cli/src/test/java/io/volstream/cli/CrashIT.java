package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.TopicScan;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes are killed while quotes flow, and consumers must see exactly what {@code calibrate} prints. */
class CrashIT {
    /** One on each partition. */
    private static final List<String> PRODUCTS = List.of("SIM-A", "SIM-B1");

    /** Its files are replaced, and it is reset and removed, so only a replay can say what its families are. */
    private static final String REPAIRED = "SIM-REPAIRED";

    @TempDir
    private Path directory;

    private final List<Child> children = new ArrayList<>();
    private final List<MarketEvent> sent = new ArrayList<>();
    private final AtomicInteger seconds = new AtomicInteger();
    private final Map<String, Long> published = new HashMap<>();
    private final ScheduledExecutorService feed = Executors.newSingleThreadScheduledExecutor();

    @AfterEach
    void stopEverything() {
        feed.shutdownNow();
        children.forEach(Child::close);
    }

    private Child start(List<String> options, String... command) throws IOException {
        Child child = Child.volstream(directory, Map.of(), options, command);
        children.add(child);
        return child;
    }

    private Child serve(Deployment deployment, String data) throws IOException {
        return start(deployment.options(), "serve", "--data", data, "--http-port=0");
    }

    @Test
    void nothingIsLostOrRepeatedThroughKillsABrokerRestartAndScaling() throws Exception {
        assertThat(PRODUCTS).map(product -> Topics.partitionOf(product, 2)).containsExactlyInAnyOrder(0, 1);
        int kafkaPort = lastingPort(20_000);
        Child broker = start(
                List.of(),
                "up",
                "--no-service",
                "--data=kafka",
                "--kafka-port=" + kafkaPort,
                "--registry-port=" + lastingPort(kafkaPort + 1));
        Map<String, String> address = broker.awaitReady();
        try (Deployment deployment = new Deployment(address.get("bootstrap"), address.get("registry"), "volstream");
                TopicScan output =
                        new TopicScan(deployment.cluster(), deployment.topics().families())) {
            output.open(true);
            sendRecordOf200MillionItems(deployment);
            QuoteWriter writer = deployment.writer();
            QuoteWriter repairs = deployment.writer();
            Child first = serve(deployment, "first");
            first.awaitReady();
            Future<?> feeding =
                    feed.scheduleWithFixedDelay(() -> sendSecond(writer, repairs), 0, 100, TimeUnit.MILLISECONDS);
            awaitOutput(output, "the start");

            first.close();
            first = serve(deployment, "first");
            awaitOutput(output, "SIGKILL and a restart");

            first.close();
            Utils.delete(directory.resolve("first").toFile());
            first = serve(deployment, "first");
            awaitOutput(output, "SIGKILL and a restart without the state directory");

            String ready = first.awaitReady().get("http") + "/health/ready";
            broker.close();
            Patience.await("readiness to turn red")
                    .until(() -> Patience.get(ready).statusCode() == 503);
            start(
                    List.of(),
                    "up",
                    "--no-service",
                    "--data=kafka",
                    "--kafka-port=" + port(address.get("bootstrap")),
                    "--registry-port=" + port(address.get("registry")));
            awaitOutput(output, "SIGKILL and a restart of the broker");

            Child second = serve(deployment, "second");
            String metrics = second.awaitReady().get("http") + "/metrics";
            Patience.await("a share for the second")
                    .until(() -> Patience.get(metrics).body().contains("volstream_families_total"));
            first.close();
            awaitOutput(output, "SIGKILL of one instance of two");

            Child third = serve(deployment, "third");
            third.awaitReady();
            assertThat(second.stop()).isZero();
            awaitOutput(output, "SIGTERM of one instance of two");

            assertThat(feeding).isNotDone();
            feed.shutdown();
            assertThat(feed.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            writer.finish();
            List<String> expected = Markets.byProduct(Markets.calibrate(sent));
            awaitSequence(output, seconds.get());
            Patience.await("the repaired product")
                    .until(() -> deployment.families().size() >= 2 * seconds.get() + (seconds.get() + 1) / 2);
            assertThat(third.stop()).isZero();
            List<String> live = deployment.families();
            assertThat(live).isEqualTo(Markets.byProduct(deployment.lines("replay", "--json")));
            assertThat(live.subList(0, 2 * seconds.get())).isEqualTo(expected);
            assertThat(live.subList(2 * seconds.get(), live.size()))
                    .map(line -> FamilyJson.read(line).sequence())
                    .isEqualTo(LongStream.rangeClosed(1, (seconds.get() + 1) / 2)
                            .boxed()
                            .toList());
            assertThat(deployment.deadLetters())
                    .singleElement()
                    .matches(letter -> letter.reason().contains("200000000"));
        }
    }

    /** Returns a free port below those that the system hands out, so that no other test gets it while the broker is down. */
    private static int lastingPort(int from) throws IOException {
        for (int port = from + new Random().nextInt(2000); ; port++) {
            try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return free.getLocalPort();
            } catch (BindException taken) {
                // The next may be free.
            }
        }
    }

    private static String port(String address) {
        return address.substring(address.lastIndexOf(':') + 1);
    }

    private static void sendRecordOf200MillionItems(Deployment deployment) {
        Schema schema = SchemaBuilder.record("io.volstream.MarketEvent")
                .fields()
                .name("tags")
                .type()
                .array()
                .items()
                .longType()
                .noDefault()
                .endRecord();
        int id = deployment.cluster().registryClient().idOf("feed", schema);
        ByteBuffer value = ByteBuffer.allocate(12).put((byte) 0).putInt(id);
        value.put(HexFormat.of().parseHex("8088debe01")); // 200,000,000 as a varint.
        deployment.send(deployment.topics().quotes(), null, PRODUCTS.get(0), List.of(value.array()));
    }

    private void sendSecond(QuoteWriter writer, QuoteWriter repairs) {
        if (seconds.get() % 2 == 0) {
            int file = seconds.get() / 2;
            if (file % 7 == 6) {
                repairs.control(REPAIRED, file % 2 == 0 ? Control.RESET : Control.REMOVE);
            }
            Markets.tick(REPAIRED, Markets.START, file)
                    .forEach(event -> repairs.send(event, file % 3 == 2 ? Control.REPLACE : Control.CHECKPOINT));
            repairs.finish();
        }
        for (String product : PRODUCTS) {
            List<MarketEvent> tick = Markets.tick(product, Markets.START, seconds.get());
            tick.forEach(writer::send);
            sent.addAll(tick);
        }
        writer.flush();
        seconds.incrementAndGet();
    }

    /** Waits for families of quotes that have not been sent yet, and prints how long that took. */
    private void awaitOutput(TopicScan output, String after) {
        long start = System.nanoTime();
        awaitSequence(output, seconds.get() + 1);
        System.out.printf(Locale.ROOT, "Output resumed %.1f s after %s%n", (System.nanoTime() - start) / 1e9, after);
        awaitSequence(output, seconds.get() + 10);
    }

    private void awaitSequence(TopicScan output, long count) {
        Patience.await(count + " families of each product").until(() -> {
            output.poll()
                    .forEach(
                            record -> published.merge(new String(record.key(), StandardCharsets.UTF_8), 1L, Long::sum));
            return PRODUCTS.stream().allMatch(product -> published.getOrDefault(product, 0L) >= count);
        });
    }
}
