package io.volstream.schemas.topics;

import io.volstream.schemas.store.StoredFormat;
import java.time.Instant;

/**
 * A price surface that the service did not fit. It is written in the transaction that read the surface's quotes, and its
 * key is the product.
 *
 * @param log the id of the quotes topic, since offsets mean nothing in one that was made again
 * @param offset that of the record that closed the surface
 * @param asOf the surface's time, since one record can close two
 * @param cause why
 */
public record SkippedFit(String log, long offset, Instant asOf, Cause cause) {
    private static final StoredFormat FORMAT = new StoredFormat("skipped fit", 1);

    /** Why a surface was not fitted. */
    public enum Cause {
        /** Kafka already had later quotes of the product. */
        LAG,

        /** The heap could not hold the fit. */
        MEMORY
    }

    /**
     * Returns the record in a value.
     *
     * @throws IllegalStateException if it is damaged, or of a later release
     */
    public static SkippedFit read(String product, byte[] bytes) {
        return FORMAT.read(
                product,
                bytes,
                (in, version) -> new SkippedFit(
                        in.readUTF(), in.readLong(), Instant.ofEpochMilli(in.readLong()), Cause.valueOf(in.readUTF())));
    }

    /** Returns the record as a value. */
    public byte[] toBytes() {
        return FORMAT.write(out -> {
            out.writeUTF(log);
            out.writeLong(offset);
            out.writeLong(asOf.toEpochMilli());
            out.writeUTF(cause.name());
        });
    }
}
