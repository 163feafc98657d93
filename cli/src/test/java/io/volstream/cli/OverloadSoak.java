package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.publisher.subscriber.FamilySubscriber;
import io.volstream.publisher.subscriber.SubscriberSettings;
import io.volstream.research.simulation.SimulatedMarket;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures how fast a service fits sparse markets, and then feeds it in real time at twice that rate: without
 * {@code --max-lag}, and with it and a kill. It runs outside CI.
 */
@ExtendWith(TestCluster.class)
class OverloadSoak {
    private static final int SECONDS = 120;
    private static final int PARTS = 4;

    /** Each product of the feed ticks this often a second, and each tick is a surface. */
    private static final int PACE = 10;

    private static final int BACKLOG = 3000;

    @TempDir
    private Path directory;

    @Test
    void atTwiceTheRateThatItCanFitTheDelayLevelsOff(Deployment plain, Deployment skipping) throws IOException {
        // Every product quotes the same prices, so the feed costs the machine little.
        SimulatedMarket market = SimulatedMarket.crude(1, 0).sparse();
        List<List<MarketEvent>> ticks = IntStream.range(0, BACKLOG)
                .mapToObj(tick -> market.tick(Markets.START.plusMillis(1000L * tick / PACE)))
                .toList();
        int products;
        double[] growing;
        try (Child serve = serve(plain);
                FamilySubscriber subscriber = subscribe(plain)) {
            serve.awaitReady();
            plain.ingest(ticks.stream().flatMap(List::stream).toList());
            long start = timeOf(subscriber, market.product(), BACKLOG / 2);
            double rate = BACKLOG / 2e-9 / (timeOf(subscriber, market.product(), BACKLOG) - start);
            products = (int) Math.ceil(2 * rate / PACE);
            System.out.printf("it fits %.0f surfaces a second, and is fed %d%n", rate, products * PACE);
            growing = feed(plain, subscriber, ticks, products);
        }
        double[] level;
        try (FamilySubscriber subscriber = subscribe(skipping)) {
            try (Child serve = serve(skipping, "--max-lag=2s")) {
                serve.awaitReady();
                level = feed(skipping, subscriber, ticks, products);
            }
            try (Child serve = serve(skipping, "--max-lag=2s")) {
                serve.awaitReady();
                Patience.await("every product's last surface")
                        .until(() -> subscriber.latest().values().stream()
                                .allMatch(family -> tickOf(family) == SECONDS * PACE - 1));
                assertThat(serve.stop()).isZero();
            }
        }

        System.out.println("the stalest product's mean delay in each " + SECONDS / PARTS + " s: "
                + Arrays.toString(growing) + " s, and with --max-lag " + Arrays.toString(level));
        assertThat(growing[PARTS - 1])
                .as("the feed is too fast")
                .isGreaterThan(2 * growing[1] - 1)
                .isGreaterThan(20);
        assertThat(level[PARTS - 1]).isLessThan(1.5 * level[1]).isLessThan(growing[PARTS - 1] / 4);
        assertThat(Markets.byProduct(skipping.lines("replay", "--json")).equals(skipping.families()))
                .as("a replay gives the live families")
                .isTrue();
    }

    /** Feeds in real time, and returns for each part of the run the mean seconds by which the stalest product was behind. */
    private static double[] feed(
            Deployment deployment, FamilySubscriber subscriber, List<List<MarketEvent>> ticks, int products) {
        QuoteWriter writer = deployment.writer();
        List<String> names =
                IntStream.range(0, products).mapToObj(number -> "P" + number).toList();
        List<Integer> delays = new ArrayList<>();
        long start = System.nanoTime();
        for (int tick = 0; tick < SECONDS * PACE; tick++) {
            Utils.sleep(Math.max(0, 1000L * tick / PACE - (System.nanoTime() - start) / 1_000_000));
            for (String name : names) {
                ticks.get(tick).forEach(event -> writer.sendLive(renamed(event, name)));
            }
            writer.flush();
            delays.add(tick
                    - names.stream()
                            .mapToInt(name -> subscriber
                                    .find(name)
                                    .map(OverloadSoak::tickOf)
                                    .orElse(0))
                            .min()
                            .orElseThrow());
        }
        assertThat(System.nanoTime() - start).as("the feed kept its pace").isLessThan((SECONDS + 5) * 1_000_000_000L);
        writer.finish();
        int part = delays.size() / PARTS;
        return IntStream.range(0, PARTS)
                .mapToDouble(i -> Math.rint(delays.subList(i * part, (i + 1) * part).stream()
                                .mapToInt(Integer::intValue)
                                .average()
                                .orElseThrow())
                        / PACE)
                .toArray();
    }

    private static MarketEvent renamed(MarketEvent event, String name) {
        if (event instanceof MarketEvent.OptionTick option) {
            return new MarketEvent.OptionTick(name, option.time(), option.contract(), option.expiry(), option.quote());
        }
        MarketEvent.FutureTick future = (MarketEvent.FutureTick) event;
        return MarketEvent.FutureTick.of(name, future.time(), future.contract(), future.lastTrade(), future.price());
    }

    private static int tickOf(Family family) {
        return (int) (Duration.between(Markets.START, family.asOf()).toMillis() * PACE / 1000);
    }

    private static long timeOf(FamilySubscriber subscriber, String product, int sequence) {
        Patience.await("family " + sequence)
                .until(() -> subscriber.find(product).map(Family::sequence).orElse(0L) >= sequence);
        return System.nanoTime();
    }

    private Child serve(Deployment deployment, String... more) throws IOException {
        List<String> options = new ArrayList<>(deployment.options());
        options.addAll(List.of(more));
        String data = "--data=" + deployment.topics().prefix();
        return Child.volstream(
                directory,
                Map.of(),
                options,
                "serve",
                data,
                "--http-port=0",
                "--interval=" + 1000 / PACE + "ms",
                "--max-levels=3");
    }

    private static FamilySubscriber subscribe(Deployment deployment) {
        return FamilySubscriber.connect(SubscriberSettings.of(
                        deployment.cluster().bootstrap(), deployment.cluster().registry())
                .withTopicPrefix(deployment.topics().prefix())
                .withCurrentLevelOnly());
    }
}
