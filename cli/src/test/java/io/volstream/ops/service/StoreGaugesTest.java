package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Patience;
import io.volstream.ops.cluster.ClientProperties;
import io.volstream.ops.cluster.Cluster;
import io.volstream.schemas.topics.Topics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.Gauge;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.metrics.MetricsReporter;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreGaugesTest {
    @TempDir
    private Path directory;

    /** A user's reporter. */
    public static final class Collector implements MetricsReporter {
        static final List<String> NAMES = new ArrayList<>();

        @Override
        public void metricChange(KafkaMetric metric) {
            NAMES.add(metric.metricName().name());
        }

        @Override
        public void init(List<KafkaMetric> metrics) {}

        @Override
        public void metricRemoval(KafkaMetric metric) {}

        @Override
        public void configure(Map<String, ?> configs) {}

        @Override
        public void close() {}
    }

    @Test
    void aStoreDoesNotCloseWhileAGaugeIsBeingRead() throws InterruptedException {
        StateStore store = StoreGauges.store("books").build();
        while (store instanceof WrappedStateStore<?, ?, ?> wrapper) {
            store = wrapper.wrapped();
        }
        Thread closer = new Thread(store::close);
        CompletableFuture<Thread.State> seen = new CompletableFuture<>();
        Gauge<Long> slow = (config, now) -> {
            closer.start();
            Patience.await("the close to end or wait")
                    .until(() -> List.of(Thread.State.WAITING, Thread.State.TERMINATED)
                            .contains(closer.getState()));
            seen.complete(closer.getState());
            return 7L;
        };
        KafkaMetric metric =
                new KafkaMetric(new Object(), ofStore("estimate-num-keys"), slow, new MetricConfig(), Time.SYSTEM);

        assertThat(StoreGauges.guard(metric).orElseThrow().metricValue()).isEqualTo(7L);

        closer.join();
        assertThat(seen).isCompletedWithValue(Thread.State.WAITING);
    }

    @Test
    void theUsersReportersGetEveryGaugeButThatOfTheNativeBatch() {
        StreamsConfig config = configWith("metric.reporters", Collector.class.getName());

        try (Metrics metrics =
                new Metrics(new MetricConfig(), CommonClientConfigs.metricsReporters(config), Time.SYSTEM)) {
            metrics.addMetric(ofStore("uncommitted-bytes"), (Gauge<Long>) (unused, now) -> 1L);
            metrics.addMetric(ofStore("estimate-num-keys"), (Gauge<Long>) (unused, now) -> 1L);
        }

        assertThat(Collector.NAMES).contains("estimate-num-keys").doesNotContain("uncommitted-bytes");
    }

    @Test
    void theLevelAtWhichStreamsReadsRocksDbsStatisticsIsAvoided() {
        assertThat(configWith("metrics.recording.level", "DEBUG").getString("metrics.recording.level"))
                .isEqualTo("TRACE");
    }

    @Test
    void theBudgetCanBeAskedAfterItIsFreed() {
        StoreMemory.Budget budget = new StoreMemory.Budget(8 << 20, directory);
        budget.close();

        assertThat(budget.used()).isZero();
    }

    private StreamsConfig configWith(String key, String value) {
        Cluster cluster =
                Cluster.of("127.0.0.1:1", "127.0.0.1:1", Topics.defaults(), ClientProperties.of(Map.of(key, value)));
        return new StreamsConfig(StreamsProperties.of(cluster, ServiceSettings.of(directory)));
    }

    private static MetricName ofStore(String name) {
        return new MetricName(name, "stream-state-metrics", "", Map.of());
    }
}
