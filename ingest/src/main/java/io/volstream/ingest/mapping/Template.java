package io.volstream.ingest.mapping;

import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.Row;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Text in which {@code {Name}} stands for a row's cell in that column, and {@code {#3}} for its third. */
public final class Template {
    private static final Pattern COLUMN = Pattern.compile("\\{([^{}]+)}");

    /** The text around the columns, so one more than they. */
    private final List<String> literals;

    private final List<String> columns;

    Template(String text) {
        literals = List.of(COLUMN.split(text, -1));
        columns = COLUMN.matcher(text)
                .results()
                .map(found -> found.group(1).strip())
                .toList();
        if (literals.stream().anyMatch(literal -> literal.contains("{") || literal.contains("}"))) {
            throw new IllegalArgumentException("'" + text + "' has a brace that is not around a column's name");
        }
    }

    /** Returns whether it names no column. */
    public boolean isConstant() {
        return columns.isEmpty();
    }

    List<String> columns() {
        return columns;
    }

    /** Returns a column's index in a header, or -1. Its exact name wins over one that is spelled alike. */
    static int index(String column, Header header) {
        if (column.startsWith("#") && column.matches("#[1-9]\\d{0,3}")) {
            int index = Integer.parseInt(column.substring(1)) - 1;
            return index < header.keys().size() ? index : -1;
        }
        int exact = header.names().indexOf(column);
        return exact >= 0 || Header.key(column).isEmpty() ? exact : header.find(Header.key(column));
    }

    /** Returns what fills it in from the rows under a header. */
    public Function<Row, String> on(Header header) {
        int[] indices =
                columns.stream().mapToInt(column -> index(column, header)).toArray();
        if (indices.length == 1 && literals.get(0).isEmpty() && literals.get(1).isEmpty()) {
            return row -> row.get(indices[0]);
        }
        return row -> {
            StringBuilder text = new StringBuilder(literals.get(0));
            boolean filled = indices.length == 0;
            for (int i = 0; i < indices.length; i++) {
                filled |= !row.get(indices[i]).isEmpty();
                text.append(row.get(indices[i])).append(literals.get(i + 1));
            }
            return filled ? text.toString().strip() : "";
        };
    }
}
