package io.volstream.ops.cluster;

import io.volstream.model.family.Family;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.SavepointPart;
import io.volstream.schemas.topics.Topics;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** What the history index says of savepoints and closing families, and the way to each. Not thread-safe. */
public final class HistoryIndex {
    /** An entry bears the service's time, and other records may bear a broker's. The two differ by fewer milliseconds than this. */
    public static final long CLOCKS_APART = Duration.ofHours(1).toMillis();

    private final PartitionScan scan;
    private final Topics topics;
    private final Map<String, List<HistoryEntry>> entries = new TreeMap<>();

    private HistoryIndex(PartitionScan scan, Topics topics, Set<String> products, Class<? extends HistoryEntry> kind) {
        this.scan = scan;
        this.topics = topics;
        List<TopicPartition> all = scan.partitionsOf(topics.historyIndex());
        for (TopicPartition partition : all) {
            if (products.isEmpty()
                    || products.stream()
                            .anyMatch(name -> Topics.partitionOf(name, all.size()) == partition.partition())) {
                scan.read(partition, 0, scan.end(partition), record -> {
                    String product = PartitionScan.keyOf(record);
                    if (record.value() != null && (products.isEmpty() || products.contains(product))) {
                        HistoryEntry entry = HistoryEntry.read(product, record.value());
                        if (kind.isInstance(entry)) {
                            entries.computeIfAbsent(product, unused -> new ArrayList<>())
                                    .add(entry);
                        }
                    }
                    return true;
                });
            }
        }
    }

    /** Reads where the savepoints of some products are, or of all if none is named. The scan stays the caller's to close. */
    public static HistoryIndex ofSavepoints(PartitionScan scan, Topics topics, Set<String> products) {
        return new HistoryIndex(scan, topics, products, HistoryEntry.Saved.class);
    }

    /** Reads where their closing families are, in the same way. */
    public static HistoryIndex ofCloses(PartitionScan scan, Topics topics, Set<String> products) {
        return new HistoryIndex(scan, topics, products, HistoryEntry.Closed.class);
    }

    /** Returns the products that have an entry, by name. */
    public Set<String> products() {
        return Collections.unmodifiableSet(entries.keySet());
    }

    /** Returns a product's savepoints in the quotes topic with a given id, by their offsets. */
    public NavigableMap<Long, HistoryEntry.Saved> savepoints(String product, String log) {
        NavigableMap<Long, HistoryEntry.Saved> saved = new TreeMap<>();
        for (HistoryEntry entry : entries.getOrDefault(product, List.of())) {
            if (entry instanceof HistoryEntry.Saved one && one.log().equals(log)) {
                // They come in order, unless the service was made to read quotes again.
                saved.tailMap(one.offset(), true).clear();
                saved.put(one.offset(), one);
            }
        }
        return saved;
    }

    /** Returns a product's closing families as they were published, but for those that a later one of their day corrects. */
    public List<HistoryEntry.Closed> closes(String product) {
        Map<Long, HistoryEntry.Closed> days = new LinkedHashMap<>();
        for (HistoryEntry entry : entries.getOrDefault(product, List.of())) {
            if (entry instanceof HistoryEntry.Closed one) {
                days.remove(one.day());
                days.put(one.day(), one);
            }
        }
        return List.copyOf(days.values());
    }

    /** Returns the earliest date that a family after a closing one is known to have; nothing if none has followed. */
    public OptionalLong findNextAsOf(String product, HistoryEntry.Closed close) {
        List<HistoryEntry.Closed> since = entries.getOrDefault(product, List.of()).stream()
                .dropWhile(entry -> !entry.equals(close))
                .filter(HistoryEntry.Closed.class::isInstance)
                .map(HistoryEntry.Closed.class::cast)
                .toList();
        return since.stream()
                // A product that was removed may have come back at any time.
                .mapToLong(one -> one.nextAsOf() == HistoryEntry.NO_TIME && !one.equals(since.get(since.size() - 1))
                        ? one.asOf() + 1
                        : one.nextAsOf())
                .filter(next -> next != HistoryEntry.NO_TIME)
                .min();
    }

    /** Visits some of {@link #closes}, in their order, and returns false if the visitor did. It passes over deleted ones. */
    public boolean readCloses(
            String product, List<HistoryEntry.Closed> closes, AvroSerde<Family> serde, Predicate<Family> visitor) {
        Set<List<Long>> left = new HashSet<>();
        closes.forEach(close -> left.add(List.of(close.sequence(), close.asOf())));
        boolean[] going = {true};
        if (!closes.isEmpty()) {
            // Several must come in their order, so the search may not miss the first.
            long from = closes.get(0).writtenAt() - (closes.size() == 1 ? 0 : CLOCKS_APART);
            search(scan, topics.closes(), product, from, value -> {
                Family family = serde.read(value);
                if (left.remove(List.of(family.sequence(), family.asOf().toEpochMilli()))) {
                    going[0] = visitor.test(family);
                }
                return going[0] && !left.isEmpty();
            });
        }
        return going[0];
    }

    /** Returns one of {@link #closes}, unless it has been deleted. */
    public Optional<Family> findClose(String product, HistoryEntry.Closed close, AvroSerde<Family> serde) {
        List<Family> found = new ArrayList<>();
        readCloses(product, List.of(close), serde, found::add);
        return found.stream().findFirst();
    }

    /**
     * Returns an entry's savepoint.
     *
     * @throws ClusterException if it has been deleted or cannot be read
     */
    public static Savepoint readSavepoint(PartitionScan scan, Topics topics, String product, HistoryEntry.Saved entry) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        try {
            boolean found = search(scan, topics.savepoints(), product, entry.writtenAt(), value -> {
                SavepointPart part = SavepointPart.read(product, value);
                if (!part.isOf(entry) || part.start() != whole.size()) {
                    return true;
                }
                whole.writeBytes(part.bytes());
                return whole.size() < part.length();
            });
            if (found) {
                return Savepoint.read(product, whole.toByteArray());
            }
        } catch (IllegalStateException e) {
            throw new ClusterException(String.valueOf(e.getMessage()));
        }
        throw new ClusterException("the savepoint of " + product + " that was written at "
                + Instant.ofEpochMilli(entry.writtenAt()) + " has been deleted from " + topics.savepoints()
                + "; start later, or leave out --resume");
    }

    /**
     * Visits a product's values from a timestamp on, and returns whether the visitor stopped. If it did not, the earlier ones
     * follow, since a topic may have been set to take the timestamps of a broker whose clock is behind.
     */
    private static boolean search(
            PartitionScan scan, String topic, String product, long writtenAt, Predicate<byte[]> visitor) {
        boolean[] stopped = {false};
        Predicate<ConsumerRecord<byte[], byte[]>> own = record -> {
            stopped[0] = record.value() != null
                    && PartitionScan.keyOf(record).equals(product)
                    && !visitor.test(record.value());
            return !stopped[0];
        };
        scan.findPartition(topic, product).ifPresent(partition -> {
            long end = scan.end(partition);
            scan.read(partition, scan.offsetAt(partition, writtenAt), end, own);
            if (!stopped[0]) {
                scan.read(partition, scan.start(partition), end, own);
            }
        });
        return stopped[0];
    }
}
