package io.volstream.ingest.book;

import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.VolatilityQuote;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The quotes that stand on one expiry of a future. It lists them anew only after a change. Times are milliseconds since 1970. */
final class Chain {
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

    /** A quote, which carries its future, with the times of both. Only its chain changes it. */
    static final class Standing {
        OptionQuote quote;
        long time;
        long futureTime;

        private Standing(OptionQuote quote, long time, long futureTime) {
            this.quote = quote;
            this.time = time;
            this.futureTime = futureTime;
        }
    }

    private final Map<OptionQuote, Standing> series = new TreeMap<>(SERIES);
    private @Nullable List<OptionQuote> listed;

    /** No quote is older than this. */
    private long oldest = Long.MAX_VALUE;

    boolean holds(OptionQuote quote) {
        return series.containsKey(quote);
    }

    int size() {
        return series.size();
    }

    /** Takes a quote unless a newer one stands, and returns whether its series is new. */
    boolean put(OptionQuote quote, long time, long futureTime) {
        Standing standing = series.get(quote);
        if (standing == null) {
            series.put(quote, new Standing(quote, time, futureTime));
            oldest = Math.min(oldest, time);
        } else if (standing.time <= time) {
            standing.quote = quote;
            standing.time = time;
            standing.futureTime = futureTime;
        }
        listed = null;
        return standing == null;
    }

    /** Gives some quotes another future, which is of some time. */
    void setFuture(Predicate<Standing> which, double price, long time) {
        for (Standing standing : series.values()) {
            if (which.test(standing)) {
                standing.quote = standing.quote.withFuture(price);
                standing.futureTime = time;
                listed = null;
            }
        }
    }

    /** Drops some quotes, and returns how many. */
    int drop(Predicate<Standing> which) {
        int before = series.size();
        if (series.values().removeIf(which)) {
            listed = null;
        }
        return before - series.size();
    }

    /** Drops the quotes from before a time. */
    void dropBefore(long time) {
        if (oldest < time) {
            drop(standing -> standing.time < time);
            oldest = Long.MAX_VALUE;
            series.values().forEach(standing -> oldest = Math.min(oldest, standing.time));
        }
    }

    Collection<Standing> standing() {
        return Collections.unmodifiableCollection(series.values());
    }

    /** Returns the quotes by strike, as the same list for as long as none changes. */
    List<OptionQuote> quotes() {
        if (listed == null) {
            OptionQuote[] quotes = new OptionQuote[series.size()];
            int next = 0;
            for (Standing standing : series.values()) {
                quotes[next++] = standing.quote;
            }
            listed = List.of(quotes);
        }
        return listed;
    }
}
