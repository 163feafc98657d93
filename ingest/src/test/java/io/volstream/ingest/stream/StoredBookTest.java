package io.volstream.ingest.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.store.Entries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoredBookTest {
    private static final Instant START = Instant.parse("2024-03-01T19:30:00Z");
    private static final BookSettings SETTINGS = BookSettings.defaults().withRate(0.03);

    private final Map<Bytes, byte[]> store = new TreeMap<>();
    private final List<Object> heard = new ArrayList<>();

    private final Random commits = new Random(1);
    private int eventsInCommit = 1;

    /** What the registry has under the id in the stored sample. */
    private Optional<Schema> released = Optional.empty();

    private final AvroSerde<List<MarketEvent>> serde = AvroSerde.chains(new SchemaRegistry() {
        @Override
        public int idOf(String subject, Schema schema) {
            return 2;
        }

        @Override
        public Optional<Schema> findSchema(int id) {
            return id == 2 ? Optional.of(serde.schema()) : released;
        }
    });

    /** Returns a log with gaps, stray timestamps, bare dates, rates and heartbeats. The stored sample holds seed 1. */
    private static List<MarketEvent> log(long seed, int size) {
        Random random = new Random(seed);
        List<MarketEvent> log = new ArrayList<>();
        Instant clock = START;
        for (int i = 0; i < size; i++) {
            clock = clock.plusMillis(random.nextInt(200) == 0 ? random.nextInt(900_000) : random.nextInt(40));
            Instant time = random.nextInt(100) == 0 ? clock.plusSeconds(random.nextInt(20_000) - 10_000) : clock;
            int month = 1 + random.nextInt(3);
            ExpiryTime expiry = month == 1
                    ? new ExpiryTime.On(LocalDate.of(2024, 4, 1))
                    : new ExpiryTime.At(START.plus(Duration.ofDays(30L * month)));
            OptionQuote quote = OptionQuote.ofBidAsk(
                    random.nextBoolean() ? OptionType.CALL : OptionType.PUT,
                    random.nextBoolean() ? ExerciseStyle.AMERICAN : ExerciseStyle.MARGINED,
                    70 + random.nextInt(8),
                    random.nextDouble(),
                    1 + random.nextDouble());
            log.add(
                    switch (random.nextInt(30)) {
                        case 0 -> new Heartbeat("SIM", time);
                        case 1 -> new RateTick("SIM", time, month, random.nextDouble() / 10);
                        case 2, 3, 4 -> new FutureTick("SIM", time, "M" + month, expiry, 75 + random.nextDouble());
                        default -> new OptionTick("SIM", time, "M" + month, expiry, quote);
                    });
        }
        return log;
    }

    private static List<Object> plainly(List<MarketEvent> log, int heardFrom) {
        List<Object> expected = new ArrayList<>();
        IdentityHashMap<MarketEvent, Long> offsets = new IdentityHashMap<>();
        Book book = Book.of("SIM", SETTINGS);
        for (MarketEvent event : log) {
            if (offsets.size() == heardFrom) {
                expected.clear();
            }
            offsets.put(event, (long) offsets.size());
            book.accept(event, new Book.Listener() {
                @Override
                public void surface(PriceSurface surface) {
                    expected.add(surface);
                }

                @Override
                public void rejected(MarketEvent rejected, String reason) {
                    expected.add(offsets.get(rejected) + ": " + reason);
                }
            });
        }
        return expected;
    }

    private StoredBook open(BookSettings settings) {
        Entries entries = new Entries("SIM", store::get, (key, value) -> store.compute(key, (unused, old) -> value));
        return StoredBook.open("SIM", settings, entries, serde);
    }

    private void give(StoredBook book, long offset, MarketEvent... events) {
        book.accept(
                new JournalRecord(offset, false, 0, serde.standalone(serde.write("quotes", List.of(events)), null)),
                List.of(events),
                new BookListener() {
                    @Override
                    public void surface(PriceSurface surface) {
                        heard.add(surface);
                    }

                    @Override
                    public void rejected(long at, MarketEvent event, String reason) {
                        heard.add(at + ": " + reason);
                    }
                });
        if (commits.nextInt(eventsInCommit) == 0) {
            book.flush();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void restartsChangeNeitherSurfacesNorRejections(long seed) {
        List<MarketEvent> log = log(seed, 4000);
        Random restarts = new Random(seed);
        eventsInCommit = 30;
        StoredBook book = open(SETTINGS);
        for (int i = 0; i < log.size(); i++) {
            give(book, i, log.get(i));
            if (restarts.nextInt(100) == 0) {
                book.flush();
                // A change of settings forces a snapshot, at a moment when an event may be waiting.
                open(restarts.nextBoolean() ? SETTINGS : SETTINGS.withRate(0));
                book = open(SETTINGS);
                assertThat(book.lastOffset()).isEqualTo(i);
            }
        }

        assertThat(heard).hasSizeGreaterThan(100).isEqualTo(plainly(log, 0));
        assertThat(store.values().stream().mapToInt(value -> value.length).sum())
                .isLessThan(100_000);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void chainsGiveWhatTheirEventsDoOneByOneThroughRestarts(long seed) {
        Random random = new Random(seed);
        eventsInCommit = 5;
        List<MarketEvent> all = new ArrayList<>();
        StoredBook book = open(SETTINGS);
        for (MarketEvent first : log(seed, 1500)) {
            List<MarketEvent> chain = new ArrayList<>(List.of(first));
            while (first instanceof OptionTick option && random.nextInt(4) > 0) {
                double strike = random.nextInt(5) == 0 ? Double.NaN : 70 + random.nextInt(20);
                chain.add(new OptionTick(
                        "SIM",
                        first.time(),
                        option.contract(),
                        option.expiry(),
                        OptionQuote.ofPrice(OptionType.PUT, ExerciseStyle.EUROPEAN, strike, random.nextDouble())));
            }
            give(book, all.size(), chain.toArray(MarketEvent[]::new));
            all.addAll(chain);
            if (random.nextInt(20) == 0) {
                book.flush();
                open(random.nextBoolean() ? SETTINGS : SETTINGS.withRate(0));
                book = open(SETTINGS);
            }
        }

        UnaryOperator<Object> withoutOffset =
                one -> one instanceof String text ? text.substring(text.indexOf(':')) : one;
        assertThat(heard.stream().map(withoutOffset).toList())
                .hasSizeGreaterThan(100)
                .isEqualTo(plainly(all, 0).stream().map(withoutOffset).toList());
    }

    @Test
    void restoringNeedsNoRegistry() {
        List<MarketEvent> log = log(1, 600);
        StoredBook book = open(SETTINGS);
        for (int i = 0; i < 300; i++) {
            give(book, i, log.get(i));
        }
        AvroSerde<List<MarketEvent>> without = AvroSerde.chains(new SchemaRegistry() {
            @Override
            public int idOf(String subject, Schema schema) {
                throw new AssertionError();
            }

            @Override
            public Optional<Schema> findSchema(int id) {
                throw new AssertionError();
            }
        });

        book = StoredBook.open(
                "SIM",
                SETTINGS,
                new Entries("SIM", store::get, (key, value) -> store.compute(key, (unused, old) -> value)),
                without);
        for (int i = 300; i < log.size(); i++) {
            give(book, i, log.get(i));
        }

        assertThat(heard).isEqualTo(plainly(log, 0));
    }

    @Test
    void aWaitingEventOutlastsASnapshot() {
        give(open(SETTINGS), 0, new FutureTick("SIM", START.plus(Duration.ofDays(9000)), "M1", null, 75));
        give(open(SETTINGS.withRate(0)), 1, new FutureTick("SIM", START, "M1", null, 75));

        assertThat(heard).singleElement().asString().startsWith("0: dated 2048");
    }

    /** A sample is the store after some events: a snapshot and a journal, as lines of key and value in Base64. */
    @ParameterizedTest
    @CsvSource({"1, 1500, true", "1, 1500, false", "2, 900, false"})
    void goesOnFromAReleasedStore(int version, int stored, boolean itsSchemaResolves) throws IOException {
        try (InputStream schema = AvroSerde.class.getResourceAsStream("released/MarketEvent.1.avsc")) {
            released = itsSchemaResolves ? Optional.of(new Schema.Parser().parse(schema)) : Optional.empty();
        }
        try (InputStream sample = getClass().getResourceAsStream("books." + version + ".txt")) {
            new String(sample.readAllBytes(), StandardCharsets.US_ASCII)
                    .lines()
                    .map(line -> line.split(" ", 2))
                    .forEach(entry -> store.put(
                            Bytes.wrap(Base64.getDecoder().decode(entry[0])),
                            Base64.getDecoder().decode(entry[1])));
        }
        List<MarketEvent> log = log(1, 2000);
        StoredBook book = open(SETTINGS);
        for (int i = stored; i < log.size(); i++) {
            give(book, i, log.get(i));
        }

        assertThat(heard).isNotEmpty().isEqualTo(plainly(log, stored));
    }

    @Test
    void aPageGivesItsRecordsBack() {
        Random random = new Random(1);
        List<MarketEvent> log = log(1, 2000);
        ExpiryTime expiry = new ExpiryTime.At(START);
        log.add(FutureTick.of("SIM", START, "M1", null, 80.01).withBidAsk(80, 80.02));
        log.add(new OptionTick(
                "SIM",
                START,
                "M1",
                expiry,
                OptionQuote.ofVolatility(
                                OptionType.PUT, ExerciseStyle.EUROPEAN, 80, VolatilityQuote.of(0.3, 0.31, 0.305))
                        .withTick(0.01)
                        .withFuture(80.5)));
        JournalPage page = new JournalPage();
        List<Object> written = new ArrayList<>();
        for (MarketEvent event : log) {
            List<MarketEvent> events = AvroSerde.shareChain(event, event) && random.nextInt(5) == 0
                    ? List.of(event, FutureTick.of("SIM", event.time(), "M2", expiry, random.nextInt(9000) / 100.0))
                    : List.of(event);
            JournalRecord record = new JournalRecord(
                    random.nextInt(4),
                    random.nextBoolean(),
                    random.nextInt(3) * START.toEpochMilli(),
                    serde.standalone(events));
            page.add(record, events);
            written.add(List.of(record.offset(), record.fromFile(), record.appendedAt(), events));
        }

        List<Object> read = new ArrayList<>();
        JournalPage.read(
                "SIM",
                page.toBytes(),
                serde,
                record -> read.add(
                        List.of(record.offset(), record.fromFile(), record.appendedAt(), serde.read(record.value()))));

        assertThat(read).isEqualTo(written);
    }

    @Test
    void theQuotesOfOneCommitAreOneWriteOfAFewBytesEach() {
        StoredBook book = open(SETTINGS);
        Map<Bytes, byte[]> before = Map.copyOf(store);
        eventsInCommit = Integer.MAX_VALUE;
        ExpiryTime expiry = new ExpiryTime.At(START.plus(Duration.ofDays(30)));

        IntStream.range(0, 1000)
                .forEach(i -> give(
                        book,
                        i,
                        new OptionTick(
                                "SIM",
                                START,
                                "M1",
                                expiry,
                                OptionQuote.ofPrice(
                                        OptionType.PUT, ExerciseStyle.AMERICAN, 30 + i / 2.0, i * 7 / 100.0))));
        assertThat(store).isEqualTo(before);
        book.flush();

        store.keySet().removeAll(before.keySet());
        assertThat(store.values())
                .singleElement()
                .satisfies(page -> assertThat(page).hasSizeLessThan(5000));
    }

    @Test
    void refusesAStoreOfALaterVersion() {
        open(SETTINGS);
        store.values().forEach(snapshot -> snapshot[0] = 4);

        assertThatThrownBy(() -> open(SETTINGS)).hasMessageContaining("of SIM has format version 4");
    }

    @Test
    void anOpenBookTurnsItsJournalOverWithoutReadingTheStore() {
        List<Bytes> reads = new ArrayList<>();
        List<Bytes> deletions = new ArrayList<>();
        Entries entries = new Entries(
                "SIM",
                key -> {
                    reads.add(key);
                    return store.get(key);
                },
                (key, value) -> {
                    if (store.compute(key, (unused, old) -> value) == null) {
                        deletions.add(key);
                    }
                });
        StoredBook book = StoredBook.open("SIM", SETTINGS, entries, serde);
        reads.clear();

        for (int i = 0; i < 3000; i++) {
            give(book, i, new FutureTick("SIM", START.plusSeconds(i), "M1", null, 80));
        }

        assertThat(deletions).as("pages that a snapshot replaced").isNotEmpty();
        assertThat(reads).isEmpty();
    }
}
