package io.volstream.ingest.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/** Keeps bytes to be read again: in memory while they are few, and then in a temporary file, which closing deletes. */
final class Spool extends OutputStream {
    /** Past this, making a file costs little beside filling it. */
    private static final int IN_MEMORY = 1 << 20;

    private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
    private @Nullable FileChannel file;
    private long size;

    @Override
    public void write(int one) {
        write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        waiting.write(bytes, offset, length);
        size += length;
        if (waiting.size() > IN_MEMORY) {
            spill();
        }
    }

    long size() {
        return size;
    }

    /** Returns all that has been written. Closing either closes both. */
    SeekableByteChannel channel() {
        return file == null ? new SeekableInMemoryByteChannel(waiting.toByteArray()) : spill();
    }

    /** A full disk is unchecked, so that no reader takes it for damage to its input. */
    private FileChannel spill() {
        try {
            if (file == null) {
                file = TextFile.scratch();
            }
            waiting.writeTo(Channels.newOutputStream(file));
            waiting.reset();
            return file;
        } catch (IOException e) {
            throw TextFile.scratchFailed(e);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
