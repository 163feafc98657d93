package io.volstream.schemas.topics;

import io.volstream.schemas.store.StoredFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/**
 * A record of the history index: it tells of a savepoint or a closing family without the cost of reading it. Both are
 * written in one transaction, with the product as their key and with one timestamp.
 *
 * <p>Times are milliseconds since 1970.
 */
public sealed interface HistoryEntry {
    /** Stands for no time, and lies before all. */
    long NO_TIME = Long.MIN_VALUE;

    /** The format of every kind of entry. */
    StoredFormat FORMAT = new StoredFormat("history index", 1);

    /** Returns the timestamp of the records that it tells of. */
    long writtenAt();

    /** Returns the entry as a record's value. */
    byte[] toBytes();

    /**
     * Returns the entry in a value.
     *
     * @throws IllegalStateException if it is damaged, or of a later release
     */
    static HistoryEntry read(String product, byte[] bytes) {
        return FORMAT.read(product, bytes, (in, version) -> switch (in.readByte()) {
            case 'S' -> new Saved(in.readLong(), in.readUTF(), in.readLong(), Span.read(in), Span.read(in));
            case 'C' -> new Closed(in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong());
            default -> throw new IOException("an entry of no known kind");
        });
    }

    /**
     * Bounds the event times of some price surfaces.
     *
     * @param earliest none is dated before this
     * @param latest none is dated after this; {@link #NO_TIME} if there is no surface
     */
    record Span(long earliest, long latest) {
        static Span read(DataInput in) throws IOException {
            return new Span(in.readLong(), in.readLong());
        }

        void write(DataOutput out) throws IOException {
            out.writeLong(earliest);
            out.writeLong(latest);
        }

        /** Returns whether there is no surface. */
        public boolean isEmpty() {
            return latest == NO_TIME;
        }

        /** Returns whether a surface may be dated in a range, which includes its ends. */
        public boolean overlaps(Instant from, Instant to) {
            return !isEmpty()
                    && !Instant.ofEpochMilli(latest).isBefore(from)
                    && !Instant.ofEpochMilli(earliest).isAfter(to);
        }
    }

    /**
     * A savepoint. Between two of them a product's clock never goes back.
     *
     * @param writtenAt the timestamp of its records
     * @param log the id of the quotes topic, since offsets mean nothing in one that was made again
     * @param offset that of the last record in it
     * @param before the surfaces since the savepoint before it
     * @param after the surfaces that the service can cut before it takes the next
     */
    record Saved(long writtenAt, String log, long offset, Span before, Span after) implements HistoryEntry {
        @Override
        public byte[] toBytes() {
            return FORMAT.write(out -> {
                out.writeByte('S');
                out.writeLong(writtenAt);
                out.writeUTF(log);
                out.writeLong(offset);
                before.write(out);
                after.write(out);
            });
        }
    }

    /**
     * A closing family: the last that was published of a trading day.
     *
     * @param writtenAt the timestamp of its record
     * @param sequence the family's
     * @param asOf the family's event time
     * @param day the close before it, which names its day; a later entry of the same day is a correction
     * @param nextAsOf the event time of the family after it, or {@link #NO_TIME} if its product was removed
     */
    record Closed(long writtenAt, long sequence, long asOf, long day, long nextAsOf) implements HistoryEntry {
        @Override
        public byte[] toBytes() {
            return FORMAT.write(out -> {
                out.writeByte('C');
                for (long field : new long[] {writtenAt, sequence, asOf, day, nextAsOf}) {
                    out.writeLong(field);
                }
            });
        }
    }
}
