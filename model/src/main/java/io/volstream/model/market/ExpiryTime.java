package io.volstream.model.market;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** An expiry as its source gave it: an instant, or a date whose time of day the book fixes when it first sees it. */
public sealed interface ExpiryTime {
    /** Returns whether two times state one expiry of a future: they are of one day, or nearer than dailies can be. */
    static boolean areSame(Instant one, Instant other) {
        return Duration.between(one, other).abs().toHours() < 12
                || one.truncatedTo(ChronoUnit.DAYS).equals(other.truncatedTo(ChronoUnit.DAYS));
    }

    /** Returns the moment of expiry. A bare date takes the time of day of another moment, in UTC. */
    default Instant at(Instant seen) {
        return this instanceof On on
                ? on.date().atTime(LocalTime.ofInstant(seen, ZoneOffset.UTC)).toInstant(ZoneOffset.UTC)
                : ((At) this).instant();
    }

    /**
     * An expiry whose time is known.
     *
     * @param instant the moment of expiry
     */
    record At(Instant instant) implements ExpiryTime {}

    /**
     * An expiry of which only the day is known.
     *
     * @param date the day of expiry
     */
    record On(LocalDate date) implements ExpiryTime {}
}
