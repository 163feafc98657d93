package io.volstream.ops.service;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.metrics.JmxReporter;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.MetricsContext;
import org.apache.kafka.common.metrics.MetricsReporter;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;

/** Stands in for JMX or the user's {@code metric.reporters}, and gives them the metrics as {@link StoreGauges} guards them. */
public final class GuardedReporters implements MetricsReporter {
    /** The property that names the real reporters, since Kafka makes this class itself. */
    private static final String REPORTERS = "volstream.metric.reporters";

    private static final ConfigDef CONFIG =
            new ConfigDef().define(REPORTERS, ConfigDef.Type.LIST, ConfigDef.Importance.LOW, "The real reporters.");

    private List<MetricsReporter> reporters = List.of();

    /** Puts this class in the place of the reporters that some properties name. */
    static void install(Map<String, Object> properties) {
        Object named = properties.put(StreamsConfig.METRIC_REPORTER_CLASSES_CONFIG, GuardedReporters.class.getName());
        properties.put(REPORTERS, Objects.requireNonNullElse(named, JmxReporter.class.getName()));
    }

    @Override
    public void configure(Map<String, ?> configs) {
        reporters = new AbstractConfig(CONFIG, configs, false).getConfiguredInstances(REPORTERS, MetricsReporter.class);
    }

    @Override
    public void contextChange(MetricsContext context) {
        reporters.forEach(reporter -> reporter.contextChange(context));
    }

    @Override
    public void init(List<KafkaMetric> metrics) {
        List<KafkaMetric> guarded = metrics.stream()
                .flatMap(metric -> StoreGauges.guard(metric).stream())
                .toList();
        reporters.forEach(reporter -> reporter.init(guarded));
    }

    @Override
    public void metricChange(KafkaMetric metric) {
        StoreGauges.guard(metric).ifPresent(guarded -> reporters.forEach(reporter -> reporter.metricChange(guarded)));
    }

    @Override
    public void metricRemoval(KafkaMetric metric) {
        StoreGauges.guard(metric).ifPresent(guarded -> reporters.forEach(reporter -> reporter.metricRemoval(guarded)));
    }

    @Override
    public void close() {
        reporters.forEach(reporter -> Utils.closeQuietly(reporter, "a reporter of metrics"));
    }
}
