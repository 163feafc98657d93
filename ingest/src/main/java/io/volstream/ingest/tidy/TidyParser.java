package io.volstream.ingest.tidy;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.Lines;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Row;
import io.volstream.model.market.MarketEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Reads one tidy row on its own, such as a message. With no file around it to settle doubts, it takes only a decimal
 * point and dates that can be read in one way. Events come completed from the catalogue. Immutable.
 */
public final class TidyParser {
    private static final int WIDTH = Column.USUAL.size();
    private static final Pattern HEADER = Pattern.compile("(?i)" + TidyWriter.HEADER + "(,vol)?");

    private static final Pattern OWN_HEADER = Pattern.compile("(?i)product");

    private final RowReader reader;

    private TidyParser(Catalogue catalogue) {
        reader = new RowReader(catalogue, Notation.PLAIN, null, new VolatilityCells(Numbers.PLAIN, Set.of()));
    }

    /** Returns a parser that knows a catalogue's products. */
    public static TidyParser of(Catalogue catalogue) {
        return new TidyParser(catalogue);
    }

    /**
     * Reads a line with the cells {@code time,product,contract,expiry,type,strike,bid,ask,price,style}, and perhaps
     * {@code vol}.
     *
     * @return the event, or nothing for a blank line or the header
     * @throws IllegalArgumentException naming the cell at fault
     */
    public Optional<MarketEvent> parseLine(String line) {
        if (line.length() > Lines.MAX_LENGTH) {
            throw new IllegalArgumentException("the line is over the limit of 65,536 characters");
        }
        if (line.isBlank()) {
            return Optional.empty();
        }
        Row row = new Row(1, Cells.split(line.strip(), ','));
        if (row.get(0).equalsIgnoreCase("time")
                && HEADER.matcher(String.join(",", row.cells())).matches()) {
            return Optional.empty();
        }
        // A decimal comma makes one cell more too, but leaves a price's half where the style should be, or the style
        // last.
        boolean withVol = row.cells().size() == WIDTH + 1
                && (row.get(Column.BID.position()).isEmpty()
                        || !row.get(Column.STYLE.position()).isEmpty())
                && (row.get(WIDTH).isEmpty()
                        || !Character.isLetter(row.get(WIDTH).charAt(0)))
                && (row.get(WIDTH).isEmpty() || !Numbers.isCount(row.get(WIDTH)));
        row.requireWidth(WIDTH, withVol ? WIDTH + 1 : WIDTH);
        return Optional.of(reader.read(column ->
                column == Column.VOL ? row.get(WIDTH) : column.position() < WIDTH ? row.get(column.position()) : ""));
    }

    /** Returns the names in a line that is a header of other columns than the usual ones, such as {@code action}. */
    public static Optional<List<String>> findOwnHeader(String line) {
        if (line.length() > Lines.MAX_LENGTH || !OWN_HEADER.matcher(line).find()) {
            return Optional.empty();
        }
        List<String> names = Cells.split(line.strip(), ',');
        Header header = Header.of(0, ',', names);
        return Column.TIME.findIn(header) >= 0
                        && Column.PRODUCT.findIn(header) >= 0
                        && !HEADER.matcher(String.join(",", names)).matches()
                ? Optional.of(names)
                : Optional.empty();
    }

    /**
     * Reads a line under a header of its own.
     *
     * @return the event, or nothing for a blank line
     * @throws IllegalArgumentException naming the cell at fault
     */
    public Optional<MarketEvent> parseLine(String line, List<String> header) {
        if (line.isBlank()
                || line.length() > Lines.MAX_LENGTH
                || HEADER.matcher(line.strip()).matches()) {
            return parseLine(line);
        }
        Row row = new Row(1, Cells.split(line.strip(), ','));
        int needed = header.size();
        while (needed > 0 && isRare(header.get(needed - 1))) {
            needed--;
        }
        row.requireWidth(needed, header.size());
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; i < header.size(); i++) {
            if (fields.put(header.get(i), row.get(i)) != null) {
                throw new IllegalArgumentException("the header has two columns named " + Cells.show(header.get(i)));
            }
        }
        return Optional.of(parseFields(fields));
    }

    private static boolean isRare(String name) {
        return Column.RARE.stream().anyMatch(column -> column.keys().contains(Cells.key(name)));
    }

    /**
     * Reads a row given by its columns' names, such as the fields of a JSON object. Absent columns are empty, and
     * unknown ones are ignored.
     *
     * @throws IllegalArgumentException naming the field at fault
     */
    public MarketEvent parseFields(Map<String, String> fields) {
        Map<String, String> sorted = new TreeMap<>(fields);
        Header header = Header.of(0, ',', List.copyOf(sorted.keySet()));
        Row row = new Row(1, sorted.values().stream().map(Cells::trim).toList());
        // A field named future is the contract's name, unless another field is.
        int contract = Column.CONTRACT.findIn(header);
        return reader.read(column ->
                column == Column.FUTURE && column.findIn(header) == contract ? "" : row.get(column.findIn(header)));
    }
}
