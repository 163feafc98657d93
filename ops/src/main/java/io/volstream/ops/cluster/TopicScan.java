package io.volstream.ops.cluster;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic's committed records without joining a group. Not thread-safe. */
public final class TopicScan implements AutoCloseable {
    /** Says which records are to be read. */
    public interface Wanted {
        /** Stands for no offset. */
        long NONE = Long.MAX_VALUE;

        /** Returns the first offset of a partition that is wanted from a given one on, or {@link #NONE}. */
        long from(int partition, long offset);
    }

    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Cluster cluster;
    private final String topic;
    private final Consumer<byte[], byte[]> consumer;
    private List<TopicPartition> partitions = List.of();

    /** Returns a scan of a topic, which need not exist yet. */
    public TopicScan(Cluster cluster, String topic) {
        this(cluster, topic, Map.of());
    }

    /** Returns such a scan with some properties for its consumer. */
    public TopicScan(Cluster cluster, String topic, Map<String, Object> properties) {
        cluster.admin().close();
        this.cluster = cluster;
        this.topic = topic;
        this.consumer = cluster.consumer(properties);
    }

    /** Starts at the topic's first or next record, and returns its partitions: 0 if there is no such topic. */
    public int open(boolean fromStart) {
        partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .sorted(Comparator.comparingInt(TopicPartition::partition))
                .toList();
        consumer.assign(partitions);
        if (!fromStart) {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
        return partitions.size();
    }

    /**
     * Visits what the topic holds now, until the visitor returns false. Each partition keeps its order, and the
     * partitions are merged by a comparison, so the order never depends on timing.
     *
     * @param reader gives a record's value, or nothing to pass over it
     */
    public <T> void merge(
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> reader, Comparator<T> order, Predicate<T> visitor) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        Wanted toTheEnd =
                (partition, offset) -> offset < ends.getOrDefault(partitions.get(partition), 0L) ? offset : Wanted.NONE;
        merge(partitions, toTheEnd, reader, order, visitor);
        ends.forEach(consumer::seek);
        consumer.resume(partitions);
    }

    /** Visits the wanted records in the same way, and fetches no others but those that come with them. */
    public <T> void merge(
            Wanted wanted,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> reader,
            Comparator<T> order,
            Predicate<T> visitor) {
        List<TopicPartition> some = partitions.stream()
                .filter(partition -> wanted.from(partition.partition(), 0) != Wanted.NONE)
                .toList();
        consumer.assign(some);
        some.forEach(partition -> consumer.seek(partition, wanted.from(partition.partition(), 0)));
        merge(some, wanted, reader, order, visitor);
    }

    private <T> void merge(
            List<TopicPartition> some,
            Wanted wanted,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> reader,
            Comparator<T> order,
            Predicate<T> visitor) {
        List<TopicPartition> unread = new ArrayList<>(some);
        List<Deque<T>> queues = new ArrayList<>();
        partitions.forEach(partition -> queues.add(new ArrayDeque<>()));
        fill(unread, wanted, queues, reader);
        while (true) {
            Deque<T> first = null;
            for (Deque<T> queue : queues) {
                if (!queue.isEmpty() && (first == null || order.compare(queue.getFirst(), first.getFirst()) < 0)) {
                    first = queue;
                }
            }
            if (first == null || !visitor.test(first.removeFirst())) {
                break;
            }
            if (first.isEmpty()) {
                fill(unread, wanted, queues, reader);
            }
        }
    }

    /** Reads until every partition has a value in its queue or has reached its end. */
    private <T> void fill(
            List<TopicPartition> unread,
            Wanted wanted,
            List<Deque<T>> queues,
            Function<ConsumerRecord<byte[], byte[]>, Optional<T>> reader) {
        long heardAt = System.nanoTime();
        while (true) {
            unread.removeIf(partition -> !advance(partition, wanted));
            List<TopicPartition> empty = unread.stream()
                    .filter(partition -> queues.get(partition.partition()).isEmpty())
                    .toList();
            if (empty.isEmpty()) {
                return;
            }
            consumer.pause(consumer.assignment());
            consumer.resume(empty);
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (wanted.from(record.partition(), record.offset()) == record.offset()) {
                    reader.apply(record).ifPresent(queues.get(record.partition())::addLast);
                }
                heardAt = System.nanoTime();
            }
            if (System.nanoTime() - heardAt > PATIENCE.toNanos()) {
                throw new ClusterException("Kafka at " + cluster.bootstrap() + " has stopped answering");
            }
        }
    }

    /** Moves on to a partition's next wanted record, and returns whether there is one. */
    private boolean advance(TopicPartition partition, Wanted wanted) {
        long position = consumer.position(partition);
        long next = wanted.from(partition.partition(), position);
        if (next > position && next != Wanted.NONE) {
            consumer.seek(partition, next);
        }
        return next != Wanted.NONE;
    }

    /** Returns the records that have come since the last call, after a short wait if there are none. */
    public Iterable<ConsumerRecord<byte[], byte[]>> poll() {
        return consumer.poll(POLL);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
