package io.volstream.ingest.mapping;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A test of one cell, as in {@code {exchange} deribit|okex*}. Letter case does not matter, and * is any text. */
final class CellFilter {
    private static final Pattern FORM = Pattern.compile("(\\{[^{}]+})\\s*(.*)");

    /** A data frame writes the whole number 3 as 3.0. */
    private static final Pattern WHOLE = Pattern.compile("(\\d{1,9})[.,]0+");

    private final Template cell;

    /** Each value, as the texts around its stars. */
    private final List<List<String>> values;

    private CellFilter(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a column and its values, such as {Kind} OPT|FUT");
        }
        cell = new Template(form.group(1));
        values = Arrays.stream(form.group(2).toLowerCase(Locale.ROOT).split("\\|", -1))
                .map(value -> List.of(value.strip().split("\\*", -1)))
                .toList();
    }

    /** Returns the tests of a list with commas. */
    static List<CellFilter> list(String text) {
        return Arrays.stream(text.split(",(?=\\s*\\{)", -1))
                .map(CellFilter::new)
                .toList();
    }

    Template cell() {
        return cell;
    }

    /** Returns what gives a row's cell if it passes. */
    Function<Row, Optional<String>> matching(Header header) {
        Predicate<Row> test = on(header);
        Function<Row, String> text = cell.on(header);
        return row -> Optional.of(row).filter(test).map(text);
    }

    Predicate<Row> on(Header header) {
        Function<Row, String> text = cell.on(header);
        return row -> {
            String plain = Cells.plain(text.apply(row)).toLowerCase(Locale.ROOT);
            Matcher whole = WHOLE.matcher(plain);
            String bare = whole.matches() ? whole.group(1) : plain;
            return values.stream().anyMatch(pieces -> fits(pieces, bare));
        };
    }

    /** Each piece takes its first place after the last one's, which never spoils a fit, so none is tried again. */
    private static boolean fits(List<String> pieces, String text) {
        int last = pieces.size() - 1;
        if (last == 0 || !text.startsWith(pieces.get(0))) {
            return text.equals(pieces.get(0));
        }
        int end = pieces.get(0).length();
        for (String piece : pieces.subList(1, last)) {
            int start = text.indexOf(piece, end);
            if (start < 0) {
                return false;
            }
            end = start + piece.length();
        }
        return text.length() - end >= pieces.get(last).length() && text.endsWith(pieces.get(last));
    }
}
