package io.volstream.model.calendar;

import io.volstream.model.family.TradingCalendar;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides a product's calendar, from the days that are stated for it and from when its futures move. Thread-safe. */
public final class TradingDays {
    /** Holidays are listed from this many days back, for quotes that have stood for twice the default window. */
    private static final int DAYS_BACK = 14;

    /** And to this many ahead. A later one moves a volatility by under a 500th of itself. */
    private static final int DAYS_AHEAD = 366;

    /** From Saturday noon, UTC, until Sunday evening no exchange that closes at weekends is open. */
    private static final long QUIET = Duration.ofHours(32).toMillis();

    private static final long WEEK = Duration.ofDays(7).toMillis();
    private static final long A_SATURDAY_NOON =
            Instant.parse("1970-01-03T12:00:00Z").toEpochMilli();

    private record Listed(LocalDate today, TradingClock clock) {}

    private final Optional<Predicate<LocalDate>> isOpen;
    private volatile @Nullable Listed last;

    /** Takes the days on which the product trades, if they are stated. */
    public TradingDays(Optional<Predicate<LocalDate>> isOpen) {
        this.isOpen = isOpen;
    }

    /**
     * Returns what is known of the weekends once the front future's price has changed. Nothing else is a sign of
     * trading: rates, heartbeats and repeated prices come on any day.
     *
     * @param before when it last ticked
     */
    public Weekends afterMove(Weekends seen, Instant before, Instant now) {
        long sinceNoon = Math.floorMod(now.toEpochMilli() - A_SATURDAY_NOON, WEEK);
        boolean firstSinceNoon = before.toEpochMilli() < now.toEpochMilli() - sinceNoon;
        if (sinceNoon >= QUIET) {
            return firstSinceNoon || seen == Weekends.STRAY ? Weekends.CLOSED : seen;
        }
        return switch (seen) {
            case UNSEEN -> isOpen.isPresent() ? Weekends.STRAY : Weekends.OPEN;
            case CLOSED -> Weekends.STRAY;
            case STRAY -> firstSinceNoon ? Weekends.STRAY : Weekends.OPEN;
            case OPEN -> Weekends.OPEN;
        };
    }

    /** Returns the product's clock around a time. */
    public TradingClock clock(Weekends seen, Instant now) {
        if (seen == Weekends.OPEN || isOpen.isEmpty()) {
            return seen == Weekends.OPEN || seen == Weekends.UNSEEN ? TradingClock.ALWAYS_OPEN : TradingClock.WEEKDAYS;
        }
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        Listed known = last;
        if (known == null || !known.today.equals(today)) {
            known = new Listed(today, TradingClock.of(list(isOpen.get(), today)));
            last = known;
        }
        return known.clock;
    }

    private static @Nullable TradingCalendar list(Predicate<LocalDate> isOpen, LocalDate today) {
        Set<DayOfWeek> weekend = EnumSet.allOf(DayOfWeek.class);
        List<LocalDate> days = today.minusDays(DAYS_BACK)
                .datesUntil(today.plusDays(DAYS_AHEAD))
                .toList();
        days.stream().filter(isOpen).forEach(day -> weekend.remove(day.getDayOfWeek()));
        List<LocalDate> holidays = days.stream()
                .filter(day -> !weekend.contains(day.getDayOfWeek()) && !isOpen.test(day))
                .toList();
        return weekend.isEmpty() && holidays.isEmpty()
                ? null
                : TradingCalendar.of(TradingClock.CLOSED_WEIGHT, List.copyOf(weekend), holidays);
    }
}
