package io.volstream.model.family;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;

/**
 * The days on which a product's market is closed, and so accrues little variance. Days are those of UTC.
 *
 * @param closedWeight what a closed day counts for beside the 1 of a trading day; above 0 and at most 1
 * @param weekend the days of the week on which it is always closed, in order
 * @param holidays the other days on which it is closed, in order, up to a year ahead
 */
public record TradingCalendar(double closedWeight, List<DayOfWeek> weekend, List<LocalDate> holidays) {
    public TradingCalendar {
        weekend = weekend.stream().distinct().sorted().toList();
        holidays = holidays.stream().distinct().sorted().toList();
        if (!(closedWeight > 0 && closedWeight <= 1)) {
            throw new IllegalArgumentException("a calendar needs a closed day's weight above 0 and at most 1");
        }
    }

    /** Returns a calendar. */
    public static TradingCalendar of(double closedWeight, List<DayOfWeek> weekend, List<LocalDate> holidays) {
        return new TradingCalendar(closedWeight, weekend, holidays);
    }
}
