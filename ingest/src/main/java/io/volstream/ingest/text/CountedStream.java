package io.volstream.ingest.text;

import java.io.IOException;
import java.io.InputStream;

/** Tells a counter of the bytes that are read, so that it can refuse more. */
final class CountedStream extends InputStream {
    private final InputStream in;
    private final Counter counter;

    /** Hears of each read. */
    interface Counter {
        void add(long bytes) throws IOException;
    }

    CountedStream(InputStream in, Counter counter) {
        this.in = in;
        this.counter = counter;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        counter.add(Math.max(count, 0));
        return count;
    }

    @Override
    public int read() throws IOException {
        int next = in.read();
        counter.add(next < 0 ? 0 : 1);
        return next;
    }

    /** Says none, so that a reader hands over the text that it has before it meets any damage further on. */
    @Override
    public int available() {
        return 0;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
