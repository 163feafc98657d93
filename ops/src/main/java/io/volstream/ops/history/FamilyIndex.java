package io.volstream.ops.history;

import io.volstream.model.family.Family;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.topics.IndexEntry;
import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads one product's entries in the family index. */
final class FamilyIndex {
    /** How far a family's timestamp may at first be taken to lie before its entry's. It widens if that was too little. */
    static final long SLACK = 200;

    /** An entry with its timestamp. */
    record Stamped(IndexEntry entry, long publishedAt) {}

    private FamilyIndex() {}

    /** Returns the entries that are still kept, by sequence. */
    static NavigableMap<Long, Stamped> read(PartitionScan scan, Topics topics, String product) {
        NavigableMap<Long, Stamped> entries = new TreeMap<>();
        scan.findPartition(topics.familyIndex(), product)
                .ifPresent(partition -> scan.read(partition, 0, scan.end(partition), record -> {
                    if (record.value() != null && PartitionScan.keyOf(record).equals(product)) {
                        IndexEntry entry = IndexEntry.read(product, record.value());
                        entries.put(entry.sequence(), new Stamped(entry, record.timestamp()));
                    }
                    return true;
                }));
        return entries;
    }

    /** Returns a product's last family, which the compacted topic keeps for ever. */
    static Optional<Family> findLatest(PartitionScan scan, Topics topics, AvroSerde<Family> serde, String product) {
        return Optional.ofNullable(scan.findLast(topics.latest(), Set.of(product), Duration.ofMinutes(1))
                        .get(product))
                .map(ConsumerRecord::value)
                .map(serde::read);
    }
}
