package io.volstream.ops.history;

import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.HistoryIndex;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.publisher.board.BoardFeed;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.board.RecentUpdates;
import io.volstream.publisher.board.Summary;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.HistoryEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a board that has just started what an older one would still know of each product: its recent updates and its close.
 * It reads the topics when it is first asked, by which time they hold all that came before the family in hand.
 */
public final class BoardMemory implements BoardFeed.Memory {
    private static final Logger LOG = LoggerFactory.getLogger(BoardMemory.class);

    /** The board waits this long in all for closes that only the families topic has, as on the day of an upgrade. */
    private static final Duration LONGEST_SEARCH = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final SchemaRegistry registry;
    private final Function<Family, Instant> lastClose;
    private RecentUpdates updates = new RecentUpdates();
    private @Nullable PartitionScan scan;
    private @Nullable HistoryIndex index;
    private long searched;
    private boolean closed;

    /** Takes what gives the last close before a family. */
    public BoardMemory(Cluster cluster, SchemaRegistry registry, Function<Family, Instant> lastClose) {
        this.cluster = cluster;
        this.registry = registry;
        this.lastClose = lastClose;
    }

    @Override
    public synchronized void recall(Family latest, LatestFamilies board) {
        if (closed || latest.sequence() == 1) {
            return;
        }
        try {
            Family close = findClose(latest, load()).orElse(null);
            board.remember(latest.product(), updates.of(latest.product()), close);
            updates.remove(latest.product());
        } catch (RegistryException e) {
            throw e; // The board's reader tries again.
        } catch (RuntimeException e) {
            LOG.warn(
                    "The dashboard shows {} without its close and its earlier fits: {}",
                    latest.product(),
                    e.getMessage());
        }
    }

    private HistoryIndex load() {
        if (index != null) {
            return index;
        }
        PartitionScan open = scan == null ? new PartitionScan(cluster) : scan;
        scan = open;
        for (TopicPartition partition : open.partitionsOf(cluster.topics().summaries())) {
            open.read(partition, 0, open.end(partition), record -> {
                String key = PartitionScan.keyOf(record);
                String product = key.substring(key.indexOf('/') + 1);
                if (record.value() == null) {
                    updates.remove(product);
                } else {
                    Instant written = Instant.ofEpochMilli(Math.min(record.timestamp(), System.currentTimeMillis()));
                    updates.add(product, Summary.read(product, record.value(), written));
                }
                return true;
            });
        }
        index = HistoryIndex.ofCloses(open, cluster.topics(), Set.of());
        return index;
    }

    private Optional<Family> findClose(Family latest, HistoryIndex closes) {
        String product = latest.product();
        Instant close = lastClose.apply(latest);
        Optional<HistoryEntry.Closed> kept = closes.closes(product).stream()
                .filter(one -> one.sequence() < latest.sequence() && one.asOf() <= close.toEpochMilli())
                .reduce((earlier, later) -> later);
        if (kept.isPresent()) {
            return closes.findClose(product, kept.get(), AvroSerde.families(registry));
        }
        boolean knownFromItsFirst = updates.of(product).stream().anyMatch(summary -> summary.sequence() == 1);
        if (knownFromItsFirst || searched > LONGEST_SEARCH.toNanos()) {
            return Optional.empty();
        }
        long start = System.nanoTime();
        Optional<Family> found =
                FamilyHistory.find(cluster, registry, product, close).map(FamilyHistory.Found::family);
        searched += System.nanoTime() - start;
        return found;
    }

    @Override
    public synchronized void close() {
        closed = true;
        updates = new RecentUpdates();
        index = null;
        if (scan != null) {
            scan.close();
            scan = null;
        }
    }
}
