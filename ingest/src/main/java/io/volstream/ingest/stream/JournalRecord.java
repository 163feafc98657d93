package io.volstream.ingest.stream;

import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.Standalone;
import io.volstream.schemas.avro.UnreadableRecordException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A record of the quotes topic, as a book's journal keeps it.
 *
 * @param offset its offset
 * @param fromFile whether its sender will close the surface
 * @param appendedAt when the broker took it, in milliseconds since 1970; 0 if that is not known
 * @param value the event or chain, which needs no registry; of revision 0 in a journal of version 1, which kept only the schema's id
 */
record JournalRecord(long offset, boolean fromFile, long appendedAt, Standalone value) {
    static JournalRecord read(ByteBuffer in, int version) {
        long offset = in.getLong();
        boolean fromFile = in.get() != 0;
        long appendedAt = version < 2 ? 0 : in.getLong();
        int revision = version < 2 ? 0 : in.get();
        int start = version < 2 ? 5 : in.get();
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new JournalRecord(offset, fromFile, appendedAt, new Standalone(revision, bytes, start));
    }

    /** Returns what {@link #read} reads. */
    byte[] toBytes() {
        return ByteBuffer.allocate(2 * Long.BYTES + 3 + Integer.BYTES + value.bytes().length)
                .putLong(offset)
                .put((byte) (fromFile ? 1 : 0))
                .putLong(appendedAt)
                .put((byte) value.revision())
                .put((byte) value.start())
                .putInt(value.bytes().length)
                .put(value.bytes())
                .array();
    }

    /** Returns a record of version 1 with its schema resolved. An id that is gone was most likely of our own schema. */
    JournalRecord resolved(AvroSerde<List<MarketEvent>> events) {
        if (value.revision() > 0) {
            return this;
        }
        Standalone known;
        try {
            known = events.standalone(value.bytes(), null);
        } catch (UnreadableRecordException e) {
            known = new Standalone(1, value.bytes(), value.start());
        }
        return new JournalRecord(offset, fromFile, appendedAt, known);
    }
}
