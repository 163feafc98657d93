package io.volstream.publisher.reader;

import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says which families are behind the quotes that Kafka already has. It looks once a second, on its own thread. Thread-safe. */
public final class LagWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LagWatch.class);
    private static final String BEHIND = "families are behind the quotes that Kafka has: ";
    private static final int MOST_NAMED = 5;

    private final Admin admin;
    private final Consumer<String, byte[]> consumer;
    private final WaitingQuotes quotes;
    private final WaitingQuotes rows;
    private final Topics topics;
    private final String group;
    private final Thread thread = new Thread(this::run, "volstream-lag");
    private final CountDownLatch looked = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile Map<String, Instant> waiting = Map.of();
    private volatile boolean rowsWait;

    private LagWatch(Map<String, ?> kafka, SchemaRegistry registry, Topics topics, String group) {
        this.topics = topics;
        this.group = group;
        Map<String, Object> properties = new HashMap<>(kafka);
        // A fetch that waits at the end of one partition holds up the next call.
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        properties.computeIfPresent(ConsumerConfig.CLIENT_ID_CONFIG, (key, id) -> id + "-lag");
        consumer = Consumers.of(properties);
        admin = Admin.create(properties);
        quotes = new WaitingQuotes(consumer, topics.quotes(), AvroSerde.chains(registry));
        rows = new WaitingQuotes(consumer, topics.raw(), AvroSerde.chains(registry));
    }

    /** Starts to watch the input topics and the service's group, with the properties of a Kafka client. */
    public static LagWatch start(Map<String, ?> kafka, SchemaRegistry registry, Topics topics, String group) {
        LagWatch watch = new LagWatch(kafka, registry, topics, group);
        watch.thread.setDaemon(true);
        watch.thread.start();
        return watch;
    }

    /** Waits until the first look has ended, or for a time. */
    public void awaitLook(Duration longest) throws InterruptedException {
        boolean unused = looked.await(longest.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Returns which families are behind and how far, if any is, given the time of each product's latest family. */
    public Optional<String> findBehind(Function<String, Optional<Instant>> asOf) {
        return describe(waiting, asOf)
                .or(() -> rowsWait ? Optional.of(BEHIND + "rows wait in " + topics.raw()) : Optional.empty());
    }

    static Optional<String> describe(Map<String, Instant> waiting, Function<String, Optional<Instant>> asOf) {
        List<String> behind = new ArrayList<>();
        new TreeMap<>(waiting).forEach((product, latest) -> {
            Instant family = asOf.apply(product).orElse(null);
            if (family == null) {
                behind.add(product + " has no family yet");
            } else if (!latest.isBefore(family.plus(WaitingQuotes.GRACE))) {
                behind.add(product + " by " + Duration.between(family, latest).toSeconds() + " s");
            }
        });
        int named = Math.min(behind.size(), MOST_NAMED);
        return behind.isEmpty()
                ? Optional.empty()
                : Optional.of(BEHIND
                        + String.join(", ", behind.subList(0, named))
                        + (named < behind.size() ? ", and " + (behind.size() - named) + " more" : ""));
    }

    private void run() {
        try {
            boolean watching = true;
            while (watching) {
                watching = look() && !closed.await(1, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            admin.close(Duration.ZERO);
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    /** Looks, and returns whether another look is of use. */
    private boolean look() throws InterruptedException {
        try {
            Map<TopicPartition, Long> committed = new HashMap<>();
            admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .forEach((partition, next) -> committed.put(partition, next == null ? 0 : next.offset()));
            waiting = quotes.look(committed, System.nanoTime()).latest();
            rowsWait = rows.look(committed, System.nanoTime()).overdue();
        } catch (ExecutionException | RuntimeException e) {
            if (e instanceof AuthorizationException || e.getCause() instanceof AuthorizationException) {
                LOG.warn(
                        "Cannot tell when families are behind: that needs Read on {} and {}, and Describe on the group {}",
                        topics.quotes(),
                        topics.raw(),
                        group);
                waiting = Map.of();
                rowsWait = false;
                return false;
            }
            LOG.debug("Cannot tell whether families are behind", e); // The reader of the families reports an outage.
        } finally {
            looked.countDown();
        }
        return true;
    }

    @Override
    public void close() {
        closed.countDown();
        consumer.wakeup();
        admin.close(Duration.ZERO);
    }
}
