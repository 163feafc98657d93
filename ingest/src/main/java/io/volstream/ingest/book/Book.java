package io.volstream.ingest.book;

import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one product's events, taken in log order, into price surfaces. Not thread-safe.
 *
 * <p>Event time is divided into intervals counted from 1970. A surface closes when an event of a later interval or a
 * heartbeat arrives, and holds every quote that still stands, each with its own time and the future that stood then. A tick
 * of a future or a rate is enough for a new surface, also when no quote stands.
 *
 * <p>One wrong timestamp must not move the clock, or every later event would be late. So an event that jumps more than
 * a minute ahead waits for the next: it is accepted if that one has moved on too, and rejected if not. If none comes, a
 * heartbeat at its time accepts a jump of up to a long weekend.
 *
 * <p>A person's clock is not the feed's. So a decision that is late, or ahead of the next event, is taken at the product's own time.
 */
public final class Book {
    /** Receives what an event led to. */
    public interface Listener {
        /** Takes a closed surface, which has at least one quote, future or decision. */
        void surface(PriceSurface surface);

        /** Takes a rejected event: the one just given, or the one that {@link Book#findWaiting()} named before it. */
        void rejected(MarketEvent event, String reason);
    }

    private static final long UNSET = Long.MIN_VALUE;
    private static final long TRUSTED_JUMP = Duration.ofMinutes(1).toMillis();
    private static final long LONG_WEEKEND = Duration.ofDays(5).toMillis();
    private static final long LONGEST_GAP = Duration.ofDays(20 * 365).toMillis();

    private final String product;
    private final BookSettings settings;
    private final long interval;
    private final long quoteAge;

    // The state, which BookFormat stores. Times are milliseconds since 1970.
    final Market market;
    long clock = UNSET;
    long lastApplied = UNSET;
    boolean open;

    @Nullable
    MarketEvent waiting;

    Book(String product, BookSettings settings, Market market) {
        this.product = product;
        this.settings = settings;
        this.market = market;
        this.interval = Math.max(1, settings.interval().toMillis());
        this.quoteAge = settings.quoteAge().toMillis();
    }

    /** Returns an empty book. */
    public static Book of(String product, BookSettings settings) {
        return new Book(product, settings, new Market());
    }

    /**
     * Returns the book that {@link #toBytes()} stored, with the settings that it had.
     *
     * @throws IllegalStateException if the bytes are damaged or of a later release
     */
    public static Book restore(String product, byte[] bytes) {
        return BookFormat.read(product, bytes);
    }

    /** Returns the book without {@link #findWaiting()}, which the caller gives to the restored book again. */
    public byte[] toBytes() {
        return BookFormat.write(this);
    }

    /** Returns a copy that cuts its surfaces by other settings. */
    public Book withSettings(BookSettings value) {
        Book copy = new Book(product, value, restore(product, toBytes()).market);
        copy.clock = clock;
        copy.lastApplied = lastApplied;
        copy.open = open;
        copy.waiting = waiting;
        return copy;
    }

    /** Takes the product's next event. */
    public void accept(MarketEvent event, Listener listener) {
        if (!event.product().equals(product)) {
            throw new IllegalArgumentException("the book of " + product + " was given an event of " + event.product());
        }
        String fault = EventChecks.findFault(event);
        if (fault != null) {
            listener.rejected(event, fault);
        } else if (event instanceof Heartbeat) {
            beat(event.time().toEpochMilli(), listener);
        } else {
            admit(event, event.time().toEpochMilli(), listener);
        }
    }

    /** Closes the open surface at the end of the input, as a heartbeat would. */
    public void close(Listener listener) {
        if (waiting != null) {
            beat(waiting.time().toEpochMilli(), listener);
        }
        findHeartbeat().ifPresent(heartbeat -> accept(heartbeat, listener));
    }

    /** Returns the heartbeat that would close the open surface, or nothing if none is open. */
    public Optional<Heartbeat> findHeartbeat() {
        if (waiting != null && isHarmless(waiting)) {
            return Optional.of(new Heartbeat(product, waiting.time()));
        }
        return open ? Optional.of(new Heartbeat(product, Instant.ofEpochMilli(clock))) : Optional.empty();
    }

    /** Returns the event that jumped ahead and waits for the next one to bear it out. */
    public Optional<MarketEvent> findWaiting() {
        return Optional.ofNullable(waiting);
    }

    /** Returns the time of the latest event that was accepted. */
    public Optional<Instant> findClock() {
        return clock == UNSET ? Optional.empty() : Optional.of(Instant.ofEpochMilli(clock));
    }

    /** Returns that time in milliseconds since 1970, or {@link Long#MIN_VALUE}. It is asked several times for each event. */
    public long clockMillis() {
        return clock;
    }

    /** Returns an empty book with this one's zero curve, which a feed may not send again for a day. */
    public Book withRatesAlone() {
        Book empty = of(product, settings);
        empty.market.rates.putAll(market.rates);
        return empty;
    }

    /** Returns about how many bytes of heap the book takes. */
    public long heapBytes() {
        return market.heapBytes();
    }

    /** Returns the product's name. */
    public String product() {
        return product;
    }

    /** Returns the settings. */
    public BookSettings settings() {
        return settings;
    }

    private void admit(MarketEvent event, long time, Listener listener) {
        if (clock != UNSET && time - clock > LONGEST_GAP) {
            listener.rejected(event, "dated " + event.time() + ", over 20 years after the product's " + clockText());
            return;
        }
        if (clock != UNSET && clock - time > Math.max(quoteAge, interval) && !mayBeLate(event)) {
            listener.rejected(event, "late: dated " + event.time() + ", too long before the product's " + clockText());
            return;
        }
        MarketEvent earlier = waiting;
        if (earlier != null) {
            waiting = null;
            if (earlier.time().toEpochMilli() - time <= Math.max(quoteAge, TRUSTED_JUMP) && jumps(time)) {
                apply(earlier, listener);
            } else if (earlier instanceof Decision && clock != UNSET) {
                put(earlier, clock, listener);
            } else {
                listener.rejected(earlier, "dated " + earlier.time() + ", ahead of the next event at " + event.time());
            }
        }
        if (jumps(time)) {
            waiting = event;
        } else {
            apply(event, listener);
        }
    }

    /** Returns whether an event is of use however late it is. A marked price is not, since its future is no longer known. */
    private static boolean mayBeLate(MarketEvent event) {
        if (event instanceof Decision decision) {
            OptionQuote option = decision.option();
            return decision.action() != Decision.Action.MARK
                    || option == null
                    || !option.hasPrice()
                    || !Double.isNaN(option.future());
        }
        return event instanceof RateTick;
    }

    private boolean jumps(long time) {
        return clock == UNSET || time - clock > TRUSTED_JUMP;
    }

    /**
     * Returns whether silence is enough to accept an event. It is if the event, were its time wrong, would make no later
     * one late; and for a future or a decision, which may be all that a day brings.
     */
    private boolean isHarmless(MarketEvent event) {
        return isWithin(event instanceof FutureTick || event instanceof Decision ? LONG_WEEKEND : 0, event);
    }

    private boolean isWithin(long jump, MarketEvent event) {
        return clock != UNSET && event.time().toEpochMilli() - clock <= Math.max(jump, quoteAge);
    }

    private void beat(long time, Listener listener) {
        MarketEvent earlier = waiting;
        if (earlier != null
                && isWithin(LONG_WEEKEND, earlier)
                && time >= earlier.time().toEpochMilli()) {
            waiting = null;
            apply(earlier, listener);
        }
        // A heartbeat that newer events overtook on its way into the log says nothing of them.
        if (time >= lastApplied) {
            cut(listener);
        }
    }

    private void apply(MarketEvent event, Listener listener) {
        long time = event.time().toEpochMilli();
        if (open && Math.floorDiv(time, interval) > Math.floorDiv(clock, interval)) {
            cut(listener);
        }
        put(event, time, listener);
    }

    private void put(MarketEvent event, long time, Listener listener) {
        boolean fits = switch (event.kind()) {
            case OPTION -> market.put((OptionTick) event, time);
            case FUTURE -> market.put((FutureTick) event, time);
            case RATE -> market.put((RateTick) event);
            case SPREAD -> market.put((SpreadTick) event, time);
            case DECISION -> market.put((Decision) event, time);
            case HEARTBEAT -> throw new IllegalArgumentException("a heartbeat has nothing to put in a book");
        };
        if (!fits) {
            listener.rejected(event, "the book is full: " + Market.LIMITS);
        }
        clock = Math.max(clock, time);
        lastApplied = time;
        open = true;
    }

    private void cut(Listener listener) {
        if (!open) {
            return;
        }
        open = false;
        long intervalStart = Math.floorDiv(clock, interval) * interval;
        market.evict(clock, Math.min(clock - quoteAge + 1, intervalStart));
        PriceSurface surface = market.surface(product, clock, settings);
        market.decisions.clear();
        if (!surface.chains().isEmpty()
                || !surface.futures().isEmpty()
                || !surface.spreads().isEmpty()
                || !surface.decisions().isEmpty()) {
            listener.surface(surface);
        }
    }

    private String clockText() {
        return "latest event at " + Instant.ofEpochMilli(clock);
    }
}
