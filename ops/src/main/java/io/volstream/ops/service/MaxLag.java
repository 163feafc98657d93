package io.volstream.ops.service;

import io.volstream.calibrator.Backlog;
import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.schemas.registry.SchemaRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * Decides which fits {@code --max-lag} skips. Thread-safe.
 *
 * <p>A product that starts to skip keeps to the quotes that Kafka had at that moment, its goal, and is fitted when it has
 * reached them. If it looked again each time, a neighbour's slow fits could keep it from ever being fitted.
 *
 * <p>A sparse feed's surface holds quotes of many ages, and a single fit would take them all for today's: after 20 minutes
 * that was up to 160 bp off. So some surfaces on the way are fitted too, ever more densely towards the goal.
 */
final class MaxLag implements Backlog, AutoCloseable {
    /** A quote may go unfitted for the time left to the goal, divided by this. The fits then grow as the backlog's logarithm. */
    private static final int STEPS = 8;

    /**
     * Fits on the way are at least this far apart for each quote of all the products that are behind. It is some 50 times what a
     * quote costs to fit, so they take little of the time of a service that is short of it.
     */
    private static final Duration PAUSE_A_QUOTE = Duration.ofMillis(1);

    /** What a fit and its family cost whatever their size, in quotes. */
    private static final int OVERHEAD = 100;

    /** A goal that has not been asked for this long is of a partition that has moved. */
    private static final long ABANDONED = Duration.ofMinutes(10).toNanos();

    private static final Book.Listener UNHEARD = new Book.Listener() {
        @Override
        public void surface(PriceSurface surface) {}

        @Override
        public void rejected(MarketEvent event, String reason) {}
    };

    private record Goal(List<Lookahead.Quote> quotes, long cost, long askedAt) {}

    private final Duration maxLag;
    private final Function<String, BookSettings> settings;
    private final Lookahead lookahead;
    private final LongSupplier nanoTime;
    private final Map<String, Goal> goals = new HashMap<>();

    /** The time of each product's last surface that was not skipped. */
    private final Map<String, Instant> fitted = new HashMap<>();

    MaxLag(Duration maxLag, Function<String, BookSettings> settings, Lookahead lookahead, LongSupplier nanoTime) {
        this.maxLag = maxLag;
        this.settings = settings;
        this.lookahead = lookahead;
        this.nanoTime = nanoTime;
    }

    /** Returns that of a service, if it has the option. */
    static Optional<MaxLag> findFor(Cluster cluster, ServiceSettings settings, SchemaRegistry registry) {
        return Optional.ofNullable(settings.maxLag())
                .map(maxLag -> new MaxLag(
                        maxLag,
                        product -> settings.products().forProduct(product).book(),
                        Lookahead.of(cluster, registry),
                        System::nanoTime));
    }

    @Override
    public synchronized boolean supersedes(PriceSurface surface, int partition, long offset) {
        // A later surface has the quotes that still stand, but never another's decisions.
        if (!surface.decisions().isEmpty()) {
            return false;
        }
        String product = surface.product();
        Goal goal = goals.remove(product);
        List<Lookahead.Quote> quotes = goal == null ? lookahead.lastQuotes(product, partition, offset) : goal.quotes();
        List<MarketEvent> waiting = quotes.stream()
                .filter(quote -> quote.offset() > offset)
                .map(Lookahead.Quote::event)
                .toList();
        if (!waiting.isEmpty()) {
            BookSettings cutting = settings.apply(product);
            Duration behind = Duration.between(surface.asOf(), clockAfter(surface, waiting, cutting));
            // Quotes of the next interval are what closes a surface, also in a service that keeps up.
            Duration tolerated = Collections.max(List.of(maxLag, cutting.interval(), Duration.ofMillis(1)));
            if (behind.compareTo(tolerated) >= 0) {
                long cost = OVERHEAD + quotesOf(surface).count();
                goals.put(product, new Goal(quotes, cost, nanoTime.getAsLong()));
                if (!hasUnseenQuote(surface, Collections.max(List.of(tolerated, stepOf(behind, cutting))))) {
                    return true;
                }
            }
        }
        fitted.put(product, surface.asOf());
        return false;
    }

    /** Only quotes that a book takes will give a later surface, so a book is asked: a misdated one must not cost the last fit. */
    private static Instant clockAfter(PriceSurface surface, List<MarketEvent> waiting, BookSettings cutting) {
        Book trial = Book.of(surface.product(), cutting);
        MarketEvent present = FutureTick.of(surface.product(), surface.asOf(), "trial", null, 1);
        Stream.concat(Stream.of(present, present), waiting.stream()).forEach(event -> trial.accept(event, UNHEARD));
        return trial.findClock().orElse(surface.asOf());
    }

    /** Returns how long a quote may go unseen. It must not age out of the book so: it may be its expiry's only one today. */
    private static Duration stepOf(Duration behind, BookSettings cutting) {
        Duration lastChance = cutting.quoteAge().minus(cutting.quoteAge().dividedBy(STEPS));
        return Collections.min(List.of(behind.dividedBy(STEPS), lastChance));
    }

    /** Returns whether a quote that no fit has seen has stood for a step, and for the pause between fits. */
    private boolean hasUnseenQuote(PriceSurface surface, Duration step) {
        Instant seen = fitted.getOrDefault(surface.product(), Instant.MIN);
        Duration unseen = quotesOf(surface)
                .map(quote -> Objects.requireNonNullElse(quote.time(), surface.asOf()))
                .filter(seen::isBefore)
                .min(Comparator.naturalOrder())
                .map(oldest -> Duration.between(oldest, surface.asOf()))
                .orElse(Duration.ZERO);
        return unseen.compareTo(step) >= 0 && unseen.compareTo(pause()) >= 0;
    }

    private Duration pause() {
        long now = nanoTime.getAsLong();
        goals.values().removeIf(goal -> now - goal.askedAt() > ABANDONED);
        return PAUSE_A_QUOTE.multipliedBy(
                goals.values().stream().mapToLong(Goal::cost).sum());
    }

    private static Stream<OptionQuote> quotesOf(PriceSurface surface) {
        return surface.chains().stream().flatMap(chain -> chain.quotes().stream());
    }

    @Override
    public synchronized void close() {
        lookahead.close();
    }
}
