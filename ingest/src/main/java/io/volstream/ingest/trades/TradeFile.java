package io.volstream.ingest.trades;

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
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Trade;
import java.time.Instant;
import java.util.List;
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

    private final Columns<TradeColumn> columns;
    private final BookFamilies families;
    private final PastPrices past;
    private final Notation notation;
    private final int width;
    private boolean hasQuantities;

    private TradeFile(Table table, Spelling spelling, BookFamilies families, PastPrices past, Remarks remarks) {
        this.families = families;
        this.past = past;
        columns = new Columns<>(table, TradeColumn.class);
        if (!columns.has(TradeColumn.LONG) && !columns.has(TradeColumn.SHORT)) {
            columns.guess(TradeColumn.QUANTITY, LIKE_QUANTITY, remarks);
        }
        settlePosition(table);
        columns.guess(TradeColumn.SIDE, LIKE_SIDE, remarks);
        columns.nameUnread(remarks);
        Set<String> averaged = new TreeSet<>();
        Survey survey = Survey.of(table, (row, seen) -> {
            Stream.of(TradeColumn.STRIKE, TradeColumn.QUANTITY, TradeColumn.LONG, TradeColumn.SHORT)
                    .forEach(column -> seen.number(columns.cell(row, column)));
            seen.date(columns.cell(row, TradeColumn.EXPIRY));
            hasQuantities |= !columns.cell(row, TradeColumn.QUANTITY).isEmpty();
            FixingList.show(columns.cell(row, TradeColumn.FIXINGS), seen);
            if (!columns.cell(row, TradeColumn.FIXINGS).isEmpty()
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
     * Gives each trade, with its family, to a consumer. A row that is unsound, or for which the consumer throws {@link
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
            BiConsumer<Family, Trade> consumer) {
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
            Function<TradeColumn, String> cells = column -> trades.columns.cell(row, column);
            Family family = families.of(name(cells, TradeColumn.PRODUCT), name(cells, TradeColumn.CONTRACT));
            consumer.accept(family, trades.trade(cells, row.line(), family));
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
        return Stream.of(TradeColumn.TYPE, TradeColumn.STRIKE, TradeColumn.EXPIRY)
                        .allMatch(column -> column.findIn(header) >= 0)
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

    private Trade trade(Function<TradeColumn, String> row, long line, Family family) {
        TradeCalendar calendar = families.calendar(family);
        String id = columns.has(TradeColumn.ID) ? Cells.name("id", row.apply(TradeColumn.ID)) : "line " + line;
        String contract = name(row, TradeColumn.CONTRACT);
        String contract2 = name(row, TradeColumn.CONTRACT2);
        List<Fixing> fixings = FixingList.read(
                row.apply(TradeColumn.FIXINGS), contract, calendar, past.of(family.product()), notation);
        Trade.Kind kind = columns.has(TradeColumn.KIND)
                ? kind(row.apply(TradeColumn.KIND))
                : usualKind(calendar, fixings, contract2);
        Instant expiry = row.apply(TradeColumn.EXPIRY).isEmpty() && !fixings.isEmpty()
                ? fixings.get(fixings.size() - 1).time()
                : calendar.instant("expiry", row.apply(TradeColumn.EXPIRY), contract, notation);
        double strike = notation.numbers().required("strike", row.apply(TradeColumn.STRIKE));
        double quantity = Holding.read(row, notation.numbers());
        if (hasQuantities
                && !columns.has(TradeColumn.LONG)
                && row.apply(TradeColumn.QUANTITY).isEmpty()) {
            notation.doubts()
                    .tell("quantity", () -> "a trade with no quantity, as on line " + line + ", counts as one lot");
        }
        return calendar.complete(new Trade(
                id, kind, type(row.apply(TradeColumn.TYPE)), contract, strike, expiry, fixings, quantity, contract2));
    }

    private static String name(Function<TradeColumn, String> row, TradeColumn column) {
        return row.apply(column).isEmpty() ? "" : Cells.name(column.label(), row.apply(column));
    }

    private Trade.Kind usualKind(TradeCalendar calendar, List<Fixing> fixings, String contract2) {
        if (!contract2.isEmpty()) {
            return Trade.Kind.SPREAD;
        }
        notation.doubts()
                .tell(
                        "kind",
                        () -> "there is no column 'kind', so a trade with fixings is read as Asian and any"
                                + " other in its product's style, or as European if that is not known");
        return !fixings.isEmpty()
                ? Trade.Kind.ASIAN
                : calendar.isAmerican() ? Trade.Kind.AMERICAN : Trade.Kind.EUROPEAN;
    }

    private static Trade.Kind kind(String text) {
        return switch (Cells.key(text)) {
            case "e", "eu", "eur", "euro", "european" -> Trade.Kind.EUROPEAN;
            case "a", "am", "amer", "american" -> Trade.Kind.AMERICAN;
            case "asian", "apo", "average", "averageprice" -> Trade.Kind.ASIAN;
            case "spread", "calendarspread", "cso" -> Trade.Kind.SPREAD;
            default -> throw Cells.fault("kind", text, "is not EUROPEAN, AMERICAN, ASIAN or SPREAD");
        };
    }

    private static OptionType type(String text) {
        return Cells.findType(text).orElseThrow(() -> Cells.fault("type", text, "is not C or P"));
    }
}
