package io.volstream.schemas.avro;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Avro's decoder, made to check each declared length against the bytes that are there before it allocates. */
final class Input {
    interface ItemReader<T> {
        T read(Input in) throws IOException;
    }

    final BinaryDecoder avro;

    private final int revision;

    /** Opens bytes that were written with one of a format's {@link Revisions}. */
    Input(byte[] bytes, int offset, int revision) {
        this.revision = revision;
        avro = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
    }

    /** Returns whether the record has the fields that a revision of its schema added. */
    boolean since(int added) {
        return revision >= added;
    }

    Instant time() throws IOException {
        return Instant.ofEpochMilli(avro.readLong());
    }

    byte[] bytes() throws IOException {
        byte[] bytes = new byte[bounded(avro.readLong())];
        avro.readFixed(bytes);
        return bytes;
    }

    String string() throws IOException {
        return new String(bytes(), StandardCharsets.UTF_8);
    }

    /** Reads an enum's symbol or a union's branch. */
    <T> T oneOf(List<T> choices) throws IOException {
        return choices.get(index(choices.size()));
    }

    boolean present() throws IOException {
        return index(2) == 1;
    }

    /** Reads null as NaN. */
    double optional() throws IOException {
        return present() ? avro.readDouble() : Double.NaN;
    }

    double[] doubles() throws IOException {
        return numbers(false);
    }

    double[] floats() throws IOException {
        return numbers(true);
    }

    private double[] numbers(boolean single) throws IOException {
        double[] values = {};
        int size = 0;
        for (int count = block(); count > 0; count = block()) {
            values = size + count <= values.length ? values : Arrays.copyOf(values, 2 * size + count);
            for (int i = 0; i < count; i++) {
                values[size++] = single ? avro.readFloat() : avro.readDouble();
            }
        }
        return size == values.length ? values : Arrays.copyOf(values, size);
    }

    /** Reads an array, or a map if each item starts with its key. */
    <T> List<T> items(ItemReader<T> reader) throws IOException {
        List<T> items = new ArrayList<>();
        for (int count = block(); count > 0; count = block()) {
            for (int i = 0; i < count; i++) {
                items.add(reader.read(this));
            }
        }
        return items;
    }

    /** Returns the number of items in the next block of an array or a map, and 0 at its end. */
    int block() throws IOException {
        long count = avro.readLong();
        if (count < 0) {
            avro.readLong(); // The block's size in bytes.
        }
        return bounded(count < 0 ? -count : count);
    }

    int bounded(long length) throws IOException {
        int left = remaining();
        if (length < 0 || length > left) {
            throw new EOFException("it declares a length of " + length + " with " + left + " bytes left");
        }
        return (int) length;
    }

    int remaining() throws IOException {
        return avro.inputStream().available();
    }

    private int index(int choices) throws IOException {
        int index = avro.readInt();
        if (index < 0 || index >= choices) {
            throw new IOException("it picks choice " + index + " of " + choices);
        }
        return index;
    }
}
