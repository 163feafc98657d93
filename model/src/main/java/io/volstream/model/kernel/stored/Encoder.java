package io.volstream.model.kernel.stored;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/** Writes one entry: the format's version, big-endian values, and a CRC-32C of all that. */
public final class Encoder {
    static final int VERSION = 4;

    private ByteBuffer buffer = ByteBuffer.allocate(4096);

    private Encoder() {}

    /** Returns a part's entry. */
    public static byte[] encode(Part part) {
        Encoder out = new Encoder();
        out.integer(VERSION);
        part.write(out);
        CRC32C sum = new CRC32C();
        sum.update(out.buffer.array(), 0, out.buffer.position());
        out.integer((int) sum.getValue());
        return Arrays.copyOf(out.buffer.array(), out.buffer.position());
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            buffer = ByteBuffer.allocate(Math.max(4 * buffer.capacity(), buffer.position() + bytes))
                    .put(buffer.flip());
        }
        return buffer;
    }

    /** Writes a number from -128 to 127. */
    public Encoder small(int value) {
        room(1).put((byte) value);
        return this;
    }

    /** Writes an int. */
    public Encoder integer(int value) {
        room(4).putInt(value);
        return this;
    }

    /** Writes a long. */
    public Encoder count(long value) {
        room(8).putLong(value);
        return this;
    }

    /** Writes a double. */
    public Encoder number(double value) {
        return count(Double.doubleToLongBits(value));
    }

    /** Writes an array with its length. */
    public Encoder numbers(double[] values) {
        integer(values.length);
        for (double value : values) {
            number(value);
        }
        return this;
    }

    /** Writes bytes with their length. */
    public Encoder bytes(byte[] values) {
        integer(values.length).room(values.length).put(values);
        return this;
    }

    /** Writes a string as UTF-16, which keeps even a malformed one. */
    public Encoder text(String value) {
        integer(value.length());
        value.chars().forEach(unit -> room(2).putChar((char) unit));
        return this;
    }

    /** Writes an instant. */
    public Encoder instant(Instant value) {
        return count(value.getEpochSecond()).integer(value.getNano());
    }

    /** Writes a list with its length. */
    public <T> Encoder list(List<T> items, Consumer<T> writer) {
        integer(items.size());
        items.forEach(writer);
        return this;
    }
}
