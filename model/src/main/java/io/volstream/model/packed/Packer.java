package io.volstream.model.packed;

import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes whole numbers at seven bits a byte, so that small ones take one. An {@link Unpacker} reads them. Not thread-safe. */
public final class Packer {
    /** The most bytes of one number. */
    private static final int LONGEST = 10;

    private byte[] bytes = new byte[256];
    private int size;

    /** Writes a number whose 64 bits are taken to be positive. */
    public Packer unsigned(long value) {
        makeRoom(LONGEST);
        long rest = value;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    /** Writes a number of either sign. */
    public Packer signed(long value) {
        return unsigned(zigzag(value));
    }

    static long zigzag(long value) {
        return (value << 1) ^ (value >> 63);
    }

    /** Writes all eight bytes of a double. */
    void exact(double value) {
        makeRoom(Double.BYTES);
        long bits = Double.doubleToLongBits(value);
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            bytes[size++] = (byte) (bits >>> shift);
        }
    }

    /** Writes a string by its UTF-16 units, which keeps even a malformed one. */
    public Packer text(String value) {
        unsigned(value.length());
        for (int i = 0; i < value.length(); i++) {
            unsigned(value.charAt(i));
        }
        return this;
    }

    /** Writes an instant or none, given one that is near it. */
    public Packer time(@Nullable Instant value, @Nullable Instant near) {
        unsigned(value == null ? 0 : value.getNano() + 1L);
        return value == null ? this : signed(value.getEpochSecond() - (near == null ? 0 : near.getEpochSecond()));
    }

    /** Writes bytes with their length. */
    public Packer bytes(byte[] values) {
        unsigned(values.length).makeRoom(values.length);
        System.arraycopy(values, 0, bytes, size, values.length);
        size += values.length;
        return this;
    }

    private void makeRoom(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(4 * bytes.length, size + more));
        }
    }

    /** Returns how many bytes have been written. */
    public int size() {
        return size;
    }

    /** Returns what has been written. */
    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }
}
