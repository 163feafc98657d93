package io.volstream.ops.service;

import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.ClusterException;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.registry.SchemaRegistry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the quotes topic ahead of the stream, and keeps each product's last few quotes. Not thread-safe. */
final class Lookahead implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Lookahead.class);

    /** A look costs a call to the broker, so a partition gets one a commit. */
    private static final long LOOK_EVERY = Duration.ofMillis(100).toNanos();

    /** A look at a longer backlog stops there, and a later one goes on. */
    private static final long LONGEST_LOOK = Duration.ofSeconds(10).toNanos();

    /** Only each product's last records are decoded: enough to see past heartbeats and a misdated quote. */
    private static final int RECORDS = 8;

    /** The bytes of records that may wait to be decoded. */
    private static final int MOST_WAITING = 4 << 20;

    /** A fetch that waited at the end of one partition would hold up the look at the next, and a fit with it. */
    private static final Map<String, Object> IMPATIENT = Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);

    /** The quotes topic. */
    interface Log extends AutoCloseable {
        /** Visits a partition's committed records from an offset to its present end, until the visitor returns false. */
        void read(int partition, long from, Predicate<ConsumerRecord<byte[], byte[]>> visitor);

        @Override
        default void close() {}
    }

    private record KafkaLog(PartitionScan scan, String topic) implements Log {
        @Override
        public void read(int number, long from, Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
            TopicPartition partition = new TopicPartition(topic, number);
            long end = scan.end(partition);
            if (from < end) {
                scan.read(partition, from, end, visitor);
            }
        }

        @Override
        public void close() {
            scan.close();
        }
    }

    record Quote(long offset, MarketEvent event) {}

    /** What is known of one partition. */
    private static final class Ahead {
        final Map<String, Deque<Quote>> last = new HashMap<>();

        long next;
        long lookAt;

        Ahead(long now) {
            lookAt = now;
        }
    }

    private final Log log;
    private final AvroSerde<List<MarketEvent>> events;
    private final LongSupplier nanoTime;
    private final Map<Integer, Ahead> partitions = new HashMap<>();

    Lookahead(Log log, AvroSerde<List<MarketEvent>> events, LongSupplier nanoTime) {
        this.log = log;
        this.events = events;
        this.nanoTime = nanoTime;
    }

    static Lookahead of(Cluster cluster, SchemaRegistry registry) {
        Log log = new KafkaLog(
                new PartitionScan(cluster, IMPATIENT), cluster.topics().quotes());
        return new Lookahead(log, AvroSerde.chains(registry), System::nanoTime);
    }

    /** Returns a product's last quotes in the log, given where the stream is. Some may lie before that. */
    List<Quote> lastQuotes(String product, int partition, long offset) {
        Ahead ahead = partitions.computeIfAbsent(partition, unused -> new Ahead(nanoTime.getAsLong()));
        look(ahead, partition, offset);
        return List.copyOf(ahead.last.getOrDefault(product, new ArrayDeque<>()));
    }

    private void look(Ahead ahead, int partition, long offset) {
        long start = nanoTime.getAsLong();
        if (start - ahead.lookAt < 0) {
            return;
        }
        ahead.last.values().removeIf(quotes -> quotes.getLast().offset() <= offset);
        Map<ByteBuffer, Deque<ConsumerRecord<byte[], byte[]>>> byKey = new HashMap<>();
        long[] bytes = {0};
        try {
            log.read(partition, Math.max(ahead.next, offset + 1), record -> {
                ahead.next = record.offset() + 1;
                ByteBuffer key = ByteBuffer.wrap(Objects.requireNonNullElse(record.key(), new byte[0]));
                keep(byKey.computeIfAbsent(key, unused -> new ArrayDeque<>()), record);
                bytes[0] += record.value() == null ? 0 : record.value().length;
                if (bytes[0] > MOST_WAITING) {
                    decode(byKey, ahead);
                    bytes[0] = 0;
                }
                return nanoTime.getAsLong() - start < LONGEST_LOOK;
            });
            decode(byKey, ahead);
        } catch (KafkaException | ClusterException | RegistryException e) {
            LOG.debug("Cannot read ahead, so the surface is fitted", e); // The stream itself reports an outage.
        }
        ahead.lookAt = nanoTime.getAsLong() + LOOK_EVERY;
    }

    private void decode(Map<ByteBuffer, Deque<ConsumerRecord<byte[], byte[]>>> byKey, Ahead ahead) {
        byKey.values().stream()
                .flatMap(Deque::stream)
                .sorted(Comparator.comparingLong(ConsumerRecord::offset))
                .forEach(record -> {
                    // Two quotes of a chain bear out its time.
                    for (MarketEvent event : lastQuotesOf(record)) {
                        keep(
                                ahead.last.computeIfAbsent(event.product(), unused -> new ArrayDeque<>()),
                                new Quote(record.offset(), event));
                    }
                });
        byKey.clear();
    }

    private List<MarketEvent> lastQuotesOf(ConsumerRecord<byte[], byte[]> record) {
        try {
            List<MarketEvent> all = events.read(events.standalone(record.value(), record.headers()));
            return all.subList(Math.max(0, all.size() - 2), all.size()).stream()
                    .filter(event -> event.kind() == MarketEvent.Kind.OPTION || event.kind() == MarketEvent.Kind.FUTURE)
                    .toList();
        } catch (UnreadableRecordException e) {
            return List.of();
        }
    }

    private static <T> void keep(Deque<T> last, T next) {
        last.addLast(next);
        if (last.size() > RECORDS) {
            last.removeFirst();
        }
    }

    @Override
    public void close() {
        log.close();
    }
}
