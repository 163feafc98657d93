package io.volstream.schemas.topics;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/**
 * The topics of one deployment. Every record's key is its product's name in UTF-8, but in settings and summaries.
 *
 * @param prefix what each name starts with, so that deployments can share a cluster
 */
public record Topics(String prefix) {
    public Topics {
        if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
            throw new IllegalArgumentException(
                    "a topic prefix is 1 to 100 letters, digits, '.', '_' and '-', not '" + prefix + "'");
        }
    }

    /** Returns the topics that start with {@code volstream}. */
    public static Topics defaults() {
        return new Topics("volstream");
    }

    /** Returns the partition that Kafka's Java producer gives a product, which is where its events belong. */
    public static int partitionOf(String product, int partitions) {
        return Utils.toPositive(Utils.murmur2(product.getBytes(StandardCharsets.UTF_8))) % partitions;
    }

    /** Returns the topic of JSON and CSV lines from feeds. */
    public String raw() {
        return prefix + ".raw";
    }

    /** Returns the input log, of market events. */
    public String quotes() {
        return prefix + ".quotes";
    }

    /** Returns the topic of every family. */
    public String families() {
        return prefix + ".families";
    }

    /** Returns the compacted topic of each product's latest family. */
    public String latest() {
        return prefix + ".latest";
    }

    /** Returns the compacted topic of each product's latest family with its current level alone. */
    public String current() {
        return prefix + ".current";
    }

    /** Returns the compacted topic of each product's recent {@link QuoteFits}. */
    public String quoteFits() {
        return prefix + ".quote-fits";
    }

    /** Returns the topic that says when families of which event times were published. Its records are internal. */
    public String familyIndex() {
        return prefix + ".family-index";
    }

    /** Returns the compacted topic of the settings that the service has worked under. Its records are internal. */
    public String settings() {
        return prefix + ".settings";
    }

    /** Returns the topic of {@link SkippedFit}s, which a replay needs beside the quotes. Its records are internal. */
    public String skipped() {
        return prefix + ".skipped";
    }

    /** Returns the topic of each product's last family of each trading day. */
    public String closes() {
        return prefix + ".closes";
    }

    /** Returns the topic of {@link SavepointPart}s. Its records are internal. */
    public String savepoints() {
        return prefix + ".savepoints";
    }

    /** Returns the topic with a {@link HistoryEntry} for each savepoint and closing family. Its records are internal. */
    public String historyIndex() {
        return prefix + ".history-index";
    }

    /** Returns the compacted topic of the figures of each product's recent updates. Its records are internal. */
    public String summaries() {
        return prefix + ".summaries";
    }

    /** Returns the consumer group of the service, unless that was given an {@code application.id}. */
    public String group() {
        return prefix + ".service";
    }

    /** Returns every one of these topics. */
    public List<String> all() {
        return List.of(
                raw(),
                families(),
                familyIndex(),
                deadLetters(),
                latest(),
                current(),
                quoteFits(),
                settings(),
                skipped(),
                closes(),
                savepoints(),
                historyIndex(),
                summaries(),
                quotes());
    }

    /** Returns the topic of {@link DeadLetter}s. */
    public String deadLetters() {
        return prefix + ".dead-letters";
    }
}
