package io.volstream.ops.service;

import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.ops.cluster.TopicSettings;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What one instance of the service does. Start from {@link #of(Path)}.
 *
 * @param directory where it keeps its copy of the state, which is rebuilt from Kafka if it is lost
 * @param products how each product is calibrated, with the catalogue that raw messages are completed from
 * @param topics how missing topics are made
 * @param threads how many partitions it works on at once
 * @param storeBytes the memory that all its RocksDB stores share, outside the heap
 * @param maxProducts the most products in one partition
 * @param removeAfter the silence after which a product leaves; zero for never
 * @param publishedLevels the most levels of a family on the families and latest topics
 * @param maxLag a surface is not fitted if its product already has quotes this much later; null to fit every one
 * @param savepointEvery the event time from one savepoint of a product to the next
 */
public record ServiceSettings(
        Path directory,
        Settings products,
        TopicSettings topics,
        int threads,
        long storeBytes,
        int maxProducts,
        Duration removeAfter,
        int publishedLevels,
        @Nullable Duration maxLag,
        Duration savepointEvery) {
    /** The default of {@link #storeBytes()}, in MiB. */
    public static final int STORE_MIB = 64;

    /** The default of {@link #maxProducts()}. */
    public static final int MAX_PRODUCTS = SettingsRecord.MAX_PRODUCTS;

    /** The default of {@link #removeAfter()}: longer than any exchange closes. */
    public static final Duration REMOVE_AFTER = Duration.ofDays(30);

    /** The default of {@link #savepointEvery()}. */
    public static final Duration SAVEPOINT_EVERY = Duration.ofDays(1);

    public ServiceSettings {
        if (savepointEvery.compareTo(Duration.ofSeconds(1)) < 0 || savepointEvery.toDays() > 36_500) {
            throw new IllegalArgumentException("--savepoint-every must be from 1s to 100y");
        }
        if (threads < 1 || threads > 1024) {
            throw new IllegalArgumentException("there must be 1 to 1,024 threads, not " + threads);
        }
        if (maxProducts < 1) {
            throw new IllegalArgumentException("--max-products must be at least 1");
        }
        if (publishedLevels < 1) {
            throw new IllegalArgumentException("--published-levels must be at least 1");
        }
        if (storeBytes < 8 << 20) {
            throw new IllegalArgumentException("the stores need at least 8 MiB");
        }
    }

    /** Returns the defaults, with one thread. */
    public static ServiceSettings of(Path directory) {
        return new ServiceSettings(
                directory,
                Settings.defaults(),
                TopicSettings.defaults(),
                1,
                (long) STORE_MIB << 20,
                MAX_PRODUCTS,
                REMOVE_AFTER,
                Integer.MAX_VALUE,
                null,
                SAVEPOINT_EVERY);
    }

    /** Returns these settings with how surfaces are cut and fitted. */
    public ServiceSettings withProducts(Settings value) {
        return new ServiceSettings(
                directory,
                value,
                topics,
                threads,
                storeBytes,
                maxProducts,
                removeAfter,
                publishedLevels,
                maxLag,
                savepointEvery);
    }

    /** Returns these settings with how missing topics are made. */
    public ServiceSettings withTopics(TopicSettings value) {
        return new ServiceSettings(
                directory,
                products,
                value,
                threads,
                storeBytes,
                maxProducts,
                removeAfter,
                publishedLevels,
                maxLag,
                savepointEvery);
    }

    /** Returns these settings with a number of threads. */
    public ServiceSettings withThreads(int value) {
        return new ServiceSettings(
                directory,
                products,
                topics,
                value,
                storeBytes,
                maxProducts,
                removeAfter,
                publishedLevels,
                maxLag,
                savepointEvery);
    }

    /** Returns these settings with the lag beyond which fits are skipped. */
    public ServiceSettings withMaxLag(Duration value) {
        return new ServiceSettings(
                directory,
                products,
                topics,
                threads,
                storeBytes,
                maxProducts,
                removeAfter,
                publishedLevels,
                value,
                savepointEvery);
    }
}
