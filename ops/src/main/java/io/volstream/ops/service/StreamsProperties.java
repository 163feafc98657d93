package io.volstream.ops.service;

import io.volstream.ops.cluster.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;

/** The properties that Kafka Streams runs with. */
public final class StreamsProperties {
    /** An instance's name, and the id that is made of it. */
    record Identity(UUID id, String name) {}

    /** Room for a family of WTI's size with all its levels, before compression. */
    private static final int BATCH = 256 << 10;

    private StreamsProperties() {}

    /** Returns the service's defaults under the user's properties, without what names an instance or its stores. */
    public static Map<String, Object> of(Cluster cluster, ServiceSettings settings) {
        Map<String, Object> properties = new HashMap<>();
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.group());
        properties.put(
                StreamsConfig.STATE_DIR_CONFIG,
                settings.directory().resolve("state").toAbsolutePath().toString());
        properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
        properties.put(
                StreamsConfig.REPLICATION_FACTOR_CONFIG, settings.topics().replication());
        properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 100);
        // The cache only joins the writes of one commit. What it keeps longer fills the old generation.
        properties.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 4 << 20);
        // A transaction's writes are held in the heap, and by default up to 64 MiB of them.
        properties.put(StreamsConfig.STATESTORE_UNCOMMITTED_MAX_BYTES_CONFIG, 16 << 20);
        // Each task has one input, so there is never another to wait for.
        properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        // The group learns within 8 s that an instance has died, and a new one takes over once it has caught up.
        properties.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 8000);
        properties.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
        properties.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
        // Streams commits between batches of records, and a batch may close many slow surfaces. The transactions of
        // dead instances do not wait this long: the ClusterMonitor ends them.
        properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 600_000);
        properties.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 600_000);
        properties.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Cluster.LARGEST_RECORD);
        // Nobody reads a record before its commit, which sends all that waits. So a transaction's records go in one
        // request,
        // as long as a batch has room for a family: one that has not is sent at once.
        properties.put(ProducerConfig.BATCH_SIZE_CONFIG, BATCH);
        properties.put(ProducerConfig.LINGER_MS_CONFIG, 100);

        // Of Kafka's codecs, this one alone is both quick and good at columns of doubles.
        properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd");
        properties.put(ProducerConfig.COMPRESSION_ZSTD_LEVEL_CONFIG, 1);
        properties.putAll(cluster.properties());
        Object protocol = properties.getOrDefault(StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
        if (!protocol.toString().equalsIgnoreCase("classic")) {
            throw new ConfigException(
                    "group.protocol=" + protocol
                            + " is not supported: the service ends a dead instance's transactions by the classic group's members");
        }
        // A store then survives a crash, instead of being wiped and read again from its changelog.
        properties.putIfAbsent(
                StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG,
                StreamsConfig.EXACTLY_ONCE_V2.equals(properties.get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG)));
        GuardedReporters.install(properties);
        // At DEBUG alone, a thread of Streams reads RocksDB's statistics while stores close. TRACE records all the
        // rest.
        properties.computeIfPresent(
                StreamsConfig.METRICS_RECORDING_LEVEL_CONFIG, (key, level) -> level.equals("DEBUG") ? "TRACE" : level);
        return properties;
    }

    /** Keeps a batch within what the output topics take, since the broker refuses a larger one whole. */
    static void boundBatches(Map<String, Object> properties, int largestRecord) {
        properties.replace(ProducerConfig.BATCH_SIZE_CONFIG, BATCH, Math.max(0, Math.min(BATCH, largestRecord)));
    }

    /**
     * Names the instance after its machine and directory, or after the user's {@code group.instance.id}.
     *
     * <p>The name is both its static membership of the group and, by {@link NamedClients}, part of its transactional ids.
     * So a restart takes the old process's place at once and ends its transactions, even if the state directory was
     * deleted.
     */
    static Identity identify(Map<String, Object> properties) throws IOException {
        Path directory = Path.of(String.valueOf(properties.get(StreamsConfig.STATE_DIR_CONFIG)))
                .resolve(String.valueOf(properties.get(StreamsConfig.APPLICATION_ID_CONFIG)));
        String given = null;
        for (String prefix : List.of("", StreamsConfig.CONSUMER_PREFIX, StreamsConfig.MAIN_CONSUMER_PREFIX)) {
            Object name = properties.remove(prefix + ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
            given = name == null ? given : name.toString();
        }
        String name = given != null
                ? given
                : hostName() + ":" + Files.createDirectories(directory).toRealPath();
        UUID id = UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8));
        properties.put(
                StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG),
                (given == null ? "" : given + "-") + id);
        return new Identity(id, name);
    }

    private static String hostName() throws IOException {
        Path linux = Path.of("/proc/sys/kernel/hostname");
        try {
            return Files.isReadable(linux)
                    ? Files.readString(linux).strip()
                    : InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return String.valueOf(e.getMessage()); // It starts with the name that could not be resolved.
        }
    }
}
