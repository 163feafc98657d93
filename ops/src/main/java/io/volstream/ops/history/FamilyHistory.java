package io.volstream.ops.history;

import io.volstream.ingest.text.Stamp;
import io.volstream.ingest.text.Stamps;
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
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds the published family that stood at an event time: the one dated last at or before it, and of several with that
 * date the last published, which is the correction. It reads the product's index, and then a few families.
 * Where those have been deleted, it gives the last closing family.
 */
public final class FamilyHistory {
    /** How long after its entry's stretch a family's timestamp may lie, by a retry or by another broker's clock. */
    private static final long LATEST_APPEND = Duration.ofMinutes(1).toMillis();

    /** Families from a sequence to another, published from a time on, which hold none dated after a bound. */
    private record Stretch(long first, long last, long publishedAt, Instant bound) {}

    /**
     * A family that was found.
     *
     * @param family the family, as it was published
     * @param warning empty, unless its product's clock was later set back to before it, or a later family has been deleted
     */
    public record Found(Family family, String warning) {}

    private final PartitionScan scan;
    private final Topics topics;
    private final AvroSerde<Family> serde;
    private final String product;
    private final byte[] key;
    private final Instant at;
    private final NavigableMap<Long, Stamped> entries;
    private @Nullable Family best;

    private FamilyHistory(PartitionScan scan, Topics topics, SchemaRegistry registry, String product, Instant at) {
        this.scan = scan;
        this.topics = topics;
        this.serde = AvroSerde.families(registry);
        this.product = product;
        this.key = product.getBytes(StandardCharsets.UTF_8);
        this.at = at;
        this.entries = FamilyIndex.read(scan, topics, product);
    }

    /** Returns the family, or nothing if the product had none by then or no topic keeps one. */
    public static Optional<Found> find(Cluster cluster, SchemaRegistry registry, String product, Instant at) {
        try (PartitionScan scan = new PartitionScan(cluster)) {
            return new FamilyHistory(scan, cluster.topics(), registry, product, at).find();
        }
    }

    /** Reads a user's time, of which a date means the end of that day in UTC, or throws {@link IllegalArgumentException}. */
    public static Instant timeOf(String name, String text) {
        Stamp stamp = Stamps.parse(name, text, null);
        return stamp.instant(ZoneOffset.UTC)
                .plusMillis(stamp.time() == null ? Duration.ofDays(1).toMillis() - 1 : 0);
    }

    private Optional<Found> find() {
        List<Stretch> candidates = new ArrayList<>();
        long firstIndexed = readIndex(candidates);
        candidates.sort(Comparator.comparing(Stretch::bound)
                .thenComparingLong(Stretch::first)
                .reversed());
        for (Stretch stretch : candidates) {
            // A stretch that cannot be found has been deleted, and so have the older ones.
            if (!beats(stretch.bound(), stretch.first()) || !search(stretch)) {
                break;
            }
        }
        if (best == null) {
            FamilyIndex.findLatest(scan, topics, serde, product).ifPresent(last -> {
                offer(last);
                if (best == null && firstIndexed > 1) {
                    // The first release kept no index.
                    search(new Stretch(0, firstIndexed - 1, 0, at));
                }
            });
        }
        return findClosing().or(() -> Optional.ofNullable(best).map(family -> new Found(family, warningOf(family))));
    }

    /** Returns the last closing family by the time, if that is later than all that the other topics still hold. */
    private Optional<Found> findClosing() {
        HistoryIndex index = HistoryIndex.ofCloses(scan, topics, Set.of(product));
        return index.closes(product).stream()
                .filter(close -> !Instant.ofEpochMilli(close.asOf()).isAfter(at))
                .max(Comparator.comparingLong(HistoryEntry.Closed::asOf))
                .filter(close -> beats(Instant.ofEpochMilli(close.asOf()), close.sequence()))
                .flatMap(close -> index.findClose(product, close, serde)
                        .map(family -> new Found(family, warningOf(close, index))));
    }

    private String warningOf(HistoryEntry.Closed close, HistoryIndex index) {
        Instant next = Instant.ofEpochMilli(index.findNextAsOf(product, close).orElse(Long.MAX_VALUE));
        if (next.isAfter(at)) {
            return "";
        }
        return next.toEpochMilli() < close.asOf()
                ? misdated(close.sequence(), next)
                : "the family that stood at " + at + " has been deleted, so this is the closing one of "
                        + Instant.ofEpochMilli(close.asOf()) + "; 'volstream replay --resume' makes the others again";
    }

    private static String misdated(long sequence, Instant later) {
        return "family " + sequence
                + " may have been misdated: a reset or a replacement later took its product back to " + later;
    }

    /** The log cannot tell a misdated file that was undone from an older one that was sent after a reset. */
    private String warningOf(Family family) {
        return entries.tailMap(family.sequence(), false).values().stream()
                .map(Stamped::entry)
                .filter(later -> later.asOf().isBefore(family.asOf()))
                .findFirst()
                .map(later -> misdated(family.sequence(), later.asOf()))
                .orElse("");
    }

    /** Adds the stretches that start by the time, and returns the first sequence that the index knows. */
    private long readIndex(List<Stretch> candidates) {
        IndexEntry next = null;
        for (Stamped stamped : entries.descendingMap().values()) {
            if (!stamped.entry().asOf().isAfter(at)) {
                candidates.add(new Stretch(
                        stamped.entry().sequence(),
                        next == null ? Long.MAX_VALUE : next.sequence() - 1,
                        stamped.publishedAt(),
                        next == null || next.previousAsOf().isAfter(at) ? at : next.previousAsOf()));
            }
            next = stamped.entry();
        }
        return next == null ? Long.MAX_VALUE : next.sequence();
    }

    /** Offers a stretch's families, and returns whether the topic still has any of them. */
    private boolean search(Stretch stretch) {
        TopicPartition partition =
                scan.findPartition(topics.families(), product).orElse(null);
        if (partition == null) {
            return false;
        }
        long start = scan.start(partition);
        long end = scan.end(partition);
        long lastTime = stretch.publishedAt() == 0
                ? Long.MAX_VALUE
                : stretch.publishedAt() + IndexEntry.LONGEST.toMillis() + LATEST_APPEND;
        for (long slack = FamilyIndex.SLACK; ; slack *= 16) {
            long from = scan.offsetAt(partition, stretch.publishedAt() - slack);
            LongSummaryStatistics seen = new LongSummaryStatistics();
            scan.read(partition, from, end, record -> {
                if (!Arrays.equals(record.key(), key) || record.value() == null) {
                    return record.timestamp() <= lastTime;
                }
                Family family = serde.read(record.value());
                seen.accept(family.sequence());
                offer(family);
                return family.sequence() < stretch.first()
                        || (family.sequence() < stretch.last() && !family.asOf().isAfter(at));
            });
            if (seen.getMin() <= stretch.first() || from <= start || slack > stretch.publishedAt()) {
                return seen.getCount() > 0 && seen.getMin() <= stretch.last();
            }
        }
    }

    private void offer(Family family) {
        if (!family.asOf().isAfter(at) && beats(family.asOf(), family.sequence())) {
            best = family;
        }
    }

    private boolean beats(Instant asOf, long sequence) {
        return best == null || asOf.isAfter(best.asOf()) || (asOf.equals(best.asOf()) && sequence > best.sequence());
    }
}
