package io.volstream.model.family;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one expiry of the current level, and how well.
 *
 * @param source where its smile comes from
 * @param status {@code DEGRADED} if its smile and errors would mislead; {@code FAILED} if they are of an earlier surface
 * @param quotes how many of its standing quotes the fit used
 * @param quotedStrikes the lowest and the highest strike of those; empty if there are none
 * @param smile its volatilities; null where Black's model has none, as for a future that is not positive, and on a
 *     level that was moved to another spot or time
 */
public record ExpiryQuality(
        Source source,
        Status status,
        int quotes,
        List<Double> quotedStrikes,
        @Nullable BlackSmile smile) {

    public ExpiryQuality {
        quotedStrikes = List.copyOf(quotedStrikes);
        if (quotes < 0 || !(quotedStrikes.isEmpty() || quotedStrikes.size() == 2)) {
            throw new IllegalArgumentException("an expiry needs a count of quotes, and no quoted strikes or two");
        }
    }

    /** Returns what is known of an expiry. */
    public static ExpiryQuality of(
            Source source, Status status, int quotes, List<Double> quotedStrikes, @Nullable BlackSmile smile) {
        return new ExpiryQuality(source, status, quotes, quotedStrikes, smile);
    }

    /** Returns the smile, if there is one. */
    public Optional<BlackSmile> findSmile() {
        return Optional.ofNullable(smile);
    }

    /** Returns a copy with another status. */
    public ExpiryQuality withStatus(Status status) {
        return new ExpiryQuality(source, status, quotes, quotedStrikes, smile);
    }

    /** Returns a copy with another smile, or none. */
    public ExpiryQuality withSmile(@Nullable BlackSmile smile) {
        return new ExpiryQuality(source, status, quotes, quotedStrikes, smile);
    }
}
