package io.volstream.bench;

import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.Cluster;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Sends 20 ticking products to the quotes topic. They take turns, a surface at a time.
 *
 * <p>It writes the second schema of that topic, which an earlier release reads without a translation too.
 */
final class Feed implements AutoCloseable {
    static final int PRODUCTS = 20;

    /** The header on a quote that closes a surface, with that surface's {@link #nameOf name}. */
    static final String CLOSES = "closes";

    /** The later schemas end in this many more fields, each a byte when it is null. */
    private static final int LATER_FIELDS = 4;

    /** What a second of a market sends. */
    enum Form {
        /** Every future and quote, each in a record. */
        QUOTES,
        /** The same, in one record. */
        CHAINS,
        /** Every future and one quote in a hundred, each in a record. */
        SPARSE
    }

    /** A second of one market as records, the first of which closes the surface of some name. */
    record Tick(String product, String closes, List<byte[]> values) {}

    private final Cluster cluster;
    private final List<Ticker> tickers;
    private final Random chosen = new Random(1);
    private final Producer<byte[], byte[]> live;
    private final Producer<byte[], byte[]> atOnce;
    private final AvroSerde<List<MarketEvent>> serde;
    private final String topic;
    private final int schemaId;
    private final int partitions;
    private final Map<String, Long> closedAt = new ConcurrentHashMap<>();
    private final Map<Integer, Future<RecordMetadata>> lastSent = new HashMap<>();
    private long surfaces;
    private long quotes;

    Feed(Cluster cluster, Day day) throws IOException {
        this.cluster = cluster;
        tickers = IntStream.range(0, PRODUCTS)
                .mapToObj(i -> new Ticker("P" + i, day, i))
                .toList();
        live = cluster.producer();
        atOnce = cluster.producer(Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG, "feed", ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 600_000));
        atOnce.initTransactions();
        serde = AvroSerde.chains(cluster.registryClient());
        topic = cluster.topics().quotes();
        try (InputStream text = AvroSerde.class.getResourceAsStream("released/MarketEvent.2.avsc")) {
            schemaId = cluster.registryClient()
                    .idOf(topic + "-value", new Schema.Parser().parse(Objects.requireNonNull(text)));
        }
        partitions = live.partitionsFor(topic).size();
    }

    static String nameOf(String product, Instant asOf) {
        return product + "@" + asOf;
    }

    /** Sends some seconds of every market in one transaction, so that a running stream meets them as a backlog. */
    void fill(Form form, int seconds) {
        atOnce.beginTransaction();
        for (int i = 0; i < seconds * PRODUCTS; i++) {
            send(atOnce, next(form));
        }
        atOnce.commitTransaction();
    }

    /** Returns some surfaces that are ready to be sent, so that making them takes nothing from the stream. */
    List<Tick> prepare(Form form, int count) {
        return IntStream.range(0, count).mapToObj(unused -> next(form)).toList();
    }

    /** Sends a steady number of surfaces a second. One that is late counts from when it was due. */
    void pace(List<Tick> ticks, double rate) {
        long start = System.nanoTime();
        for (int i = 0; i < ticks.size(); i++) {
            long due = start + (long) (1e9 * i / rate);
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            closedAt.put(ticks.get(i).closes(), due);
            send(live, ticks.get(i));
        }
        live.flush();
    }

    /** Returns, once, the {@link System#nanoTime} at which the quote that closes a paced surface was due. */
    Optional<Long> takeClosing(String name) {
        return Optional.ofNullable(closedAt.remove(name));
    }

    /** Returns the sum over the partitions of the offset after the last record. */
    long end() {
        return lastSent.values().stream()
                .mapToLong(sent -> cluster.await(sent).offset() + 1)
                .sum();
    }

    /** Returns the number of futures and options. */
    long quotes() {
        return quotes;
    }

    long surfaces() {
        return surfaces;
    }

    private Tick next(Form form) {
        List<MarketEvent> events = tickers.get((int) (surfaces++ % PRODUCTS)).nextEvents();
        if (form == Form.SPARSE) {
            events.removeIf(event -> event instanceof MarketEvent.OptionTick && chosen.nextInt(100) > 0);
        }
        quotes += events.size();
        MarketEvent first = events.get(0);
        return new Tick(
                first.product(),
                nameOf(first.product(), first.time().minusSeconds(1)),
                form == Form.CHAINS
                        ? List.of(encode(events))
                        : events.stream().map(event -> encode(List.of(event))).toList());
    }

    private void send(Producer<byte[], byte[]> producer, Tick tick) {
        byte[] key = tick.product().getBytes(StandardCharsets.UTF_8);
        int partition = Topics.partitionOf(tick.product(), partitions);
        for (int i = 0; i < tick.values().size(); i++) {
            var record =
                    new ProducerRecord<>(topic, partition, key, tick.values().get(i));
            if (i == 0) {
                record.headers().add(CLOSES, tick.closes().getBytes(StandardCharsets.UTF_8));
            }
            lastSent.put(partition, producer.send(record));
        }
    }

    private byte[] encode(List<MarketEvent> events) {
        byte[] latest = serde.write(topic, events);
        return ByteBuffer.wrap(Arrays.copyOf(latest, latest.length - LATER_FIELDS))
                .putInt(1, schemaId)
                .array();
    }

    @Override
    public void close() {
        live.close();
        atOnce.close();
    }
}
