package io.volstream.ops.cluster;

import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * How the topics are meant to be. Missing ones are made so, and those that exist are only checked.
 *
 * @param partitions the partitions of each topic, which bound the number of threads that can share the products
 * @param replication the copies of each partition, or -1 for the broker's default
 * @param retention how long quotes are kept, or null for ever; families keep at most a week, and savepoints and closes for ever
 * @param changes the user's own settings, each as {@code [TOPIC:]KEY=VALUE}; an empty value leaves the key unset
 */
public record TopicSettings(
        int partitions, int replication, @Nullable Duration retention, List<String> changes) {
    private static final Duration WEEK = Duration.ofDays(7);
    private static final Pattern CHANGE = Pattern.compile("(?:([a-z-]+):)?([a-z][a-z.]*)=(.*)");
    private static final String CHANGELOG = "changelog";

    public TopicSettings {
        changes = List.copyOf(changes);
        List<String> kinds = Stream.concat(
                        new Topics("a").all().stream().map(name -> name.substring(2)), Stream.of(CHANGELOG))
                .toList();
        for (String change : changes) {
            Matcher parts = CHANGE.matcher(change);
            if (!parts.matches() || (parts.group(1) != null && !kinds.contains(parts.group(1)))) {
                throw new IllegalArgumentException(
                        "'" + change + "' is not [TOPIC:]KEY=VALUE, where TOPIC is one of " + String.join(", ", kinds));
            }
        }
        if (partitions < 1 || partitions > 10_000) {
            throw new IllegalArgumentException("there must be 1 to 10,000 partitions, not " + partitions);
        }
        if (replication != -1 && (replication < 1 || replication > 100)) {
            throw new IllegalArgumentException("the replication must be from 1 to 100, not " + replication);
        }
        if (retention != null && retention.compareTo(Duration.ofMinutes(1)) < 0) {
            throw new IllegalArgumentException("the retention must be at least a minute");
        }
    }

    /** Makes settings with no changes of the user's. */
    public TopicSettings(int partitions, int replication, @Nullable Duration retention) {
        this(partitions, replication, retention, List.of());
    }

    /** Returns 6 partitions, the broker's replication, and quotes that are kept for ever. */
    public static TopicSettings defaults() {
        return new TopicSettings(6, -1, null);
    }

    /** Makes those of a cluster's topics that are missing, and returns the partitions of its quotes topic. */
    public int createMissing(Cluster cluster, Admin admin) {
        TopicMaker maker = new TopicMaker(cluster, admin);
        maker.createMissing(topics(cluster.topics()));
        return maker.partitionsOf(cluster.topics().quotes());
    }

    /** Makes a topic with the retention of quotes, if it is missing. */
    public void createHistory(Cluster cluster, Admin admin, String name) {
        new TopicMaker(cluster, admin).createMissing(List.of(plan(name, "", partitions, log(retention), Map.of())));
    }

    /** Makes a compacted topic with some partitions, if it is missing. */
    public void createCompacted(Cluster cluster, Admin admin, String name, int count) {
        new TopicMaker(cluster, admin).createMissing(List.of(plan(name, "", count, compacted(), Map.of())));
    }

    /** Returns the topics that feeds, consumers and commands use. */
    public List<TopicPlan> topics(Topics topics) {
        Duration history = retention == null || retention.compareTo(WEEK) > 0 ? WEEK : retention;
        Set<String> compacted =
                Set.of(topics.latest(), topics.current(), topics.quoteFits(), topics.settings(), topics.summaries());
        Set<String> single = Set.of(topics.settings(), topics.skipped(), topics.summaries());
        Set<String> lasting = Set.of(topics.closes(), topics.savepoints(), topics.historyIndex());
        Set<String> replayed = Set.of(topics.quotes(), topics.skipped());
        return topics.all().stream()
                .map(name -> plan(
                        name,
                        name.substring(topics.prefix().length() + 1),
                        single.contains(name) ? 1 : partitions,
                        compacted.contains(name)
                                ? compacted()
                                : lasting.contains(name)
                                        ? lasting()
                                        : log(replayed.contains(name) ? retention : history),
                        Map.of()))
                .toList();
    }

    /** Returns the service's changelogs, which also take Streams' {@code topic.} properties. */
    public List<TopicPlan> changelogs(Cluster cluster, int count) {
        Map<String, String> ofStreams = new HashMap<>();
        cluster.properties().forEach((key, value) -> {
            if (key.startsWith("topic.")) {
                ofStreams.put(key.substring("topic.".length()), value.toString());
            }
        });
        Object copies = cluster.properties().getOrDefault("replication.factor", replication);
        TopicSettings settings = new TopicSettings(
                count,
                (Integer) ConfigDef.parseType("replication.factor", copies, ConfigDef.Type.INT),
                retention,
                changes);
        return cluster.changelogs().stream()
                .map(name -> settings.plan(name, CHANGELOG, count, compacted(), ofStreams))
                .toList();
    }

    private TopicPlan plan(String name, String kind, int count, Map<String, String> ours, Map<String, String> theirs) {
        Map<String, String> stated = new HashMap<>(theirs);
        for (String change : changes) {
            Matcher parts = CHANGE.matcher(change);
            if (parts.matches() && (parts.group(1) == null || parts.group(1).equals(kind))) {
                stated.put(parts.group(2), parts.group(3));
            }
        }
        Map<String, String> config = new TreeMap<>(ours);
        config.putAll(stated);
        config.values().removeIf(String::isEmpty);
        return new TopicPlan(name, count, replication, config, stated.keySet());
    }

    /** Retention goes by the broker's clock, so that quotes dated 2015 are not deleted as they arrive. */
    private static Map<String, String> log(@Nullable Duration kept) {
        return Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE,
                TopicConfig.RETENTION_MS_CONFIG,
                kept == null ? "-1" : Long.toString(kept.toMillis()),
                TopicConfig.RETENTION_BYTES_CONFIG,
                "-1",
                TopicConfig.SEGMENT_BYTES_CONFIG,
                Integer.toString(128 << 20),
                TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
                "LogAppendTime",
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                Integer.toString(Cluster.LARGEST_RECORD));
    }

    /** What outlives the quotes keeps its writer's timestamps, by which the history index finds it. */
    private static Map<String, String> lasting() {
        Map<String, String> config = new HashMap<>(log(null));
        config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");
        return config;
    }

    /** Returns the settings of a compacted topic. Its open segment is never compacted, so segments are small. */
    private static Map<String, String> compacted() {
        return Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT,
                TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(16 << 20),
                TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Cluster.LARGEST_RECORD));
    }
}
