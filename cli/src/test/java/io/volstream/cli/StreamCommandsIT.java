package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.TestCluster;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.service.Service;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** {@code ingest}, {@code tail} and {@code replay} around a service in this process. */
@ExtendWith(TestCluster.class)
@Execution(ExecutionMode.CONCURRENT)
class StreamCommandsIT {
    @TempDir
    private Path directory;

    @Test
    void theSameQuotesLivePreloadedAndWithARestartGiveTheSameFamilies(Deployment live, Deployment preloaded)
            throws IOException {
        List<MarketEvent> events = Markets.ticks("SIM", 0, 8);
        List<String> expected = Markets.calibrate(events);

        preloaded.ingest(events);
        try (Service unused = preloaded.serve(directory.resolve("preloaded"))) {
            assertThat(preloaded.tail(8)).isEqualTo(expected);
        }
        for (int second = 0; second < 8; second += 4) {
            try (Service unused = live.serve(directory.resolve("live"))) {
                // Each pair of seconds is followed by silence, so the service's own heartbeat closes it.
                for (int pair = second; pair < second + 4; pair += 2) {
                    byte[] lines =
                            Markets.csv(Markets.ticks("SIM", pair, pair + 2)).getBytes(StandardCharsets.UTF_8);
                    live.send(live.topics().raw(), null, "SIM", List.of(lines));
                    live.tail(pair + 2);
                }
            }
        }

        assertThat(live.families()).isEqualTo(expected);
        assertThat(Commands.lines(live.options(), "replay", "--json")).isEqualTo(expected);
        assertThat(Commands.lines(live.options(), "replay", "--json", "--interval=4s"))
                .hasSize(2)
                .isEqualTo(Markets.calibrate(events, "--interval=4s"));
        assertThat(live.all(
                        live.topics().latest(),
                        AvroSerde.families(live.cluster().registryClient())))
                .last()
                .isEqualTo(FamilyJson.read(expected.get(7)));
    }

    @Test
    void riskFollowsTheNewestFamilyAndNamesIt(Deployment deployment) throws Exception {
        Path book = Files.writeString(
                directory.resolve("book.csv"),
                "id,kind,type,contract,strike,expiry\ncall,EUROPEAN,C,M1,80,2024-07-29\n");
        Path page = directory.resolve("risk.html");
        try (Service unused = deployment.serve(directory.resolve("data"))) {
            deployment.ingest(Markets.ticks("SIM", 0, 3));
            deployment.tail(3, "--topic", deployment.topics().current());
            CompletableFuture<List<String>> followed = CompletableFuture.supplyAsync(
                    () -> deployment.lines("risk", "--follow", "--count=2", "--html=" + page, book.toString()),
                    task -> new Thread(task).start());
            await().atMost(Duration.ofMinutes(2)).until(() -> Files.exists(page) || followed.isDone());
            deployment.ingest(Markets.ticks("SIM", 3, 4));

            List<String> families = deployment.tail(4);
            List<String> expected = new ArrayList<>();
            for (String family : families.subList(2, 4)) {
                Path file = Files.writeString(directory.resolve("family.jsonl"), family);
                List<String> lines = Commands.lines(List.of(), "risk", "--family=" + file, book.toString());
                expected.addAll(lines.subList(expected.isEmpty() ? 0 : 1, lines.size()));
            }
            assertThat(followed.get(2, TimeUnit.MINUTES)).isEqualTo(expected);
            assertThat(page).content().contains("SIM: family 4");
        }
    }

    @Test
    void eventsOnTheWrongPartitionAreMovedToTheirProducts(Deployment deployment) throws IOException {
        List<MarketEvent> events = new ArrayList<>(Markets.ticks("SIM", 0, 3));
        List<String> expected = Markets.calibrate(events);
        int wrong = 1 - Topics.partitionOf("SIM", 2);
        deployment.send(
                deployment.topics().quotes(),
                wrong,
                "SIM",
                events.stream().map(deployment::bytes).toList());
        assertThat(Commands.run(deployment.options(), "replay").err()).contains("left out 36 events");

        try (Service unused = deployment.serve(directory)) {
            assertThat(deployment.tail(3)).isEqualTo(expected);
        }
        assertThat(Commands.run(deployment.options(), "replay", "--json"))
                .isEqualTo(new Commands.Ended(0, String.join("\n", expected) + "\n", ""));
    }

    @Test
    void replayTakesARangeAWarmUpOtherOptionsAndAnotherTopic(Deployment deployment) throws IOException {
        List<MarketEvent> events = Markets.ticks("SIM", 0, 9);
        deployment.ingest(events);
        deployment.ingest(Markets.ticks("OTHER", 0, 2));
        String from = "--from=" + Markets.START.plusSeconds(4);
        String to = "--to=" + Markets.START.plusSeconds(6);
        String topic = deployment.topics().prefix() + ".what-if";

        assertThat(Commands.lines(deployment.options(), "replay", "--json", from, to))
                .isEqualTo(Markets.calibrate(Markets.ticks("SIM", 4, 7)));
        assertThat(Commands.lines(deployment.options(), "replay", "--json", from, "--warm-up=1m"))
                .isEqualTo(Markets.calibrate(events).subList(4, 9));
        Commands.lines(deployment.options(), "replay", "--product=SIM", "--max-levels=2", "--output-topic", topic);
        assertThat(deployment.tail(9, "--topic", topic)).isEqualTo(Markets.calibrate(events, "--max-levels=2"));

        assertThat(Commands.run(
                        deployment.options(),
                        "replay",
                        "--output-topic",
                        deployment.topics().latest()))
                .matches(ended -> ended.status() == 2 && ended.err().contains("belongs to the live service"));
        assertThat(deployment.families()).isEmpty();
    }

    @Test
    void ingestNamesABadRowAndTailShowsWhatTheServiceRefused(Deployment deployment) throws IOException {
        List<MarketEvent> events = Markets.ticks("SIM", 3600, 3602);
        Path file = Files.writeString(directory.resolve("quotes.csv"), Markets.csv(events) + "soon,SIM,M1,,F,,,,80,\n");
        Commands.Ended ingest = Commands.run(deployment.options(), "ingest", file.toString());
        deployment.ingest(Markets.ticks("SIM", 0, 1).subList(0, 1));

        assertThat(ingest.status()).isZero();
        assertThat(ingest.err()).contains("quotes.csv:26: ", "soon", "sent 24 events");
        try (Service unused = deployment.serve(directory)) {
            assertThat(deployment.tail(2)).isEqualTo(Markets.calibrate(events));
            assertThat(deployment.tail(1, "--dead-letters"))
                    .singleElement()
                    .asString()
                    .contains("\"offset\":3", "\"reason\":\"late: ");
        }
    }

    @Test
    void confluentsPythonClientWritesQuotesAndReadsTheirFamily(Deployment deployment) throws IOException {
        String imports = "from confluent_kafka.avro import MessageSerializer";
        boolean installed = Files.exists(Path.of("/usr/bin/python3"))
                && python("-c", imports).status() == 0;
        Assumptions.assumeTrue(
                installed || Boolean.getBoolean("volstream.tools.required"), "no python3-confluent-kafka");
        Path examples = Path.of(System.getProperty("volstream.root"), "docs", "examples");
        String bootstrap = deployment.cluster().bootstrap();
        String registry = deployment.cluster().registry().toString();
        String prefix = deployment.topics().prefix();

        try (Service unused = deployment.serve(directory)) {
            Commands.Ended written =
                    python(examples.resolve("write_quotes.py").toString(), bootstrap, registry, prefix);
            assertThat(written.status()).as(written.err()).isZero();
            Commands.Ended read =
                    python(examples.resolve("read_families.py").toString(), bootstrap, registry, "1", prefix);

            assertThat(read.out()).as(read.err()).startsWith("SIM-PYTHON 1 OK ");
            assertThat(Double.parseDouble(read.out().substring(read.out().lastIndexOf(' '))))
                    .isCloseTo(0.3, within(0.005));
        }
    }

    private Commands.Ended python(String... args) throws IOException {
        try (Child child = new Child(
                directory,
                Map.of(),
                Stream.concat(Stream.of("/usr/bin/python3"), Stream.of(args)).toList())) {
            return new Commands.Ended(child.awaitExit(), child.out(), child.err());
        }
    }

    @Test
    void historyGivesEachFamilyOfABacklogAmongAnotherProducts(Deployment deployment) throws IOException {
        deployment.ingest(Stream.of("SIM", "SIM-A", "SIM-B1")
                .flatMap(product -> Markets.ticks(product, 0, product.equals("SIM") ? 70 : 3).stream())
                .sorted(Comparator.comparing(MarketEvent::time))
                .toList());
        try (Service unused = deployment.serve(directory)) {
            deployment.tail(76);
        }
        List<String> published = deployment.families();

        for (int second : new int[] {0, 31, 32, 33, 64, 69}) {
            assertThat(deployment.lines(
                            "history",
                            "--json",
                            "--product=SIM",
                            "--at=" + Markets.START.plusMillis(1000L * second + 999)))
                    .containsExactly(published.get(second));
        }
        assertThat(deployment.lines("history", "--json", "--product=SIM", "--at=2030-01-01"))
                .containsExactly(published.get(69));
        assertThat(deployment.run("history", "--product=SMI", "--at=2030-01-01").status())
                .isEqualTo(2);
    }
}
