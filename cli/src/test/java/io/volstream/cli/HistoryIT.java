package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.ingest.settings.Setting;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision.Action;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.ops.history.FamilyRange;
import io.volstream.ops.history.PastQuotes;
import io.volstream.ops.replay.FamilyTopic;
import io.volstream.ops.replay.Recalibration;
import io.volstream.ops.replay.Replay;
import io.volstream.ops.replay.ReplayJob;
import io.volstream.ops.service.Node;
import io.volstream.ops.service.ServiceSettings;
import io.volstream.publisher.http.WebSettings;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.QuoteFits;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer.OrderAnnotation;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Six days of a sparse feed go through the service once, and the tests read that history, the last after deleting some.
 *
 * <p>One product comes in chains and the other in single events. The first run skips fits, and the second has other settings,
 * a replacement that goes back two days, a misdated file, a reset and a removal. A mark stands from the first day, and there is a bust. {@code -Dvolstream.seed} gives another feed.
 */
@ExtendWith(TestCluster.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(OrderAnnotation.class)
class HistoryIT {
    private static final String CHAINS = "SIM-A";
    private static final String SINGLES = "SIM-B1";
    private static final List<String> PRODUCTS = List.of(CHAINS, SINGLES);
    private static final int DAY = 86_400;
    private static final int TICKS = 6;

    private final SplittableRandom random = new SplittableRandom(SoakFeed.SEED);
    private final Map<String, Instant> lastSent = new HashMap<>();
    private final Map<TopicPartition, RecordsToDelete> firstDay = new HashMap<>();
    private Deployment deployment;
    private Cluster cluster;
    private List<Family> live;
    private List<String> pagesBefore;
    private List<String> pagesAfter;

    @BeforeAll
    void serveSixDays(Deployment given, @TempDir Path directory) throws Exception {
        deployment = given;
        cluster = given.cluster();
        send(0, 0, TICKS, null);
        firstDay.putAll(endsOf(deployment.topics().quotes()));
        ServiceSettings settings = ServiceSettings.of(directory);
        try (Node node = Node.start(cluster, settings.withMaxLag(Duration.ofSeconds(12)), WebSettings.loopback(0))) {
            awaitPages(node);
            send(1, 0, TICKS, null);
            awaitPages(node);
            send(2, 0, TICKS / 2, null);
            pagesBefore = awaitPages(node);
        }
        Settings changed = Settings.defaults().with(Setting.MAX_LEVELS, "3").with(Setting.RATE, "0.001");
        try (Node node = Node.start(cluster, settings.withProducts(changed), WebSettings.loopback(0))) {
            pagesAfter = awaitPages(node);
            send(2, TICKS / 2, TICKS, null);
            send(3, 0, TICKS, Control.CHECKPOINT);
            send(4, 0, 2, null);
            send(3, 1, TICKS, Control.REPLACE);
            send(9, 0, 2, Control.CHECKPOINT);
            send(4, 0, TICKS / 2, Control.REPLACE);
            send(4, TICKS / 2, TICKS, Control.RESET);
            QuoteWriter writer = deployment.writer();
            writer.control(SINGLES, Control.REMOVE);
            writer.flush();
            send(5, 0, TICKS, null);
            awaitPages(node);
        }
        live = deployment.families().stream().map(FamilyJson::read).toList();
    }

    /** After a whole chain, each tick brings the future and a quarter of the options. */
    private void send(int day, int from, int to, Control control) {
        for (String product : PRODUCTS) {
            QuoteWriter writer = deployment.writer();
            if (product.equals(SINGLES)) {
                writer.sendSingly();
            }
            for (int tick = from; tick < to; tick++) {
                for (MarketEvent event : Markets.tick(product, Markets.START, day * DAY + 5 * tick)) {
                    if (tick == from && control != null) {
                        writer.send(event, control);
                    } else if (tick == from || event.kind() == MarketEvent.Kind.FUTURE || random.nextInt(4) == 0) {
                        writer.send(event);
                    }
                    lastSent.put(product, event.time());
                }
                if (tick == 4 && (day == 0 || day == 3)) {
                    writer.send(Markets.decision(
                            day == 0 ? Action.MARK : Action.BUST,
                            Markets.tick(product, Markets.START, day * DAY + 5 * tick)));
                }
            }
            // The file after day 2 finds its last surface open, so the replacement cuts that one again.
            if (day == 2 && to == TICKS) {
                writer.flush();
            } else {
                writer.finish();
            }
        }
    }

    /** Waits until the board has the last surfaces, and returns what the dashboard draws, less the times of arrival. */
    private List<String> awaitPages(Node node) throws Exception {
        List<String> pages = new ArrayList<>();
        for (String product : PRODUCTS) {
            String query = "?product=" + product;
            Patience.await("the last family of " + product)
                    .until(() -> Patience.get(node.url() + "/api/v1/table" + query)
                            .body()
                            .contains("\"asOf\":\"" + lastSent.get(product)));
            for (String route : List.of("table", "history")) {
                pages.add(Patience.get(node.url() + "/api/v1/" + route + query)
                        .body()
                        .replaceAll("\"received\":\"[^\"]*\"", ""));
            }
        }
        return pages;
    }

    private static Instant day(int day) {
        return Markets.START.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(day));
    }

    private List<String> live(Instant from, Instant to) {
        return live.stream()
                .filter(family ->
                        !family.asOf().isBefore(from) && !family.asOf().isAfter(to))
                .map(FamilyJson::write)
                .toList();
    }

    private static List<String> of(String product, List<String> families) {
        return families.stream()
                .filter(line -> line.startsWith("{\"product\":\"" + product + "\""))
                .toList();
    }

    private List<String> resumed(String... options) {
        return Markets.byProduct(
                deployment.lines(Stream.concat(Stream.of("replay", "--resume", "--json"), Stream.of(options))
                        .toArray(String[]::new)));
    }

    private Map<TopicPartition, RecordsToDelete> endsOf(String topic) {
        try (PartitionScan scan = new PartitionScan(cluster)) {
            return scan.partitionsOf(topic).stream()
                    .collect(Collectors.toMap(
                            partition -> partition, partition -> RecordsToDelete.beforeOffset(scan.end(partition))));
        }
    }

    private void delete(Map<TopicPartition, RecordsToDelete> records) {
        try (Admin admin = cluster.admin()) {
            cluster.await(admin.deleteRecords(records).all());
        }
    }

    @Test
    void aRestartedDashboardHasItsCloseItsChangesAndItsFits() {
        assertThat(pagesBefore.get(0)).contains("\"close\":\"2024-03-02T15:00:");
        assertThat(pagesBefore.get(1)).contains("\"sequence\":1,", "\"sequence\":2,");
        assertThat(pagesAfter).isEqualTo(pagesBefore);
    }

    /** Half of the moments are replayed after the first day's quotes are gone. */
    @Test
    @Order(Integer.MAX_VALUE - 1)
    void resumedFamiliesAreTheLiveOnesAtTwentyMoments() {
        assertThat(endsOf(deployment.topics().skipped()).values()).allMatch(end -> end.beforeOffset() > 0);
        assertThat(live(day(2), day(3))).allMatch(family -> family.contains("MARKED"));
        assertResumesAtTenMomentsAfter(day(0));
        delete(firstDay);
        assertResumesAtTenMomentsAfter(day(1));

        Commands.Ended all = deployment.run("replay", "--resume", "--json");
        assertThat(Markets.byProduct(all.out().lines().toList())).isEqualTo(live(day(1), Instant.MAX));
        assertThat(all.err()).contains("quotes that SIM-A needs have been deleted", "up to 2024-03-01T15:00:25Z");
        assertThatThrownBy(() -> PastQuotes.find(cluster, live.get(0), Duration.ofMinutes(1)))
                .hasMessageContaining("have been deleted");
    }

    /** The replays mostly wait for the broker, so they run at once. */
    private void assertResumesAtTenMomentsAfter(Instant earliest) {
        List<Family> kept =
                live.stream().filter(family -> family.asOf().isAfter(earliest)).toList();
        List<CompletableFuture<Void>> checks = new ArrayList<>();
        for (int moment = 0; moment < 10; moment++) {
            Instant time = kept.get(random.nextInt(kept.size())).asOf();
            Instant from = List.of(time, time.minusSeconds(2), time.truncatedTo(ChronoUnit.DAYS))
                    .get(moment % 3);
            Instant to = moment % 5 == 0 ? day(30) : time.plusSeconds(random.nextInt(moment % 2 == 0 ? 20 : 2 * DAY));
            checks.add(CompletableFuture.runAsync(() -> assertResumes(from, to), task -> new Thread(task).start()));
        }
        checks.forEach(CompletableFuture::join);
    }

    private void assertResumes(Instant from, Instant to) {
        Commands.Ended ended = deployment.run("replay", "--resume", "--json", "--from=" + from, "--to=" + to);

        assertThat(Markets.byProduct(ended.out().lines().toList()))
                .as("from %s to %s", from, to)
                .isNotEmpty()
                .isEqualTo(live(from, to));
        assertThat(ended.err()).isEmpty();
    }

    @Test
    void aResumedReplayFitsOnlyTheDayOfItsRange() {
        List<Instant> surfaces = new ArrayList<>();
        Instant from = day(5).plus(Duration.ofHours(15)).plusSeconds(10);
        new Replay(Settings.defaults(), from, from, Set.of(), Replay.Start.RESUMED)
                .run(
                        cluster,
                        new Replay.Listener() {
                            @Override
                            public void settings(String product, ProductSettings settings) {}

                            @Override
                            public void resumed(String product, Map<String, byte[]> calibration) {}

                            @Override
                            public void surface(PriceSurface surface) {
                                surfaces.add(surface.asOf());
                            }
                        },
                        remark -> {},
                        share -> {});

        assertThat(surfaces).hasSize(2 * 3).allMatch(time -> time.isAfter(day(5)) && !time.isAfter(from));
    }

    @Test
    void otherOptionsStartFromWhatWasLearnt() {
        Instant from = day(5).plus(Duration.ofHours(15)).plusSeconds(12);
        List<Family> was =
                of(CHAINS, live(from, day(6))).stream().map(FamilyJson::read).toList();

        List<Family> whatIf =
                resumed("--from=" + from, "--to=" + day(6), "--product=" + CHAINS, "--max-levels=1").stream()
                        .map(FamilyJson::read)
                        .toList();

        assertThat(whatIf)
                .map(Family::sequence)
                .isEqualTo(was.stream().map(Family::sequence).toList());
        assertThat(whatIf).allMatch(family -> family.levels().size() == 1);
        assertThat(was.get(0).levels()).hasSizeGreaterThan(1);
        // From an empty book, the first would have only the quarter of the options that have just ticked.
        assertThat(whatIf.get(0).fit().count(QuoteOutcome.USED))
                .isEqualTo(was.get(0).fit().count(QuoteOutcome.USED));
    }

    @Test
    void aResumedBacktestScoresTheFirstSurfaceOfItsRangeToo() {
        List<String> rows = deployment.lines(
                "backtest", "--resume", "--csv", "--product=" + CHAINS, "--from=" + day(5), "--to=" + day(6));

        assertThat(rows).hasSize(1 + TICKS);
        assertThat(rows.get(1)).startsWith(CHAINS + ",2024-03-06T15:00:00Z");
    }

    @Test
    void theQuotesBehindAPastFamilyAreFoundAgain() {
        Family family = FamilyJson.read(of(SINGLES, live(day(3), day(4))).get(2));

        QuoteFits fits = PastQuotes.find(cluster, family, Duration.ofMinutes(1));

        assertThat(fits.sequence()).isEqualTo(family.sequence());
        assertThat(fits.quotes())
                .filteredOn(quote -> quote.outcome() == QuoteOutcome.USED)
                .hasSize(family.fit().count(QuoteOutcome.USED));
        assertThatThrownBy(() -> PastQuotes.find(cluster, family.withSequence(1), Duration.ofMinutes(1)))
                .hasMessageContaining("does not give that family");
    }

    @ParameterizedTest(name = "resumed: {0}")
    @ValueSource(booleans = {true, false})
    void aJobWritesEachFamilyOnceThoughAProcessEnds(boolean resume) {
        String name = "job-" + resume;
        String topic = deployment.topics().prefix() + "." + name;
        Instant from = resume ? day(2) : Instant.MIN;
        List<Family> written = new ArrayList<>();
        ReplayJob.Output dying = new ReplayJob.Output(
                family -> {
                    written.add(family);
                    if (written.size() == 10) {
                        throw new IllegalStateException("the end");
                    }
                },
                remark -> {},
                share -> {});
        try (FamilyTopic output = new FamilyTopic(cluster, topic)) {
            Replay replay = new Replay(
                    Settings.defaults(),
                    from,
                    Instant.MAX,
                    Set.of(),
                    resume ? Replay.Start.RESUMED : Replay.Start.EMPTY);
            Recalibration.Options fitting = new Recalibration.Options(from, Instant.MAX, false, 2);
            assertThatThrownBy(new ReplayJob(cluster, name, replay, fitting, output, Duration.ofMillis(5), dying)::run)
                    .hasMessage("the end");
        }
        List<String> command = new ArrayList<>(List.of("replay", "--job=" + name, "--output-topic=" + topic));
        command.addAll(resume ? List.of("--resume", "--from=" + from) : List.of());
        String[] words = command.toArray(String[]::new);

        List<String> rest = deployment.lines(words);

        List<String> expected = live(from, Instant.MAX);
        assertThat(rest).hasSizeBetween(1, expected.size() - 10);
        assertThat(deployment.run(words).err()).contains("already done");
        assertThat(Markets.byProduct(deployment.all(topic, AvroSerde.families(cluster.registryClient())).stream()
                        .map(FamilyJson::write)
                        .toList()))
                .isEqualTo(expected);
        assertThat(deployment.run("replay", "--job=" + name, "--output-topic=" + topic, "--max-levels=2"))
                .matches(ended -> ended.status() == 2 && ended.err().contains("started with other options"));
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void closingFamiliesOutliveTheOthers() {
        List<String> remarks = new ArrayList<>();
        assertThat(range(day(3), day(5), remarks)).isEqualTo(of(CHAINS, live(day(3), day(5))));
        assertThat(range(Instant.MIN, Instant.MAX, remarks)).isEqualTo(of(CHAINS, live(Instant.MIN, Instant.MAX)));
        assertThat(remarks).isEmpty();
        List<String> closes = IntStream.of(0, 1, 2, 3, 4, 5)
                .mapToObj(day -> of(CHAINS, live(day(day), day(day + 1))))
                .map(families -> families.get(families.size() - 1))
                .toList();

        delete(endsOf(deployment.topics().families()));
        delete(endsOf(deployment.topics().familyIndex()));

        assertThat(range(Instant.MIN, day(6), remarks)).isEqualTo(closes);
        assertThat(remarks).singleElement().asString().contains("have been deleted");
        assertThat(deployment.run("history", "--json", "--product=" + CHAINS, "--at=2024-03-04"))
                .isEqualTo(new Commands.Ended(0, closes.get(3) + "\n", ""));
        Commands.Ended during = deployment.run("history", "--json", "--product=" + CHAINS, "--at=2024-03-05T15:00:07Z");
        assertThat(during.out()).isEqualTo(closes.get(3) + "\n");
        assertThat(during.err()).contains("has been deleted, so this is the closing one");
    }

    private List<String> range(Instant from, Instant to, List<String> remarks) {
        List<String> found = new ArrayList<>();
        FamilyRange.forEach(
                cluster,
                cluster.registryClient(),
                CHAINS,
                from,
                to,
                remarks::add,
                family -> found.add(FamilyJson.write(family)));
        return found;
    }
}
