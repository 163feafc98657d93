package io.volstream.ops.embedded;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node Kafka broker, with its controller. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String CONTROLLER = "CONTROLLER";

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /**
     * Starts a broker, which goes on from what its directory holds.
     *
     * @param port the port for clients, or 0 for any
     * @param overrides broker properties; the clients' listener is called CLIENT and the broker's own INTERNAL
     * @throws BindException if the port is taken
     */
    public static EmbeddedBroker start(Path directory, int port, Map<String, String> overrides) throws IOException {
        int clientPort = Loopback.claim(port, "Kafka");
        String logs = Files.createDirectories(directory).toRealPath().toString();
        if (logs.contains(",")) {
            throw new IOException("Kafka cannot keep its data in a path with a comma: " + logs);
        }
        Properties properties = properties(logs, clientPort, () -> Loopback.claim(0, "Kafka"));
        properties.putAll(overrides);
        if (!Files.exists(directory.resolve("meta.properties"))) {
            format(logs);
        }
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw e;
        }
        return new EmbeddedBroker(server, clientPort);
    }

    static Properties properties(String logs, int port, Loopback.FreePorts free) throws IOException {
        int controllerPort = free.otherThan(List.of(port));
        String controller = Loopback.HOST + ":" + controllerPort;
        String listeners = "CLIENT://" + Loopback.HOST + ":" + port + ",INTERNAL://" + Loopback.HOST + ":"
                + free.otherThan(List.of(port, controllerPort));
        Properties properties = new Properties();
        properties.put("process.roles", "broker,controller");
        properties.put("node.id", "1");
        properties.put("log.dirs", logs);
        properties.put("listeners", listeners + "," + CONTROLLER + "://" + controller);
        properties.put("advertised.listeners", listeners);
        properties.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
        properties.put("inter.broker.listener.name", "INTERNAL");
        properties.put("controller.listener.names", CONTROLLER);
        properties.put("controller.quorum.voters", "1@" + controller);
        for (String one : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr",
                "transaction.state.log.num.partitions",
                "share.coordinator.state.topic.replication.factor",
                "share.coordinator.state.topic.min.isr",
                "num.network.threads",
                "group.coordinator.threads")) {
            properties.put(one, "1");
        }
        properties.put("num.io.threads", "4");
        properties.put("auto.create.topics.enable", "false");
        properties.put("group.initial.rebalance.delay.ms", "0");
        // The default is 128 MB of heap. This is enough for 600,000 keys in a pass.
        properties.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        // After a crash, the broker cannot register again until its old session has run out.
        properties.put("broker.session.timeout.ms", "4000");
        properties.put("broker.heartbeat.interval.ms", "1000");
        // Offsets must outlive any pause, or the service would read every quote again.
        properties.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
        return properties;
    }

    private static void format(String logs) throws IOException {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .addDirectory(logs)
                    .setMetadataLogDirectory(logs)
                    .setControllerListenerName(CONTROLLER)
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
        } catch (Exception e) {
            throw new IOException("cannot prepare " + logs + " for Kafka: " + e.getMessage(), e);
        }
    }

    /** Returns the address that clients connect to. */
    public String bootstrap() {
        return Loopback.HOST + ":" + port;
    }

    /** Returns the port that clients connect to. */
    public int port() {
        return port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
