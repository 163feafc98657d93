package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.service.Service;
import io.volstream.ops.service.ServiceSettings;
import io.volstream.publisher.subscriber.FamilySubscriber;
import io.volstream.publisher.subscriber.SubscriberSettings;
import io.volstream.research.simulation.SimulatedMarket;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures how fast a service fits sparse markets, and then feeds it in real time at twice that rate, without
 * {@code --max-lag} and with it. It runs outside CI.
 */
@ExtendWith(TestCluster.class)
class OverloadSoak {
    private static final int SECONDS = 120;
    private static final int PARTS = 4;

    private static final int BACKLOG = 200;

    /** Each fit is made as long as a large product's by a sleep, so that other work on the machine hardly moves the rate. */
    private static final int FIT_MILLIS = 150;

    @TempDir
    private Path directory;

    private final List<Long> fitTimes = new CopyOnWriteArrayList<>();

    @Test
    void atTwiceTheRateThatItCanFitTheDelayLevelsOff(Deployment plain, Deployment skipping) throws IOException {
        SimulatedMarket market = SimulatedMarket.crude(1, 0).sparse();
        List<List<MarketEvent>> ticks = IntStream.range(0, BACKLOG)
                .mapToObj(tick -> market.tick(Markets.START.plusSeconds(tick)))
                .toList();
        int products;
        double[] growing;
        try (Service service = serve(plain, ServiceSettings.of(directory.resolve("plain")));
                FamilySubscriber subscriber = subscribe(plain)) {
            plain.ingest(ticks.stream().flatMap(List::stream).toList());
            Patience.await("the backlog").until(() -> fitTimes.size() == BACKLOG);
            double rate = (BACKLOG / 2.0 - 1) * 1e9 / (fitTimes.get(BACKLOG - 1) - fitTimes.get(BACKLOG / 2));
            products = (int) Math.ceil(2 * rate);
            System.out.printf("it fits %.1f surfaces a second, and is fed %d%n", rate, products);
            growing = feed(plain, subscriber, ticks, products);
            assertThat(service.findWhyStopped()).isEmpty();
        }
        double[] level;
        ServiceSettings settings =
                ServiceSettings.of(directory.resolve("skipping")).withMaxLag(Duration.ofSeconds(2));
        try (Service service = serve(skipping, settings);
                FamilySubscriber subscriber = subscribe(skipping)) {
            level = feed(skipping, subscriber, ticks, products);
            Patience.await("every product's last surface")
                    .until(() ->
                            subscriber.latest().values().stream().allMatch(family -> tickOf(family) == SECONDS - 1));
            assertThat(service.findWhyStopped()).isEmpty();
        }

        System.out.println("the stalest product's mean delay in each " + SECONDS / PARTS + " s: "
                + Arrays.toString(growing) + " s, and with --max-lag " + Arrays.toString(level));
        assertThat(growing[PARTS - 1])
                .as("the feed is too fast")
                .isGreaterThan(1.5 * growing[1])
                .isGreaterThan(SECONDS / 3.0);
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
        for (int tick = 0; tick < SECONDS; tick++) {
            Utils.sleep(Math.max(0, 1000L * tick - (System.nanoTime() - start) / 1_000_000));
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
                .mapToDouble(i -> Math.rint(10
                                * delays.subList(i * part, (i + 1) * part).stream()
                                        .mapToInt(Integer::intValue)
                                        .average()
                                        .orElseThrow())
                        / 10)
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
        return (int) Duration.between(Markets.START, family.asOf()).toSeconds();
    }

    private Service serve(Deployment deployment, ServiceSettings settings) throws IOException {
        Service service = Service.start(deployment.cluster(), settings, (family, time) -> {
            Utils.sleep(Math.max(0, FIT_MILLIS - time.toMillis()));
            fitTimes.add(System.nanoTime());
        });
        Patience.await("the start").until(() -> service.findWhyNotReady().isEmpty());
        return service;
    }

    private static FamilySubscriber subscribe(Deployment deployment) {
        return FamilySubscriber.connect(SubscriberSettings.of(
                        deployment.cluster().bootstrap(), deployment.cluster().registry())
                .withTopicPrefix(deployment.topics().prefix())
                .withCurrentLevelOnly());
    }
}
