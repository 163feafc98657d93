package io.volstream.bench;

import io.volstream.cli.Main;
import io.volstream.ops.cluster.ClientProperties;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.TopicSettings;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Node;

/** A broker and a registry on loopback, in a process of their own, and the two streams that are compared on them. */
final class Rig implements AutoCloseable {
    private static final int THREADS = 2;
    private static final String UNCOMPACTED = "min.compaction.lag.ms=3600000";

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Path directory;

    private final Child broker;
    private final Cluster cluster;
    private final Admin admin;

    Rig(Path directory) throws IOException {
        this.directory = directory;
        broker = new Child(
                Main.class,
                List.of(
                        "up",
                        "--no-service",
                        "--data=" + directory.resolve("broker"),
                        "--kafka-port=0",
                        "--registry-port=0"));
        cluster = Cluster.of(
                broker.address("bootstrap"),
                broker.address("registry"),
                Topics.defaults(),
                ClientProperties.of(Map.of()));
        admin = cluster.admin();
        // Nothing is compacted within a run, so that the topics show all that was written.
        new TopicSettings(TopicSettings.defaults().partitions(), -1, null, List.of(UNCOMPACTED))
                .createMissing(cluster, admin);
        TopicSettings.defaults().createHistory(cluster, admin, PassThrough.NAME);
    }

    Cluster cluster() {
        return cluster;
    }

    /** Starts the whole service, with its dashboard and metrics, as a new group that reads from the oldest quote. */
    Child serve(String group, String... options) throws IOException {
        return new Child(Main.class, serving(group, options));
    }

    /** Returns the arguments of such a service. */
    List<String> serving(String group, String... options) throws IOException {
        Path config = Files.writeString(
                directory.resolve(group + ".properties"), "application.id=" + group + "\ntopic." + UNCOMPACTED);
        List<String> args = new ArrayList<>(List.of(
                "serve",
                "--bootstrap=" + cluster.bootstrap(),
                "--registry=" + broker.address("registry"),
                "--data=" + directory.resolve(group),
                "--config=" + config,
                "--http-port=0",
                "--threads=" + THREADS,
                "--rate=" + Day.RATE));
        args.addAll(List.of(options));
        return args;
    }

    Child passThrough() throws IOException {
        return new Child(
                PassThrough.class,
                List.of(
                        cluster.bootstrap(),
                        broker.address("registry"),
                        directory.resolve(PassThrough.NAME).toString(),
                        Integer.toString(THREADS)));
    }

    /** Returns the sum of the offsets that a group has committed. */
    long committed(String group) {
        return cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()).values().stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    /** Waits until a group has committed some records, and returns how many it has. */
    long await(String group, long records) throws InterruptedException {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (System.nanoTime() < end) {
            long committed = committed(group);
            if (committed >= records) {
                return committed;
            }
            Thread.sleep(50);
        }
        throw new IllegalStateException(group + " did not commit " + records + " records in " + PATIENCE);
    }

    /** Returns the bytes that the broker stores of each topic, its own too. */
    Map<String, Long> stored() {
        List<Integer> brokers = cluster.await(admin.describeCluster().nodes()).stream()
                .map(Node::id)
                .toList();
        Map<String, Long> bytes = new TreeMap<>();
        cluster.await(admin.describeLogDirs(brokers).allDescriptions()).values().stream()
                .flatMap(directories -> directories.values().stream())
                .forEach(logs -> logs.replicaInfos()
                        .forEach((partition, log) -> bytes.merge(partition.topic(), log.size(), Long::sum)));
        return bytes;
    }

    @Override
    public void close() {
        admin.close();
        broker.close();
    }
}
