package io.volstream.ingest.book;

import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.OptionQuote;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One future's recent prices and the option quotes that stand on it. Times are milliseconds since 1970. */
final class Contract {
    static final long UNKNOWN = Long.MAX_VALUE;

    /** A far month may not tick for hours and still be right; by the next session it is not. */
    static final long FUTURE_AGE = Duration.ofHours(6).toMillis();

    /** A bound on memory: over 150 ticks a second for as long as a quote may be late by default. */
    private static final int MOST_PRICES = 100_000;

    final String name;
    final NavigableMap<Long, Double> prices = new TreeMap<>();
    final NavigableMap<Long, Chain> chains = new TreeMap<>();
    /** The ask less the bid of the latest price. */
    double spread;

    long lastTrade = UNKNOWN;
    long lastQuoteTime = Long.MIN_VALUE;

    /** The time of the last quote taken, which the next are likely to share. */
    private Instant stamp = Instant.EPOCH;

    Contract(String name) {
        this.name = name;
    }

    Chain chain(long expiry) {
        return chains.computeIfAbsent(expiry, key -> new Chain());
    }

    boolean holds(long expiry, OptionQuote quote) {
        Chain chain = chains.get(expiry);
        return chain != null && chain.holds(quote);
    }

    /** Takes a quote unless a newer one stands, and returns whether its series is new. */
    boolean putQuote(long expiry, OptionQuote quote, long time) {
        if (time != stamp.toEpochMilli()) {
            stamp = Instant.ofEpochMilli(time);
        }
        OptionQuote stamped = quote.withTime(stamp);
        long futureTime = Long.MIN_VALUE;
        if (Double.isNaN(quote.future())) {
            Map.Entry<Long, Double> last = prices.lastEntry();
            Map.Entry<Long, Double> stood = last == null || last.getKey() <= time ? last : prices.floorEntry(time);
            if (stood != null && time - stood.getKey() < FUTURE_AGE) {
                stamped = stamped.withFuture(stood.getValue());
                futureTime = stood.getKey();
            }
        } else {
            futureTime = UNKNOWN; // The feed named the future, so no tick replaces it.
        }
        lastQuoteTime = Math.max(lastQuoteTime, time);
        return chain(expiry).put(stamped, time, futureTime);
    }

    /** Takes a price, and gives it to the quotes that arrived before it but are dated at or after it. */
    void putPrice(double price, double width, long time) {
        prices.put(time, price);
        if (time == prices.lastKey()) {
            spread = width;
        }
        if (prices.size() > MOST_PRICES) {
            prices.pollFirstEntry();
        }
        if (time > lastQuoteTime) {
            return;
        }
        for (Chain chain : chains.values()) {
            chain.setFuture(standing -> standing.time >= time && standing.futureTime <= time, price, time);
        }
    }

    /** Returns the expiry of the standing quotes that a decision is about, or null. */
    @Nullable
    Long findExpiry(Decision decision) {
        return chains.keySet().stream()
                .filter(expiry -> decision.isAbout(name, "", Instant.ofEpochMilli(expiry)))
                .findFirst()
                .orElse(null);
    }

    /** Drops the prices until a time, also from the quotes that carry them. Returns how many there were. */
    int bustPrices(long time) {
        int before = prices.size();
        prices.headMap(time, true).clear();
        for (Chain chain : chains.values()) {
            chain.setFuture(
                    standing -> Math.min(standing.time, standing.futureTime) <= time, Double.NaN, Long.MIN_VALUE);
        }
        return before - prices.size();
    }

    /** Drops the quotes until a time that a bust is about. Returns how many there were. */
    int bustQuotes(Decision bust, long time) {
        int dropped = 0;
        for (Map.Entry<Long, Chain> chain : chains.entrySet()) {
            if (bust.isAbout(name, "", Instant.ofEpochMilli(chain.getKey()))) {
                dropped += chain.getValue().drop(standing -> standing.time <= time && bust.isAbout(standing.quote));
            }
        }
        return dropped;
    }

    /** Drops what has expired or aged, and the prices that no late quote can need. Returns how many quotes stay. */
    int evict(long now, long oldestQuote) {
        Long stood = prices.floorKey(oldestQuote - 1);
        if (stood != null) {
            prices.headMap(stood, now - stood >= FUTURE_AGE).clear();
        }
        chains.headMap(now, true).clear();
        int count = 0;
        for (Chain chain : chains.values()) {
            chain.dropBefore(oldestQuote);
            count += chain.size();
        }
        chains.values().removeIf(chain -> chain.size() == 0);
        return count;
    }

    /** Returns the latest price, or NaN. */
    double price() {
        Map.Entry<Long, Double> last = prices.lastEntry();
        return last == null ? Double.NaN : last.getValue();
    }

    /** Returns the latest price with its times. There must be one. */
    FuturePrice latest() {
        FuturePrice latest =
                FuturePrice.of(name, price()).withSpread(spread).withTime(Instant.ofEpochMilli(prices.lastKey()));
        return lastTrade == UNKNOWN ? latest : latest.withLastTrade(Instant.ofEpochMilli(lastTrade));
    }

    /** Returns the contract's place on the curve: its last trading day, else its first option's expiry. */
    long maturity() {
        return lastTrade != UNKNOWN || chains.isEmpty() ? lastTrade : chains.firstKey();
    }
}
