package io.volstream.ingest.book;

import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.VolatilityQuote;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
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

    private static final Comparator<@Nullable VolatilityQuote> WITHOUT_STRIKE = Comparator.nullsFirst(
            Comparator.comparingDouble(VolatilityQuote::delta).thenComparingDouble(VolatilityQuote::moneyness));

    private static final Comparator<OptionQuote> SERIES = (a, b) -> {
        if (a.strike() != b.strike()) {
            int place = Double.isNaN(a.strike()) && Double.isNaN(b.strike())
                    ? WITHOUT_STRIKE.compare(a.volatility(), b.volatility())
                    : Double.compare(a.strike(), b.strike());
            if (place != 0) {
                return place;
            }
        }
        return a.type() != b.type() ? a.type().compareTo(b.type()) : a.style().compareTo(b.style());
    };

    /** A quote, which carries its future, with the times of both. */
    static final class Standing {
        OptionQuote quote;
        long time;
        long futureTime;

        Standing(OptionQuote quote, long time, long futureTime) {
            this.quote = quote;
            this.time = time;
            this.futureTime = futureTime;
        }
    }

    final String name;
    final NavigableMap<Long, Double> prices = new TreeMap<>();
    final NavigableMap<Long, Map<OptionQuote, Standing>> chains = new TreeMap<>();
    /** The ask less the bid of the latest price. */
    double spread;

    long lastTrade = UNKNOWN;
    long lastQuoteTime = Long.MIN_VALUE;

    Contract(String name) {
        this.name = name;
    }

    Map<OptionQuote, Standing> chain(long expiry) {
        return chains.computeIfAbsent(expiry, key -> new TreeMap<>(SERIES));
    }

    boolean holds(long expiry, OptionQuote quote) {
        Map<OptionQuote, Standing> chain = chains.get(expiry);
        return chain != null && chain.containsKey(quote);
    }

    /** Takes a quote unless a newer one stands, and returns whether its series is new. */
    boolean putQuote(long expiry, OptionQuote quote, long time) {
        OptionQuote stamped = quote.withTime(Instant.ofEpochMilli(time));
        long futureTime = Long.MIN_VALUE;
        if (Double.isNaN(quote.future())) {
            Map.Entry<Long, Double> stood = prices.floorEntry(time);
            if (stood != null && time - stood.getKey() < FUTURE_AGE) {
                stamped = stamped.withFuture(stood.getValue());
                futureTime = stood.getKey();
            }
        } else {
            futureTime = UNKNOWN; // The feed named the future, so no tick replaces it.
        }
        lastQuoteTime = Math.max(lastQuoteTime, time);
        Map<OptionQuote, Standing> chain = chain(expiry);
        Standing standing = chain.get(quote);
        if (standing == null) {
            chain.put(stamped, new Standing(stamped, time, futureTime));
        } else if (standing.time <= time) {
            standing.quote = stamped;
            standing.time = time;
            standing.futureTime = futureTime;
        }
        return standing == null;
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
        for (Map<OptionQuote, Standing> chain : chains.values()) {
            for (Standing standing : chain.values()) {
                if (standing.time >= time && standing.futureTime <= time) {
                    standing.quote = standing.quote.withFuture(price);
                    standing.futureTime = time;
                }
            }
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
        for (Map<OptionQuote, Standing> chain : chains.values()) {
            for (Standing standing : chain.values()) {
                if (Math.min(standing.time, standing.futureTime) <= time) {
                    standing.quote = standing.quote.withFuture(Double.NaN);
                    standing.futureTime = Long.MIN_VALUE;
                }
            }
        }
        return before - prices.size();
    }

    /** Drops the quotes until a time that a bust is about. Returns how many there were. */
    int bustQuotes(Decision bust, long time) {
        int dropped = 0;
        for (Map.Entry<Long, Map<OptionQuote, Standing>> chain : chains.entrySet()) {
            if (bust.isAbout(name, "", Instant.ofEpochMilli(chain.getKey()))) {
                dropped += chain.getValue().size();
                chain.getValue().values().removeIf(standing -> standing.time <= time && bust.isAbout(standing.quote));
                dropped -= chain.getValue().size();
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
        for (Map<OptionQuote, Standing> chain : chains.values()) {
            chain.values().removeIf(standing -> standing.time < oldestQuote);
            count += chain.size();
        }
        chains.values().removeIf(Map::isEmpty);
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
