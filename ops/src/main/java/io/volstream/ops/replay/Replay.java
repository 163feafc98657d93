package io.volstream.ops.replay;

import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.ingest.stream.BookListener;
import io.volstream.ingest.stream.LoggedEvent;
import io.volstream.ingest.stream.QuoteReader;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.ClusterException;
import io.volstream.ops.cluster.SettingsLog;
import io.volstream.ops.cluster.TopicScan;
import io.volstream.ops.service.ServiceSettings;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.SkippedFit;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;

/**
 * Does again what the service did with a range of the quotes topic. It joins no group and writes nothing.
 *
 * @param given what is to differ from the settings that the service recorded
 * @param from the event time of the first quotes; rates from before it are read too
 * @param to the event time of the last
 */
public record Replay(Settings given, Instant from, Instant to) {
    /** Receives a replay's price surfaces and controls, each product's in order. */
    public interface Listener extends BookListener {
        /** Takes the settings that a product is under from now on. */
        void settings(String product, ProductSettings settings);

        /** Takes a surface that the service did not fit. By default it is taken like any other. */
        default void skipped(PriceSurface surface, SkippedFit.Cause cause) {
            surface(surface);
        }
    }

    /**
     * Goes through what the topic holds now, and closes the last surfaces.
     *
     * @param remarks hears of what was left out
     * @throws ClusterException if there is no quotes topic
     */
    public void run(Cluster cluster, Listener listener, Consumer<String> remarks) {
        String topic = cluster.topics().quotes();
        try (TopicScan scan = new TopicScan(cluster, topic)) {
            int partitions = scan.open(true);
            if (partitions == 0) {
                throw new ClusterException("Kafka at " + cluster.bootstrap() + " has no topic " + topic);
            }
            if (scan.isTruncated()) {
                remarks.accept("the oldest quotes have been deleted from " + topic
                        + ", so families differ from the live ones at first");
            }
            SettingsLog recorded;
            try (Admin admin = cluster.admin()) {
                recorded = SettingsLog.read(cluster, admin);
            }
            if (recorded.findLatest().isEmpty()) {
                remarks.accept(
                        "no service has recorded its settings, so options that are not given take their defaults");
            }
            Run run = new Run(this, recorded, SkippedFits.read(cluster, recorded.log()), listener);
            QuoteReader reader = new QuoteReader(
                    cluster.registryClient(),
                    recorded.homePartitions(partitions),
                    recorded.findLatest().map(SettingsRecord::maxProducts).orElse(ServiceSettings.MAX_PRODUCTS),
                    run::bookOf);
            scan.merge(
                    reader::read, Comparator.comparing(logged -> logged.event().time()), logged -> {
                        run.take(logged, reader);
                        return true;
                    });
            run.offset = -1;
            reader.finish(run);
            if (reader.unreadable() + run.rejected > 0) {
                remarks.accept("left out " + reader.unreadable() + " unreadable records and " + run.rejected
                        + " rejected events");
            }
            if (reader.misplaced() > 0) {
                remarks.accept("left out " + reader.misplaced()
                        + " events that the service has yet to move to their product's partition");
            }
        }
    }

    private boolean covers(MarketEvent event) {
        return !event.time().isAfter(to)
                && (event instanceof RateTick || !event.time().isBefore(from));
    }

    /** Keeps each product under the settings that were recorded for its place in the log. */
    private static final class Run implements BookListener {
        private record InForce(Optional<SettingsRecord> recorded, ProductSettings settings) {}

        private final Replay replay;
        private final SettingsLog log;
        private final SkippedFits skipped;
        private final Listener listener;
        private final Map<String, InForce> products = new HashMap<>();
        private final Map<SettingsRecord, Settings> overridden = new HashMap<>();
        private long rejected;
        private long offset;

        Run(Replay replay, SettingsLog log, SkippedFits skipped, Listener listener) {
            this.skipped = skipped;
            this.replay = replay;
            this.log = log;
            this.listener = listener;
        }

        void take(LoggedEvent logged, QuoteReader reader) {
            String product = logged.event().product();
            offset = logged.offset();
            Optional<SettingsRecord> recorded = log.findAt(product, logged.offset());
            InForce last = products.get(product);
            if (last == null || !last.recorded().equals(recorded)) {
                ProductSettings settings = recorded.map(record -> overridden.computeIfAbsent(
                                record, unused -> record.settings().overriddenBy(replay.given())))
                        .orElse(replay.given())
                        .forProduct(product);
                products.put(product, new InForce(recorded, settings));
                reader.reopen(product);
                listener.settings(product, settings);
            }
            if (replay.covers(logged.event())) {
                reader.accept(logged, this);
            } else {
                reader.skip(logged, this);
            }
        }

        BookSettings bookOf(String product) {
            return Objects.requireNonNull(products.get(product)).settings().book();
        }

        @Override
        public void surface(PriceSurface surface) {
            skipped.findCause(surface, offset)
                    .ifPresentOrElse(cause -> listener.skipped(surface, cause), () -> listener.surface(surface));
        }

        @Override
        public void control(String product, Control control) {
            listener.control(product, control);
        }

        @Override
        public void rejected(long place, MarketEvent event, String reason) {
            rejected++;
        }
    }
}
