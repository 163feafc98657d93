package io.volstream.ops.history;

import io.volstream.ingest.text.Stamps;
import java.time.Instant;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The event times from one to another, both included. */
public record TimeRange(Instant from, Instant to) {
    /**
     * Reads a user's ends, either of which may be open, or throws {@link IllegalArgumentException}. A date is its whole
     * day in UTC.
     *
     * @param prefix what stands before "from" and "to" in a message
     */
    public static TimeRange of(String prefix, @Nullable String from, @Nullable String to) {
        TimeRange range = new TimeRange(
                from == null
                        ? Instant.MIN
                        : Stamps.parse(prefix + "from", from, null).instant(ZoneOffset.UTC),
                to == null ? Instant.MAX : FamilyHistory.timeOf(prefix + "to", to));
        if (range.from.isAfter(range.to)) {
            throw new IllegalArgumentException(prefix + "from " + from + " is after " + prefix + "to " + to);
        }
        return range;
    }

    /** Returns whether a time is within it. */
    public boolean contains(Instant time) {
        return !time.isBefore(from) && !time.isAfter(to);
    }
}
