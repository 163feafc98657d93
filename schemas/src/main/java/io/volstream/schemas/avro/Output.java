package io.volstream.schemas.avro;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** Avro's encoder, with the few shapes of field that the schemas use. */
final class Output {
    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(256);

    interface ItemWriter<T> {
        void write(T item, Output out) throws IOException;
    }

    private final ByteArrayOutputStream bytes;
    final BinaryEncoder avro;

    /** Takes about how many bytes there will be, or 0. */
    Output(int expected) {
        bytes = new ByteArrayOutputStream(Math.max(128, expected));
        avro = ENCODERS.binaryEncoder(bytes, null);
    }

    /** Returns how many bytes have been written. */
    int position() {
        return bytes.size() + avro.bytesBuffered();
    }

    void time(Instant time) throws IOException {
        avro.writeLong(time.toEpochMilli());
    }

    /** Writes the branch of a union with null, and returns whether a value must follow. */
    boolean present(boolean present) throws IOException {
        avro.writeIndex(present ? 1 : 0);
        return present;
    }

    /** Writes NaN as null. */
    void optional(double value) throws IOException {
        if (present(!Double.isNaN(value))) {
            avro.writeDouble(value);
        }
    }

    void doubles(double[] values) throws IOException {
        avro.setItemCount(values.length);
        for (double value : values) {
            avro.writeDouble(value);
        }
        avro.writeArrayEnd();
    }

    /** Writes an array, or a map if each item starts with its key. */
    <T> void items(Collection<T> items, ItemWriter<T> writer) throws IOException {
        avro.setItemCount(items.size());
        for (T item : items) {
            writer.write(item, this);
        }
        avro.writeArrayEnd();
    }

    byte[] toBytes() throws IOException {
        avro.flush();
        return bytes.toByteArray();
    }
}
