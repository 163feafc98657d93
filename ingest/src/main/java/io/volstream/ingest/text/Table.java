package io.volstream.ingest.text;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A table of separated values below any title rows. It is read a line at a time, so that a stray quotation mark costs
 * one row and not the rest of the file.
 *
 * @param file the file
 * @param header the row that names the columns
 */
public record Table(TextFile file, Header header) {
    static final int MAX_TITLE_LINES = 100;
    private static final int MAX_LINES_IN_A_CELL = 20;
    private static final int MAX_NAMED_COLUMNS = 100;

    /** Returns the table under the first row near the top that passes for its header, with any usual separator. */
    public static Optional<Table> find(TextFile file, Predicate<Header> isHeader) {
        Lines lines = file.lines();
        for (String line = lines.next(); line != null && lines.number() <= MAX_TITLE_LINES; line = lines.next()) {
            for (char separator : new char[] {',', ';', '\t', '|'}) {
                if (separator != ',' && line.indexOf(separator) < 0) {
                    continue;
                }
                Header header = Header.of(lines.number(), separator, splitIfSound(line, separator));
                if (isHeader.test(header)) {
                    return Optional.of(new Table(file, header));
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Reads every row but blank ones, comments and repeats of the header. A row that cannot be split, or for which the
     * reader throws an {@link IllegalArgumentException}, is reported as bad.
     */
    public void forEachRow(Remarks remarks, Consumer<Row> reader) {
        Lines lines = file.lines();
        Deque<String> ahead = new ArrayDeque<>();
        for (String line = lines.next(); line != null; line = ahead.isEmpty() ? lines.next() : ahead.remove()) {
            long number = lines.number() - ahead.size();
            if (number <= header.line()) {
                continue;
            }
            try {
                List<String> cells = split(line, lines, ahead);
                if (holdsData(cells)) {
                    reader.accept(new Row(number, cells));
                }
            } catch (IllegalArgumentException e) {
                remarks.badRow(file.name(), number, String.valueOf(e.getMessage()));
            }
        }
        lines.reportDamage(remarks);
    }

    /** Reads rows as {@link #forEachRow} does, and reports as bad those that are not as wide as the header. */
    public void forEachFullRow(Remarks remarks, Consumer<Row> reader) {
        forEachRow(remarks, row -> {
            row.requireFull(header.keys().size());
            reader.accept(row);
        });
    }

    /** Names the columns that are not among those that are read, given by their indices. */
    public void nameUnread(Remarks remarks, Collection<Integer> read) {
        List<String> unread = IntStream.range(0, header.names().size())
                .filter(index -> !read.contains(index))
                .mapToObj(header.names()::get)
                .filter(name -> !name.isEmpty())
                .distinct()
                .map(Cells::show)
                .toList();
        if (!unread.isEmpty()) {
            remarks.unreadColumns(
                    file.name(),
                    (unread.size() == 1 ? "this column is" : "these columns are") + " not read: "
                            + String.join(", ", unread.subList(0, Math.min(unread.size(), MAX_NAMED_COLUMNS)))
                            + (unread.size() > MAX_NAMED_COLUMNS
                                    ? " and " + (unread.size() - MAX_NAMED_COLUMNS) + " more"
                                    : ""));
        }
    }

    /** Names the columns that are not among those that are read, given by their keys with spaces between. */
    public void nameUnread(Remarks remarks, String read) {
        nameUnread(remarks, TableField.keys(read).stream().map(header::find).toList());
    }

    /** Returns the refusal of a table whose header is not what the reader needs. */
    public InputException unknownLayout(String cause) {
        return InputException.unknownLayout(file.name() + ":" + header.line(), cause);
    }

    /** Splits a row, taking in further lines if a quoted cell goes on into them and they are no rows themselves. */
    private List<String> split(String line, Lines lines, Deque<String> ahead) {
        try {
            return Cells.split(line, header.separator());
        } catch (IllegalArgumentException unclosed) {
            while (ahead.size() < MAX_LINES_IN_A_CELL) {
                String next = lines.next();
                if (next == null) {
                    break;
                }
                ahead.add(next);
            }
            StringBuilder joined = new StringBuilder(line);
            int taken = 0;
            for (String next : List.copyOf(ahead)) {
                long separators =
                        next.chars().filter(c -> c == header.separator()).count();
                if (separators >= header.keys().size() - 1) {
                    break;
                }
                taken++;
                List<String> cells =
                        splitIfSound(joined.append('\n').append(next).toString(), header.separator());
                if (cells.size() == header.keys().size()) {
                    IntStream.range(0, taken).forEach(i -> ahead.remove());
                    return cells;
                }
            }
            throw unclosed;
        }
    }

    private boolean holdsData(List<String> cells) {
        String first = cells.get(0);
        if (first.isEmpty() && cells.stream().allMatch(String::isEmpty)) {
            return false;
        }
        if (first.startsWith("#") && cells.size() < header.keys().size()) {
            return false;
        }
        boolean mayBeHeader = first.isEmpty() || !Character.isDigit(first.charAt(0));
        return !(mayBeHeader
                && Cells.key(first).startsWith(header.keys().get(0))
                && Header.of(header.line(), header.separator(), cells).keys().equals(header.keys()));
    }

    private static List<String> splitIfSound(String line, char separator) {
        try {
            return Cells.split(line, separator);
        } catch (IllegalArgumentException notARow) {
            return List.of();
        }
    }
}
