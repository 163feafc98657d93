package io.volstream.publisher.reader;

import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.UnreadableRecordException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds the products whose quotes wait in Kafka for the service. Not thread-safe.
 *
 * <p>It goes by the service's committed offsets, so a quiet market, a long interval and a refused quote raise no alarm, and a
 * service that has died does. While the service keeps up it reads no quote.
 */
final class WaitingQuotes {
    /** A quote waits a tenth of a second in a service that keeps up, and a second or two behind a first fit. */
    static final Duration GRACE = Duration.ofSeconds(3);

    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** The ends of the partitions at one look. */
    private record Ends(long nanoTime, Map<TopicPartition, Long> offsets) {
        boolean isPast(TopicPartition partition, long offset) {
            return offsets.getOrDefault(partition, 0L) > offset;
        }
    }

    /**
     * What one look found.
     *
     * @param latest the time of the latest waiting quote of each product on a partition that is behind
     * @param overdue whether any record, readable or not, has waited for the grace
     */
    record Found(Map<String, Instant> latest, boolean overdue) {}

    private final Consumer<String, byte[]> consumer;
    private final String topic;
    private final AvroSerde<List<MarketEvent>> events;

    /** The looks within the grace, and the last one before it. */
    private final Deque<Ends> looks = new ArrayDeque<>();

    WaitingQuotes(Consumer<String, byte[]> consumer, String topic, AvroSerde<List<MarketEvent>> events) {
        this.consumer = consumer;
        this.topic = topic;
        this.events = events;
    }

    /**
     * Looks for partitions whose quotes have waited for the grace, or span as much event time. Only the first and last of a
     * long backlog are read.
     */
    Found look(Map<TopicPartition, Long> committed, long nanoTime) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic, PATIENCE).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        Ends now = new Ends(nanoTime, consumer.endOffsets(partitions, PATIENCE));
        Ends last = looks.isEmpty() ? now : looks.getLast();
        Ends old = null;
        while (!looks.isEmpty() && nanoTime - looks.getFirst().nanoTime() >= GRACE.toNanos()) {
            old = looks.removeFirst();
        }
        if (old != null) {
            looks.addFirst(old);
        }
        looks.addLast(now);
        Map<String, Instant> waiting = new HashMap<>();
        boolean anyOverdue = false;
        for (TopicPartition partition : partitions) {
            long next = committed.getOrDefault(partition, 0L);
            if (last.isPast(partition, next)) {
                List<ConsumerRecord<String, byte[]>> records =
                        sample(partition, next, now.offsets().getOrDefault(partition, 0L));
                Map<String, Instant> first = timesOf(records, (earlier, later) -> earlier);
                Map<String, Instant> latest = timesOf(records, (earlier, later) -> later);
                boolean overdue = old != null
                        && !records.isEmpty()
                        && old.isPast(partition, records.get(0).offset());
                anyOverdue |= overdue;
                if (overdue || spansGrace(first, latest)) {
                    waiting.putAll(latest);
                }
            }
        }
        return new Found(waiting, anyOverdue);
    }

    private static boolean spansGrace(Map<String, Instant> first, Map<String, Instant> latest) {
        return first.entrySet().stream()
                .anyMatch(start -> !latest.getOrDefault(start.getKey(), start.getValue())
                        .isBefore(start.getValue().plus(GRACE)));
    }

    /** Returns one fetch of records from the start of a stretch, and as many from its end. */
    private List<ConsumerRecord<String, byte[]>> sample(TopicPartition partition, long from, long to) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        read(partition, to, 1, records);
        long position = consumer.position(partition, PATIENCE);
        if (position < to && !records.isEmpty()) {
            consumer.seek(
                    partition,
                    Math.max(position, to - (position - records.get(0).offset())));
            read(partition, to, Integer.MAX_VALUE, records);
        }
        return records;
    }

    private void read(TopicPartition partition, long to, int enough, List<ConsumerRecord<String, byte[]>> records) {
        long start = System.nanoTime();
        while (records.size() < enough
                && consumer.position(partition, PATIENCE) < to
                && System.nanoTime() - start < PATIENCE.toNanos()) {
            consumer.poll(POLL).forEach(records::add);
        }
    }

    /** Decodes one record of each key, which is chosen from two in their order. */
    private Map<String, Instant> timesOf(
            List<ConsumerRecord<String, byte[]>> records, BinaryOperator<ConsumerRecord<String, byte[]>> choice) {
        Map<String, ConsumerRecord<String, byte[]>> chosen = new HashMap<>();
        records.forEach(record -> chosen.merge(String.valueOf(record.key()), record, choice));
        Map<String, Instant> times = new HashMap<>();
        for (ConsumerRecord<String, byte[]> record : chosen.values()) {
            try {
                MarketEvent event = events.read(events.standalone(record.value(), record.headers()))
                        .get(0);
                times.put(event.product(), event.time());
            } catch (UnreadableRecordException e) {
                // It is text or will be a dead letter, and names no product.
            }
        }
        return times;
    }
}
