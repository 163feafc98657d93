package io.volstream.model.publish;

import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;

/**
 * What was made of one expiry when it was fitted. It is kept, since a failed update publishes the expiry again.
 *
 * @param quality all but its smile
 * @param misfit the variance by which the fit misses the log volatility of its quotes, beyond their noise
 */
public record ExpiryVerdict(ExpiryQuality quality, double misfit) {
    /** Writes the verdict. */
    public void write(Encoder out) {
        out.text(quality.source().name()).text(quality.status().name()).integer(quality.quotes());
        out.list(quality.quotedStrikes(), out::number).number(misfit);
    }

    /** Reads a verdict. */
    public static ExpiryVerdict read(Decoder in) {
        return new ExpiryVerdict(
                ExpiryQuality.of(
                        Source.valueOf(in.text()), Status.valueOf(in.text()), in.integer(), in.list(in::number), null),
                in.number());
    }
}
