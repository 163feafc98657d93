package io.volstream.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Goes on from data.N.tar.gz, the directory that a release's {@code up --partitions 1 --interval 1h} left, with its
 * broker's logs, its registry and its stores. Release 1 is 0c99273, and 2 is 8da64b2. All the quotes are simulated, and
 * are checked against the truth that made them, since a later release may fit other numbers.
 *
 * <p>Both have SIM: a rate of 5%, and in each of four hours some ticks of a future and 11 options, with the future at 80,
 * 81, 79 and 82. The last hour's surface is still open, partly in a snapshot and partly in a journal. In release 2 the
 * second and third levels are only in the journal of surfaces.
 *
 * <p>Release 2 also has PAIR: 40 hourly {@link Markets#tick}s of M1, and for the first 36 a later expiry on M2, with a
 * volatility of 27%. Its state is that of family 34, five surfaces are in the journal, and the last is open.
 */
@Execution(ExecutionMode.CONCURRENT)
class UpgradeIT {
    private static final Instant PAIR_START = Instant.parse("2024-03-04T15:00:00Z");

    @TempDir
    private Path directory;

    @ParameterizedTest(name = "release {0}, with stores: {1}")
    @CsvSource({"1, true", "1, false", "2, true"})
    void theLevelsTheBookAndTheSequenceGoOn(int release, boolean withStores) throws Exception {
        Files.write(directory.resolve("data.tar.gz"), ReleasedInterfaceTest.bytes("data." + release + ".tar.gz"));
        try (Child tar = new Child(directory, Map.of(), List.of("tar", "-xzf", "data.tar.gz"))) {
            assertThat(tar.awaitExit()).isZero();
        }
        if (!withStores) {
            Utils.delete(directory.resolve("state").toFile());
        }
        // The products have been silent since the directory was made.
        List<String> options = List.of("--kafka-port=0", "--registry-port=0", "--http-port=0", "--remove-after=0");
        try (Child up = Child.volstream(directory, Map.of(), options, "up", "--data=.", "--interval=1h")) {
            Map<String, String> ready = up.awaitReady();
            try (Deployment deployment = new Deployment(ready.get("bootstrap"), ready.get("registry"), "volstream")) {
                assertSimGoesOn(deployment);
                if (release == 2) {
                    assertPairGoesOn(deployment);
                }
            }
            assertRoutesAnswer(ready.get("http"), release);
        }
    }

    private static void assertSimGoesOn(Deployment deployment) {
        assertThat(awaitFamily(deployment, "SIM", 3).levels()).hasSize(3);

        assertThat(deployment.lines("history", "--product=SIM", "--at=2030-01-01"))
                .singleElement()
                .asString()
                .contains("#3 ");

        deployment.ingest(Markets.ticks("SIM", 0, 1).subList(0, 1));
        deployment.ingest(List.of(new Heartbeat("SIM", Markets.START.plus(Duration.ofHours(4)))));
        Family fourth = awaitFamily(deployment, "SIM", 4);

        assertThat(fourth.status()).isEqualTo(Status.OK);
        assertThat(fourth.message()).doesNotContain("left");
        assertThat(fourth.levels())
                .extracting(level -> Math.round(level.spot()))
                .containsExactly(79L, 80L, 81L, 82L);
        assertThat(fourth.fit().count(QuoteOutcome.USED)).isBetween(9, 11);
        assertThat(fourth.currentLevel().expiries().get(0).discount())
                .isCloseTo(Math.exp(-0.05 * 150 / 365), within(1e-4));
        assertThat(deployment.deadLetters())
                .as("by the stored clock")
                .last()
                .matches(letter -> letter.reason().startsWith("late"));

        deployment.ingest(Markets.tick("SIM", Markets.START, 4 * 3600));
        assertThat(awaitFamily(deployment, "SIM", 5).levels()).hasSizeGreaterThanOrEqualTo(4);
        assertThat(Commands.lines(deployment.options(), "replay", "--interval=1h", "--product=SIM"))
                .hasSize(5);

        // The release's state was saved as it opened, so what follows needs none of the release's quotes.
        assertThat(deployment.lines(
                        "replay",
                        "--resume",
                        "--json",
                        "--product=SIM",
                        "--from=" + fourth.asOf().plusMillis(1)))
                .containsExactly(FamilyJson.write(awaitFamily(deployment, "SIM", 5)));
    }

    /** No quote of M2 stands any more, so only the stored state and its journal know that expiry. */
    private static void assertPairGoesOn(Deployment deployment) {
        Family released = awaitFamily(deployment, "PAIR", 39);

        deployment.ingest(List.of(new Heartbeat("PAIR", PAIR_START.plus(Duration.ofHours(40)))));
        Family next = awaitFamily(deployment, "PAIR", 40);

        assertThat(next.status()).as(next.message()).isEqualTo(Status.OK);
        assertThat(next.message()).doesNotContain("left");
        assertThat(next.levels()).hasSizeGreaterThanOrEqualTo(released.levels().size());
        List<Expiry> expiries = next.currentLevel().expiries();
        assertThat(expiries).extracting(Expiry::contract).containsExactly("M1", "M2");
        assertThat(expiries.get(1).quotedAt()).isEqualTo(PAIR_START.plus(Duration.ofHours(35)));
        assertThat(atTheMoney(next, expiries.get(0))).isCloseTo(0.30, within(0.003));
        assertThat(atTheMoney(next, expiries.get(1))).isCloseTo(0.27, within(0.003));
        assertThat(deployment.lines("replay", "--resume", "--json", "--product=PAIR", "--from=" + next.asOf()))
                .containsExactly(FamilyJson.write(next));
    }

    private static double atTheMoney(Family family, Expiry expiry) {
        return VolatilitySurface.of(family)
                .smile(expiry.contract(), expiry.expiry())
                .impliedVol(expiry.future());
    }

    /** The topic of every family forgets the release's after a week, so the compacted one is read. */
    private static Family awaitFamily(Deployment deployment, String product, long sequence) {
        AvroSerde<Family> serde = AvroSerde.families(deployment.cluster().registryClient());
        return Patience.await("family " + sequence + " of " + product)
                .until(
                        () -> deployment.all(deployment.topics().latest(), serde).stream()
                                .filter(family -> family.product().equals(product) && family.sequence() == sequence)
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /**
     * A line of routes.N.txt is a method and a path, and perhaps the release's status and the request's body. A route that
     * lacks its parameters or does not know one answers 400, and only one that is gone answers 404 or 405.
     */
    private static void assertRoutesAnswer(String url, int release) throws IOException {
        HttpClient client = HttpClient.newHttpClient();
        for (String route : ReleasedInterfaceTest.lines("routes." + release + ".txt")) {
            String[] parts = route.split(" ", 4);
            HttpRequest request = HttpRequest.newBuilder(URI.create(url + parts[1]))
                    .method(parts[0], HttpRequest.BodyPublishers.ofString(parts.length > 3 ? parts[3] : ""))
                    .build();
            List<Integer> statuses = parts.length > 2 ? List.of(Integer.valueOf(parts[2])) : List.of(200, 400);
            // The board reads the topics by itself, and may be a moment behind them.
            Patience.await(route).atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
                HttpResponse<InputStream> answer = client.send(request, HttpResponse.BodyHandlers.ofInputStream());
                answer.body().close();
                assertThat(answer.statusCode()).as(route).isIn(statuses);
            });
        }
    }
}
