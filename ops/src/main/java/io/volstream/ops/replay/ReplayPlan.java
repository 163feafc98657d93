package io.volstream.ops.replay;

import io.volstream.schemas.store.StoredFormat;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.Topics;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which records of the quotes topic a replay takes. It is fixed at the start, so that processes can share it.
 *
 * @param log the id of the quotes topic
 * @param homePartitions how many partitions the products are spread over
 * @param partitions each partition's bounds, in order
 * @param stretches what is replayed of each product that has savepoints, in order
 */
record ReplayPlan(String log, int homePartitions, List<Bounds> partitions, Map<String, List<Stretch>> stretches) {
    /**
     * Offsets of one partition.
     *
     * @param first that of the oldest record
     * @param wholeTo the products without savepoints are replayed from the oldest record up to this
     * @param end that after the last record
     */
    record Bounds(long first, long wholeTo, long end) {}

    /**
     * Records of one product that are replayed one after another.
     *
     * @param start the savepoint before them, or null if the product starts empty
     * @param to the offset after them
     * @param risingFrom from this offset on the product's surfaces never go back in time
     */
    record Stretch(HistoryEntry.@Nullable Saved start, long to, long risingFrom) {
        long from() {
            return start == null ? 0 : start.offset() + 1;
        }
    }

    int partitionOf(String product) {
        return Topics.partitionOf(product, homePartitions);
    }

    /** Returns the offsets of a partition that are read, as ranges that do not touch: each one's end by its start. */
    NavigableMap<Long, Long> rangesOf(int partition) {
        Bounds bounds = partitions.get(partition);
        NavigableMap<Long, Long> all = new TreeMap<>(Map.of(bounds.first(), bounds.wholeTo()));
        stretches.forEach((product, own) -> {
            if (partitionOf(product) == partition) {
                own.forEach(stretch -> all.merge(stretch.from(), stretch.to(), Math::max));
            }
        });
        NavigableMap<Long, Long> joined = new TreeMap<>();
        all.forEach((from, to) -> {
            Map.Entry<Long, Long> last = joined.lastEntry();
            if (from < to) {
                joined.merge(last != null && last.getValue() >= from ? last.getKey() : from, to, Math::max);
            }
        });
        return joined;
    }

    /** Returns the first offset that is read of each partition that has any. */
    Map<Integer, Long> starts() {
        Map<Integer, Long> starts = new TreeMap<>();
        for (int partition = 0; partition < partitions.size(); partition++) {
            NavigableMap<Long, Long> ranges = rangesOf(partition);
            if (!ranges.isEmpty()) {
                starts.put(partition, ranges.firstKey());
            }
        }
        return starts;
    }

    /** Returns what gives the share of the plan's records that lie before an offset in each partition. */
    ToDoubleFunction<Map<Integer, Long>> progress() {
        List<NavigableMap<Long, Long>> all =
                IntStream.range(0, partitions.size()).mapToObj(this::rangesOf).toList();
        return positions -> {
            double done = 0;
            double total = 0;
            for (int partition = 0; partition < all.size(); partition++) {
                long position = positions.getOrDefault(partition, 0L);
                for (Map.Entry<Long, Long> range : all.get(partition).entrySet()) {
                    total += range.getValue() - range.getKey();
                    done += Math.max(0, Math.min(position, range.getValue()) - range.getKey());
                }
            }
            return total == 0 ? 1 : done / total;
        };
    }

    /** Returns a time on the wall clock after which the service took every record that is replayed; 0 if there is none. */
    long takenAfter() {
        return partitions.stream().anyMatch(bounds -> bounds.wholeTo() > bounds.first())
                ? 0
                : stretches.values().stream()
                        .flatMap(List::stream)
                        .map(Stretch::start)
                        .mapToLong(start -> start == null ? 0 : start.writtenAt())
                        .min()
                        .orElse(0);
    }

    void write(DataOutputStream out) throws IOException {
        out.writeUTF(log);
        out.writeInt(homePartitions);
        out.writeInt(partitions.size());
        for (Bounds bounds : partitions) {
            out.writeLong(bounds.first());
            out.writeLong(bounds.wholeTo());
            out.writeLong(bounds.end());
        }
        out.writeInt(stretches.size());
        for (Map.Entry<String, List<Stretch>> product : stretches.entrySet()) {
            out.writeUTF(product.getKey());
            out.writeInt(product.getValue().size());
            for (Stretch stretch : product.getValue()) {
                StoredFormat.writeBytes(
                        stretch.start() == null ? new byte[0] : stretch.start().toBytes(), out);
                out.writeLong(stretch.to());
                out.writeLong(stretch.risingFrom());
            }
        }
    }

    static ReplayPlan read(DataInputStream in) throws IOException {
        ReplayPlan plan = new ReplayPlan(in.readUTF(), in.readInt(), new ArrayList<>(), new TreeMap<>());
        for (int left = in.readInt(); left > 0; left--) {
            plan.partitions.add(new Bounds(in.readLong(), in.readLong(), in.readLong()));
        }
        for (int products = in.readInt(); products > 0; products--) {
            String product = in.readUTF();
            List<Stretch> own = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                byte[] start = StoredFormat.readBytes(in);
                own.add(new Stretch(
                        start.length == 0 ? null : (HistoryEntry.Saved) HistoryEntry.read(product, start),
                        in.readLong(),
                        in.readLong()));
            }
            plan.stretches.put(product, own);
        }
        return plan;
    }
}
