package io.volstream.schemas.topics;

import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.store.StoredFormat;
import java.util.function.Consumer;

/**
 * A record of the savepoints topic. A savepoint may outgrow any record, so it is written in parts, one after another.
 *
 * @param offset that of the savepoint's last record in the quotes topic
 * @param writtenAt its timestamp; with the offset, that names the savepoint
 * @param start where these bytes start in the savepoint
 * @param length the bytes of the whole savepoint
 * @param bytes this part of them
 */
@SuppressWarnings("ArrayRecordComponent")
public record SavepointPart(long offset, long writtenAt, int start, int length, byte[] bytes) {
    private static final StoredFormat FORMAT = new StoredFormat("part of a savepoint", 1);

    /** Gives a savepoint's parts to a writer, as the values of records. */
    public static void split(HistoryEntry.Saved entry, Savepoint savepoint, Consumer<byte[]> writer) {
        byte[] whole = savepoint.toBytes();
        for (int next = 0; next < whole.length; next += Entries.PART) {
            int start = next;
            writer.accept(FORMAT.write(out -> {
                out.writeLong(entry.offset());
                out.writeLong(entry.writtenAt());
                out.writeInt(start);
                out.writeInt(whole.length);
                out.write(whole, start, Math.min(Entries.PART, whole.length - start));
            }));
        }
    }

    /**
     * Returns the part in a value.
     *
     * @throws IllegalStateException if it is damaged, or of a later release
     */
    public static SavepointPart read(String product, byte[] bytes) {
        return FORMAT.read(
                product,
                bytes,
                (in, version) ->
                        new SavepointPart(in.readLong(), in.readLong(), in.readInt(), in.readInt(), in.readAllBytes()));
    }

    /** Returns whether it is part of an entry's savepoint. */
    public boolean isOf(HistoryEntry.Saved entry) {
        return offset == entry.offset() && writtenAt == entry.writtenAt();
    }
}
