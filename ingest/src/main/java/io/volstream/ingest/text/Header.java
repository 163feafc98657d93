package io.volstream.ingest.text;

import java.util.List;
import java.util.regex.Pattern;

/**
 * The row that names a table's columns.
 *
 * @param line its line in the file, from 1
 * @param separator what separates the cells
 * @param names the columns' names as they are written
 * @param keys the same, as {@link Cells#key} gives them and without a unit in brackets
 */
public record Header(long line, char separator, List<String> names, List<String> keys) {
    private static final Pattern UNIT = Pattern.compile("(?<=.)[(\\[][^(\\[]{0,20}[)\\]]$");
    private static final Pattern PERCENT = Pattern.compile("(?i)%|pct|per ?cent");

    /** Returns the header with these cells. */
    public static Header of(long line, char separator, List<String> cells) {
        return new Header(
                line,
                separator,
                List.copyOf(cells),
                cells.stream().map(Header::key).toList());
    }

    /** Returns the key of a column's name. */
    public static String key(String name) {
        String plain = Cells.plain(name);
        return Cells.key(
                plain.endsWith(")") || plain.endsWith("]") ? UNIT.matcher(plain).replaceFirst("") : plain);
    }

    /** Returns the index of the first of these keys that names a column, or -1. */
    public int find(String... wanted) {
        for (String key : wanted) {
            if (keys.contains(key)) {
                return keys.indexOf(key);
            }
        }
        return -1;
    }

    /** Returns whether each of these keys names a column. */
    public boolean has(String... wanted) {
        return keys.containsAll(List.of(wanted));
    }

    /** Returns whether a column's name says that it is in percent, as {@code Rate (%)} does. */
    public boolean isPercent(int column) {
        return column >= 0 && PERCENT.matcher(Cells.plain(names.get(column))).find();
    }
}
