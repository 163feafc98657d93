package io.volstream.ops.service;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.volstream.calibrator.FitListener;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.model.market.PriceSurface;
import io.volstream.publisher.board.Jumps;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.board.Posting;
import io.volstream.publisher.board.Summary;
import io.volstream.publisher.http.Reply;
import io.volstream.publisher.http.TextRoute;
import io.volstream.publisher.table.DoubtfulExpiries;
import io.volstream.schemas.topics.DeadLetter;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/**
 * An instance's Prometheus metrics. Counters tell of its own work; the gauges of products come from what has been
 * published, so every instance shows them all, also after a restart.
 */
public final class ServiceMetrics implements FitListener, AutoCloseable {
    private static final int MOST_NAMED = 10;

    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<MultiGauge, ToDoubleFunction<Posting>> productGauges = new LinkedHashMap<>();
    private final Counter skippedFits = Counter.builder("volstream.skipped.fits")
            .description("Price surfaces that --max-lag left unfitted")
            .register(meters);

    /** Why some of the products whose last fit was refused had no room. */
    private final NavigableMap<String, String> shortOfHeap = new ConcurrentSkipListMap<>();

    private final LatestFamilies board;
    private final Timer fitTime;
    private final ScheduledExecutorService refresher = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "volstream-metrics");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable Service watched;

    /** Takes the board that holds the latest families. */
    public ServiceMetrics(LatestFamilies board) {
        this.board = board;
        new JvmMemoryMetrics().bindTo(meters);
        new UptimeMetrics().bindTo(meters);
        fitTime = Timer.builder("volstream.fit")
                .description("Time from a closed price surface to its family")
                .serviceLevelObjectives(LongStream.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
        gauge("staleness.seconds", "Time since the latest family was published", last -> secondsSince(last.received()));
        gauge("quote.age.seconds", "Time since the last quote in the latest family", last -> secondsSince(last.asOf()));
        gauge("fit.rms.bp", "Volatility error of the latest fit", Summary::rmsBp);
        gauge("fit.inside.ratio", "Share of quotes repriced within their spread", Summary::inside);
        gauge("fit.failed", "1 if the latest fit failed", last -> last.status() == Status.FAILED ? 1 : 0);
        gauge("levels", "Spot levels in the latest family", Summary::levels);
        gauge("sequence", "Sequence of the latest family", Summary::sequence);
        postingGauge(
                "volatility.jump",
                "Largest move of a volatility at the money from one family to the next, in the last 5 minutes",
                last -> jumpsOf(last).volatility());
        postingGauge(
                "future.jump.ratio",
                "Largest relative move of a future from one family to the next, in the last 5 minutes",
                last -> jumpsOf(last).future());
        postingGauge("doubtful.expiries", "Expiries of the latest family that are degraded, thin or carried", last ->
                (double) DoubtfulExpiries.count(last.family().currentLevel()));
        postingGauge(
                "expiries",
                "Expiries of the latest family",
                last -> last.family().currentLevel().expiries().size());
    }

    private void gauge(String name, String description, ToDoubleFunction<Summary> value) {
        postingGauge(name, description, last -> value.applyAsDouble(last.summary()));
    }

    private Jumps jumpsOf(Posting last) {
        return board.jumps(last.family().product(), Instant.now());
    }

    private void postingGauge(String name, String description, ToDoubleFunction<Posting> value) {
        productGauges.put(
                MultiGauge.builder("volstream." + name).description(description).register(meters), value);
    }

    private static double secondsSince(@Nullable Instant time) {
        return time == null ? Double.NaN : (System.currentTimeMillis() - time.toEpochMilli()) / 1000.0;
    }

    /** Adds the gauges of a service that has started. */
    public void watch(Service service) {
        watched = service;
        // Kafka adds meters as threads and tasks start, so its list is read again now and then.
        new KafkaClientMetrics(guardedMetricsOf(service.streams()), Tags.empty(), refresher, Duration.ofSeconds(5))
                .bindTo(meters);
        Gauge.builder("volstream.warnings", () -> warningsOf(service).size())
                .description("Lines that /health/ready warns with")
                .register(meters);
        Gauge.builder("volstream.lag.records", service::lag)
                .description("Offsets of the quotes topic that the service has yet to commit")
                .register(meters);
        Gauge.builder("volstream.store.memory.bytes", service::storeBytes)
                .description("Memory that RocksDB holds")
                .register(meters);
        Gauge.builder("volstream.product.memory.bytes", service::productBytes)
                .description("Heap that the products are reckoned to hold")
                .register(meters);
        Gauge.builder("volstream.behind", () -> board.findBehind().isPresent() ? 1 : 0)
                .description("1 while a family is behind the quotes that Kafka has")
                .register(meters);
        Gauge.builder("volstream.ready", () -> service.findWhyNotReady().isEmpty() ? 1 : 0)
                .description("1 while quotes are being calibrated")
                .register(meters);
    }

    /** Micrometer reads each metric as it binds it, before any filter, and takes them from nothing but a client's metrics(). */
    private static Consumer<?, ?> guardedMetricsOf(KafkaStreams streams) {
        return (Consumer<?, ?>) Proxy.newProxyInstance(
                Consumer.class.getClassLoader(),
                new Class<?>[] {Consumer.class},
                (proxy, method, arguments) -> StoreGauges.guard(streams.metrics()));
    }

    @Override
    public void fitted(Family family, Duration time) {
        fitTime.record(time);
        shortOfHeap.remove(family.product());
        meters.counter("volstream.families", "status", label(family.status())).increment();
        family.fit().quotes().forEach((outcome, count) -> {
            if (outcome.rejected()) {
                meters.counter("volstream.rejected.quotes", "reason", label(outcome))
                        .increment(count);
            }
        });
    }

    @Override
    public void refused(DeadLetter letter) {
        meters.counter("volstream.dead.letters", "reason", letter.kind()).increment();
        if (letter.kind().equals(DeadLetter.NO_MEMORY)) {
            shortOfHeap.put(letter.product(), letter.reason());
            if (shortOfHeap.size() > MOST_NAMED) {
                shortOfHeap.pollLastEntry();
            }
        }
    }

    @Override
    public void skipped(PriceSurface surface) {
        skippedFits.increment();
    }

    @Override
    public void forgotten(String product) {
        shortOfHeap.remove(product);
    }

    private List<String> warningsOf(Service service) {
        List<String> warnings = new ArrayList<>(service.warnings());
        board.findBehind().ifPresent(warnings::add);
        shortOfHeap.forEach((product, reason) -> warnings.add(product + " has " + reason));
        return warnings;
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the routes of metrics and health, which say that the service is starting until one is watched. */
    public List<TextRoute> routes() {
        return List.of(
                TextRoute.open(
                        "/health/live",
                        () -> health(Optional.ofNullable(watched).flatMap(Service::findWhyStopped), List.of())),
                TextRoute.open("/health/ready", () -> {
                    Service started = watched;
                    return started == null
                            ? health(Optional.of("starting"), List.of())
                            : health(started.findWhyNotReady(), warningsOf(started));
                }),
                TextRoute.guarded(
                        "/metrics", () -> new Reply(200, "text/plain; version=0.0.4; charset=utf-8", scrape())));
    }

    private static Reply health(Optional<String> problem, List<String> warnings) {
        return Reply.text(
                problem.isEmpty() ? 200 : 503,
                problem.orElse("ok") + "\n"
                        + warnings.stream()
                                .filter(warning -> !problem.equals(Optional.of(warning)))
                                .map(warning -> "warning: " + warning + "\n")
                                .collect(Collectors.joining()));
    }

    private synchronized String scrape() {
        List<Posting> postings = board.postings();
        productGauges.forEach((gauge, value) -> gauge.register(
                postings.stream()
                        .<MultiGauge.Row<?>>map(posting -> MultiGauge.Row.of(
                                Tags.of("product", posting.family().product()), value.applyAsDouble(posting)))
                        .toList(),
                true));
        return meters.scrape();
    }

    @Override
    public void close() {
        refresher.shutdownNow();
    }
}
