package io.volstream.ingest.tidy;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Columns;
import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Row;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.Survey;
import io.volstream.ingest.text.Table;
import io.volstream.model.market.MarketEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a file in the tidy layout: once to learn how it spells dates and numbers, and again for its events. */
public final class TidyFile {
    private static final int FEWEST_KNOWN_COLUMNS = 5;
    private static final Pattern NAME_OR_MONTH = Pattern.compile("\\p{L}|^20\\d{4}$|\\d[-/]\\d");
    private static final Pattern MAY_BE_VOLUME = Pattern.compile("(bid|ask|offer)?vol(bid|ask)?");

    private final Table table;
    private final Columns<Column> columns;
    /** The column of the day where the time column holds only the time of day, or -1. */
    private final int dayColumn;

    private final Pillars pillars;
    /** The columns of a smile on each row; none if rows have strikes of their own. */
    private final List<Integer> pillarColumns;

    private TidyFile(Table table) {
        this.table = table;
        columns = new Columns<>(table, Column.class);
        int day = table.header().find("date", "quotedate", "tradedate", "day");
        dayColumn = day == columns.index(Column.TIME) ? -1 : day;
        pillars = new Pillars(table.header());
        boolean placed =
                columns.has(Column.STRIKE) || VolatilityCells.PLACES.stream().anyMatch(columns::has);
        pillarColumns = placed ? List.of() : pillars.columns();
    }

    /** Returns whether a header has enough of the layout's columns to be meant as one. */
    public static boolean recognises(Header header) {
        return Arrays.stream(Column.values())
                                .filter(column -> column == Column.ACTION || !Column.RARE.contains(column))
                                .mapToInt(column -> column.findIn(header))
                                .filter(index -> index >= 0)
                                .distinct()
                                .count()
                        + Math.min(1, new Pillars(header).columns().size())
                >= FEWEST_KNOWN_COLUMNS;
    }

    /** Returns whether a header has columns for the product and the expiry, which a download of one chain lacks. */
    public static boolean namesProductAndExpiry(Header header) {
        return Column.PRODUCT.findIn(header) >= 0 && Column.EXPIRY.findIn(header) >= 0;
    }

    /**
     * Gives the table's events, each with its line, to a sink in the order of its rows, completed from the catalogue.
     *
     * @throws InputException if a column is missing, or dates or numbers are ambiguous
     */
    public static void read(
            Table table, Catalogue catalogue, Spelling stated, Remarks remarks, ObjLongConsumer<MarketEvent> sink) {
        TidyFile tidy = new TidyFile(table);
        tidy.checkColumns();
        if (!tidy.columns.has(Column.CONTRACT)) {
            remarks.note(table.file().name(), "there is no column 'contract', so each future is named by its expiry");
        }
        QuoteSurvey quotes = new QuoteSurvey(catalogue, tidy::isPercent);
        Survey survey = Survey.of(table, (row, seen) -> tidy.forEachQuote(row, null, cells -> quotes.see(cells, seen)));
        tidy.dropUnused(quotes.volatilities);
        tidy.columns.nameUnread(
                remarks,
                Stream.concat(Stream.of(tidy.dayColumn), tidy.pillarColumns.stream())
                        .toArray(Integer[]::new));
        QuoteRows reader = quotes.reader(table.file().name(), survey.conclude(stated, remarks), stated.style());
        table.forEachRow(remarks, row -> {
            tidy.checkWidth(row, survey.width());
            List<MarketEvent> events = new ArrayList<>(2);
            tidy.forEachQuote(row, reader, cells -> reader.read(cells, events::add));
            events.forEach(event -> sink.accept(event, row.line()));
        });
    }

    private void checkColumns() {
        // A table of releases, or of busts of whole expiries, has nothing to say of options.
        if (Stream.of(Column.ACTION, Column.TIME, Column.PRODUCT, Column.CONTRACT, Column.EXPIRY)
                        .allMatch(columns::has)
                && holdsOnlyDecisions()) {
            return;
        }
        boolean smiles = !pillarColumns.isEmpty();
        boolean vols = smiles || columns.has(Column.VOL) || columns.has(Column.ASK_VOL);
        EnumSet<Column> needed = EnumSet.range(Column.TIME, vols ? Column.EXPIRY : Column.STRIKE);
        if (!smiles && VolatilityCells.PLACES.stream().noneMatch(columns::has)) {
            needed.add(Column.STRIKE);
        }
        if (vols && !columns.has(Column.PRICE) && !columns.has(Column.ASK)) {
            needed.remove(Column.CONTRACT);
            if (!columns.has(Column.FUTURE)
                    && columns.has(Column.CONTRACT)
                    && holdsPrices(columns.index(Column.CONTRACT))) {
                columns.reassign(Column.CONTRACT, Column.FUTURE);
            }
        }
        if (!vols
                && !columns.has(Column.STRIKE)
                && VolatilityCells.PLACES.stream().anyMatch(columns::has)) {
            throw table.unknownLayout("quotes by delta or moneyness need a column 'vol', or 'bid vol' and 'ask vol'");
        }
        for (Column column : needed) {
            if (!columns.has(column)) {
                throw table.unknownLayout(
                        "the header has no column '" + column.label() + "'; the layout is " + TidyWriter.HEADER);
            }
        }
        if (!vols && !columns.has(Column.PRICE) && !(columns.has(Column.BID) && columns.has(Column.ASK))) {
            throw table.unknownLayout("the header has no column 'price', nor both 'bid' and 'ask', nor 'vol'");
        }
    }

    private boolean holdsOnlyDecisions() {
        AtomicBoolean only = new AtomicBoolean(true);
        table.forEachRow(
                Remarks.ignored(),
                row -> only.compareAndSet(true, QuoteSurvey.isDecision(column -> cell(row, column))));
        return only.get();
    }

    /** A column named 'future' or 'underlying' may hold either the future's name or its price. */
    private boolean holdsPrices(int column) {
        AtomicBoolean prices =
                new AtomicBoolean(table.header().keys().get(column).matches("futures?|underlying"));
        table.forEachRow(
                Remarks.ignored(),
                row -> prices.compareAndSet(
                        true,
                        Numbers.isAbsent(row.get(column))
                                || !NAME_OR_MONTH.matcher(row.get(column)).find()));
        return prices.get();
    }

    private boolean isPercent(Column column) {
        return pillarColumns.isEmpty()
                ? columns.isPercent(column)
                : (VolatilityCells.VOLS.contains(column) && pillars.isPercent());
    }

    /** Forgets the columns that only stand beside prices, and a 'vol' that is a volume. */
    private void dropUnused(VolatilitySurvey survey) {
        for (Column column : EnumSet.range(Column.VOL, Column.LOG_MONEYNESS)) {
            if (columns.has(column)
                    && MAY_BE_VOLUME
                            .matcher(table.header().keys().get(columns.index(column)))
                            .matches()) {
                survey.forgetIfVolume(column);
            }
            if (!survey.uses(column)) {
                columns.drop(column);
            }
        }
    }

    /** Gives the cells of a row's quote, or of each quote of its smile. Some of those need the second pass's reader. */
    private void forEachQuote(Row row, @Nullable QuoteRows reader, Consumer<Function<Column, String>> sink) {
        if (pillarColumns.isEmpty() || Cells.isFuture(cell(row, Column.TYPE)) || isAboutExpiry(row)) {
            sink.accept(column -> cell(row, column));
            return;
        }
        Consumer<Map<Column, String>> quote = own -> sink.accept(column -> switch (column) {
            case TIME, PRODUCT, CONTRACT, EXPIRY, STYLE, FUTURE, ACTION, NOTE -> cell(row, column);
            default -> own.getOrDefault(column, "");
        });
        pillars.forEachPlain(row, quote);
        if (reader != null) {
            pillars.forEachDerived(row, reader::volatility, quote);
        }
    }

    private boolean isAboutExpiry(Row row) {
        return QuoteSurvey.isDecision(column -> cell(row, column))
                && pillarColumns.stream().allMatch(column -> Numbers.isAbsent(row.get(column)));
    }

    /** Refuses a row whose cells may have moved. Only cells that it has no use for may be missing from its end. */
    private void checkWidth(Row row, int width) {
        if (row.cells().size() != width) {
            boolean future = Cells.key(cell(row, Column.TYPE)).startsWith("f");
            int needed = Arrays.stream(Column.values())
                    .filter(column -> !Column.RARE.contains(column) && !(future && column.compareTo(Column.STYLE) >= 0))
                    .mapToInt(column -> columns.index(column) + 1)
                    .max()
                    .orElseThrow();
            row.requireWidth(future || pillarColumns.isEmpty() ? needed : width, width);
        }
    }

    private String cell(Row row, Column column) {
        String text = columns.cell(row, column == Column.CONTRACT && !columns.has(column) ? Column.EXPIRY : column);
        boolean timeOfDay = column == Column.TIME && dayColumn >= 0 && text.indexOf(':') <= 2 && text.contains(":");
        return timeOfDay ? row.get(dayColumn) + " " + text : text;
    }
}
