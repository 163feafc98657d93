package io.volstream.model.calendar;

import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.TradingCalendar;
import io.volstream.model.market.YearFraction;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/** Counts time in the trading days of a {@link TradingCalendar}. Each day runs evenly. Immutable. */
public final class TradingClock {
    /**
     * What a closed day counts for. Options that expire on either side of a weekend give it next to no variance, but
     * it is not 0, since sessions lap over midnight and news comes on any day.
     */
    static final double CLOSED_WEIGHT = 0.05;

    /** The clock of a market that is not known to close. */
    public static final TradingClock ALWAYS_OPEN = new TradingClock(null);

    /** The clock of a market that closes on Saturday and Sunday. */
    public static final TradingClock WEEKDAYS = new TradingClock(
            TradingCalendar.of(CLOSED_WEIGHT, List.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY), List.of()));

    private static final double MILLIS_PER_DAY = 86_400_000;
    private static final double DAYS_PER_YEAR = 365;

    private final @Nullable TradingCalendar calendar;
    private final double closedWeight;

    /** How many of the first days of a week are closed, for the week that starts with the epoch's day. */
    private final int[] closedInWeek = new int[8];

    /** The holidays that fall on no weekend, in days since the epoch. */
    private final long[] holidays;

    private TradingClock(@Nullable TradingCalendar calendar) {
        this.calendar = calendar;
        closedWeight = calendar == null ? 1 : calendar.closedWeight();
        List<DayOfWeek> weekend = calendar == null ? List.of() : calendar.weekend();
        for (int day = 0; day < 7; day++) {
            boolean closed = weekend.contains(LocalDate.ofEpochDay(day).getDayOfWeek());
            closedInWeek[day + 1] = closedInWeek[day] + (closed ? 1 : 0);
        }
        holidays = calendar == null
                ? new long[0]
                : calendar.holidays().stream()
                        .filter(day -> !weekend.contains(day.getDayOfWeek()))
                        .mapToLong(LocalDate::toEpochDay)
                        .toArray();
    }

    /** Returns the clock of a calendar; with none, that of a market that never closes. */
    public static TradingClock of(@Nullable TradingCalendar calendar) {
        return calendar == null ? ALWAYS_OPEN : new TradingClock(calendar);
    }

    /** Returns the clock of a level's calendar. */
    public static TradingClock of(Level level) {
        return of(level.calendar());
    }

    /** Returns the calendar, or null if the market is not known to close. */
    public @Nullable TradingCalendar calendar() {
        return calendar;
    }

    /** Returns whether the market is known to close. */
    public boolean closes() {
        return calendar != null;
    }

    /** Returns the trading days from one time to another; 0 unless that is later. */
    public double days(Instant from, Instant to) {
        return days(from, YearFraction.between(from, to));
    }

    /** Returns the trading days within some years from a time; 0 unless those are positive. */
    public double days(Instant from, double years) {
        long millis = from.toEpochMilli();
        long first = Math.floorDiv(millis, (long) MILLIS_PER_DAY);
        double start = (millis - first * MILLIS_PER_DAY) / MILLIS_PER_DAY;
        double length = Math.max(years, 0) * DAYS_PER_YEAR;
        long whole = (long) (start + length);
        if (whole == 0 || calendar == null) {
            return length * weight(first);
        }
        long closed = closedBefore(first + whole) - closedBefore(first + 1);
        return (1 - start) * weight(first)
                + (whole - 1 - (1 - closedWeight) * closed)
                + (start + length - whole) * weight(first + whole);
    }

    /** Returns the time between two others, all in years from an instant, that halves their trading days. */
    public double halfWay(Instant origin, double from, double to) {
        if (calendar == null || to - from < Sheet.SAME_TIME) {
            return (from + to) / 2;
        }
        double half = (days(origin, from) + days(origin, to)) / 2;
        return new BrentSolver(Sheet.SAME_TIME / 100).solve(200, t -> days(origin, t) - half, from, to);
    }

    private double weight(long day) {
        return closedBefore(day + 1) > closedBefore(day) ? closedWeight : 1;
    }

    /** Counts the closed days before a day, from an origin that cancels in any difference. */
    private long closedBefore(long day) {
        int found = Arrays.binarySearch(holidays, day);
        return Math.floorDiv(day, 7) * closedInWeek[7]
                + closedInWeek[Math.floorMod(day, 7)]
                + (found >= 0 ? found : -found - 1);
    }
}
