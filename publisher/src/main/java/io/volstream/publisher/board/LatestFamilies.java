package io.volstream.publisher.board;

import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest family and quotes of each product, with its recent history and the recent dead letters. Thread-safe.
 *
 * <p>Readers come and take what is there. The board calls nobody and queues nothing, so no reader can hold up a writer.
 */
public final class LatestFamilies {
    private static final int RECENT_GAPS = RecentUpdates.SHORTEST - 1;
    private static final Duration LEAST_STALE = Duration.ofSeconds(10);

    private final SortedMap<String, Posting> postings = new TreeMap<>();
    private final Map<String, QuoteFits> quotes = new HashMap<>();
    private final RecentUpdates histories;
    private final Map<String, Jumps.Recent> jumps = new HashMap<>();

    /** The closes of products that have yet to be posted. */
    private final Map<String, Posting> remembered = new HashMap<>();

    private final Refusals refusals = new Refusals();
    private long revision;
    private Function<Family, Instant> closes =
            family -> family.asOf().minusMillis(1).truncatedTo(ChronoUnit.DAYS);
    private volatile Supplier<Optional<String>> feed = Optional::empty;
    private volatile Supplier<Optional<String>> lag = Optional::empty;

    /** Makes an empty board that remembers 900 updates of each product. */
    public LatestFamilies() {
        this(RecentUpdates.LONGEST);
    }

    /** Makes an empty board that remembers some updates of each product. */
    public LatestFamilies(int historyLength) {
        histories = new RecentUpdates(historyLength);
    }

    /** Posts a product's new family, with the time at which it came unless it is from a file. */
    public synchronized void post(Family family, @Nullable Instant received) {
        Summary summary = Summary.of(family, received);
        histories.add(family.product(), summary);
        Posting last = postings.get(family.product());
        if (last != null && received != null) {
            jumps.computeIfAbsent(family.product(), product -> new Jumps.Recent())
                    .add(Jumps.between(last.family(), family), received);
        }
        Posting earlier = last == null ? remembered.remove(family.product()) : last;
        Posting close = earlier == null ? null : earlier.standingAt(closes.apply(family));
        postings.put(
                family.product(),
                new Posting(family, summary, staleAfter(histories.backwards(family.product())), ++revision, close));
        notifyAll();
    }

    /** Takes the updates and the close that came before a product's first post, the oldest update first. That post replaces any later ones. */
    public synchronized void remember(String product, List<Summary> updates, @Nullable Family close) {
        updates.forEach(update -> histories.add(product, update));
        if (close != null) {
            remembered.put(product, new Posting(close, Summary.of(close, null), LEAST_STALE, revision, null));
        }
    }

    /** Returns a few times the median of the latest gaps, since one feed ticks each second and another each day. */
    private static Duration staleAfter(Iterator<Summary> backwards) {
        List<Duration> gaps = new ArrayList<>();
        Instant later = backwards.next().received();
        while (backwards.hasNext() && gaps.size() < RECENT_GAPS) {
            Instant earlier = backwards.next().received();
            gaps.add(earlier == null || later == null ? Duration.ZERO : Duration.between(earlier, later));
            later = earlier;
        }
        Collections.sort(gaps);
        Duration limit =
                gaps.isEmpty() ? Duration.ZERO : gaps.get((gaps.size() - 1) / 2).multipliedBy(3);
        return limit.compareTo(LEAST_STALE) > 0 ? limit : LEAST_STALE;
    }

    /** Posts a product's quotes beside the model. */
    public synchronized void post(QuoteFits fits) {
        quotes.put(fits.product(), fits);
    }

    /** Posts a dead letter. */
    public void post(DeadLetter letter, Instant received) {
        post(letter, null, received);
    }

    /** Posts a dead letter, with the event that it holds if that could be read. */
    public synchronized void post(DeadLetter letter, @Nullable MarketEvent event, Instant received) {
        refusals.add(new Refusal(
                received,
                letter.topic(),
                letter.partition(),
                letter.offset(),
                letter.product(),
                letter.kind(),
                letter.reason(),
                event));
    }

    /** Forgets a product. */
    public synchronized void remove(String product) {
        postings.remove(product);
        quotes.remove(product);
        histories.remove(product);
        jumps.remove(product);
        refusals.remove(product);
    }

    /** Sets what gives the last close before a family. By default it is midnight UTC. */
    public synchronized void closeAt(Function<Family, Instant> lastClose) {
        closes = lastClose;
    }

    /** Returns the last close before a family. */
    public synchronized Instant lastClose(Family family) {
        return closes.apply(family);
    }

    /** Sets what {@link #problem()} asks. */
    public void watch(Supplier<Optional<String>> feedProblem) {
        feed = feedProblem;
    }

    /** Returns why the board may be out of date, if it may be. */
    public Optional<String> problem() {
        return feed.get();
    }

    /** Sets what {@link #findBehind()} asks. */
    public void watchLag(Supplier<Optional<String>> behind) {
        lag = behind;
    }

    /** Returns which families are behind the quotes that Kafka has, if any is. */
    public Optional<String> findBehind() {
        return lag.get();
    }

    /** Returns the latest family of each product, by name. */
    public synchronized List<Posting> postings() {
        return List.copyOf(postings.values());
    }

    /** Returns a product's latest family. */
    public synchronized Optional<Posting> find(String product) {
        return Optional.ofNullable(postings.get(product));
    }

    /** Returns a product's latest quotes, which may be those of an earlier or later family than its posting. */
    public synchronized Optional<QuoteFits> findQuotes(String product) {
        return Optional.ofNullable(quotes.get(product));
    }

    /** Returns a product's recent updates, the oldest first. */
    public synchronized List<Summary> history(String product) {
        return histories.of(product);
    }

    /** Returns a product's largest jumps among the families that came within the {@link Jumps#WINDOW} before a time. */
    public synchronized Jumps jumps(String product, Instant now) {
        return jumps.getOrDefault(product, new Jumps.Recent()).largest(now);
    }

    /** Returns how many dead letters have had one's product and cause. */
    synchronized long countAlike(Refusal refusal) {
        return refusals.countAlike(refusal);
    }

    /** Returns recent dead letters of every product, the newest first. */
    public synchronized List<Refusal> refusals() {
        return refusals.ofAll();
    }

    /** Returns a product's recent dead letters, the newest first. */
    public synchronized List<Refusal> refusals(String product) {
        return refusals.of(product);
    }

    /** Returns how many dead letters of each product have been posted. */
    public synchronized Map<String, Long> refusalCounts() {
        return refusals.counts();
    }

    /** Waits for a family after a revision, and returns the postings that are newer than it; none if time runs out. */
    public List<Posting> awaitAfter(long seen, Duration timeout) throws InterruptedException {
        long end = System.nanoTime() + timeout.toNanos();
        synchronized (this) {
            while (revision <= seen && end - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
            }
        }
        return postings().stream()
                .filter(posting -> posting.revision() > seen)
                .sorted(Comparator.comparingLong(Posting::revision))
                .toList();
    }
}
