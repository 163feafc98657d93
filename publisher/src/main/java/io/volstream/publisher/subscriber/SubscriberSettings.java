package io.volstream.publisher.subscriber;

import io.volstream.schemas.registry.RegistrySettings;
import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Where a {@link FamilySubscriber} reads. Start from {@link #of(String, String)}. Immutable.
 */
public final class SubscriberSettings {
    final Map<String, Object> kafka;
    final RegistrySettings registry;
    final Topics topics;
    final Duration timeout;
    private final boolean currentOnly;

    private SubscriberSettings(
            Map<String, Object> kafka,
            RegistrySettings registry,
            Topics topics,
            Duration timeout,
            boolean currentOnly) {
        this.currentOnly = currentOnly;
        this.kafka = Map.copyOf(kafka);
        this.registry = registry;
        this.topics = topics;
        this.timeout = timeout;
    }

    /** Returns settings for a broker's {@code HOST:PORT} and a registry's URL, with the default topics. */
    public static SubscriberSettings of(String bootstrap, String registryUrl) {
        return of(bootstrap, RegistrySettings.of(registryUrl));
    }

    /** Returns settings for a registry that needs a token or certificates. */
    public static SubscriberSettings of(String bootstrap, RegistrySettings registry) {
        return new SubscriberSettings(
                Map.of("bootstrap.servers", bootstrap), registry, Topics.defaults(), Duration.ofSeconds(60), false);
    }

    /** Returns these settings with more properties of Kafka's consumer, such as those of SASL and TLS. */
    public SubscriberSettings withKafka(Map<String, ?> properties) {
        Map<String, Object> merged = new HashMap<>(kafka);
        merged.putAll(properties);
        return new SubscriberSettings(merged, registry, topics, timeout, currentOnly);
    }

    /** Returns these settings for a deployment with another topic prefix. */
    public SubscriberSettings withTopicPrefix(String prefix) {
        return new SubscriberSettings(kafka, registry, new Topics(prefix), timeout, currentOnly);
    }

    /** Returns these settings with how long connecting may take, which is a minute by default. */
    public SubscriberSettings withTimeout(Duration value) {
        return new SubscriberSettings(kafka, registry, topics, value, currentOnly);
    }

    /** Returns these settings for families with their current level alone, which come in far smaller records. */
    public SubscriberSettings withCurrentLevelOnly() {
        return new SubscriberSettings(kafka, registry, topics, timeout, true);
    }

    String topic() {
        return currentOnly ? topics.current() : topics.latest();
    }

    String group() {
        return String.valueOf(kafka.getOrDefault("application.id", topics.group()));
    }
}
