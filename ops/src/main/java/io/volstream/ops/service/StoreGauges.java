package io.volstream.ops.service;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.Gauge;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.RocksDBStore;

/**
 * Keeps the gauges of Kafka Streams' stores away from native memory that is being freed.
 *
 * <p>Streams 4.4 calls into RocksDB on whichever thread reads a gauge, with no lock. Each of its readers therefore gets
 * the metrics through this class: Prometheus by {@link ServiceMetrics}, JMX and the user's reporters by {@link GuardedReporters},
 * and the broker's telemetry by {@link NamedClients}.
 */
final class StoreGauges {
    private static final String GROUP = "stream-state-metrics";

    /** Reads a native batch that every commit frees. It is left out, since no lock of ours could cover that. */
    private static final String UNCOMMITTED = "uncommitted-bytes";

    /** Stores that are closing share it, and a reading needs it alone. One for the process, as Kafka makes the reporters. */
    private static final ReadWriteLock CLOSING = new ReentrantReadWriteLock();

    private StoreGauges() {}

    /** Returns the builder of a RocksDB store that never closes while a gauge is being read. */
    static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
        return Stores.keyValueStoreBuilder(new GuardedStores(name), Serdes.Bytes(), Serdes.ByteArray());
    }

    /** Returns a metric that any thread may read at any time, unless there can be none. */
    static Optional<KafkaMetric> guard(KafkaMetric metric) {
        MetricName name = metric.metricName();
        if (!name.group().equals(GROUP) || metric.isMeasurable()) {
            return Optional.of(metric);
        }
        return name.name().equals(UNCOMMITTED)
                ? Optional.empty()
                : Optional.of(new KafkaMetric(new Object(), name, new Reading(metric), metric.config(), Time.SYSTEM));
    }

    /** Returns the metrics that any thread may read at any time. */
    static Map<MetricName, Metric> guard(Map<MetricName, ? extends Metric> metrics) {
        Map<MetricName, Metric> guarded = new LinkedHashMap<>();
        metrics.forEach((name, metric) -> guard((KafkaMetric) metric).ifPresent(safe -> guarded.put(name, safe)));
        return guarded;
    }

    /** A store leaves its gauges as it closes, so they are safe before and after. A scrape does not wait for a slow close. */
    private record Reading(Metric gauge) implements Gauge<Object> {
        @Override
        public Object value(MetricConfig config, long now) {
            // Readings take turns, so that only a close can make one fail.
            synchronized (Reading.class) {
                if (!CLOSING.writeLock().tryLock()) {
                    return Double.NaN;
                }
                try {
                    return gauge.metricValue();
                } finally {
                    CLOSING.writeLock().unlock();
                }
            }
        }
    }

    private record GuardedStores(String name) implements KeyValueBytesStoreSupplier {
        @Override
        public KeyValueStore<Bytes, byte[]> get() {
            return new RocksDBStore(name, metricsScope()) {
                @Override
                public synchronized void close() {
                    CLOSING.readLock().lock();
                    try {
                        super.close();
                    } finally {
                        CLOSING.readLock().unlock();
                    }
                }
            };
        }

        @Override
        public String metricsScope() {
            return "rocksdb";
        }
    }
}
