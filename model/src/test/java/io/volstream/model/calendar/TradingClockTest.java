package io.volstream.model.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.TradingCalendar;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TradingClockTest {
    @Property(tries = 200, seed = "1")
    void countsWhatAWalkThroughTheHoursDoes(@ForAll long seed) {
        Random random = new Random(seed);
        Instant from = Instant.ofEpochSecond(3600L * (random.nextInt(1_000_000) - 500_000));
        LocalDate first = LocalDate.ofInstant(from, ZoneOffset.UTC);
        List<DayOfWeek> weekend = Arrays.stream(DayOfWeek.values())
                .filter(day -> random.nextInt(3) == 0)
                .toList();
        List<LocalDate> holidays = Stream.generate(() -> first.plusDays(random.nextInt(50) - 5))
                .limit(6)
                .toList();
        int hours = random.nextInt(random.nextBoolean() ? 30 : 1500);
        double walked = 0;
        for (int hour = 0; hour < hours; hour++) {
            LocalDate day = LocalDate.ofInstant(from.plus(Duration.ofHours(hour)), ZoneOffset.UTC);
            walked += (weekend.contains(day.getDayOfWeek()) || holidays.contains(day) ? 0.2 : 1) / 24.0;
        }

        TradingClock clock = TradingClock.of(TradingCalendar.of(0.2, weekend, holidays));

        assertThat(clock.days(from, from.plus(Duration.ofHours(hours)))).isCloseTo(walked, within(1e-9));
    }

    @Test
    void statedDaysBecomeAWeekendAndHolidays() {
        LocalDate feast = LocalDate.parse("2024-04-10");
        TradingDays days =
                new TradingDays(Optional.of(day -> day.getDayOfWeek() != DayOfWeek.FRIDAY && !day.equals(feast)));
        Instant now = Instant.parse("2024-03-01T19:30:00Z");

        assertThat(days.clock(Weekends.UNSEEN, now).calendar())
                .isEqualTo(TradingCalendar.of(0.05, List.of(DayOfWeek.FRIDAY), List.of(feast)));
        assertThat(days.clock(Weekends.UNSEEN, now.plus(Duration.ofDays(90)))
                        .calendar()
                        .holidays())
                .isEmpty();
        assertThat(new TradingDays(Optional.of(day -> true))
                        .clock(Weekends.CLOSED, now)
                        .closes())
                .isFalse();
    }
}
