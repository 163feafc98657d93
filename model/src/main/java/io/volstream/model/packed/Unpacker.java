package io.volstream.model.packed;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link Packer} wrote, and throws {@link BufferUnderflowException} if that is cut short. Not thread-safe. */
public final class Unpacker {
    private final ByteBuffer buffer;

    /** Opens some bytes. */
    public Unpacker(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns whether anything is left. */
    public boolean hasMore() {
        return buffer.hasRemaining();
    }

    /** Reads a number whose 64 bits are taken to be positive. */
    public long unsigned() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = buffer.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    /** Reads a number of either sign. */
    public long signed() {
        return unzigzag(unsigned());
    }

    static long unzigzag(long value) {
        return (value >>> 1) ^ -(value & 1);
    }

    double exact() {
        return buffer.getDouble();
    }

    /** Reads a string. */
    public String text() {
        char[] units = new char[length()];
        for (int i = 0; i < units.length; i++) {
            units[i] = (char) unsigned();
        }
        return new String(units);
    }

    /** Reads an instant or none, given the same one near it. */
    public @Nullable Instant time(@Nullable Instant near) {
        long nanos = unsigned();
        return nanos == 0
                ? null
                : Instant.ofEpochSecond(signed() + (near == null ? 0 : near.getEpochSecond()), nanos - 1);
    }

    /** Reads bytes. */
    public byte[] bytes() {
        byte[] values = new byte[length()];
        buffer.get(values);
        return values;
    }

    private int length() {
        long length = unsigned();
        if (length < 0 || length > buffer.remaining()) {
            throw new BufferUnderflowException();
        }
        return (int) length;
    }
}
