package io.volstream.publisher.series;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts time into periods, of which a series takes each one's last family. */
public record Sampling(Duration period) {
    /** The word for each trading day's closing family. */
    public static final String CLOSE = "close";

    /** A Monday, so that weeks start on one. */
    private static final Instant ORIGIN = Instant.parse("1970-01-05T00:00:00Z");

    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,4}) ?([smhdw])");
    private static final Map<String, Long> SECONDS =
            Map.of("s", 1L, "m", 60L, "h", 3600L, "d", 86_400L, "w", 7 * 86_400L);

    /** Reads a period such as 5m, or throws {@link IllegalArgumentException}. */
    public static Sampling of(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a period; write " + CLOSE
                    + ", or a whole number and s, m (minutes), h, d or w, as in 1d");
        }
        return new Sampling(
                Duration.ofSeconds(Long.parseLong(parts.group(1)) * SECONDS.getOrDefault(parts.group(2), 1L)));
    }

    /** Returns the start of the period that holds a time. Days are those of UTC. */
    public Instant startOf(Instant time) {
        return time.minusNanos(time.getNano())
                .minusSeconds(Math.floorMod(time.getEpochSecond() - ORIGIN.getEpochSecond(), period.toSeconds()));
    }
}
