package io.volstream.ops.service;

import io.volstream.calibrator.Backlog;
import io.volstream.calibrator.FitListener;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.SettingsLog;
import io.volstream.ops.cluster.TopicMaker;
import io.volstream.ops.cluster.TopicPlan;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the stream. Instances on the same topics share the products among them. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final Duration CLOSING = Duration.ofSeconds(20);

    /** Room for a record's key and the framing of its batch. */
    private static final int FRAMING = 2048;

    private final Cluster cluster;
    private final KafkaStreams streams;
    private final ClusterMonitor monitor;
    private final Inspection inspection;
    private final SettingsRecord recorded;
    private final WatchedRegistry registry;
    private final StoreMemory.Budget budget;
    private final HeapBudget heap;
    private final @Nullable MaxLag maxLag;
    private volatile @Nullable String failure;

    private Service(
            Cluster cluster,
            KafkaStreams streams,
            ClusterMonitor monitor,
            Inspection inspection,
            SettingsRecord recorded,
            WatchedRegistry registry,
            StoreMemory.Budget budget,
            HeapBudget heap,
            @Nullable MaxLag maxLag) {
        this.cluster = cluster;
        this.streams = streams;
        this.monitor = monitor;
        this.inspection = inspection;
        this.recorded = recorded;
        this.registry = registry;
        this.budget = budget;
        this.heap = heap;
        this.maxLag = maxLag;
    }

    /**
     * Makes the missing topics and starts the stream, which is running once {@link #findWhyNotReady()} is empty.
     *
     * @throws ClusterException if the broker cannot be used
     * @throws RegistryException if the registry cannot
     */
    public static Service start(Cluster cluster, ServiceSettings settings, FitListener listener) throws IOException {
        return start(cluster, settings, listener, HeapBudget.ofHeap(() -> 0));
    }

    static Service start(Cluster cluster, ServiceSettings settings, FitListener listener, HeapBudget heap)
            throws IOException {
        Admin admin = cluster.admin();
        Inspection inspection = null;
        MaxLag maxLag = null;
        try {
            Map<String, Object> properties = StreamsProperties.of(cluster, settings);
            int partitions = settings.topics().createMissing(cluster, admin);
            TopicMaker maker = new TopicMaker(cluster, admin);
            List<TopicPlan> plans = new ArrayList<>(settings.topics().changelogs(cluster, partitions));
            maker.createMissing(plans);
            SettingsLog log = SettingsLog.read(cluster, admin);
            // Products stay on the partitions that they first had, with their state, when the quotes topic gains some.
            int home = Math.min(
                    log.homePartitions(partitions),
                    maker.partitionsOf(plans.get(0).name()));
            SettingsRecord recorded = new SettingsRecord(log.log(), home, settings.maxProducts(), settings.products());
            StreamsProperties.Identity identity = StreamsProperties.identify(properties);
            WatchedRegistry registry = new WatchedRegistry(cluster.quotesRegistryClient());
            maxLag = MaxLag.findFor(cluster, settings, registry).orElse(null);
            int largestRecord = largestRecord(cluster, admin);
            StreamsProperties.boundBatches(properties, largestRecord);
            Topology topology = ServiceTopology.of(
                    settings,
                    cluster.topics(),
                    recorded,
                    largestRecord,
                    registry,
                    maxLag == null ? Backlog.IGNORED : maxLag,
                    heap,
                    background(),
                    listener);
            announce(cluster, identity, recorded);
            plans.forEach(changelog -> maker.widen(changelog.name(), partitions));
            plans.addAll(settings.topics().topics(cluster.topics()));
            inspection = new Inspection(cluster, admin, plans, partitions, recorded, log);
            inspection.run();
            StoreMemory.Budget budget = new StoreMemory.Budget(settings.storeBytes(), settings.directory());
            properties.put(StoreMemory.BUDGET, budget);
            properties.putIfAbsent(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StoreMemory.class);

            Service service = new Service(
                    cluster,
                    new KafkaStreams(topology, new StreamsConfig(properties), new NamedClients(identity.id())),
                    new ClusterMonitor(cluster, admin, inspection, identity.id(), partitions),
                    inspection,
                    recorded,
                    registry,
                    budget,
                    heap,
                    maxLag);
            service.streams.setUncaughtExceptionHandler(service::onFailure);
            service.streams.start();
            service.monitor.start();
            return service;
        } catch (IOException | RuntimeException e) {
            Utils.closeQuietly(inspection, "the inspection");
            Utils.closeQuietly(maxLag, "the look-ahead");
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    /** Its thread ends by itself after a minute without work, so it needs no closing. */
    private static Executor background() {
        return Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(task, "volstream-quotes");
            thread.setDaemon(true);
            return thread;
        });
    }

    private static void announce(Cluster cluster, StreamsProperties.Identity identity, SettingsRecord recorded) {
        byte[] key = (SettingsRecord.INSTANCE + identity.id() + "/" + identity.name()).getBytes(StandardCharsets.UTF_8);
        try (Producer<byte[], byte[]> producer = cluster.producer()) {
            cluster.await(producer.send(new ProducerRecord<>(cluster.topics().settings(), key, recorded.toBytes())));
        }
    }

    /** Returns the most bytes in a value that the producer and every output topic take. */
    private static int largestRecord(Cluster cluster, Admin admin) {
        Topics topics = cluster.topics();
        List<ConfigResource> outputs = Stream.of(
                        topics.families(), topics.latest(), topics.closes(), topics.quoteFits())
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
                .toList();
        Object request = cluster.propertiesOf("producer")
                .getOrDefault(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Cluster.LARGEST_RECORD);
        int largest =
                (Integer) ConfigDef.parseType(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, request, ConfigDef.Type.INT);
        for (Config config : cluster.await(admin.describeConfigs(outputs).all()).values()) {
            largest = Math.min(
                    largest,
                    Integer.parseInt(
                            config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value()));
        }
        return largest - FRAMING;
    }

    /** An outage of any length is waited out. Anything else would only happen again, so it stops the instance. */
    private StreamThreadExceptionResponse onFailure(Throwable thrown) {
        String line = String.valueOf(cluster.explain(thrown).getMessage());
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof RetriableException || (cause instanceof RegistryException e && e.isTransient())) {
                LOG.warn("{}; starting again from the last commit", line);
                return StreamThreadExceptionResponse.REPLACE_THREAD;
            }
        }
        failure = inspection.findFault().orElse(line);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    /** Returns why the stream has stopped for good, if it has. */
    public Optional<String> findWhyStopped() {
        KafkaStreams.State state = streams.state();
        if (failure != null || state.hasStartedOrFinishedShuttingDown()) {
            return Optional.of("the stream has stopped" + (failure == null ? "" : ": " + failure));
        }
        return Optional.empty();
    }

    /** Returns why quotes are not being calibrated just now, if they are not. */
    public Optional<String> findWhyNotReady() {
        return findWhyStopped().or(monitor::problem).or(inspection::findFault).or(() -> {
            if (registry.isHoldingUp()) {
                return Optional.of("waiting for the schema registry at " + cluster.registry());
            }
            return streams.state() == KafkaStreams.State.RUNNING
                    ? Optional.empty()
                    : Optional.of("joining the group or restoring state");
        });
    }

    Optional<String> findWhyKafkaIsAway() {
        return monitor.problem();
    }

    /** Returns what would lose data or change results, though the service runs. */
    public List<String> warnings() {
        return inspection.warnings();
    }

    /** Returns what this instance works under. */
    public SettingsRecord settings() {
        return recorded;
    }

    /** Returns the instances that are running. */
    public List<SettingsLog.Instance> instances() {
        return inspection.running();
    }

    KafkaStreams streams() {
        return streams;
    }

    /** Returns how many offsets of the quotes topic all instances together have yet to commit; NaN if unknown. */
    public double lag() {
        return monitor.lag();
    }

    /** Returns the bytes that RocksDB holds in memory. */
    public long storeBytes() {
        return budget.used();
    }

    /** Returns the bytes of heap that the products are reckoned to hold. */
    public long productBytes() {
        return heap.used();
    }

    /** Commits what is done and leaves the group, so that other instances take over at once. */
    @Override
    public void close() {
        boolean reachable = monitor.problem().isEmpty();
        monitor.close();
        boolean closed =
                streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                        .withTimeout(reachable ? CLOSING : Duration.ofSeconds(1)));
        if (closed) {
            budget.close();
            Utils.closeQuietly(maxLag, "the look-ahead");
        }
    }
}
