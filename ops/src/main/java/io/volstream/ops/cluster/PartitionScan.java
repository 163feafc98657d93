package io.volstream.ops.cluster;

import io.volstream.schemas.topics.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** Reads stretches of single partitions, of committed records only. Not thread-safe. */
public final class PartitionScan implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Cluster cluster;
    private final Consumer<byte[], byte[]> consumer;

    /** Makes a scan, which connects when it is first used. */
    public PartitionScan(Cluster cluster) {
        this(cluster, Map.of());
    }

    /** Makes a scan with some properties for its consumer. */
    public PartitionScan(Cluster cluster, Map<String, Object> properties) {
        this.cluster = cluster;
        this.consumer = cluster.consumer(properties);
    }

    /** Returns a record's key as text; empty if it has none. */
    public static String keyOf(ConsumerRecord<byte[], byte[]> record) {
        return record.key() == null ? "" : new String(record.key(), StandardCharsets.UTF_8);
    }

    /** Returns a topic's partitions in order; none if there is no such topic. */
    public List<TopicPartition> partitionsOf(String topic) {
        return IntStream.range(0, consumer.partitionsFor(topic).size())
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
    }

    /** Returns the partition of a topic that a product's records go to. */
    public Optional<TopicPartition> findPartition(String topic, String product) {
        List<TopicPartition> all = partitionsOf(topic);
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(Topics.partitionOf(product, all.size())));
    }

    /** Returns the offset of the oldest record that is kept. */
    public long start(TopicPartition partition) {
        return consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L);
    }

    /** Returns the offset after the last committed record. */
    public long end(TopicPartition partition) {
        return consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
    }

    /** Returns the first offset whose timestamp is at or after a time, or the end. */
    public long offsetAt(TopicPartition partition, long time) {
        OffsetAndTimestamp found =
                consumer.offsetsForTimes(Map.of(partition, Math.max(0, time))).get(partition);
        return found == null ? end(partition) : found.offset();
    }

    /** Visits the records from one offset up to another, until the visitor returns false. */
    public void read(TopicPartition partition, long from, long to, Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        long heardAt = System.nanoTime();
        while (consumer.position(partition) < to) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.offset() >= to || !visitor.test(record)) {
                    return;
                }
                heardAt = System.nanoTime();
            }
            if (System.nanoTime() - heardAt > PATIENCE.toNanos()) {
                throw new ClusterException("Kafka at " + cluster.bootstrap() + " has stopped answering");
            }
        }
    }

    /** Returns the last record of each of some products in a topic. It reads back from the end, and gives up after a time. */
    public Map<String, ConsumerRecord<byte[], byte[]>> findLast(String topic, Set<String> products, Duration longest) {
        Map<String, ConsumerRecord<byte[], byte[]>> last = new HashMap<>();
        List<TopicPartition> all = partitionsOf(topic);
        for (TopicPartition partition : all) {
            Set<String> wanted = new HashSet<>(products);
            wanted.removeIf(product -> Topics.partitionOf(product, all.size()) != partition.partition());
            if (wanted.isEmpty()) {
                continue;
            }
            long start = start(partition);
            long to = end(partition);
            long begun = System.nanoTime();
            for (long span = 8;
                    !wanted.isEmpty() && to > start && System.nanoTime() - begun < longest.toNanos();
                    span *= 2) {
                long from = Math.max(start, to - span);
                read(partition, from, to, record -> {
                    String product = keyOf(record);
                    if (wanted.contains(product)) {
                        last.put(product, record);
                    }
                    return true;
                });
                wanted.removeAll(last.keySet());
                to = from;
            }
        }
        return last;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
