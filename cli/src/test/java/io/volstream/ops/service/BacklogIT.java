package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.publisher.http.WebSettings;
import io.volstream.publisher.subscriber.FamilySubscriber;
import io.volstream.publisher.subscriber.SubscriberSettings;
import io.volstream.research.simulation.SimulatedMarket;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.store.HeapBudget;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A service that cannot fit everything, for want of time or of heap. {@code -Dvolstream.seed} gives another market. */
@ExtendWith(TestCluster.class)
@Execution(ExecutionMode.CONCURRENT)
class BacklogIT {
    private static final int TICKS = 1200;

    @TempDir
    private Path directory;

    @Test
    void afterABacklogThePresentComesFirstAndAReplayGivesTheSameFamilies(Deployment deployment) throws IOException {
        SimulatedMarket market =
                SimulatedMarket.gas(Long.getLong("volstream.seed", 1), 0).sparse();
        List<MarketEvent> events = IntStream.range(0, TICKS)
                .boxed()
                .flatMap(second -> market.tick(Markets.START.plusSeconds(second)).stream())
                .toList();
        Instant present = Markets.START.plusSeconds(TICKS - 1);
        deployment.ingest(events);
        Cluster cluster = deployment.cluster();
        Family last;
        try (FamilySubscriber subscriber =
                FamilySubscriber.connect(SubscriberSettings.of(cluster.bootstrap(), cluster.registry())
                        .withTopicPrefix(deployment.topics().prefix()))) {
            Patience.await("a warning")
                    .until(() -> subscriber.problem().orElse("").contains("SIM-GAS has no family yet"));
            ServiceSettings settings = ServiceSettings.of(directory).withMaxLag(Duration.ofSeconds(2));
            try (Service service = Service.start(cluster, settings, (family, time) -> {})) {
                Patience.await("the present")
                        .until(() -> subscriber
                                .find("SIM-GAS")
                                .map(Family::asOf)
                                .filter(present::equals)
                                .isPresent());
                assertThat(service.findWhyStopped()).isEmpty();
            }
            assertThat(subscriber.problem()).isEmpty();
            last = subscriber.find("SIM-GAS").orElseThrow();
        }

        List<String> live = deployment.families();
        assertThat(live).hasSizeLessThanOrEqualTo(TICKS / 10).isEqualTo(deployment.lines("replay", "--json"));
        Family whole = FamilyJson.read(Markets.calibrate(events, "--last").get(0));
        assertThat(whole.sequence()).isEqualTo(TICKS);
        double worst = whole.currentLevel().expiries().stream()
                .mapToDouble(expiry -> Math.abs(atTheMoney(last, expiry) - atTheMoney(whole, expiry)) * 1e4)
                .max()
                .orElseThrow();
        System.out.printf("%d families for %d ticks, and %.1f bp at the worst expiry%n", live.size(), TICKS, worst);
        assertThat(worst).isLessThan(25);
    }

    private static double atTheMoney(Family family, Expiry expiry) {
        return VolatilitySurface.of(family)
                .smile(expiry.contract(), expiry.expiry())
                .blackVol(expiry.future());
    }

    @Test
    void theHealthCheckAndTheApiSayHowFarBehindAFamilyIs(Deployment deployment) throws Exception {
        deployment.ingest(Markets.ticks("SIM", 0, 1));
        try (Node node = Node.start(deployment.cluster(), ServiceSettings.of(directory), WebSettings.loopback(0))) {
            deployment.tail(1);
            // The instance reads its own output, and may see the family a moment after this test has.
            Patience.await("the first family")
                    .until(() ->
                            Patience.get(node.url() + "/health/ready").body().equals("ok\n"));

            node.service().streams().pause();
            byte[] rows = Markets.csv(Markets.ticks("SIM", 61, 62)).getBytes(StandardCharsets.UTF_8);
            deployment.send(deployment.topics().raw(), null, "SIM", List.of(rows));
            Patience.await("the warning of text")
                    .until(() ->
                            Patience.get(node.url() + "/health/ready").body().contains("rows wait in"));
            deployment.ingest(Markets.ticks("SIM", 1, 61));
            Patience.await("the warning")
                    .untilAsserted(() -> assertThat(
                                    Patience.get(node.url() + "/health/ready").body())
                            .containsPattern("warning: families are behind the quotes that Kafka has: SIM by \\d+ s"));
            assertThat(Patience.get(node.url() + "/api/v1/products").body()).contains("\"behind\":\"families are");

            node.service().streams().resume();
            Patience.await("its end")
                    .until(() ->
                            Patience.get(node.url() + "/health/ready").body().equals("ok\n"));
        }
    }

    @Test
    void aReplayRepeatsARefusalWhateverItsOwnHeap(Deployment deployment) throws IOException {
        deployment.ingest(Markets.wide("BIG", 10, 5, 0));
        deployment.ingest(Markets.ticks("SIM", 0, 2));
        HeapBudget small = new HeapBudget(1 << 20, () -> 0);
        try (Service service =
                Service.start(deployment.cluster(), ServiceSettings.of(directory), (family, time) -> {}, small)) {
            deployment.tail(2);
            Patience.await("the refusal").until(() -> !deployment.deadLetters().isEmpty() && service.lag() == 0);
        }

        Commands.Ended replay = deployment.run("replay", "--json");
        assertThat(replay.out().lines()).hasSize(2).isEqualTo(deployment.families());
        assertThat(replay.err()).contains("BIG has no family", "heap");
        assertThat(deployment.lines("replay", "--json", "--fit-all")).hasSize(3);
    }
}
