package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Markets;
import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.SchemaRegistry;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Which fits a lag of 2 s skips, on a log and a clock in memory. */
class MaxLagTest {
    private final AvroSerde<List<MarketEvent>> serde = AvroSerde.chains(new SchemaRegistry() {
        @Override
        public int idOf(String subject, Schema schema) {
            return 1;
        }

        @Override
        public Optional<Schema> findSchema(int id) {
            return Optional.of(serde.schema());
        }
    });

    private final List<ConsumerRecord<byte[], byte[]>> log = new ArrayList<>();
    private final List<String> fitted = new ArrayList<>();
    private BookSettings settings = BookSettings.defaults();
    private long nanoTime;

    private void append(List<MarketEvent> chain) {
        byte[] key = chain.get(0).product().getBytes(StandardCharsets.UTF_8);
        log.add(new ConsumerRecord<>("quotes", 0, log.size(), key, serde.write("quotes", chain)));
    }

    private void tick(String product, int second) {
        append(Markets.tick(product, Markets.START, second));
        append(List.of(new Heartbeat(product, Markets.START.plusSeconds(second))));
    }

    /** Reads the log to its end, which a fit may move. */
    private void run(Consumer<PriceSurface> fit) {
        Lookahead lookahead = new Lookahead(
                (partition, from, visitor) ->
                        assertThat(log.stream().skip(from)).allMatch(visitor),
                serde,
                () -> nanoTime);
        MaxLag maxLag = new MaxLag(Duration.ofSeconds(2), product -> settings, lookahead, () -> nanoTime);
        Map<String, Book> books = new HashMap<>();
        for (int offset = 0; offset < log.size(); offset++) {
            int place = offset;
            for (MarketEvent event : serde.read(log.get(offset).value())) {
                books.computeIfAbsent(event.product(), name -> Book.of(name, settings))
                        .accept(event, new Book.Listener() {
                            @Override
                            public void surface(PriceSurface surface) {
                                if (!maxLag.supersedes(surface, 0, place)) {
                                    fitted.add(surface.product()
                                            + Duration.between(Markets.START, surface.asOf())
                                                    .toSeconds());
                                    nanoTime += 1_000_000_000;
                                    fit.accept(surface);
                                }
                            }

                            @Override
                            public void rejected(MarketEvent rejected, String reason) {}
                        });
            }
        }
    }

    @Test
    void eachProductGoesByItsOwnLatestQuotes() {
        IntStream.rangeClosed(1, 60).forEach(second -> tick("BIG", second));
        tick("A", 1);

        run(surface -> {});

        assertThat(fitted).containsExactly("BIG59", "BIG60", "A1");
    }

    @Test
    void aSurfaceWithADecisionIsNeverSkipped() {
        IntStream.range(0, 10).forEach(second -> tick("A", second));
        append(List.of(Decision.bustOfFuture("A", Markets.START.plusSeconds(10), "M1", 80, "")));
        IntStream.rangeClosed(10, 60).forEach(second -> tick("A", second));

        run(surface -> {});

        assertThat(fitted).containsExactly("A10", "A59", "A60");
    }

    @Test
    void aSlowProductTakesOneFitBetweenThoseOfItsNeighbours() {
        int[] second = {0};
        Runnable tenSeconds = () -> IntStream.range(0, 10).forEach(unused -> {
            second[0]++;
            List.of("BIG", "A", "B").forEach(product -> tick(product, second[0]));
        });
        tenSeconds.run();

        run(surface -> {
            if (surface.product().equals("BIG") && second[0] < 100) {
                tenSeconds.run();
            }
        });

        String order = String.join(" ", fitted).replaceAll("\\d", "");
        assertThat(order).startsWith("BIG A B BIG").doesNotContain("BIG BIG BIG");
        assertThat(fitted).contains("A100", "B100", "BIG100");
        assertThat(order.split("A", -1)).hasSizeGreaterThan(5);
    }

    @Test
    void quotesThatTheBookWillRefuseCostNoFit() {
        tick("A", 0);
        append(Markets.tick("A", Markets.START, 86_400).subList(1, 2));
        tick("B", 0);
        append(Markets.tick("B", Markets.START.plus(Duration.ofDays(30_000)), 0));
        tick("C", 0);
        append(List.of(new Heartbeat("C", Markets.START.plusSeconds(30))));

        run(surface -> {});

        assertThat(fitted).containsExactly("A0", "B0", "C0");
    }

    @Test
    void theQuotesThatCloseALongIntervalAreNoLag() {
        settings = settings.withInterval(Duration.ofSeconds(10));
        IntStream.of(8, 12)
                .forEach(second -> Markets.tick("A", Markets.START, second).forEach(event -> append(List.of(event))));

        run(surface -> {});

        assertThat(fitted).containsExactly("A8");
    }

    @Test
    void aQuoteIsFittedOnceBeforeItAgesOut() {
        tick("A", 0);
        IntStream.rangeClosed(1, 1200)
                .forEach(step ->
                        append(Markets.tick("A", Markets.START, 5 * step).subList(0, 1)));

        run(surface -> {});

        assertThat(fitted).containsExactly("A525", "A5995");
    }

    @Test
    void aSparseFeedIsFittedEverMoreDenselyTowardsThePresentUnlessItsFitsAreLong() {
        append(Markets.wide("BIG", 100, 100, 0).subList(0, 5000));
        append(Markets.wide("BIG", 100, 100, 0).subList(5000, 10_100));
        for (int second = 0; second <= 600; second++) {
            append(Markets.tick("A", Markets.START, second).subList(1 + second % 11, 2 + second % 11));
        }
        IntStream.rangeClosed(1, 10).forEach(second -> append(Markets.wide("BIG", 1, 2, second)));

        run(surface -> {});

        assertThat(fitted).filteredOn(name -> name.startsWith("BIG")).containsExactly("BIG9");
        assertThat(fitted).filteredOn(name -> name.matches("A[1-4]?\\d?\\d")).hasSizeLessThan(5);
        assertThat(fitted).filteredOn(name -> name.matches("A5\\d\\d")).hasSizeBetween(10, 30);
    }

    @Test
    void quotesThatLiveForLessThanTheLagDoNotDefeatIt() {
        settings = settings.withQuoteAge(Duration.ofSeconds(1));
        for (int second = 0; second < 30; second++) {
            append(Markets.tick("A", Markets.START, second));
            append(Markets.tick("A", Markets.START.plusMillis(990), second).subList(0, 1));
        }

        run(surface -> {});

        assertThat(fitted).containsExactly("A28");
    }
}
