package io.volstream.ops.replay;

import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.TopicSettings;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.topics.Topics;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A topic that a replay writes its families to. */
public final class FamilyTopic implements AutoCloseable {
    private final Cluster cluster;
    private final String topic;
    private final AvroSerde<Family> serde;
    private final Deque<Future<?>> unanswered = new ArrayDeque<>();
    private @Nullable Producer<byte[], byte[]> producer;

    /**
     * Makes the topic if it is missing.
     *
     * @throws IllegalArgumentException if it is one of the live service's
     */
    public FamilyTopic(Cluster cluster, String topic) {
        Topics live = cluster.topics();
        if (live.all().contains(topic)
                || cluster.changelogs().contains(topic)
                || topic.startsWith(live.prefix() + ".service-")) {
            throw new IllegalArgumentException(topic + " belongs to the live service; name another topic");
        }
        try (Admin admin = cluster.admin()) {
            TopicSettings.defaults().createHistory(cluster, admin, topic);
        }
        this.cluster = cluster;
        this.topic = topic;
        this.serde = AvroSerde.families(cluster.registryClient());
    }

    String name() {
        return topic;
    }

    ProducerRecord<byte[], byte[]> recordOf(Family family) {
        return new ProducerRecord<>(
                topic, family.product().getBytes(StandardCharsets.UTF_8), serde.write(topic, family));
    }

    /** Writes a family, or throws {@link ClusterException} if the broker has refused an earlier one. */
    public void write(Family family) {
        while (!unanswered.isEmpty() && unanswered.getFirst().isDone()) {
            cluster.await(unanswered.removeFirst());
        }
        if (producer == null) {
            producer = cluster.producer();
        }
        unanswered.addLast(producer.send(recordOf(family)));
    }

    /** Waits until the broker has every family. */
    @Override
    public void close() {
        if (producer != null) {
            producer.close();
        }
        unanswered.forEach(cluster::await);
    }
}
