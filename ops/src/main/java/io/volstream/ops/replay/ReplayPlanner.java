package io.volstream.ops.replay;

import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.ClusterException;
import io.volstream.ops.cluster.HistoryIndex;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.ops.cluster.SettingsLog;
import io.volstream.ops.replay.ReplayPlan.Bounds;
import io.volstream.ops.replay.ReplayPlan.Stretch;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.HistoryEntry.Saved;
import io.volstream.schemas.topics.HistoryEntry.Span;
import io.volstream.schemas.topics.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a replay has to read.
 *
 * <p>A product's savepoints cut its records into pieces, and the index bounds the event times of each. A replay that resumes
 * takes the pieces that reach into its range. Those need not be neighbours, since a reset can take a product back in time.
 */
final class ReplayPlanner {
    /** The records of one product from a savepoint, or from its first, to the next savepoint or the end. */
    private record Piece(@Nullable Saved start, long to, Span span) {
        long from() {
            return start == null ? 0 : start.offset() + 1;
        }

        /** The record that ends a piece may set the clock back, and cut a surface then. */
        boolean rises() {
            return start != null && span.earliest() >= start.after().earliest();
        }
    }

    private final Replay replay;
    private final PartitionScan scan;
    private final String topic;
    private final Consumer<String> remarks;
    private final Map<String, List<Stretch>> stretches = new TreeMap<>();

    private ReplayPlanner(Replay replay, PartitionScan scan, String topic, Consumer<String> remarks) {
        this.replay = replay;
        this.scan = scan;
        this.topic = topic;
        this.remarks = remarks;
    }

    /** Returns the plan for what the topic holds now, or throws {@link ClusterException} if there is no quotes topic. */
    static ReplayPlan plan(Cluster cluster, Replay replay, Consumer<String> remarks) {
        try (Admin admin = cluster.admin();
                PartitionScan scan = new PartitionScan(cluster)) {
            String topic = cluster.topics().quotes();
            if (scan.partitionsOf(topic).isEmpty()) {
                throw new ClusterException("Kafka at " + cluster.bootstrap() + " has no topic " + topic);
            }
            return new ReplayPlanner(replay, scan, topic, remarks)
                    .plan(cluster.topics(), SettingsLog.read(cluster, admin));
        }
    }

    private ReplayPlan plan(Topics topics, SettingsLog recorded) {
        List<TopicPartition> partitions = scan.partitionsOf(topic);
        int home = recorded.homePartitions(partitions.size());
        // The index is read first, so that every savepoint lies before the ends.
        HistoryIndex index = replay.resumes() ? HistoryIndex.ofSavepoints(scan, topics, replay.products()) : null;
        List<Bounds> bounds = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            long end = scan.end(partition);
            Bounds whole = new Bounds(scan.start(partition), end, end);
            if (index == null) {
                bounds.add(whole);
            } else {
                Predicate<String> isHere = product -> Topics.partitionOf(product, home) == partition.partition();
                Map<String, NavigableMap<Long, Saved>> saved = new TreeMap<>();
                index.products().stream()
                        .filter(isHere)
                        .forEach(product -> saved.put(product, index.savepoints(product, recorded.log())));
                saved.values().removeIf(Map::isEmpty);
                boolean unsaved = replay.products().isEmpty()
                        ? saved.isEmpty() && partition.partition() < home
                        : replay.products().stream().filter(isHere).anyMatch(product -> !saved.containsKey(product));
                long firstPiecesTo = planStretches(partition, whole, saved);
                bounds.add(unsaved ? whole : new Bounds(whole.first(), Math.max(whole.first(), firstPiecesTo), end));
            }
        }
        if (bounds.stream().anyMatch(one -> one.first() > 0 && (index == null || one.wholeTo() > one.first()))) {
            remarks.accept("the oldest quotes have been deleted from " + topic + ", so families "
                    + (index == null ? "" : "of products without a savepoint ") + "differ from the live ones at first");
        }
        if (recorded.findLatest().isEmpty()) {
            remarks.accept("no service has recorded its settings, so options that are not given take their defaults");
        }
        return new ReplayPlan(recorded.log(), home, bounds, stretches);
    }

    /** Plans a partition's products, and returns how far the stretches reach that start from no savepoint. */
    private long planStretches(TopicPartition partition, Bounds bounds, Map<String, NavigableMap<Long, Saved>> saved) {
        Set<String> ticked = findTicked(partition, bounds, saved);
        long firstPiecesTo = 0;
        for (Map.Entry<String, NavigableMap<Long, Saved>> product : saved.entrySet()) {
            List<Piece> pieces = piecesOf(product.getValue().values(), bounds.end(), ticked.contains(product.getKey()));
            List<Stretch> own = join(product.getKey(), pieces, bounds.first());
            stretches.put(product.getKey(), own);
            if (!own.isEmpty() && own.get(0).start() == null) {
                firstPiecesTo = Math.max(firstPiecesTo, pieces.get(0).to());
            }
        }
        return firstPiecesTo;
    }

    /**
     * A product whose last savepoint's period ended before the range has been quiet since, unless the service has yet to read
     * its quotes. Those would lie after the partition's last savepoint, so this returns the products that have records there.
     */
    private Set<String> findTicked(
            TopicPartition partition, Bounds bounds, Map<String, NavigableMap<Long, Saved>> saved) {
        Set<String> ticked = new HashSet<>();
        List<Saved> last = saved.values().stream()
                .map(all -> Objects.requireNonNull(all.lastEntry()).getValue())
                .toList();
        if (last.stream().anyMatch(one -> !one.after().overlaps(replay.from(), Instant.MAX))) {
            long from = last.stream().mapToLong(Saved::offset).max().orElseThrow() + 1;
            scan.read(partition, Math.max(from, bounds.first()), bounds.end(), record -> {
                ticked.add(PartitionScan.keyOf(record));
                return true;
            });
        }
        return ticked;
    }

    private static List<Piece> piecesOf(Collection<Saved> savepoints, long end, boolean ticked) {
        List<Piece> pieces = new ArrayList<>();
        Saved start = null;
        for (Saved next : savepoints) {
            pieces.add(new Piece(start, next.offset() + 1, next.before()));
            start = next;
        }
        Span after = Objects.requireNonNull(start).after();
        pieces.add(new Piece(start, end, ticked ? new Span(after.earliest(), Long.MAX_VALUE) : after));
        return pieces;
    }

    /** Returns the stretches of the pieces that are needed and whose quotes are kept, and tells of the others. */
    private List<Stretch> join(String product, List<Piece> pieces, long oldest) {
        List<Stretch> own = new ArrayList<>();
        long lostUntil = HistoryEntry.NO_TIME;
        Piece last = null;
        boolean joins = false;
        for (Piece piece : pieces) {
            if (piece.span().isEmpty()) {
                continue;
            }
            boolean needed = piece.span().overlaps(replay.from(), replay.to());
            boolean kept = piece.from() >= oldest;
            if (needed && kept) {
                Saved start = joins ? own.remove(own.size() - 1).start() : findStart(piece, last, oldest);
                own.add(new Stretch(start, piece.to(), piece.rises() ? piece.from() : piece.to()));
            } else if (needed) {
                lostUntil = piece.span().latest();
            }
            // An earlier release may have fitted what came before the first savepoint, so a replay need not arrive at
            // that.
            joins = needed && kept && piece.start() != null;
            last = piece;
        }
        if (!own.isEmpty() && own.get(0).start() == null) {
            remarks.accept(
                    product + " has no savepoint before "
                            + Instant.ofEpochMilli(pieces.get(0).span().latest())
                            + ", so until then it is fitted from its first quote, and may differ from what an earlier release published");
        }
        if (lostUntil != HistoryEntry.NO_TIME) {
            remarks.accept(
                    "the quotes that " + product + " needs have been deleted from " + topic + ", so its families "
                            + (own.isEmpty() ? "" : "up to " + Instant.ofEpochMilli(lostUntil) + " ") + "are left out");
        }
        return own;
    }

    private @Nullable Saved findStart(Piece piece, @Nullable Piece before, long oldest) {
        boolean early = replay.start() == Replay.Start.RESUMED_A_SURFACE_EARLY
                && !Instant.ofEpochMilli(piece.span().earliest()).isBefore(replay.from());
        return early && before != null && before.start() != null && before.from() >= oldest
                ? before.start()
                : piece.start();
    }
}
