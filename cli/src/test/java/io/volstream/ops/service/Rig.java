package io.volstream.ops.service;

import io.volstream.calibrator.Backlog;
import io.volstream.cli.testing.Markets;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.embedded.EmbeddedRegistry;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.QuoteFits;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;

/** The service's topology without a broker, on one partition and a manual clock. */
final class Rig implements AutoCloseable {
    private static final Topics TOPICS = Topics.defaults();
    private static final List<String> STORES = List.of("books", "levels");

    final List<Family> families = new ArrayList<>();
    final List<Family> latest = new ArrayList<>();
    final List<Family> current = new ArrayList<>();
    final List<Family> closes = new ArrayList<>();
    final List<HistoryEntry> history = new ArrayList<>();
    final List<DeadLetter> letters = new ArrayList<>();
    final List<QuoteFits> quoteFits = new ArrayList<>();
    Executor background = Runnable::run;

    private final Path directory;
    private final EmbeddedRegistry registry;
    private final RegistryClient client;
    private final AvroSerde<MarketEvent> events;
    private final int largestRecord;
    private TopologyTestDriver driver;
    int maxProducts = ServiceSettings.MAX_PRODUCTS;
    HeapBudget heap = HeapBudget.ofHeap(() -> 0);
    int publishedLevels = Integer.MAX_VALUE;

    Rig(Path directory, int largestRecord) throws IOException {
        this.directory = directory;
        this.largestRecord = largestRecord;
        registry = EmbeddedRegistry.start(directory.resolve("registry"), 0);
        client = RegistryClient.of(registry.url());
        events = AvroSerde.events(client);
        start(Settings.defaults());
    }

    private void start(Settings products) {
        Properties properties = new Properties();
        properties.put(
                StreamsConfig.STATE_DIR_CONFIG, directory.resolve("state").toString());
        ServiceSettings usual = ServiceSettings.of(directory);
        ServiceSettings settings = new ServiceSettings(
                directory,
                products,
                usual.topics(),
                1,
                usual.storeBytes(),
                maxProducts,
                usual.removeAfter(),
                publishedLevels,
                null,
                usual.savepointEvery());
        driver = new TopologyTestDriver(
                ServiceTopology.of(
                        settings,
                        TOPICS,
                        new SettingsRecord("log", 1, maxProducts, products),
                        largestRecord,
                        client,
                        Backlog.IGNORED,
                        heap,
                        task -> background.execute(task),
                        (family, time) -> {}),
                properties);
    }

    /** Starts again with nothing but the stores. */
    void restart(Settings products) {
        List<List<KeyValue<Bytes, byte[]>>> kept =
                STORES.stream().map(this::entries).toList();
        driver.close();
        start(products);
        for (String store : STORES) {
            driver.<Bytes, byte[]>getKeyValueStore(store).putAll(kept.get(STORES.indexOf(store)));
        }
    }

    void restart() {
        restart(Settings.defaults());
    }

    List<KeyValue<Bytes, byte[]>> entries(String store) {
        try (KeyValueIterator<Bytes, byte[]> all =
                driver.<Bytes, byte[]>getKeyValueStore(store).all()) {
            return Utils.toList(all);
        }
    }

    byte[] bytes(MarketEvent event) {
        return events.write(TOPICS.quotes(), event);
    }

    void sendChain(List<MarketEvent> chain) {
        send(TOPICS.quotes(), AvroSerde.chains(client).write(TOPICS.quotes(), chain));
    }

    MarketEvent eventOf(DeadLetter letter) {
        return events.read(Utils.toArray(letter.value()));
    }

    void send(List<MarketEvent> batch) {
        batch.forEach(event -> send(TOPICS.quotes(), bytes(event)));
    }

    void send(String topic, byte[] value, Header... headers) {
        driver.createInputTopic(topic, new StringSerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>("SIM", value, new RecordHeaders(headers)));
        collect();
    }

    /** Lets time pass on the wall clock. */
    void pass(long millis) {
        pass(millis, 100);
    }

    void pass(long millis, long step) {
        for (long left = millis; left > 0; left -= step) {
            driver.advanceWallClockTime(Duration.ofMillis(step));
        }
        collect();
    }

    private void collect() {
        families.addAll(drain(TOPICS.families(), AvroSerde.families(client)));
        closes.addAll(drain(TOPICS.closes(), AvroSerde.families(client)));
        driver.createOutputTopic(TOPICS.historyIndex(), new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList()
                .forEach(record -> history.add(HistoryEntry.read(record.key, record.value)));
        letters.addAll(drain(TOPICS.deadLetters(), AvroSerde.deadLetters(client)));
        quoteFits.addAll(drain(TOPICS.quoteFits(), AvroSerde.quoteFits(client)));
        current.addAll(drain(TOPICS.current(), AvroSerde.families(client)));
        latest.addAll(drain(TOPICS.latest(), AvroSerde.families(client)));
    }

    private <T> List<T> drain(String topic, AvroSerde<T> serde) {
        return driver.createOutputTopic(topic, new StringDeserializer(), serde.deserializer())
                .readValuesToList();
    }

    /** Returns the families so far as JSON, by product. */
    List<String> json() {
        return Markets.byProduct(families.stream().map(FamilyJson::write).toList());
    }

    @Override
    public void close() {
        driver.close();
        registry.close();
    }
}
