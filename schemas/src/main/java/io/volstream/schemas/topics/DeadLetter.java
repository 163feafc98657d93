package io.volstream.schemas.topics;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A record that could not be used, with the reason. Long parts are cut, so a dead letter always fits its topic.
 *
 * @param topic the record's topic
 * @param partition its partition
 * @param offset its offset
 * @param product its product, or empty if that could not be read
 * @param kind one of this class's constants; later releases may add kinds
 * @param reason what was wrong, for a person to read
 * @param value the record's value or its bad line, up to 64 KiB
 */
public record DeadLetter(
        String topic,
        int partition,
        long offset,
        String product,
        String kind,
        String reason,
        @Nullable ByteBuffer value) {
    /** The bytes or the text are not a valid record. */
    public static final String UNREADABLE = "unreadable";
    /** The registry does not have the schema that the record names. */
    public static final String UNKNOWN_SCHEMA = "unknown-schema";
    /** The book refused the event, as it does one that is late or dated far ahead. */
    public static final String REJECTED = "rejected";
    /** The price surface that the record closed gave no family. */
    public static final String CALIBRATION = "calibration";
    /** The family that the record led to does not fit its topic. */
    public static final String TOO_LARGE = "too-large";
    /** The heap cannot hold the fit of the price surface that the record closed. */
    public static final String NO_MEMORY = "no-memory";

    public DeadLetter {
        product = product.substring(0, Math.min(product.length(), 200));
        reason = reason.substring(0, Math.min(reason.length(), 2000));
        if (value != null) {
            value = value.slice(value.position(), Math.min(value.remaining(), 1 << 16))
                    .asReadOnlyBuffer();
        }
    }
}
