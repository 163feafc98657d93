package io.volstream.schemas.store;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Frames stored bytes with the version of their format.
 *
 * <p>To add a field, raise the version, write the field, and have the parser read it only from that version on.
 */
public final class StoredFormat {
    /** Writes what follows the version. */
    public interface Writer {
        /** Writes the fields. */
        void write(DataOutputStream out) throws IOException;
    }

    /** Reads what follows the version. */
    public interface Parser<T> {
        /** Reads the fields as a version wrote them: any from 1 to this release's. */
        T read(DataInputStream in, int version) throws IOException;
    }

    private final String what;
    private final int version;

    /** Takes a name for messages, such as "book", and the version that this release writes. */
    public StoredFormat(String what, int version) {
        this.what = what;
        this.version = version;
    }

    /** Writes some bytes after their length. */
    public static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /** Reads what {@link #writeBytes} wrote. A damaged length allocates no more than the bytes that are there. */
    public static byte[] readBytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        byte[] bytes = in.readNBytes(Math.max(0, length));
        if (bytes.length != length) {
            throw new EOFException();
        }
        return bytes;
    }

    /** Returns the version and what the writer writes. */
    public byte[] write(Writer writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(bytes, 1024))) {
            out.writeByte(version);
            writer.write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /**
     * Returns what the parser reads.
     *
     * @throws IllegalStateException if the bytes are of a later version, or cut short
     */
    public <T> T read(String product, byte[] bytes, Parser<T> parser) {
        String subject = "the stored " + what + " of " + product;
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            int found = in.readUnsignedByte();
            if (found < 1 || found > version) {
                throw new IllegalStateException(subject + " has format version " + found
                        + ", and this release reads up to " + version + "; run the release that wrote it");
            }
            return parser.read(in, found);
        } catch (IOException e) {
            throw new IllegalStateException(subject + " is damaged", e);
        }
    }
}
