package io.volstream.ops.cluster;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes missing topics, with as many of their settings as the broker's policy allows. */
public final class TopicMaker {
    private static final Logger LOG = LoggerFactory.getLogger(TopicMaker.class);

    /** The smallest segment that Confluent Cloud allows. */
    private static final String MANAGED_SEGMENT = Integer.toString(50 << 20);

    private final Cluster cluster;
    private final Admin admin;

    /** Takes an admin client, which stays the caller's to close. */
    public TopicMaker(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    /** Makes those of some topics that are missing. */
    public void createMissing(List<TopicPlan> wanted) {
        Set<String> present = cluster.await(admin.listTopics().names());
        List<TopicPlan> missing =
                wanted.stream().filter(topic -> !present.contains(topic.name())).toList();
        Map<String, KafkaFuture<Void>> made = admin.createTopics(missing.stream()
                        .map(topic -> topic.with(topic.config()))
                        .toList())
                .values();
        Set<String> dropped = new TreeSet<>();
        for (TopicPlan topic : missing) {
            Throwable failure = findFailure(Objects.requireNonNull(made.get(topic.name())));
            if (isOfSettings(failure)) {
                failure = findFailure(admin.createTopics(List.of(topic.with(allowed(topic, dropped))))
                        .all());
            }
            if (failure != null) {
                throw new ClusterException("cannot create " + topic.name() + ": "
                        + cluster.explain(failure).getMessage()
                        + "; 'volstream topics' prints what an administrator must create");
            }
        }
        if (!dropped.isEmpty()) {
            LOG.warn("The broker does not allow {}, so topics were made without", String.join(", ", dropped));
        }
        // A broker hears of a new topic after the controller has made it: in a moment, unless it is busy.
        List<String> names = missing.stream().map(TopicPlan::name).toList();
        for (int wait = 0;
                wait < 600 && !cluster.await(admin.listTopics().names()).containsAll(names);
                wait++) {
            Utils.sleep(100);
        }
        awaitLeaders(names);
    }

    /** A partition that is not yet served refuses a producer's first batch and may take its second, after which it never takes the first. */
    private void awaitLeaders(List<String> names) {
        Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
        cluster.await(admin.describeTopics(names).allTopicNames())
                .forEach((name, topic) -> topic.partitions()
                        .forEach(partition ->
                                partitions.put(new TopicPartition(name, partition.partition()), OffsetSpec.latest())));
        cluster.await(admin.listOffsets(partitions).all());
    }

    /** A refusal need not say which setting it is about, so each of ours is put to the broker in turn. */
    private Map<String, String> allowed(TopicPlan topic, Set<String> dropped) {
        Map<String, String> kept = new TreeMap<>(topic.config());
        kept.keySet()
                .removeIf(key -> !key.equals(TopicConfig.CLEANUP_POLICY_CONFIG)
                        && !topic.stated().contains(key));
        topic.config().forEach((key, value) -> {
            if (!kept.containsKey(key)
                    && !keepIfAllowed(topic, kept, key, value)
                    && !(key.equals(TopicConfig.SEGMENT_BYTES_CONFIG)
                            && keepIfAllowed(topic, kept, key, MANAGED_SEGMENT))) {
                dropped.add(key + "=" + value);
            }
        });
        return kept;
    }

    private boolean keepIfAllowed(TopicPlan topic, Map<String, String> kept, String key, String value) {
        kept.put(key, value);
        if (isOfSettings(
                findFailure(admin.createTopics(List.of(topic.with(kept)), new CreateTopicsOptions().validateOnly(true))
                        .all()))) {
            kept.remove(key);
        }
        return kept.containsKey(key);
    }

    private static boolean isOfSettings(@Nullable Throwable failure) {
        return failure instanceof PolicyViolationException || failure instanceof InvalidConfigurationException;
    }

    /** Another process may make a topic at the same moment, which is no failure. */
    private static @Nullable Throwable findFailure(KafkaFuture<Void> made) {
        try {
            made.get();
            return null;
        } catch (ExecutionException e) {
            return e.getCause() instanceof TopicExistsException ? null : e.getCause();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Gives a topic at least some partitions. */
    public void widen(String topic, int partitions) {
        if (partitionsOf(topic) < partitions) {
            Throwable failure = findFailure(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                    .all());
            for (int wait = 0; wait < (failure == null ? 100 : 10) && partitionsOf(topic) < partitions; wait++) {
                Utils.sleep(100);
            }
            if (failure != null && partitionsOf(topic) < partitions) {
                throw new ClusterException("partitions were added to "
                        + cluster.topics().quotes() + ", so " + topic + " needs " + partitions + " too: "
                        + cluster.explain(failure).getMessage());
            }
        }
    }

    /** Returns how many partitions a topic has. */
    public int partitionsOf(String topic) {
        return describe(topic).partitions().size();
    }

    /** Returns what the broker says of a topic. */
    public TopicDescription describe(String topic) {
        return Objects.requireNonNull(
                cluster.await(admin.describeTopics(List.of(topic)).allTopicNames())
                        .get(topic));
    }
}
