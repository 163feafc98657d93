package io.volstream.model.curve;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.Season;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * The time theta by which a curve's seasons pass: it runs evenly in trading days, and meets the calendar's at the end of
 * each season. A reader that knows no calendar therefore has the same variances there. Immutable.
 */
final class SeasonTime {
    private final TradingClock clock;
    private final Instant asOf;
    private final double[] starts;
    private final double[] daysAtStart;
    private final double[] yearsPerDay;

    SeasonTime(List<Season> seasons, TradingClock clock, Instant asOf) {
        this.clock = clock;
        this.asOf = asOf;
        starts = new double[seasons.size()];
        daysAtStart = new double[starts.length];
        yearsPerDay = new double[starts.length];
        for (int i = 0; i < starts.length; i++) {
            starts[i] = i == 0 ? 0 : seasons.get(i - 1).tau();
            daysAtStart[i] = clock.days(asOf, starts[i]);
            double end = seasons.get(i).tau();
            double days = clock.days(asOf, end) - daysAtStart[i];
            yearsPerDay[i] = days > 0 ? (end - starts[i]) / days : 0;
        }
    }

    /** Returns the years to the start of a season. */
    double start(int season) {
        return starts[season];
    }

    /** Returns the index of the season just before {@code t} years. */
    int seasonAt(double t) {
        int found = Arrays.binarySearch(starts, t);
        return Math.max((found >= 0 ? found : -found - 1) - 1, 0);
    }

    /** Returns theta at {@code t} years. */
    double at(double t) {
        if (!clock.closes()) {
            return t;
        }
        int season = seasonAt(t);
        return starts[season] + yearsPerDay[season] * (clock.days(asOf, t) - daysAtStart[season]);
    }
}
