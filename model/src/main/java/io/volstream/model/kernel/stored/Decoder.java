package io.volstream.model.kernel.stored;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/** Reads what an {@link Encoder} wrote. */
public final class Decoder {
    private final ByteBuffer buffer;
    private final int version;

    private Decoder(ByteBuffer buffer, int version) {
        this.buffer = buffer;
        this.version = version;
    }

    /**
     * Opens an entry.
     *
     * @throws IllegalArgumentException if it is damaged, or of a newer format
     */
    public static Decoder of(String key, byte[] entry) {
        ByteBuffer buffer = ByteBuffer.wrap(entry);
        CRC32C sum = new CRC32C();
        sum.update(entry, 0, Math.max(0, entry.length - 4));
        if (entry.length < 8 || buffer.getInt(entry.length - 4) != (int) sum.getValue()) {
            throw new IllegalArgumentException("the stored entry " + key + " is damaged");
        }
        int version = buffer.getInt();
        if (version < 1 || version > Encoder.VERSION) {
            throw new IllegalArgumentException(
                    "the stored entry " + key + " has format version " + version + ", which needs a newer release");
        }
        return new Decoder(buffer, version);
    }

    /** Returns the version of the format that wrote the entry. A field that came later is absent from it. */
    public int version() {
        return version;
    }

    /** Reads a number from -128 to 127. */
    public int small() {
        return buffer.get();
    }

    /** Reads an int. */
    public int integer() {
        return buffer.getInt();
    }

    /** Reads a long. */
    public long count() {
        return buffer.getLong();
    }

    /** Reads a double. */
    public double number() {
        return buffer.getDouble();
    }

    /** Reads an array. */
    public double[] numbers() {
        double[] values = new double[length()];
        for (int i = 0; i < values.length; i++) {
            values[i] = number();
        }
        return values;
    }

    /** Reads bytes. */
    public byte[] bytes() {
        byte[] values = new byte[length()];
        buffer.get(values);
        return values;
    }

    /** Reads a string. */
    public String text() {
        char[] units = new char[length()];
        for (int i = 0; i < units.length; i++) {
            units[i] = buffer.getChar();
        }
        return new String(units);
    }

    /** Reads an instant. */
    public Instant instant() {
        return Instant.ofEpochSecond(count(), integer());
    }

    /** Reads a list. */
    public <T> List<T> list(Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        for (int left = length(); left > 0; left--) {
            items.add(reader.get());
        }
        return List.copyOf(items);
    }

    private int length() {
        int length = integer();
        if (length < 0 || length > buffer.remaining()) {
            throw new BufferUnderflowException();
        }
        return length;
    }
}
