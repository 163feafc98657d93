package io.volstream.publisher.reader;

import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.registry.RegistryException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads every partition of some topics on a thread of its own: first their backlog, and then each new record.
 *
 * <p>It waits for topics that do not exist yet, and outlasts a broker or registry that is away.
 */
public final class TopicReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration CHECK_EVERY = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** Of each partition that is not compacted: enough to see past one refused file, and read in about a second. */
    private static final int RECENT_RECORDS = 50_000;

    private final Consumer<String, byte[]> consumer;
    private final Map<String, Source<?>> sources = new LinkedHashMap<>();
    private final Thread thread = new Thread(this::run, "volstream-reader");
    private final CountDownLatch caughtUp = new CountDownLatch(1);
    private final Runnable afterBacklog;
    private final Backlog backlog = new Backlog();
    private @Nullable Map<TopicPartition, Long> backlogEnds;
    private String logged = "";
    private volatile @Nullable String problem;
    private volatile boolean closed;

    private TopicReader(Consumer<String, byte[]> consumer, List<Source<?>> sources, Runnable afterBacklog) {
        this.afterBacklog = afterBacklog;
        this.consumer = consumer;
        sources.forEach(source -> this.sources.put(source.topic(), source));
    }

    /** Starts reading with a consumer, which the reader then owns. */
    public static TopicReader start(Consumer<String, byte[]> consumer, List<Source<?>> sources) {
        return start(consumer, sources, () -> {});
    }

    /** Starts reading in the same way, with what its thread does once the backlog has been handed on. */
    public static TopicReader start(Consumer<String, byte[]> consumer, List<Source<?>> sources, Runnable afterBacklog) {
        TopicReader reader = new TopicReader(consumer, sources, afterBacklog);
        reader.thread.setDaemon(true);
        reader.thread.start();
        return reader;
    }

    /** Waits until the backlog has been handed on, and returns whether it has. */
    public boolean awaitBacklog(Duration timeout) throws InterruptedException {
        return caughtUp.await(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Returns why the reader is not up to date, if it is not. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem)
                .or(() -> caughtUp.getCount() > 0
                        ? Optional.of("still reading what was published earlier")
                        : Optional.empty());
    }

    private void run() {
        try (consumer) {
            long checked = System.nanoTime() - CHECK_EVERY.toNanos();
            boolean idle = true;
            while (!closed) {
                try {
                    if (System.nanoTime() - checked >= CHECK_EVERY.toNanos()) {
                        checkPartitions(idle);
                        checked = System.nanoTime();
                        idle = true;
                    }
                    idle &= !poll();
                } catch (RuntimeException e) {
                    retryAfter(e);
                }
            }
        } finally {
            problem = "the reader has stopped";
        }
    }

    private void checkPartitions(boolean idle) {
        Set<TopicPartition> partitions = new HashSet<>();
        for (String topic : sources.keySet()) {
            consumer.partitionsFor(topic, PATIENCE)
                    .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
        }
        if (!partitions.equals(consumer.assignment())) {
            consumer.assign(partitions);
        }
        if (backlogEnds == null) {
            backlogEnds = seekToBacklog(partitions);
        } else if (idle && !partitions.isEmpty()) {
            // A poll is as silent about a lost broker as about a quiet market; this call is not.
            consumer.endOffsets(partitions, PATIENCE);
        }
        problem = null;
    }

    private Map<TopicPartition, Long> seekToBacklog(Set<TopicPartition> partitions) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PATIENCE);
        ends.forEach((partition, end) -> {
            long start = starts.getOrDefault(partition, 0L);
            consumer.seek(
                    partition, source(partition.topic()).compacted() ? start : Math.max(start, end - RECENT_RECORDS));
        });
        return ends;
    }

    private boolean poll() {
        ConsumerRecords<String, byte[]> records = ConsumerRecords.empty();
        if (consumer.assignment().isEmpty()) {
            pause(POLL);
        } else {
            records = consumer.poll(POLL);
        }
        if (caughtUp.getCount() == 0) {
            records.forEach(record -> deliver(record, Instant.now()));
        } else {
            records.forEach(record -> {
                if (source(record.topic()).compacted()) {
                    backlog.add(record);
                } else {
                    deliverOld(record);
                }
            });
            if (backlogEnds != null
                    && backlogEnds.entrySet().stream()
                            .allMatch(end -> consumer.position(end.getKey(), PATIENCE) >= end.getValue())) {
                backlog.drain().forEach(this::deliverOld);
                afterBacklog.run();
                caughtUp.countDown();
            }
        }
        return !records.isEmpty();
    }

    private void deliverOld(ConsumerRecord<String, byte[]> record) {
        deliver(record, Instant.ofEpochMilli(Math.min(System.currentTimeMillis(), record.timestamp())));
    }

    private void deliver(ConsumerRecord<String, byte[]> record, Instant arrived) {
        while (!closed) {
            try {
                source(record.topic()).deliver(record, arrived);
                logged = "";
                return;
            } catch (UnreadableRecordException e) {
                LOG.warn(
                        "Skipped offset {} of {}-{}: {}",
                        record.offset(),
                        record.topic(),
                        record.partition(),
                        e.getMessage());
                return;
            } catch (RegistryException e) {
                retryAfter(e);
            }
        }
    }

    private Source<?> source(String topic) {
        return Objects.requireNonNull(sources.get(topic));
    }

    private void retryAfter(RuntimeException failure) {
        if (closed) {
            return;
        }
        String cause = failure instanceof TimeoutException
                ? "the Kafka broker does not answer"
                : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        if (!cause.equals(logged)) {
            logged = cause;
            LOG.warn("Cannot read {} and will keep trying: {}", sources.keySet(), cause);
        }
        problem = cause;
        pause(CHECK_EVERY);
    }

    private synchronized void pause(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        try {
            while (!closed && end - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
            }
        } catch (InterruptedException e) {
            // The thread is ours, so an interrupt can only be a stray one from a handler.
            LOG.debug("Ignored an interrupt", e);
        }
    }

    /** Stops reading, and waits a few seconds for a handler that is running. A handler may call this. */
    @Override
    public void close() {
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
            consumer.wakeup();
            notifyAll();
        }
        Threads.awaitEnd(thread, PATIENCE);
    }
}
