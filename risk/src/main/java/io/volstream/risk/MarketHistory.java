package io.volstream.risk;

import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.risk.shock.Close;
import io.volstream.risk.shock.DailyMove;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The daily closes of some products, for value at risk. A close is a product's last family of a day in UTC, of which only
 * the futures and a few volatilities are kept. Thread-safe.
 */
public final class MarketHistory {
    /** Closes further apart are not of consecutive trading days: China's exchanges shut for up to ten days at New Year. */
    static final int LONGEST_GAP = 11;

    private final Map<String, NavigableMap<LocalDate, Close>> closes = new HashMap<>();

    /** Makes an empty history. */
    public MarketHistory() {}

    /** Returns the history of some families, in any order. */
    public static MarketHistory of(Iterable<Family> families) {
        MarketHistory history = new MarketHistory();
        families.forEach(history::add);
        return history;
    }

    /** Takes a family as its day's close, unless its fit failed or that day has a later one. */
    public synchronized void add(Family family) {
        Instant time = family.currentLevel().asOf();
        NavigableMap<LocalDate, Close> days = closes.computeIfAbsent(family.product(), product -> new TreeMap<>());
        Close known = days.get(day(time));
        if (family.status() != Status.FAILED && (known == null || !known.time().isAfter(time))) {
            days.put(day(time), Close.of(family));
        }
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    /** Returns the moves of a family's product that were known at its time, by the day on which each ended. */
    synchronized NavigableMap<LocalDate, DailyMove> movesBefore(Family today) {
        NavigableMap<LocalDate, DailyMove> moves = new TreeMap<>();
        Close last = null;
        for (Close close : closes.getOrDefault(today.product(), new TreeMap<>()).values()) {
            if (close.time().isAfter(today.asOf())) {
                break;
            }
            if (last != null && ChronoUnit.DAYS.between(day(last.time()), day(close.time())) <= LONGEST_GAP) {
                DailyMove move = last.moveTo(close);
                if (move.hasFutures()) {
                    moves.put(day(close.time()), move);
                }
            }
            last = close;
        }
        return moves;
    }
}
