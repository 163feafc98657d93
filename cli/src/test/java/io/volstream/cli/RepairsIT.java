package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.Setting;
import io.volstream.model.family.Family;
import io.volstream.ops.cluster.TopicMaker;
import io.volstream.ops.service.Node;
import io.volstream.ops.service.Service;
import io.volstream.ops.service.ServiceSettings;
import io.volstream.publisher.http.WebSettings;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What an operator does about wrong, late and misnamed quotes. After each, a replay must print the live families. */
@ExtendWith(TestCluster.class)
@Execution(ExecutionMode.CONCURRENT)
class RepairsIT {
    private static final int DAY = 86_400;

    @TempDir
    private Path directory;

    private String file(String product, int second) throws IOException {
        return Markets.file(directory, Markets.tick(product, Markets.START, second));
    }

    private static Family at(Deployment deployment, String product, int second) {
        return FamilyJson.read(deployment
                .lines(
                        "history",
                        "--json",
                        "--product",
                        product,
                        "--at",
                        Markets.START.plusSeconds(second).toString())
                .get(0));
    }

    private static Family calibrated(int... seconds) throws IOException {
        List<String> lines = Markets.calibrate(IntStream.of(seconds)
                .boxed()
                .flatMap(second -> Markets.tick("SIM", Markets.START, second).stream())
                .toList());
        return FamilyJson.read(lines.get(lines.size() - 1));
    }

    private static void assertReplayIsLive(Deployment deployment) {
        assertThat(Markets.byProduct(deployment.lines("replay", "--json")))
                .isNotEmpty()
                .isEqualTo(deployment.families());
    }

    @Test
    void aMisdatedFileIsNamedItsVictimsAreToldAndAResetIsTheWayBack(Deployment deployment) throws IOException {
        try (Service unused = deployment.serve(directory)) {
            assertThat(deployment.lines("ingest", "--wait", file("SIM", 0)))
                    .singleElement()
                    .asString()
                    .contains("12 events taken, 0 refused", "#1 of " + Markets.START);
            assertThat(deployment.run("ingest", "--wait", file("SIM", 21 * DAY)).err())
                    .contains("21 days after its latest family");

            Commands.Ended refused = deployment.run("ingest", "--wait", file("SIM", DAY));
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.out()).contains("0 events taken, 12 refused");
            assertThat(refused.err()).contains("refused 12, as the first: late", "volstream reset");
            assertThat(deployment.run("ingest", file("SIM", DAY)))
                    .matches(ended -> ended.status() == 0 && ended.err().contains(" late"));

            assertThat(deployment.run("reset", "sim"))
                    .matches(ended -> ended.status() == 2 && ended.err().contains("it has had SIM"));
            deployment.lines("reset", "SIM");
            assertThat(deployment.run("ingest", "--wait", file("SIM", DAY)))
                    .matches(ended -> ended.status() == 0 && !ended.err().contains("late"));

            assertThat(at(deployment, "SIM", DAY + 5)).isEqualTo(calibrated(DAY).withSequence(3));
            assertThat(at(deployment, "SIM", DAY - 1)).isEqualTo(calibrated(0));
            assertThat(deployment
                            .run("history", "--product=SIM", "--at=2024-03-22")
                            .err())
                    .contains("family 2 may have been misdated");
            assertThat(deployment
                            .run("history", "--product=SIM", "--at=2024-02-29")
                            .status())
                    .isEqualTo(2);
        }
        assertReplayIsLive(deployment);
    }

    @Test
    void aLiveFeedWinsOverEventsFromTheFuture(Deployment deployment) throws IOException {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        deployment.ingest(Markets.tick("SIM", now, 0));
        // Two days are no more than a weekend, so only the broker's clock tells that they are wrong.
        deployment.ingest(Markets.tick("SIM", now, 2 * DAY).subList(0, 2));
        IntStream.rangeClosed(1, 4).forEach(second -> deployment.ingest(Markets.tick("SIM", now, second)));

        try (Service unused = deployment.serve(directory)) {
            assertThat(deployment.tail(4))
                    .map(FamilyJson::read)
                    .extracting(Family::asOf)
                    .containsExactly(now, now.plusSeconds(2 * DAY), now.plusSeconds(3), now.plusSeconds(4));
        }
        assertReplayIsLive(deployment);
    }

    @Test
    void aCorrectedFileReplacesTheWrongOneAndLateSettlementsGetTheirOwnSurface(Deployment deployment)
            throws IOException {
        Path wrong = Path.of(file("SIM", DAY));
        Files.writeString(wrong, Files.readString(wrong).replace("2024-07-29", "2024-08-29"));
        try (Service unused = deployment.serve(directory)) {
            deployment.lines("ingest", "--wait", file("SIM", 0));
            deployment.lines("ingest", "--wait", wrong.toString());
            assertThat(FamilyJson.write(at(deployment, "SIM", DAY))).contains("2024-08-29");

            deployment.lines("ingest", "--wait", "--replace", file("SIM", DAY));
            assertThat(at(deployment, "SIM", DAY)).isEqualTo(calibrated(0, DAY).withSequence(3));

            int settled = DAY - 9000;
            assertThat(deployment.run("ingest", "--wait", file("SIM", settled)).err())
                    .contains("--settlements");
            deployment.lines("ingest", "--wait", "--settlements", file("SIM", settled));
            assertThat(at(deployment, "SIM.settle", DAY).levels())
                    .isEqualTo(calibrated(settled).levels());
            assertThat(at(deployment, "SIM", DAY).sequence()).isEqualTo(3);
        }
        assertReplayIsLive(deployment);
    }

    @Test
    void aMistypedProductIsRemovedWithItsGaugesAndAFloodOfDeadLettersHidesNoOther(Deployment deployment)
            throws Exception {
        List<byte[]> rubbish = Collections.nCopies(2000, new byte[] {7});
        deployment.send(deployment.topics().quotes(), 0, "SIM", rubbish);
        deployment.send(deployment.topics().quotes(), 0, "SIM-A", rubbish.subList(0, 200));
        try (Service unused = deployment.serve(directory)) {
            deployment.lines("ingest", "--wait", file("SIM", 0), file("SMI", 0));
            deployment.lines("ingest", file("SIM", -DAY));
            deployment.tail(2212, "--dead-letters");
        }
        // This instance was not there when they came.
        try (Node node = Node.start(deployment.cluster(), ServiceSettings.of(directory), WebSettings.loopback(0))) {
            Patience.await("the gauges")
                    .untilAsserted(() -> assertThat(
                                    Patience.get(node.url() + "/metrics").body())
                            .contains(
                                    "product=\"SMI\"",
                                    "volstream_volatility_jump{product=\"SIM\"} 0.0",
                                    "volstream_future_jump_ratio{product=\"SIM\"} 0.0",
                                    "volstream_doubtful_expiries{product=\"SIM\"}",
                                    "kafka_stream_thread_commit_total",
                                    "kafka_consumer_",
                                    "kafka_producer_"));
            Patience.await("the counts")
                    .untilAsserted(() -> assertThat(Patience.get(node.url() + "/api/v1/dead-letters?product=SIM")
                                    .body())
                            .contains(
                                    "\"SIM\":2012",
                                    "\"alike\":12,\"quote\":{\"type\":\"CALL\"",
                                    "\"SIM-A\":200",
                                    "\"product\":\"SIM\"")
                            .doesNotContain("\"product\":\"SIM-A\""));

            deployment.lines("reset", "--remove", "SMI");

            Patience.await("its gauges to go")
                    .untilAsserted(() -> assertThat(
                                    Patience.get(node.url() + "/metrics").body())
                            .contains("product=\"SIM\"")
                            .doesNotContain("SMI"));
            assertThat(Patience.get(node.url() + "/api/v1/family?product=SMI").statusCode())
                    .isEqualTo(404);
        }
        assertReplayIsLive(deployment);
    }

    @Test
    void replayStartsFromTheSettingsOfEachTimeAndInstancesThatDisagreeAreNamed(Deployment deployment) throws Exception {
        Settings first =
                Settings.of(Map.of(Setting.RATE, "0.05"), Catalogue.extendedBy("[product OWN]\nrate = 0.01\n"));
        try (Node node = Node.start(
                deployment.cluster(),
                ServiceSettings.of(directory.resolve("first")).withProducts(first),
                WebSettings.loopback(0))) {
            deployment.lines("ingest", "--wait", file("SIM", 0), file("OWN", 0));
            assertThat(Patience.get(node.url() + "/api/v1/settings").body())
                    .contains("\"rate\":\"0.05\"", "[product OWN]");
            assertThat(Patience.get(node.url() + "/api/v1/settings?product=OWN").body())
                    .contains("\"rate\":\"0.01\"");
            assertThat(FamilyJson.read(Patience.get(node.url() + "/api/v1/family?product=OWN&at=2024-03-01")
                                    .body())
                            .currentLevel()
                            .expiries()
                            .get(0)
                            .discount())
                    .isCloseTo(Math.exp(-0.01 * 150 / 365), within(1e-12));

            try (Service unused = deployment.serve(directory.resolve("second"))) {
                Patience.await("a warning")
                        .untilAsserted(() -> assertThat(Patience.get(node.url() + "/health/ready")
                                        .body())
                                .contains("/second/", "--rate 0 for our 0.05", "another --catalogue"));
            }
        }
        try (Service unused = deployment.serve(directory.resolve("second"))) {
            deployment.lines("ingest", "--wait", file("SIM", 1));
        }
        assertThat(deployment.families()).hasSize(3);
        assertReplayIsLive(deployment);
    }

    @Test
    void addedPartitionsAreNamedAndARestartLosesNothing(Deployment deployment) throws Exception {
        String product = IntStream.range(0, 100)
                .mapToObj(i -> "SIM" + i)
                .filter(name -> Topics.partitionOf(name, 3) == 2)
                .findFirst()
                .orElseThrow();
        try (Service service = deployment.serve(directory);
                Admin admin = deployment.cluster().admin()) {
            deployment.lines("ingest", "--wait", file(product, 0));
            new TopicMaker(deployment.cluster(), admin)
                    .widen(deployment.topics().quotes(), 3);
            Patience.await("the cause")
                    .until(() -> service.findWhyNotReady().orElse("").contains("from 2 to 3 partitions"));
        }
        try (Deployment feed = new Deployment(
                        deployment.cluster().bootstrap(),
                        deployment.cluster().registry().toString(),
                        deployment.topics().prefix());
                Service unused = deployment.serve(directory)) {
            feed.ingest(Markets.ticks(product, 1, 2));
            deployment.tail(2);
            deployment.lines("ingest", "--wait", file(product, 2));
        }
        assertThat(deployment.families()).isEqualTo(Markets.calibrate(Markets.ticks(product, 0, 3)));
        assertReplayIsLive(deployment);
    }
}
