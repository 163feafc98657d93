package io.volstream.ingest.text;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The lines of a file, with any kind of line end and within the limits on their length and number. */
public final class Lines {
    /** The most characters in a line. */
    public static final int MAX_LENGTH = 65_536;

    private static final int MAX_LINES = 100_000_000;

    private final String file;
    private final Reader reader;
    /** It grows with the lines, since an archive may hold many small files, and each is opened for each layout. */
    private char[] buffer = new char[256];

    private int start;
    private int end;
    private boolean afterReturn;
    private boolean ended;
    private @Nullable String damage;
    private long number;

    /** Reads the lines of some text, which messages call by the name of a file. */
    public Lines(String file, Reader reader) {
        this.file = file;
        this.reader = reader;
    }

    /** Returns the next line without its end or a byte-order mark, or null after the last. */
    public @Nullable String next() {
        if (afterReturn && has(0) && buffer[start] == '\n') {
            start++;
        }
        int length = 0;
        while (has(length) && buffer[start + length] != '\n' && buffer[start + length] != '\r') {
            if (++length > MAX_LENGTH) {
                throw new InputException(file, number + 1, "the line is over the limit of 65,536 characters");
            }
        }
        boolean terminated = start + length < end;
        if (!terminated && (length == 0 || damage != null)) {
            return null;
        }
        if (++number > MAX_LINES) {
            throw new InputException(file, "is over the limit of 100,000,000 lines; split it");
        }
        int mark = length > 0 && buffer[start] == '\ufeff' ? 1 : 0;
        String line = new String(buffer, start + mark, length - mark);
        afterReturn = terminated && buffer[start + length] == '\r';
        start += terminated ? length + 1 : length;
        return line;
    }

    /** Returns the number of the line last returned, from 1. */
    public long number() {
        return number;
    }

    /** Reports, once the lines have run out, if they did so because the file is damaged. */
    public void reportDamage(Remarks remarks) {
        if (damage != null) {
            remarks.badRow(file, number + 1, "the file is damaged or cut short from here on (" + damage + ")");
        }
    }

    /** Returns whether there is a character so far into the current line, reading more if need be. */
    private boolean has(int offset) {
        while (start + offset >= end && !ended) {
            System.arraycopy(buffer, start, buffer, 0, end - start);
            end -= start;
            start = 0;
            if (buffer.length < 2 * MAX_LENGTH && (end > 0 || number > 0)) {
                buffer = Arrays.copyOf(buffer, 2 * buffer.length);
            }
            try {
                int count = reader.read(buffer, end, buffer.length - end);
                ended = count < 0;
                end += Math.max(count, 0);
            } catch (IOException e) {
                ended = true;
                damage = String.valueOf(e.getMessage());
            }
        }
        return start + offset < end;
    }
}
