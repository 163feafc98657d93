package io.volstream.ops.service;

import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.Setting;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.ingest.stream.RawMessage;
import io.volstream.ingest.tidy.TidyParser;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.ClusterException;
import io.volstream.ops.cluster.SettingsLog;
import io.volstream.ops.history.FamilyHistory;
import io.volstream.ops.history.FamilyRange;
import io.volstream.ops.history.PastQuotes;
import io.volstream.ops.history.TimeRange;
import io.volstream.ops.sender.Receipt;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.http.ServiceAccess;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Answers the web server's requests that need Kafka or the service's settings. */
final class WebAccess implements ServiceAccess, AutoCloseable {
    /** A caller is told within seconds that Kafka is away, where a file's sender would wait for it. */
    private static final Map<String, Object> IMPATIENT = Map.of(
            ProducerConfig.MAX_BLOCK_MS_CONFIG, 5_000,
            ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 5_000,
            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 10_000);

    /** Within the patience of most clients and proxies. */
    private static final Duration LONGEST_REFIT = Duration.ofSeconds(45);

    private final Cluster cluster;
    private final Settings settings;
    private final LatestFamilies board;
    private final RegistryClient registry;
    private final TidyParser parser;
    private volatile @Nullable Service service;
    private @Nullable Producer<byte[], byte[]> producer;

    WebAccess(Cluster cluster, Settings settings, LatestFamilies board, RegistryClient registry) {
        this.cluster = cluster;
        this.settings = settings;
        this.board = board;
        this.registry = registry;
        parser = TidyParser.of(settings.catalogue());
    }

    /** Takes the service once it has started. */
    void watch(Service started) {
        service = started;
    }

    @Override
    public Optional<Family> findFamily(String product, String at, Consumer<String> warning) {
        Instant time = FamilyHistory.timeOf("at", at);
        Optional<FamilyHistory.Found> found = withKafka(() -> FamilyHistory.find(cluster, registry, product, time));
        found.map(FamilyHistory.Found::warning).filter(text -> !text.isEmpty()).ifPresent(warning);
        return found.map(FamilyHistory.Found::family);
    }

    @Override
    public void readFamilies(String product, Range range, Consumer<String> warning, Consumer<Family> visitor) {
        TimeRange times = TimeRange.of("", range.from(), range.to());
        Predicate<Family> all = family -> {
            visitor.accept(family);
            return true;
        };
        withKafka(() -> {
            if (range.closes()) {
                FamilyRange.forEachClose(cluster, registry, product, times.from(), times.to(), all);
            } else {
                FamilyRange.forEach(cluster, registry, product, times.from(), times.to(), warning, all);
            }
            return times;
        });
    }

    @Override
    public QuoteFits quotesOf(Family family) {
        try {
            return withKafka(() -> PastQuotes.find(cluster, family, LONGEST_REFIT));
        } catch (PastQuotes.Missing e) {
            throw new Gone(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public SettingsInForce settings(@Nullable String product) {
        Map<Setting, String> given = product == null ? settings.options() : settings.optionsOf(product);
        Map<String, String> options = new LinkedHashMap<>();
        for (Setting setting : Setting.values()) {
            options.put(setting.key(), given.getOrDefault(setting, setting.byDefault()));
        }
        return new SettingsInForce(
                options,
                settings.catalogue().additions(),
                service().instances().stream().map(SettingsLog.Instance::name).toList(),
                service().warnings());
    }

    @Override
    public Accepted post(byte[] rows, boolean close) {
        List<MarketEvent> events = new ArrayList<>();
        RawMessage.read(rows, parser, events::add, (cause, unused) -> {
            throw new IllegalArgumentException(cause + "; nothing was sent");
        });
        events.sort(Comparator.comparing(MarketEvent::time));
        Receipt receipt = new Receipt();
        events.forEach(receipt::sent);
        Map<String, Family> latest = new HashMap<>();
        receipt.products()
                .forEach(product -> board.find(product).ifPresent(posting -> latest.put(product, posting.family())));
        List<String> warnings = new ArrayList<>(
                receipt.late(latest, product -> settings.forProduct(product).book()));
        warnings.addAll(receipt.ahead(latest, Instant.now()));
        return withKafka(() -> {
            QuoteWriter writer = new QuoteWriter(
                    producer(), cluster.topics(), registry, service().settings().partitions());
            events.forEach(writer::sendLive);
            if (close) {
                writer.finish();
            } else {
                writer.flush();
            }
            return new Accepted(events.size(), warnings);
        });
    }

    private <T> T withKafka(Supplier<T> work) {
        service().findWhyKafkaIsAway().ifPresent(why -> {
            throw new Unavailable(why);
        });
        try {
            return work.get();
        } catch (KafkaException | ClusterException | RegistryException e) {
            throw new Unavailable(String.valueOf(cluster.explain(e).getMessage()));
        }
    }

    private Service service() {
        Service started = service;
        if (started == null) {
            throw new Unavailable("the service is starting");
        }
        return started;
    }

    /** The user's own time-outs stand together, since Kafka checks them against each other. */
    private synchronized Producer<byte[], byte[]> producer() {
        if (producer == null) {
            Set<String> stated = cluster.propertiesOf("producer").keySet();
            producer = cluster.producer(Collections.disjoint(stated, IMPATIENT.keySet()) ? IMPATIENT : Map.of());
        }
        return producer;
    }

    @Override
    public synchronized void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }
}
