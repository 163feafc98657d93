package io.volstream.ops.replay;

import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.ops.cluster.TopicSettings;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.store.StoredFormat;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A job's own compacted topic: its plan, and for each partition of the quotes topic how far it has come and the state there.
 * Not thread-safe.
 */
final class JobLog {
    private static final StoredFormat FORMAT = new StoredFormat("replay job", 1);
    private static final String PLAN = "plan/";
    private static final String POSITION = "position";
    private static final String STATE = "state";

    /** The position of a partition that has been replayed to its end. */
    static final long DONE = Long.MAX_VALUE;

    /**
     * What the first process of a job has fixed for all.
     *
     * @param id tells it from an earlier job of the same name, whose topic was deleted
     * @param options what each process must have been asked for
     * @param plan the records to replay
     */
    record Terms(String id, String options, ReplayPlan plan) {}

    /** One product as it was last committed. */
    record Kept(ReplayRun.Place place, Savepoint savepoint) {}

    /** One partition as it was last committed. */
    static final class Checkpoint {
        private final Map<Bytes, byte[]> store = new HashMap<>();

        /** Returns the offset to go on from, or {@link #DONE}, or nothing if none was committed. */
        Optional<Long> findPosition() {
            return Optional.ofNullable(entriesOf("").find(POSITION))
                    .map(bytes -> FORMAT.read("a partition", bytes, (in, version) -> in.readLong()));
        }

        /** Gives each product to a consumer, and forgets it. */
        void drain(BiConsumer<String, Kept> consumer) {
            byte[] prefix = Entries.prefixOf(STATE);
            for (Bytes key : List.copyOf(store.keySet())) {
                byte[] name = key.get();
                if (name.length >= prefix.length && Arrays.equals(name, 0, prefix.length, prefix, 0, prefix.length)) {
                    String product =
                            new String(name, prefix.length, name.length - prefix.length, StandardCharsets.UTF_8);
                    Entries entries = entriesOf(product);
                    consumer.accept(
                            product,
                            FORMAT.read(
                                    product,
                                    Objects.requireNonNull(entries.find(STATE)),
                                    (in, version) -> new Kept(
                                            new ReplayRun.Place(in.readInt(), in.readBoolean(), in.readBoolean()),
                                            Savepoint.read(product, in.readAllBytes()))));
                    entries.delete(STATE);
                }
            }
        }

        private Entries entriesOf(String product) {
            return new Entries(product, store::get, this::put);
        }

        private void put(Bytes key, byte @Nullable [] value) {
            store.compute(key, (unused, old) -> value);
        }
    }

    private final Cluster cluster;
    private final Admin admin;
    private final String topic;

    JobLog(Cluster cluster, Admin admin, String topic) {
        this.cluster = cluster;
        this.admin = admin;
        this.topic = topic;
    }

    /** Returns the job's terms, after proposing some if there are none. Of several proposals the first in the topic holds. */
    Terms agree(String options, Supplier<ReplayPlan> planner) {
        try (PartitionScan scan = new PartitionScan(cluster)) {
            TopicPartition first = new TopicPartition(topic, 0);
            Optional<Terms> fixed =
                    scan.partitionsOf(topic).isEmpty() ? Optional.empty() : findTerms(scan, scan.end(first));
            if (fixed.isPresent()) {
                return fixed.get();
            }
            ReplayPlan plan = planner.get();
            TopicSettings.defaults()
                    .createCompacted(cluster, admin, topic, plan.partitions().size());
            byte[] key = (PLAN + UUID.randomUUID()).getBytes(StandardCharsets.UTF_8);
            byte[] value = FORMAT.write(out -> {
                StoredFormat.writeBytes(options.getBytes(StandardCharsets.UTF_8), out);
                plan.write(out);
            });
            try (Producer<byte[], byte[]> producer = cluster.producer()) {
                long offset = cluster.await(producer.send(new ProducerRecord<>(topic, 0, key, value)))
                        .offset();
                return findTerms(scan, offset + 1).orElseThrow();
            }
        }
    }

    private Optional<Terms> findTerms(PartitionScan scan, long end) {
        List<Terms> found = new ArrayList<>();
        scan.read(new TopicPartition(topic, 0), 0, end, record -> {
            String key = PartitionScan.keyOf(record);
            if (key.startsWith(PLAN)) {
                found.add(FORMAT.read(
                        topic,
                        record.value(),
                        (in, version) -> new Terms(
                                key,
                                new String(StoredFormat.readBytes(in), StandardCharsets.UTF_8),
                                ReplayPlan.read(in))));
            }
            return found.isEmpty();
        });
        return found.stream().findFirst();
    }

    /** Returns a partition's last checkpoint. It waits for the fate of a transaction that the last owner left open. */
    Checkpoint read(PartitionScan scan, int number) {
        TopicPartition partition = new TopicPartition(topic, number);
        long written = cluster.await(admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                        .partitionResult(partition))
                .offset();
        Checkpoint checkpoint = new Checkpoint();
        scan.read(partition, 0, written, record -> {
            checkpoint.put(Bytes.wrap(record.key()), record.value());
            return true;
        });
        return checkpoint;
    }

    /** Gives the records that keep a product to a writer. */
    void keep(int partition, String product, Kept kept, Consumer<ProducerRecord<byte[], byte[]>> writer) {
        byte[] bytes = FORMAT.write(out -> {
            out.writeInt(kept.place().stretch());
            out.writeBoolean(kept.place().inRange());
            out.writeBoolean(kept.place().ended());
            out.write(kept.savepoint().toBytes());
        });
        entriesOf(partition, product, writer).put(STATE, bytes);
    }

    /** Gives the record of a partition's position to a writer. */
    void keep(int partition, long position, Consumer<ProducerRecord<byte[], byte[]>> writer) {
        entriesOf(partition, "", writer).put(POSITION, FORMAT.write(out -> out.writeLong(position)));
    }

    private Entries entriesOf(int partition, String product, Consumer<ProducerRecord<byte[], byte[]>> writer) {
        return new Entries(
                product,
                key -> null,
                (key, value) -> writer.accept(new ProducerRecord<>(topic, partition, key.get(), value)));
    }
}
