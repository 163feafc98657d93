package io.volstream.ops.embedded;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second process out of a data directory. The system lets go of it if the process is killed. */
public final class DirectoryLock implements AutoCloseable {
    /** A start unpacks RocksDB's library into the directory, which takes 15 MB, and then writes its first logs. */
    private static final int MEGABYTES_TO_START = 24;

    private final FileChannel channel;

    private DirectoryLock(FileChannel channel) {
        this.channel = channel;
    }

    /** Locks a directory, which is made if need be and must have room for a start. */
    public static DirectoryLock of(Path directory) throws IOException {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new FileSystemException(directory.toString(), null, "not a directory");
        }
        Path file = Files.createDirectories(directory).resolve("lock");
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean locked;
        try {
            locked = channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            locked = false;
        }
        if (!locked) {
            channel.close();
            throw new IOException(directory + " is in use by another process; give each its own --data");
        }
        try {
            proveRoom(channel);
        } catch (IOException e) {
            channel.close();
            throw new IOException(
                    "cannot write to " + directory + ": " + e.getMessage() + "; a start needs " + MEGABYTES_TO_START
                            + " MB there",
                    e);
        }
        return new DirectoryLock(channel);
    }

    /** Kafka and RocksDB tell of a full disk at length and without its path. Only writing shows a quota, too. */
    private static void proveRoom(FileChannel file) throws IOException {
        ByteBuffer megabyte = ByteBuffer.allocate(1 << 20);
        try {
            while (file.position() < (long) MEGABYTES_TO_START << 20) {
                file.write(megabyte.clear());
            }
        } finally {
            file.truncate(0);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
