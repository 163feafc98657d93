package io.volstream.ingest.catalogue;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a contract's last day by steps from the first of its month, as in {@code month -1, day 25, or before, back 3}.
 */
final class DayRule {
    private static final Pattern STEP =
            Pattern.compile("(month|days?|back|forward) ([-+]?\\d{1,2})|(previous|week) ([a-z]+)");

    private final List<Step> steps;
    private final Holidays holidays;
    private final @Nullable DatedRule lastTrade;

    /** Takes the rule of the future's last day, if there is one, for a step that keeps clear of it. */
    DayRule(List<String> steps, Holidays holidays, @Nullable DatedRule lastTrade) {
        this.lastTrade = lastTrade;
        this.holidays = holidays;
        this.steps = steps.stream().map(this::step).toList();
    }

    /** Returns the last day of a month's contract; the week, from 1, matters only to a rule with a week step. */
    LocalDate apply(YearMonth month, int week) {
        LocalDate day = month.atDay(1);
        for (Step step : steps) {
            day = step.from(day, week);
        }
        return day;
    }

    private Step step(String text) {
        return switch (text) {
            case "last day" -> (day, week) -> day.with(TemporalAdjusters.lastDayOfMonth());
            case "not the last trade" -> (day, week) -> backIf(day, isLastTrade(day));
            case "or before" -> (day, week) -> holidays.onOrBefore(day);
            case "not friday or holiday eve" -> (day, week) -> notFridayOrHolidayEve(day);
            case "not within a week of a holiday" -> (day, week) -> clearOfHolidays(day);
            case "not christmas or new year eve" ->
                (day, week) -> backIf(
                        day,
                        day.equals(holidays.onOrBefore(LocalDate.of(day.getYear(), 12, 24)))
                                || day.equals(holidays.onOrBefore(LocalDate.of(day.getYear(), 12, 31))));
            default -> stepWithArgument(text);
        };
    }

    private Step stepWithArgument(String text) {
        Matcher match = STEP.matcher(text);
        if (!match.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a step such as 'month -1', 'day 25' or 'back 3'");
        }
        if (match.group(1) == null) {
            DayOfWeek weekday = Words.constant(DayOfWeek.class, match.group(4));
            return match.group(3).equals("week")
                    ? (day, week) -> day.with(TemporalAdjusters.dayOfWeekInMonth(week, weekday))
                    : (day, week) -> day.with(TemporalAdjusters.previousOrSame(weekday));
        }
        int number = Integer.parseInt(match.group(2));
        if (match.group(1).equals("month")) {
            return (day, week) -> day.plusMonths(number);
        }
        if (match.group(1).equals("days")) {
            return (day, week) -> day.plusDays(number);
        }
        if (number < 1) {
            throw new IllegalArgumentException("'" + text + "' needs a number from 1");
        }
        return switch (match.group(1)) {
            case "day" -> (day, week) -> day.withDayOfMonth(Math.min(number, day.lengthOfMonth()));
            case "back" -> (day, week) -> holidays.back(day, number);
            default -> (day, week) -> holidays.forward(day, number);
        };
    }

    /** The Friday after Thanksgiving goes back twice, since the Wednesday before is a holiday's eve. */
    private LocalDate notFridayOrHolidayEve(LocalDate from) {
        LocalDate day = from;
        while (day.getDayOfWeek() == DayOfWeek.FRIDAY || holidays.isHoliday(day.plusDays(1))) {
            day = holidays.back(day, 1);
        }
        return day;
    }

    private LocalDate clearOfHolidays(LocalDate from) {
        LocalDate day = from;
        // A month's weeks bound the search in a calendar that has a holiday every week.
        for (int weeks = 0;
                weeks < 4 && day.minusWeeks(1).datesUntil(day.plusDays(1)).anyMatch(holidays::isHoliday);
                weeks++) {
            day = day.minusWeeks(1);
        }
        return day;
    }

    private boolean isLastTrade(LocalDate day) {
        DatedRule rule = lastTrade;
        return rule != null
                && IntStream.range(0, 3)
                        .anyMatch(ahead -> rule.find(YearMonth.from(day).plusMonths(ahead), 1)
                                .equals(Optional.of(day)));
    }

    private LocalDate backIf(LocalDate day, boolean condition) {
        return condition ? holidays.back(day, 1) : day;
    }

    private interface Step {
        LocalDate from(LocalDate day, int week);
    }
}
