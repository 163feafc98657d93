package io.volstream.ingest.stream;

import io.volstream.ingest.tidy.TidyParser;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/**
 * Adds the raw-message reader and the books to a topology.
 *
 * @param topics the deployment's topics
 * @param settings what this instance works under
 * @param removeAfter the silence after which a product leaves; zero for never
 * @param savepointEvery the event time from one savepoint of a product to the next
 * @param heap bounds the books in memory
 * @param events the serde of the quotes topic
 * @param deadLetters the serde of the dead-letters topic
 * @param onDeadLetter hears of each dead letter, on a stream thread
 */
public record IngestTopology(
        Topics topics,
        SettingsRecord settings,
        Duration removeAfter,
        Duration savepointEvery,
        HeapBudget heap,
        AvroSerde<List<MarketEvent>> events,
        AvroSerde<DeadLetter> deadLetters,
        Consumer<DeadLetter> onDeadLetter) {
    /** The node whose child receives the price surfaces, the controls and the saved books, keyed by product. */
    public static final String SURFACES = "book";

    /** The name of the books' store. */
    public static final String STORE = "books";

    static final String BOOK_QUOTES = "book-quotes";
    static final String BOOK_LETTERS = "book-dead-letters";
    static final String SETTINGS = "settings";
    static final String RAW_QUOTES = "raw-quotes";
    static final String RAW_LETTERS = "raw-dead-letters";

    /** Adds the books, with a store named {@link #STORE} that needs no cache. The caller then adds a node called {@code next} as a child of {@link #SURFACES}. */
    public void addBooks(Topology topology, StoreBuilder<KeyValueStore<Bytes, byte[]>> store, String next) {
        addSource(topology, "quotes", topics.quotes(), (record, unused) -> LoggedEvent.appendedAt(record));
        topology.addProcessor(SURFACES, () -> new BookProcessor(this, next), "quotes");
        topology.addStateStore(CommitHook.around(store), SURFACES);
        addSinks(topology, SURFACES, BOOK_QUOTES, BOOK_LETTERS);
        topology.addSink(SETTINGS, topics.settings(), new StringSerializer(), new ByteArraySerializer(), SURFACES);
    }

    /** Adds the reader of raw messages, as a sub-topology of its own. */
    public void addRawReader(Topology topology) {
        TidyParser parser = TidyParser.of(settings.settings().catalogue());
        addSource(topology, "raw", topics.raw(), new WallclockTimestampExtractor());
        topology.addProcessor("raw-reader", () -> new RawProcessor(this, parser), "raw");
        addSinks(topology, "raw-reader", RAW_QUOTES, RAW_LETTERS);
    }

    /** Event time is in the values and is each product's own, so Streams' own time is never used. */
    private static void addSource(Topology topology, String name, String topic, TimestampExtractor time) {
        topology.addSource(
                (AutoOffsetReset) null, name, time, new ByteArrayDeserializer(), new ByteArrayDeserializer(), topic);
    }

    /** Events are placed here, since a producer's partitioner can be configured to put them elsewhere. */
    @SuppressWarnings("removal") // The interface's only abstract method.
    private void addSinks(Topology topology, String parent, String quotes, String letters) {
        StreamPartitioner<String, byte[]> byProduct = (topic, product, value, count) ->
                Optional.of(Set.of(Topics.partitionOf(product, settings.partitions())));
        topology.addSink(quotes, topics.quotes(), new StringSerializer(), new ByteArraySerializer(), byProduct, parent);
        topology.addSink(letters, topics.deadLetters(), new StringSerializer(), new ByteArraySerializer(), parent);
    }

    void post(ProcessorContext<String, Object> context, String sink, DeadLetter letter) {
        byte[] bytes = deadLetters.write(topics.deadLetters(), letter);
        context.forward(new Record<>(letter.product(), bytes, context.currentSystemTimeMs()), sink);
        onDeadLetter.accept(letter);
    }
}
