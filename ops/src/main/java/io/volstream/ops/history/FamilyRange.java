package io.volstream.ops.history;

import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.HistoryIndex;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.ops.history.FamilyIndex.Stamped;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.IndexEntry;
import io.volstream.schemas.topics.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads the published families of one product that are dated in a range, which includes its ends.
 *
 * <p>They come in the order of their sequence. After a reset or a replacement their dates may go back or repeat, and the
 * later of two with one date is the correction.
 */
public final class FamilyRange {
    private final PartitionScan scan;
    private final Topics topics;
    private final AvroSerde<Family> serde;
    private final String product;
    private final Instant from;
    private final Instant to;
    private final Predicate<Family> visitor;

    private FamilyRange(
            PartitionScan scan,
            Topics topics,
            SchemaRegistry registry,
            String product,
            Instant from,
            Instant to,
            Predicate<Family> visitor) {
        this.scan = scan;
        this.topics = topics;
        this.serde = AvroSerde.families(registry);
        this.product = product;
        this.from = from;
        this.to = to;
        this.visitor = visitor;
    }

    /** Visits every family until the visitor returns false. Of those that are deleted it gives the closing ones, and remarks on it. */
    public static void forEach(
            Cluster cluster,
            SchemaRegistry registry,
            String product,
            Instant from,
            Instant to,
            Consumer<String> remarks,
            Predicate<Family> visitor) {
        try (PartitionScan scan = new PartitionScan(cluster)) {
            new FamilyRange(scan, cluster.topics(), registry, product, from, to, visitor).readAll(remarks);
        }
    }

    /** Visits each trading day's closing family and then the latest, until the visitor returns false. */
    public static void forEachClose(
            Cluster cluster,
            SchemaRegistry registry,
            String product,
            Instant from,
            Instant to,
            Predicate<Family> visitor) {
        try (PartitionScan scan = new PartitionScan(cluster)) {
            new FamilyRange(scan, cluster.topics(), registry, product, from, to, visitor).readClosesAndLatest();
        }
    }

    private boolean readClosesAndLatest() {
        Optional<Family> latest = FamilyIndex.findLatest(scan, topics, serde, product);
        Predicate<HistoryEntry.Closed> stands = close -> latest.isEmpty()
                || (close.sequence() < latest.get().sequence()
                        && close.asOf() != latest.get().asOf().toEpochMilli());
        return readCloses(stands)
                && latest.stream().filter(family -> covers(family.asOf())).allMatch(visitor);
    }

    private boolean readCloses(Predicate<HistoryEntry.Closed> chosen) {
        HistoryIndex index = HistoryIndex.ofCloses(scan, topics, Set.of(product));
        List<HistoryEntry.Closed> closes = index.closes(product).stream()
                .filter(close -> covers(Instant.ofEpochMilli(close.asOf())))
                .filter(chosen)
                .toList();
        return index.readCloses(product, closes, serde, visitor);
    }

    private void readAll(Consumer<String> remarks) {
        NavigableMap<Long, Stamped> entries = FamilyIndex.read(scan, topics, product);
        Stamped first = null;
        long last = -1;
        IndexEntry next = null;
        for (Stamped stamped : entries.descendingMap().values()) {
            if (!stamped.entry().asOf().isAfter(to)
                    && (next == null || !next.previousAsOf().isBefore(from))) {
                last = Math.max(last, next == null ? Long.MAX_VALUE : next.sequence() - 1);
                first = stamped;
            }
            next = stamped.entry();
        }
        // The index is deleted as the families are, and the first release kept none.
        if (next == null || (next.sequence() > 1 && !next.previousAsOf().isBefore(from))) {
            last = Math.max(last, next == null ? Long.MAX_VALUE : next.sequence() - 1);
            first = null;
        } else if (first == null) {
            long indexed = next.sequence();
            readCloses(close -> close.sequence() < indexed);
            return;
        }
        read(first, last, remarks);
    }

    /** Reads from an entry's family, or from the oldest, to a sequence. */
    private void read(@Nullable Stamped first, long last, Consumer<String> remarks) {
        TopicPartition partition =
                scan.findPartition(topics.families(), product).orElse(null);
        long firstWanted = first == null ? 1 : first.entry().sequence();
        ConsumerRecord<byte[], byte[]> start = partition == null ? null : findStart(partition, first);
        Family oldest = start == null ? null : serde.read(start.value());
        if (oldest != null && oldest.sequence() > firstWanted && !oldest.asOf().isBefore(from)) {
            remarks.accept("the families of " + product + " before " + oldest.asOf() + " have been deleted from "
                    + topics.families()
                    + ", but for each day's closing one; 'volstream replay --resume' makes them again");
        }
        if (partition == null || start == null || oldest == null) {
            if (FamilyIndex.findLatest(scan, topics, serde, product).isPresent()) {
                remarks.accept("the families of " + product + " have been deleted from " + topics.families()
                        + ", but for each day's closing one; 'volstream replay --resume' makes them again");
            }
            readClosesAndLatest();
        } else if (readCloses(close -> close.sequence() < oldest.sequence())) {
            scan.read(partition, start.offset(), scan.end(partition), record -> {
                if (!isOwn(record)) {
                    return true;
                }
                Family family = serde.read(record.value());
                return (!covers(family.asOf()) || visitor.test(family)) && family.sequence() < last;
            });
        }
    }

    /** Returns a record of the product that is not after an entry's family, or else its oldest, or null. */
    private @Nullable ConsumerRecord<byte[], byte[]> findStart(TopicPartition partition, @Nullable Stamped first) {
        long start = scan.start(partition);
        long end = scan.end(partition);
        for (long slack = FamilyIndex.SLACK; ; slack *= 16) {
            long offset = first == null || slack > first.publishedAt()
                    ? start
                    : scan.offsetAt(partition, first.publishedAt() - slack);
            List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
            scan.read(partition, offset, end, record -> !isOwn(record) || !found.add(record));
            if (first == null
                    || offset <= start
                    || (!found.isEmpty()
                            && serde.read(found.get(0).value()).sequence()
                                    <= first.entry().sequence())) {
                return found.isEmpty() ? null : found.get(0);
            }
        }
    }

    private boolean isOwn(ConsumerRecord<byte[], byte[]> record) {
        return record.value() != null && PartitionScan.keyOf(record).equals(product);
    }

    private boolean covers(Instant asOf) {
        return !asOf.isBefore(from) && !asOf.isAfter(to);
    }
}
