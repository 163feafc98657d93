package io.volstream.ingest.files;

import io.volstream.ingest.text.TextFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts any number of events by time in bounded memory, keeping the order of those of the same time. Batches are
 * sorted in memory and spilled to one scratch file as runs, which are merged as they are read.
 */
final class EventSorter implements AutoCloseable {
    private static final Comparator<LogEntry> BY_TIME = Comparator.comparing(LogEntry::time);

    private final int batchSize;
    private final List<LogEntry> batch = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private @Nullable FileChannel scratch;

    EventSorter(int batchSize) {
        this.batchSize = batchSize;
    }

    void add(LogEntry event) {
        batch.add(event);
        if (batch.size() == batchSize) {
            try {
                spill();
            } catch (IOException e) {
                throw TextFile.scratchFailed(e);
            }
        }
    }

    private void spill() throws IOException {
        if (scratch == null) {
            scratch = TextFile.scratch();
        }
        batch.sort(BY_TIME);
        Run run = new Run(
                scratch,
                scratch.position(),
                batch.size(),
                batch.get(batch.size() - 1).time());
        DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(scratch), 1 << 16));
        for (LogEntry event : batch) {
            EventCodec.write(out, event);
        }
        out.flush();
        // A batch that follows on from the last run extends it, so sorted input makes one run.
        if (!runs.isEmpty()
                && !batch.get(0).time().isBefore(runs.get(runs.size() - 1).last())) {
            Run earlier = runs.remove(runs.size() - 1);
            run = new Run(scratch, earlier.position(), earlier.count() + run.count(), run.last());
        }
        runs.add(run);
        batch.clear();
    }

    /** Returns sorted runs of all the events, in the order in which they were added. */
    List<Iterator<LogEntry>> runs() {
        batch.sort(BY_TIME);
        List<Iterator<LogEntry>> all = new ArrayList<>();
        runs.forEach(run -> all.add(run.read()));
        all.add(batch.iterator());
        return all;
    }

    /** Merges sorted runs. Of events of the same time, those of an earlier run come first. */
    static Iterator<LogEntry> merge(List<Iterator<LogEntry>> runs) {
        record Head(LogEntry event, int run) {}
        PriorityQueue<Head> heads =
                new PriorityQueue<>(Comparator.comparing(Head::event, BY_TIME).thenComparingInt(Head::run));
        for (int run = 0; run < runs.size(); run++) {
            if (runs.get(run).hasNext()) {
                heads.add(new Head(runs.get(run).next(), run));
            }
        }
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !heads.isEmpty();
            }

            @Override
            public LogEntry next() {
                Head head = heads.remove();
                if (runs.get(head.run()).hasNext()) {
                    heads.add(new Head(runs.get(head.run()).next(), head.run()));
                }
                return head.event();
            }
        };
    }

    @Override
    public void close() {
        try {
            if (scratch != null) {
                scratch.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Run(FileChannel file, long position, long count, Instant last) {
        Iterator<LogEntry> read() {
            DataInputStream in = new DataInputStream(new BufferedInputStream(new Region(file, position)));
            return Stream.generate(() -> {
                        try {
                            return EventCodec.read(in);
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    })
                    .limit(count)
                    .iterator();
        }
    }

    /** A file from some position on, read without moving the file's own position. */
    private static final class Region extends InputStream {
        private final FileChannel file;
        private long position;

        Region(FileChannel file, long position) {
            this.file = file;
            this.position = position;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = file.read(ByteBuffer.wrap(buffer, offset, length), position);
            position += Math.max(count, 0);
            return count;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }
    }
}
