package io.volstream.ingest.text;

import java.io.IOException;

/** Refuses a compressed file as soon as it has yielded far more than real quotes could. */
final class Unpacking implements CountedStream.Counter {
    static final long ALWAYS_ALLOWED_BYTES = 16 << 20;
    /** Real quotes shrink 5 to 20 times; one row repeated shrinks about 300 times. */
    private static final int MAX_RATIO = 100;

    private final String file;
    private final Size packed;
    private long total;

    Unpacking(String file, Size packed) {
        this.file = file;
        this.packed = packed;
    }

    /** Counts bytes that have been unpacked. */
    @Override
    public void add(long bytes) throws IOException {
        total += bytes;
        if (total > ALWAYS_ALLOWED_BYTES && total > MAX_RATIO * packed.get()) {
            throw new InputException(
                    file,
                    "unpacks to over " + MAX_RATIO
                            + " times its size, which is the limit; if it is sound, unpack it first, or save it as CSV");
        }
    }

    long total() {
        return total;
    }

    /** The number of packed bytes that the unpacked ones are measured against. */
    interface Size {
        long get() throws IOException;
    }
}
