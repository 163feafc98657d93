package io.volstream.publisher.subscriber;

import io.volstream.model.family.Family;
import io.volstream.publisher.reader.Consumers;
import io.volstream.publisher.reader.LagWatch;
import io.volstream.publisher.reader.Source;
import io.volstream.publisher.reader.TopicReader;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.registry.SchemaRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the latest family of each product, and calls back on each new one. Thread-safe.
 *
 * <p>It joins no consumer group and stores nothing, so any number can run. It reconnects by itself.
 */
public final class FamilySubscriber implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FamilySubscriber.class);

    /** Connecting waits this long to learn whether the families are behind, which usually takes a few calls to the broker. */
    private static final Duration FIRST_LOOK = Duration.ofSeconds(5);

    /** Families that wait for slow listeners may fill an eighth of the heap. */
    private static final long ROOM = Runtime.getRuntime().maxMemory() / 8;

    /** A listener of every family, which has been given those up to a number already. */
    private record Listener(Consumer<? super Family> call, long since) {}

    private final Map<String, Family> families = new ConcurrentHashMap<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final List<Mailbox> mailboxes = new CopyOnWriteArrayList<>();

    /** Held while listeners of every family are called. The reader never waits for it. */
    private final Object delivery = new Object();

    /** Held for a moment, so that a new listener neither misses a family nor hears one twice. */
    private final Object arrival = new Object();

    private final TopicReader reader;
    private long arrived;
    private boolean closed;
    private boolean hasDropped;
    private volatile @Nullable LagWatch lag;

    FamilySubscriber(
            org.apache.kafka.clients.consumer.Consumer<String, byte[]> consumer,
            SchemaRegistry registry,
            String topic) {
        Source<Family> source = new Source<>(
                topic, true, AvroSerde.families(registry), (product, family, time) -> accept(product, family));
        reader = TopicReader.start(consumer, List.of(source));
    }

    /** Connects as {@link #connect(SubscriberSettings)} does, to a broker's {@code HOST:PORT} and a registry's URL. */
    public static FamilySubscriber connect(String bootstrap, String registryUrl) {
        return connect(SubscriberSettings.of(bootstrap, registryUrl));
    }

    /**
     * Connects, and returns once the latest family of every product has been read.
     *
     * @throws KafkaException with the cause, if that does not happen within the settings' timeout
     */
    public static FamilySubscriber connect(SubscriberSettings settings) {
        SchemaRegistry registry = RegistryClient.of(settings.registry.withPatience(Duration.ofSeconds(2)));
        FamilySubscriber subscriber = new FamilySubscriber(Consumers.of(settings.kafka), registry, settings.topic());
        subscriber.lag = LagWatch.start(settings.kafka, registry, settings.topics, settings.group());
        return subscriber.caughtUp(settings);
    }

    FamilySubscriber caughtUp(SubscriberSettings settings) {
        String cause;
        try {
            if (reader.awaitBacklog(settings.timeout)) {
                LagWatch watch = lag;
                if (watch != null) {
                    watch.awaitLook(FIRST_LOOK);
                }
                return this;
            }
            cause = problem().orElse("the time ran out");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            cause = "interrupted";
        }
        close();
        throw new KafkaException(
                "cannot read " + settings.topic() + " at " + settings.kafka.get("bootstrap.servers") + ": " + cause);
    }

    /** Returns the latest family of each product, by name: a copy that later updates leave alone. */
    public SortedMap<String, Family> latest() {
        return Collections.unmodifiableSortedMap(new TreeMap<>(families));
    }

    /** Returns a product's latest family, if it has had one. */
    public Optional<Family> find(String product) {
        return Optional.ofNullable(families.get(product));
    }

    /**
     * Calls a listener with the latest family of each product now, and then with each new one, in each product's order.
     *
     * <p>Calls to such listeners never overlap. New families come on a thread of the subscriber's, so a slow listener delays
     * the others, but neither {@link #find} nor {@link #onNewest}. If the families that wait come to fill an eighth of the
     * heap, the oldest are skipped. An exception from a listener is logged, and the calls go on.
     */
    public void onUpdate(Consumer<? super Family> listener) {
        synchronized (delivery) {
            SortedMap<String, Family> now;
            synchronized (arrival) {
                if (listeners.isEmpty() && !closed) {
                    mailboxes.add(new Mailbox(ROOM, this::deliver, this::noteDropped));
                }
                listeners.add(new Listener(listener, arrived));
                now = latest();
            }
            now.values().forEach(family -> call(listener, family));
        }
    }

    /**
     * Calls a listener with the latest family of each product, and again whenever it is free and a product has a newer one.
     * Those that came in between are skipped, so it is never behind by more than its own work.
     *
     * <p>All its calls come on one thread of its own, and products take turns. An exception is logged, and the calls go on.
     */
    public void onNewest(Consumer<? super Family> listener) {
        synchronized (arrival) {
            if (!closed) {
                Mailbox mailbox = new Mailbox(0, letter -> call(listener, letter.family()), skipped -> {});
                latest().values().forEach(family -> mailbox.post(new Mailbox.Letter(family, arrived)));
                mailboxes.add(mailbox);
            }
        }
    }

    /**
     * Returns why the families may be out of date, or nothing if all is well: a broker that does not answer, or a service that
     * is behind the quotes that Kafka already has.
     */
    public Optional<String> problem() {
        if (mailboxes.stream().anyMatch(Mailbox::hasFailed)) {
            return Optional.of("a listener threw an Error, and is no longer called");
        }
        return reader.problem()
                .or(() -> Optional.ofNullable(lag)
                        .flatMap(watch ->
                                watch.findBehind(product -> find(product).map(Family::asOf))));
    }

    private void accept(String product, @Nullable Family family) {
        synchronized (arrival) {
            if (family == null) {
                families.remove(product);
            } else {
                families.put(family.product(), family);
                Mailbox.Letter letter = new Mailbox.Letter(family, ++arrived);
                mailboxes.forEach(mailbox -> mailbox.post(letter));
            }
        }
    }

    private void deliver(Mailbox.Letter letter) {
        synchronized (delivery) {
            for (Listener listener : listeners) {
                if (letter.number() > listener.since) {
                    call(listener.call, letter.family());
                }
            }
        }
    }

    private void noteDropped(Family family) {
        if (!hasDropped) {
            hasDropped = true;
            LOG.warn(
                    "A listener is too slow for the feed, and misses families from {} of {} on; onNewest suits such a one",
                    family.sequence(),
                    family.product());
        }
    }

    private static void call(Consumer<? super Family> listener, Family family) {
        try {
            listener.accept(family);
        } catch (RuntimeException e) {
            LOG.error("A listener failed on family {} of {}", family.sequence(), family.product(), e);
        }
    }

    /** Disconnects. The families that were read stay readable. */
    @Override
    public void close() {
        Optional.ofNullable(lag).ifPresent(LagWatch::close);
        reader.close();
        synchronized (arrival) {
            closed = true;
        }
        mailboxes.forEach(Mailbox::close);
    }
}
