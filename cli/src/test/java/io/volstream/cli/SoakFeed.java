package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.Control;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Utils;

/** A sparse feed of two products, with resets and replaced files in it, that runs until it is closed. */
final class SoakFeed implements AutoCloseable {
    static final long SEED = Long.getLong("volstream.seed", 1);

    private final Deployment deployment;
    private final AtomicBoolean feeding = new AtomicBoolean(true);
    private final Map<String, List<Instant>> times = new TreeMap<>();
    private final CompletableFuture<Void> running;

    SoakFeed(Deployment deployment) {
        this.deployment = deployment;
        running = CompletableFuture.runAsync(this::feed, task -> new Thread(task).start());
    }

    /** Returns a count that grows with each family that is published. */
    long published(PartitionScan scan) {
        return scan.partitionsOf(deployment.topics().families()).stream()
                .mapToLong(scan::end)
                .sum();
    }

    /** Returns how many surfaces were sent, once the feed is closed. */
    int surfaces() {
        return times.values().stream().mapToInt(List::size).sum();
    }

    /** Returns whether some families include that of each product's last surface, once the feed is closed. */
    boolean hasLastFamilies(List<String> families) {
        Map<String, Instant> latest = new TreeMap<>();
        families.stream().map(FamilyJson::read).forEach(family -> latest.put(family.product(), family.asOf()));
        return times.entrySet().stream()
                .allMatch(
                        sent -> sent.getValue().get(sent.getValue().size() - 1).equals(latest.get(sent.getKey())));
    }

    void assertThatEachSurfaceHasOneFamilyAsInAReplay() {
        List<String> live = deployment.families();
        assertThat(live).isEqualTo(Markets.byProduct(deployment.lines("replay", "--json")));
        times.forEach((product, sent) -> {
            List<Family> families = live.stream()
                    .map(FamilyJson::read)
                    .filter(family -> family.product().equals(product))
                    .toList();
            assertThat(families).map(Family::asOf).isEqualTo(sent);
            assertThat(families)
                    .map(Family::sequence)
                    .isEqualTo(LongStream.rangeClosed(1, sent.size()).boxed().toList());
        });
        assertThat(deployment.deadLetters()).isEmpty();
    }

    @Override
    public void close() {
        feeding.set(false);
        running.join();
    }

    /** After a whole chain, a second brings the future and a tenth of the options. Some pauses let silence close a surface. */
    private void feed() {
        SplittableRandom random = new SplittableRandom(SEED);
        QuoteWriter writer = deployment.writer();
        for (int second = 0; feeding.get(); second++) {
            for (String product : List.of("SIM-A", "SIM-B1")) {
                List<MarketEvent> chain = Markets.tick(product, Markets.START, second);
                int draw = second == 0 ? 0 : random.nextInt(40);
                if (draw < 3) {
                    writer.finish();
                    Control control = List.of(Control.CHECKPOINT, Control.REPLACE, Control.RESET)
                            .get(draw);
                    chain.forEach(event -> writer.send(event, control));
                    writer.finish();
                } else {
                    chain.stream()
                            .filter(event -> event.kind() == MarketEvent.Kind.FUTURE || random.nextInt(10) == 0)
                            .forEach(writer::sendLive);
                }
                times.computeIfAbsent(product, unused -> new ArrayList<>())
                        .add(chain.get(0).time());
            }
            writer.flush();
            Utils.sleep(random.nextInt(10) == 0 ? 1500 : 100);
        }
        writer.finish();
    }
}
