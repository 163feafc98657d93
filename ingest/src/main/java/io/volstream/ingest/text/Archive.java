package io.volstream.ingest.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;

/** A zip archive, whose files are checked and counted as they are unpacked. */
final class Archive implements AutoCloseable {
    static final int MAX_FILES = 100_000;

    /** The library holds the whole directory before it can be counted. This is 200 bytes for each of the most files. */
    private static final long MAX_DIRECTORY_BYTES = 200L * MAX_FILES;

    private final String name;
    private final Unpacking unpacking;
    private final ZipFile zip;
    private final List<ZipArchiveEntry> entries;
    private final Map<String, ZipArchiveEntry> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Reads the directory from a channel, which stays the caller's to close. */
    Archive(String name, SeekableByteChannel channel, Unpacking unpacking) throws IOException {
        this.name = name;
        this.unpacking = unpacking;
        Rationed rationed = new Rationed(channel);
        try {
            zip = ZipFile.builder().setSeekableByteChannel(rationed).get();
        } catch (IOException | RuntimeException e) {
            if (rationed.left < 0) {
                throw tooManyFiles(name);
            }
            throw new IOException("its list of files cannot be read", e);
        }
        rationed.left = Long.MAX_VALUE;
        entries = Collections.list(zip.getEntries());
        entries.removeIf(ZipArchiveEntry::isDirectory);
        entries.sort(Comparator.comparing(ZipArchiveEntry::getName));
        entries.forEach(entry -> byName.putIfAbsent(entry.getName().replace('\\', '/'), entry));
    }

    static InputException tooManyFiles(String name) {
        return new InputException(name, "holds over 100,000 files, or 20 MB of their names, which is the limit");
    }

    String name() {
        return name;
    }

    /** Returns the files in the order of their names. */
    List<ZipArchiveEntry> entries() {
        return entries;
    }

    /** Returns the file of a name, in any letter case. */
    Optional<ZipArchiveEntry> find(String path) {
        return Optional.ofNullable(byName.get(path));
    }

    /** Returns a file's bytes, whose end throws if their checksum is wrong. */
    InputStream open(ZipArchiveEntry entry) throws IOException {
        // The library has a reader of XZ, but not the code that it calls.
        if (!zip.canReadEntryData(entry) || entry.getMethod() == ZipMethod.XZ.getCode()) {
            throw new InputException(name, "has a password or an unusual compression; unpack it first");
        }
        InputStream checked = new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("the checksum of " + Cells.show(entry.getName()) + " is wrong");
                }
                return count;
            }
        };
        return new CountedStream(checked, unpacking);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    /** Another's channel, of which only so much may be read. */
    private static final class Rationed implements SeekableByteChannel {
        private final SeekableByteChannel channel;
        private long left = MAX_DIRECTORY_BYTES;

        Rationed(SeekableByteChannel channel) {
            this.channel = channel;
        }

        @Override
        public int read(ByteBuffer buffer) throws IOException {
            int count = channel.read(buffer);
            left -= Math.max(count, 0);
            if (left < 0) {
                throw new IOException("over the limit");
            }
            return count;
        }

        @Override
        public long position() throws IOException {
            return channel.position();
        }

        @Override
        public SeekableByteChannel position(long position) throws IOException {
            if (position < 0 || position > channel.size()) {
                throw new IOException("it points outside itself");
            }
            channel.position(position);
            return this;
        }

        @Override
        public long size() throws IOException {
            return channel.size();
        }

        @Override
        public int write(ByteBuffer buffer) {
            throw new NonWritableChannelException();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() {}
    }
}
