package io.volstream.publisher.board;

import io.volstream.model.market.MarketEvent;
import java.time.Instant;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A dead letter without its bytes.
 *
 * @param received when this instance saw it
 * @param topic the refused record's topic
 * @param partition its partition
 * @param offset its offset
 * @param product its product, or empty if that could not be read
 * @param kind the dead letter's kind
 * @param reason what was wrong
 * @param event what the book refused, if that is known
 */
public record Refusal(
        Instant received,
        String topic,
        int partition,
        long offset,
        String product,
        String kind,
        String reason,
        @Nullable MarketEvent event) {
    private static final Pattern FIGURES = Pattern.compile("\\d[-\\d:.TZ]*");

    /** Returns the reason without its times and numbers, which is the same for each row of a file that came late. */
    public String cause() {
        return FIGURES.matcher(reason).replaceAll("#");
    }
}
