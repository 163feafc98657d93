package io.volstream.ingest.trades;

import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Columns;
import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Row;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.Survey;
import io.volstream.ingest.text.Table;
import io.volstream.ingest.text.TextFile;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import java.time.YearMonth;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a table of trades, such as {@code id,kind,type,contract,strike,expiry,fixings}. */
public final class TradeFile {
    /** No list holds every desk's names, and without these two columns a book is priced as long one lot. */
    private static final Pattern LIKE_QUANTITY =
            Pattern.compile(".*(qty|quantity|lots|contracts|position|volume)(size|held|traded|net)?|lot|holdings?");

    private static final Pattern LIKE_SIDE =
            Pattern.compile(".*(buy.*sell|long.*short).*|(trade|deal|our|order)(side|direction)");

    /** Without its kind a digital is priced as a European. These may name a future too, so their cells decide. */
    private static final Pattern LIKE_KIND = Pattern.compile("instrument|structure|.*(type|kind|class|category)");

    private final Columns<TradeColumn> columns;
    private final BookFamilies families;
    private final PastPrices past;
    private final Notation notation;
    private final Remarks remarks;
    private final String file;
    private final int width;
    private boolean hasQuantities;

    private TradeFile(Table table, Spelling spelling, BookFamilies families, PastPrices past, Remarks remarks) {
        this.families = families;
        this.past = past;
        this.remarks = remarks;
        file = table.file().name();
        columns = new Columns<>(table, TradeColumn.class);
        if (!columns.has(TradeColumn.LONG) && !columns.has(TradeColumn.SHORT)) {
            columns.guess(TradeColumn.QUANTITY, LIKE_QUANTITY, remarks);
        }
        settlePosition(table);
        columns.guess(TradeColumn.SIDE, LIKE_SIDE, remarks);
        columns.guess(TradeColumn.KIND, LIKE_KIND, column -> namesKinds(table, column), remarks);
        columns.nameUnread(remarks);
        Set<String> averaged = new TreeSet<>();
        Survey survey = Survey.of(table, (row, seen) -> {
            Stream.of(
                            TradeColumn.STRIKE,
                            TradeColumn.QUANTITY,
                            TradeColumn.LONG,
                            TradeColumn.SHORT,
                            TradeColumn.BARRIER,
                            TradeColumn.MULTIPLIER)
                    .forEach(column -> seen.number(columns.cell(row, column)));
            seen.date(columns.cell(row, TradeColumn.EXPIRY));
            hasQuantities |= !columns.cell(row, TradeColumn.QUANTITY).isEmpty();
            FixingList.show(columns.cell(row, TradeColumn.FIXINGS), seen);
            if (!(columns.cell(row, TradeColumn.FIXINGS) + columns.cell(row, TradeColumn.STRIP)).isEmpty()
                    && columns.cell(row, TradeColumn.CONTRACT).isEmpty()) {
                averaged.add(
                        families.of(columns.cell(row, TradeColumn.PRODUCT), "").product());
            }
        });
        past.requireProducts(averaged);
        notation = survey.leavingDatesToRows().conclude(spelling, remarks);
        width = survey.width();
    }

    /**
     * Gives each position, with its family, to a consumer; a strip gives one for each month. A row that is unsound, or for which the consumer throws {@link
     * IllegalArgumentException}, is reported as bad.
     *
     * @throws InputException if the file is no table of trades
     */
    public static void read(
            TextFile file,
            Spelling spelling,
            BookFamilies families,
            PastPrices past,
            Remarks remarks,
            BiConsumer<Family, Position> consumer) {
        Table table = Table.find(file, TradeFile::recognises)
                .orElseThrow(() -> InputException.unknownLayout(
                        file.name(), "has no header such as id,kind,type,contract,strike,expiry,fixings"));
        TradeFile trades = new TradeFile(table, spelling, families, past, remarks);
        table.forEachRow(remarks, row -> {
            row.requireWidth(1, trades.width);
            if (trades.isTotal(row)) {
                remarks.note(file.name(), "line " + row.line() + " is a total, and is skipped");
                return;
            }
            trades.read(row, consumer);
        });
    }

    /** A total has its word in any column, and nothing that only a trade would have. */
    private boolean isTotal(Row row) {
        return Stream.of(TradeColumn.KIND, TradeColumn.TYPE, TradeColumn.EXPIRY, TradeColumn.FIXINGS)
                        .map(column -> columns.cell(row, column))
                        .allMatch(cell -> Numbers.isAbsent(cell) || saysTotal(cell))
                && row.cells().stream().anyMatch(TradeFile::saysTotal);
    }

    private static boolean saysTotal(String cell) {
        String key = Cells.key(cell);
        return key.contains("total") || key.equals("sum");
    }

    /** A table of quotes has a type, a strike and an expiry too, but nothing that tells of a trade. */
    private static boolean recognises(Header header) {
        // Futures, swaps and strips need no type or no expiry.
        return TradeColumn.STRIKE.findIn(header) >= 0
                && (header.has("kind")
                        || Stream.of(TradeColumn.TYPE, TradeColumn.EXPIRY)
                                .allMatch(column -> column.findIn(header) >= 0))
                && (header.has("kind")
                        || Stream.of(
                                        TradeColumn.ID,
                                        TradeColumn.QUANTITY,
                                        TradeColumn.SIDE,
                                        TradeColumn.LONG,
                                        TradeColumn.FIXINGS)
                                .anyMatch(column -> column.findIn(header) >= 0))
                && !(header.has("bid", "ask") && TradeColumn.ID.findIn(header) < 0);
    }

    /** Returns whether a column has kinds and nothing else. A single letter might stand for anything. */
    private static boolean namesKinds(Table table, int column) {
        Set<String> cells = new HashSet<>();
        table.forEachRow(Remarks.ignored(), row -> cells.add(row.get(column)));
        cells.removeIf(cell -> cell.isEmpty() || saysTotal(cell));
        return !cells.isEmpty()
                && cells.stream()
                        .allMatch(cell ->
                                cell.length() > 1 && TradeRow.findKind(cell).isPresent());
    }

    /** A column named Position holds a number in some books, and Long or Short in others. */
    private void settlePosition(Table table) {
        if (columns.has(TradeColumn.QUANTITY) && !columns.has(TradeColumn.SIDE)) {
            boolean[] words = {false, false};
            table.forEachRow(Remarks.ignored(), row -> {
                String cell = columns.cell(row, TradeColumn.QUANTITY);
                words[0] |= Holding.signOfWord(cell) != 0;
                words[1] |= cell.chars().anyMatch(Character::isDigit);
            });
            if (words[0] && !words[1]) {
                columns.reassign(TradeColumn.QUANTITY, TradeColumn.SIDE);
            }
        }
    }

    /** Gives a row's position to a consumer, or those of a strip's months. */
    private void read(Row row, BiConsumer<Family, Position> consumer) {
        Function<TradeColumn, String> cells = column -> columns.cell(row, column);
        Family family =
                families.of(TradeRow.name(cells, TradeColumn.PRODUCT), TradeRow.name(cells, TradeColumn.CONTRACT));
        TradeCalendar calendar = families.calendar(family);
        String id = columns.has(TradeColumn.ID) ? Cells.name("id", cells.apply(TradeColumn.ID)) : "line " + row.line();
        TradeRow terms =
                new TradeRow(cells, columns.has(TradeColumn.KIND), calendar, past.of(family.product()), notation);
        if (!terms.has(TradeColumn.STRIP)) {
            consumer.accept(family, position(id, terms, row.line(), calendar));
            return;
        }
        List<YearMonth> months = Strip.months(cells.apply(TradeColumn.STRIP));
        Map<YearMonth, TradeRow> open = new LinkedHashMap<>();
        months.forEach(month -> Strip.month(terms, month, calendar).ifPresent(own -> open.put(month, own)));
        if (open.isEmpty()) {
            throw new IllegalArgumentException("trade " + id + ": its strip has no month that is still open");
        }
        if (open.size() < months.size()) {
            notation.doubts()
                    .tell(
                            "strip",
                            () -> "a strip's months that have ended or have no future, as on line " + row.line()
                                    + ", are left out");
        }
        Set<String> faults = new LinkedHashSet<>();
        open.forEach((month, own) -> {
            try {
                consumer.accept(family, position(id + " " + month, own, row.line(), calendar));
            } catch (IllegalArgumentException e) {
                faults.add(String.valueOf(e.getMessage()));
            }
        });
        faults.forEach(fault -> remarks.badRow(file, row.line(), fault));
    }

    private Position position(String id, TradeRow row, long line, TradeCalendar calendar) {
        Instrument instrument = calendar.complete(row.instrument());
        double quantity = Holding.read(row::cell, notation.numbers());
        if (hasQuantities
                && !columns.has(TradeColumn.LONG)
                && row.cell(TradeColumn.QUANTITY).isEmpty()) {
            notation.doubts()
                    .tell("quantity", () -> "a trade with no quantity, as on line " + line + ", counts as one lot");
        }
        calendar.findUnitDoubt(instrument)
                .ifPresent(doubt -> notation.doubts().tell("unit", () -> "on line " + line + " " + doubt));
        return new Position(
                id, TradeRow.name(row::cell, TradeColumn.BOOK), instrument, quantity, multiplier(row, line, calendar));
    }

    private double multiplier(TradeRow row, long line, TradeCalendar calendar) {
        String text = row.cell(TradeColumn.MULTIPLIER);
        if (Cells.key(text).matches("lots?")) {
            return calendar.findProduct()
                    .flatMap(Product::findLot)
                    .orElseThrow(() -> Cells.fault("multiplier", text, "needs the product's lot in the catalogue"));
        }
        if (!row.has(TradeColumn.MULTIPLIER)) {
            if (columns.has(TradeColumn.MULTIPLIER)) {
                notation.doubts()
                        .tell("multiplier", () -> "a trade with no multiplier, as on line " + line + ", has one of 1");
            }
            return 1;
        }
        double multiplier = notation.numbers().required("multiplier", text);
        if (!(multiplier > 0)) {
            throw Cells.fault("multiplier", text, "is not positive");
        }
        return multiplier;
    }
}
