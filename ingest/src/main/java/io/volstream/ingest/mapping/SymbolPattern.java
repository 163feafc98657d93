package io.volstream.ingest.mapping;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.volstream.ingest.text.Cells;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The form of an instrument's symbol, such as {@code {product}{DD}{MMM}{YY}{strike}{type}}, in which * is any text.
 *
 * <p>RE2 matches in linear time. Java's own expressions would try every way to share a symbol among the stars.
 */
public final class SymbolPattern {
    /** No symbol is near this long, and RE2 needs a stack as deep as its pattern. */
    private static final int LONGEST = 1000;

    private static final Pattern PIECE = Pattern.compile("\\{([^{}]*)}|(\\*)|(\\s+)|([^{}*\\s]+)|([{}])");
    private static final Map<String, String> PARTS = Map.ofEntries(
            Map.entry("product", "(?<product>[A-Z0-9_]+?)"),
            Map.entry("type", "(?<type>CALL|PUT|FUT|CE|PE|C|P|F)"),
            Map.entry("strike", "(?<strike>-?\\d+(?:[.D]\\d+)?)"),
            Map.entry("YYYY", "(?<year>\\d{4})"),
            Map.entry("YY", "(?<year>\\d\\d)"),
            Map.entry("Y", "(?<year>\\d\\d?)"),
            Map.entry("MMM", "(?<month>JAN|FEB|MAR|APR|MAY|JUN|JUL|JLY|AUG|SEP|OCT|NOV|DEC)"),
            Map.entry("MM", "(?<month>0[1-9]|1[0-2])"),
            Map.entry("M", "(?<month>[" + Symbol.MONTH_CODES + "])"),
            Map.entry("DD", "(?<day>[0-3]?\\d)"));

    private final Pattern regex;
    private final Set<String> groups = new HashSet<>();

    private SymbolPattern(String text) {
        if (text.length() > LONGEST) {
            throw new IllegalArgumentException(Cells.show(text) + " is over the limit of 1,000 characters");
        }
        StringBuilder built = new StringBuilder();
        for (Matcher piece = PIECE.matcher(text); piece.find(); ) {
            if (piece.group(1) != null || piece.group(5) != null) {
                String part = piece.group(1) == null ? null : PARTS.get(piece.group(1));
                if (part == null || !groups.add(part.substring(3, part.indexOf('>')))) {
                    throw new IllegalArgumentException(
                            "'" + piece.group() + "' is given twice, or is not one of {product}, {type},"
                                    + " {strike}, {YYYY}, {YY}, {Y}, {MMM}, {MM}, {M} and {DD}");
                }
                built.append(part);
            } else {
                built.append(
                        piece.group(2) != null
                                ? ".*?"
                                : piece.group(3) != null ? "\\s+" : Pattern.quote(piece.group()));
            }
        }
        if (groups.contains("year") != groups.contains("month")
                || (groups.contains("day") && !groups.contains("month"))) {
            throw new IllegalArgumentException("'" + text + "' needs both a month and a year, or neither");
        }
        regex = Pattern.compile(built.toString(), Pattern.CASE_INSENSITIVE);
    }

    /** Returns the patterns of a list with commas. */
    public static List<SymbolPattern> list(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .map(SymbolPattern::new)
                .toList();
    }

    /** Returns the parts of a symbol by the first of some patterns that it fits. */
    public static Optional<Symbol> find(List<SymbolPattern> patterns, String symbol) {
        for (SymbolPattern pattern : symbol.length() <= LONGEST ? patterns : List.<SymbolPattern>of()) {
            Matcher match = pattern.regex.matcher(Cells.plain(symbol));
            if (match.matches()) {
                UnaryOperator<String> part = name ->
                        pattern.groups.contains(name) ? match.group(name).toUpperCase(Locale.ROOT) : "";
                return Optional.of(new Symbol(
                        part.apply("product"),
                        part.apply("type"),
                        part.apply("strike").replace('D', '.'),
                        part.apply("year"),
                        part.apply("month"),
                        part.apply("day")));
            }
        }
        return Optional.empty();
    }
}
