package io.volstream.ingest.mapping;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.DateOrder;
import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Row;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.Stamp;
import io.volstream.ingest.text.Survey;
import io.volstream.ingest.text.Table;
import io.volstream.ingest.text.TableField;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says how a table in some layout of its own is read as quotes. docs/files.md explains the keys. Immutable. */
public final class Mapping {
    /** The keys whose values are filled in from each row: the tidy layout's columns, and what those are derived from. */
    private static final List<String> CELLS = TableField.keys(
            "time product contract expiry type strike bid ask price style future",
            "vol bid-vol ask-vol delta moneyness log-moneyness contract2 action note day month symbol price-factor");
    /** All the keys. */
    public static final List<String> KEYS = Stream.concat(
                    CELLS.stream(),
                    Stream.of(
                            "pattern",
                            "exchange",
                            "only",
                            "except",
                            "calls",
                            "puts",
                            "futures",
                            "strike-divisor",
                            "fixed-point",
                            "zone",
                            "date-order"))
            .toList();

    private final String name;
    private final Map<String, Template> cells = new LinkedHashMap<>();
    private final List<String> columns;
    private final List<SymbolPattern> patterns;
    private final List<String> exchanges;
    private final List<CellFilter> only;
    private final List<CellFilter> except;
    private final Map<String, String> types = new HashMap<>();
    private final double strikeDivisor;
    private final int fixedPoint;
    private final @Nullable ZoneId zone;
    private final @Nullable DateOrder dateOrder;

    /**
     * Reads a mapping's keys.
     *
     * @throws IllegalArgumentException if one that is needed is missing
     */
    public Mapping(String name, Keys keys) {
        this.name = name;
        CELLS.forEach(key -> keys.find(key, Template::new).ifPresent(template -> cells.put(key, template)));
        patterns = keys.find("pattern", SymbolPattern::list).orElse(List.of());
        exchanges = keys.find("exchange", Mapping::words).orElse(List.of());
        only = keys.find("only", CellFilter::list).orElse(List.of());
        except = keys.find("except", CellFilter::list).orElse(List.of());
        Map.of("calls", "C", "puts", "P", "futures", "F")
                .forEach((key, type) ->
                        keys.find(key, Mapping::words).orElse(List.of()).forEach(word -> types.put(word, type)));
        strikeDivisor = keys.find("strike-divisor", Mapping::positive).orElse(Double.NaN);
        fixedPoint = keys.find("fixed-point", text -> (int) Math.min(positive(text), 18))
                .orElse(0);
        zone = keys.find("zone", ZoneId::of).orElse(null);
        dateOrder = keys.find("date-order", Mapping::order).orElse(null);
        columns = Stream.concat(
                        cells.values().stream(),
                        Stream.concat(only.stream(), except.stream()).map(CellFilter::cell))
                .flatMap(template -> template.columns().stream())
                .distinct()
                .toList();
        require(has("time") != has("day"), "needs either 'time' or 'day'");
        require(has("symbol") != patterns.isEmpty(), "needs both 'symbol' and 'pattern', or neither");
        require(has("product") || has("symbol"), "needs 'product' or 'symbol'");
        require(
                Stream.of("price", "bid", "ask", "vol", "ask-vol").anyMatch(this::has),
                "needs 'price', 'bid' and 'ask', or 'vol'");
        require(!columns.isEmpty(), "names no column; write a column's name in braces, as in price = {Close}");
    }

    private void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalArgumentException("[mapping " + name + "] " + fault);
        }
    }

    private static List<String> words(String text) {
        return Arrays.stream(text.split("[,|]", -1)).map(Cells::key).toList();
    }

    private static double positive(String text) {
        double value = Numbers.PLAIN.required("the value", text);
        if (value <= 0) {
            throw Cells.fault("the value", text, "is not positive");
        }
        return value;
    }

    private static DateOrder order(String text) {
        return Arrays.stream(DateOrder.values())
                .filter(order -> order.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not dmy, mdy or ymd"));
    }

    /** Returns its name. */
    public String name() {
        return name;
    }

    /** Returns whether it gives a key that is filled in from rows. */
    public boolean has(String key) {
        return cells.containsKey(key);
    }

    /** Returns the keys that are filled in from rows, with their templates. */
    public Map<String, Template> cells() {
        return Collections.unmodifiableMap(cells);
    }

    /** Returns whether a header has every column that it names. */
    public boolean appliesTo(Header header) {
        return columns.stream().noneMatch(column -> lacks(header, column));
    }

    /** A column whose name ends with a question mark may be absent, and is then empty. */
    private static boolean lacks(Header header, String column) {
        return !column.endsWith("?") && Template.index(column, header) < 0;
    }

    /** Returns the columns that it names and a header lacks. */
    public List<String> missingIn(Header header) {
        return columns.stream().filter(column -> lacks(header, column)).toList();
    }

    /**
     * Returns the indices of the columns that it reads of a table.
     *
     * @throws InputException if a name is that of two columns
     */
    public List<Integer> readIn(Table table) {
        Header header = table.header();
        for (String column : columns) {
            if (Collections.frequency(header.names(), column) > 1
                    || (!header.names().contains(column)
                            && !column.startsWith("#")
                            && Collections.frequency(header.keys(), Header.key(column)) > 1)) {
                throw table.unknownLayout("two columns are named " + Cells.show(column)
                        + "; give one by its place, as in {#" + (Template.index(column, header) + 1) + "}");
            }
        }
        return columns.stream().map(column -> Template.index(column, header)).toList();
    }

    /** Returns whether the name of a key's column says that it is in percent. */
    public boolean isPercent(String key, Header header) {
        Template template = cells.get(key);
        return template != null
                && template.columns().stream().anyMatch(column -> header.isPercent(Template.index(column, header)));
    }

    /** Returns the test of which rows it takes. */
    public Predicate<Row> filter(Header header) {
        Predicate<Row> all = only.stream().map(test -> test.on(header)).reduce(row -> true, Predicate::and);
        return all.and(except.stream()
                .map(test -> test.on(header))
                .reduce(row -> false, Predicate::or)
                .negate());
    }

    /** Returns what gives the cell for which a row is an exception, if there is one. */
    public Function<Row, Optional<String>> exception(Header header) {
        Predicate<Row> wanted = only.stream().map(test -> test.on(header)).reduce(row -> true, Predicate::and);
        List<Function<Row, Optional<String>>> tests =
                except.stream().map(test -> test.matching(header)).toList();
        return row -> wanted.test(row)
                ? tests.stream().flatMap(test -> test.apply(row).stream()).findFirst()
                : Optional.empty();
    }

    /** Returns the parts of a symbol, if it fits a pattern. */
    public Optional<Symbol> findSymbol(String symbol) {
        return patterns.isEmpty() ? Optional.of(Symbol.NONE) : SymbolPattern.find(patterns, symbol);
    }

    /** Returns C, P or F for a word that the mapping gives that meaning, and any other word as it is. */
    public String type(String word) {
        return types.isEmpty() ? word : types.getOrDefault(Cells.key(word), word);
    }

    /** Returns a stamp's day. One that was saved in another zone is first put back in the mapping's. */
    public LocalDate dayOf(Stamp stamp) {
        return zone == null || stamp.zone() == null || stamp.time() == null
                ? stamp.date()
                : LocalDate.ofInstant(stamp.instant(zone), zone);
    }

    /** Returns the exchanges, in lower case, whose symbols its products are; none if they are plain names. */
    public List<String> exchanges() {
        return exchanges;
    }

    /** Returns what strikes are divided by, or NaN if the mapping does not say. */
    public double strikeDivisor() {
        return strikeDivisor;
    }

    /** Returns the number of decimals that prices have if they are written as whole numbers, or 0. */
    public int fixedPoint() {
        return fixedPoint;
    }

    /** Returns what the user has stated, with the mapping's zone and order of dates where those are left open. */
    public Spelling complete(Spelling stated, Survey survey) {
        boolean usual = stated.dateOrder() == null && dateOrder != null && survey.allows(dateOrder);
        return new Spelling(
                usual ? dateOrder : stated.dateOrder(),
                stated.decimalMark(),
                stated.zone() == null ? zone : stated.zone(),
                stated.style());
    }

    /** The values of a mapping's keys. */
    public interface Keys {
        /** Returns a key's value, if it has one, by a reader that refuses bad ones. */
        <T> Optional<T> find(String key, Function<String, T> reader);
    }
}
