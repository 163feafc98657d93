package io.volstream.ops.replay;

import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.schemas.topics.SkippedFit;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;

/** The fits that the service has recorded as skipped. */
final class SkippedFits {
    /** One product's of one cause. Months of overload can leave millions, so they are kept as bare numbers. */
    private static final class Places {
        long[] offsets = new long[1];
        long[] times = new long[1];
        int size;

        void add(long offset, long time) {
            if (size == offsets.length) {
                offsets = Arrays.copyOf(offsets, 2 * size);
                times = Arrays.copyOf(times, 2 * size);
            }
            // They come in order, unless the service was made to read quotes again.
            int place = firstFrom(offset + 1);
            System.arraycopy(offsets, place, offsets, place + 1, size - place);
            System.arraycopy(times, place, times, place + 1, size - place);
            offsets[place] = offset;
            times[place] = time;
            size++;
        }

        boolean contains(long offset, long time) {
            for (int i = firstFrom(offset); i < size && offsets[i] == offset; i++) {
                if (times[i] == time) {
                    return true;
                }
            }
            return false;
        }

        private int firstFrom(long offset) {
            int found = Arrays.binarySearch(offsets, 0, size, offset);
            while (found > 0 && offsets[found - 1] == offset) {
                found--;
            }
            return found < 0 ? -found - 1 : found;
        }
    }

    private record Key(String product, SkippedFit.Cause cause) {}

    private final Map<Key, Places> places = new HashMap<>();

    private SkippedFits() {}

    /** Returns those of the quotes topic with a given id, that were recorded from a time on the wall clock. */
    static SkippedFits read(Cluster cluster, String log, long since) {
        SkippedFits all = new SkippedFits();
        try (PartitionScan scan = new PartitionScan(cluster)) {
            for (TopicPartition partition : scan.partitionsOf(cluster.topics().skipped())) {
                scan.read(partition, scan.offsetAt(partition, since), scan.end(partition), record -> {
                    String product = new String(record.key(), StandardCharsets.UTF_8);
                    SkippedFit fit = SkippedFit.read(product, record.value());
                    if (fit.log().equals(log)) {
                        all.places
                                .computeIfAbsent(new Key(product, fit.cause()), unused -> new Places())
                                .add(fit.offset(), fit.asOf().toEpochMilli());
                    }
                    return true;
                });
            }
        }
        return all;
    }

    /** Returns why the service did not fit a surface, given the offset of the record that closed it. */
    Optional<SkippedFit.Cause> findCause(PriceSurface surface, long offset) {
        return Arrays.stream(SkippedFit.Cause.values())
                .filter(cause -> {
                    Places of = places.get(new Key(surface.product(), cause));
                    return of != null && of.contains(offset, surface.asOf().toEpochMilli());
                })
                .findFirst();
    }
}
