package io.volstream.model.filter;

import io.volstream.model.response.TradingClock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Predicate;

/** What a product's own events show of its weekends. */
enum Weekends {
    UNSEEN,
    CLOSED,
    OPEN;

    /** From Saturday noon, UTC, to Sunday noon no exchange that closes at weekends is open. */
    private static final long QUIET = Duration.ofDays(1).toMillis();

    private static final long WEEK = Duration.ofDays(7).toMillis();
    private static final long A_SATURDAY_NOON =
            Instant.parse("1970-01-03T12:00:00Z").toEpochMilli();

    /** Returns what is known once a surface has followed another. */
    Weekends after(Instant before, Instant now) {
        long sinceNoon = Math.floorMod(now.toEpochMilli() - A_SATURDAY_NOON, WEEK);
        if (sinceNoon < QUIET || Math.floorMod(before.toEpochMilli() - A_SATURDAY_NOON, WEEK) < QUIET) {
            return OPEN;
        }
        return now.toEpochMilli() - sinceNoon > before.toEpochMilli() ? CLOSED : this;
    }

    /** Returns the clock, given the product's trading days if they are known. Trading on a weekend belies those. */
    TradingClock clock(Optional<Predicate<LocalDate>> tradingDays) {
        return this == OPEN
                ? TradingClock.ALWAYS_OPEN
                : tradingDays
                        .map(TradingClock::new)
                        .orElse(this == CLOSED ? TradingClock.WEEKDAYS : TradingClock.ALWAYS_OPEN);
    }
}
