package io.volstream.ops.cluster;

import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.registry.RegistrySettings;
import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.LoggerFactory;

/** One deployment's Kafka cluster, registry and topics. Immutable; it makes clients, which their users close. */
public final class Cluster {
    /** The largest record that our topics and producers take unless the user says otherwise. */
    public static final int LARGEST_RECORD = 8 << 20;

    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final String bootstrap;
    private final Map<String, Object> kafka;
    private final RegistrySettings registry;
    private final Topics topics;

    private Cluster(String bootstrap, Map<String, Object> kafka, RegistrySettings registry, Topics topics) {
        this.bootstrap = bootstrap;
        this.kafka = Map.copyOf(kafka);
        this.registry = registry;
        this.topics = topics;
    }

    /**
     * Returns a cluster, without connecting to it.
     *
     * @throws IllegalArgumentException if an address or a property of the registry cannot be used
     */
    public static Cluster of(String bootstrap, String registryUrl, Topics topics, ClientProperties properties) {
        if (!bootstrap.matches("([^,@\\s]+:\\d{1,5})(, *[^,@\\s]+:\\d{1,5})*")) {
            throw new IllegalArgumentException("the broker's address must look like HOST:PORT");
        }
        if (!properties.ignored().isEmpty()) {
            LoggerFactory.getLogger(Cluster.class)
                    .warn("These properties have no effect: {}", String.join(", ", properties.ignored()));
        }
        Map<String, Object> kafka = properties.kafka();
        kafka.put("bootstrap.servers", bootstrap);
        kafka.putIfAbsent("enable.metrics.push", "false");
        return new Cluster(bootstrap, kafka, properties.registry(registryUrl), topics);
    }

    /** Returns the brokers' addresses. */
    public String bootstrap() {
        return bootstrap;
    }

    /** Returns the deployment's topics. */
    public Topics topics() {
        return topics;
    }

    /** Returns how to reach the registry. */
    public RegistrySettings registry() {
        return registry;
    }

    /** Returns the user's properties as Kafka Streams takes them. */
    public Map<String, Object> properties() {
        return kafka;
    }

    /** Returns the properties of an admin, producer or consumer; those with that prefix win over those without. */
    public Map<String, Object> propertiesOf(String client) {
        Map<String, Object> properties = new HashMap<>(kafka);
        kafka.forEach((key, value) -> {
            if (key.startsWith(client + ".")) {
                properties.put(key.substring(client.length() + 1), value);
            }
        });
        // These clients join no group, and would refuse a protocol that is meant for Streams.
        properties.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        return properties;
    }

    /** Returns the service's consumer group, which also starts the names of its changelogs and transactions. */
    public String group() {
        return String.valueOf(kafka.getOrDefault("application.id", topics.group()));
    }

    /** Returns the topics that keep the service's stores. */
    public List<String> changelogs() {
        return List.of(group() + "-books-changelog", group() + "-levels-changelog");
    }

    /** Returns an admin client that has reached a broker. */
    public Admin admin() {
        Map<String, Object> properties = propertiesOf("admin");
        properties.putIfAbsent(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
        properties.putIfAbsent(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                properties.get(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG));
        Admin admin = explained(() -> Admin.create(properties));
        try {
            await(admin.describeCluster().clusterId());
            return admin;
        } catch (RuntimeException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    /** Returns a producer that keeps order, and outlasts a restart of the broker. */
    public Producer<byte[], byte[]> producer() {
        return producer(Map.of());
    }

    /** Returns a producer with some defaults of the caller's, which the user's properties win over. */
    public Producer<byte[], byte[]> producer(Map<String, Object> defaults) {
        Map<String, Object> properties = propertiesOf("producer");
        defaults.forEach(properties::putIfAbsent);
        properties.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, LARGEST_RECORD);
        properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        properties.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        return explained(() -> new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** Returns a consumer of committed records that joins no group and so disturbs nobody. */
    public Consumer<byte[], byte[]> consumer() {
        return consumer(Map.of());
    }

    /** Returns such a consumer with some properties of the caller's, which win over the user's and may name a group. */
    public Consumer<byte[], byte[]> consumer(Map<String, Object> own) {
        Map<String, Object> properties = propertiesOf("consumer");
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.putAll(own);
        properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        // A fetch that waits at the end of one partition holds up the next fetch of another.
        properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50);
        return explained(
                () -> new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    /** Returns a new client of the registry. */
    public RegistryClient registryClient() {
        return RegistryClient.of(registry);
    }

    /** Returns a new client of the registry for a writer of quotes, after opening their subject to feeds' own schemas. */
    public RegistryClient quotesRegistryClient() {
        RegistryClient client = registryClient();
        client.openToWriters(
                topics.quotes() + "-value", AvroSerde.events(client).schema());
        return client;
    }

    /** Waits for a client's answer, and throws {@link ClusterException} if there is none. */
    public <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw explain(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private <T> T explained(Supplier<T> client) {
        try {
            return client.get();
        } catch (KafkaException | IllegalArgumentException e) {
            throw explain(e);
        }
    }

    /** Returns one line for a failure of a Kafka client or of the stream. */
    public ClusterException explain(Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            root = cause;
            if (Arrays.stream(cause.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
                // The parser's message quotes the word where it stopped, which may be the password.
                return new ClusterException("sasl.jaas.config cannot be parsed; check its quotes and its final ';'");
            }
            if (cause instanceof AuthenticationException || cause instanceof AuthorizationException) {
                return new ClusterException("Kafka at " + bootstrap + " refused us: " + cause.getMessage());
            }
            if (cause instanceof TimeoutException) {
                return new ClusterException("cannot reach Kafka at " + bootstrap + ": no answer in time");
            }
            if (cause instanceof FencedInstanceIdException) {
                return new ClusterException("another instance has taken this one's identity; give each its own"
                        + " --data or group.instance.id");
            }
            if (cause instanceof RegistryException || cause instanceof ClusterException) {
                return new ClusterException(String.valueOf(cause.getMessage()));
            }
        }
        String message = Objects.requireNonNullElse(root.getMessage(), root.toString());
        if (root instanceof ClassNotFoundException
                || message.matches("(?s).*(Class \\S+ could not be found|No LoginModule found).*")) {
            return new ClusterException(message.replaceFirst("\\.$", "") + "; add its jar to VOLSTREAM_CLASSPATH");
        }
        return new ClusterException(
                root instanceof KafkaException ? "Kafka at " + bootstrap + ": " + message : message);
    }
}
