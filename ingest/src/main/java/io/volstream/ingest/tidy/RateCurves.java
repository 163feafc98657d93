package io.volstream.ingest.tidy;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Columns;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Names;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.Survey;
import io.volstream.ingest.text.Table;
import io.volstream.ingest.text.TableField;
import io.volstream.ingest.text.TextFile;
import io.volstream.model.market.MarketEvent;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The zero curves of a table with the columns {@code tenor} and {@code rate}, and perhaps a time and a product. */
public final class RateCurves {
    /** No curve at all. */
    public static final RateCurves NONE = new RateCurves("", List.of());

    private static final int MAX_POINTS = 1_000_000;
    /** As many as a product's book holds. */
    private static final int MAX_TENORS = 200;
    /** Few currencies have a higher rate, so it is more likely a number of percent without its sign. */
    private static final double HIGHEST_USUAL = 0.2;

    private final String file;
    private final List<Point> points;
    private final Map<String, String> products = new HashMap<>();

    private RateCurves(String file, List<Point> points) {
        this.file = file;
        this.points = points;
    }

    /**
     * Reads a file of curves.
     *
     * @throws InputException at the first bad row, since a curve without one of its points is another curve
     */
    public static RateCurves read(Path path, Charset encoding, Spelling stated, Remarks remarks) {
        RateCurves curves = new RateCurves(path.toString(), new ArrayList<>());
        Parts.read(path, encoding, remarks, file -> curves.add(file, stated, remarks));
        if (curves.points.isEmpty()) {
            throw new InputException(curves.file, "has no rates");
        }
        curves.checkTenors();
        // Of two points of the same time, a product's own comes later and so wins.
        curves.points.sort(Comparator.comparing(Point::time).thenComparing(Point::product));
        return curves;
    }

    private void add(TextFile part, Spelling stated, Remarks remarks) {
        Table table = Table.find(
                        part, header -> RateColumn.TENOR.findIn(header) >= 0 && RateColumn.RATE.findIn(header) >= 0)
                .orElseThrow(() ->
                        InputException.unknownLayout(part.name(), "has no header with the columns tenor and rate"));
        Columns<RateColumn> columns = new Columns<>(table, RateColumn.class);
        columns.nameUnread(remarks);
        Survey survey = Survey.of(table, (row, seen) -> {
            seen.date(columns.cell(row, RateColumn.TIME));
            seen.number(columns.cell(row, RateColumn.TENOR));
            seen.number(columns.cell(row, RateColumn.RATE));
        });
        Notation notation = survey.conclude(stated, remarks);
        Numbers numbers = new Numbers(notation.numbers().mark(), false);
        String unit = RateText.unit(table.header().names().get(columns.index(RateColumn.TENOR)));
        table.forEachRow(Remarks.strict(), row -> {
            row.requireWidth(0, survey.width());
            if (points.size() == MAX_POINTS) {
                throw new IllegalArgumentException("the file is over the limit of 1,000,000 points");
            }
            String time = columns.cell(row, RateColumn.TIME);
            String product = columns.cell(row, RateColumn.PRODUCT);
            String tenor = columns.cell(row, RateColumn.TENOR);
            String text = columns.cell(row, RateColumn.RATE);
            double rate = RateText.rate("rate", text, numbers, columns.isPercent(RateColumn.RATE));
            if (Math.abs(rate) > HIGHEST_USUAL && !text.endsWith("%") && !columns.isPercent(RateColumn.RATE)) {
                notation.doubts()
                        .tell(
                                "rate",
                                () -> "the rate " + Cells.show(text) + " is read as " + Math.round(100 * rate)
                                        + "%; a rate in percent needs its % sign");
            }
            points.add(new Point(
                    time.isEmpty() ? Instant.MIN : notation.instant(notation.stamp("time", time)),
                    product.isEmpty() ? "" : shared(Cells.name("product", product)),
                    RateText.tenor("tenor", tenor.matches("[\\d.,]+") ? tenor + unit : tenor, numbers),
                    rate));
        });
    }

    private String shared(String product) {
        String name = products.computeIfAbsent(product, key -> key);
        if (products.size() > Cells.MAX_PRODUCTS) {
            throw new IllegalArgumentException(Cells.TOO_MANY_PRODUCTS);
        }
        return name;
    }

    private void checkTenors() {
        Map<String, Set<Double>> tenors = new TreeMap<>();
        points.forEach(point -> tenors.computeIfAbsent(Cells.key(point.product()), key -> new HashSet<>())
                .add(point.tenor()));
        Set<Double> common = tenors.getOrDefault("", Set.of());
        for (Set<Double> own : tenors.values()) {
            long count = common.size()
                    + own.stream().filter(tenor -> !common.contains(tenor)).count();
            if (count > MAX_TENORS) {
                throw new InputException(
                        file, "has " + count + " tenors for one product, over the limit of " + MAX_TENORS);
            }
        }
    }

    /** Tells of the products whose first quotes, given by their times, come before any rate of theirs. */
    public void nameUncovered(Map<String, Instant> firstQuotes, Remarks remarks) {
        if (points.isEmpty()) {
            return;
        }
        Map<String, Instant> starts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        points.forEach(point -> starts.putIfAbsent(point.product(), point.time()));
        firstQuotes.forEach((product, first) -> {
            Instant start = Collections.min(
                    List.of(starts.getOrDefault("", Instant.MAX), starts.getOrDefault(product, Instant.MAX)));
            if (start.equals(Instant.MAX)) {
                remarks.note(file, "has no rates for " + product + ", so --rate applies to it");
            } else if (start.isAfter(first)) {
                remarks.note(
                        file,
                        "the rates start at " + start + ", after the first quotes of " + product + " at " + first
                                + "; until then --rate applies");
            }
        });
    }

    /**
     * Returns a function to call with each event in time order, which gives the rates to put before it: those that
     * have come into force since its product's last event. They bear the event's time, so they open no price surface
     * of their own.
     */
    public Function<MarketEvent, List<MarketEvent>> feed() {
        Map<String, Integer> sent = new HashMap<>();
        return event -> {
            int from = sent.getOrDefault(event.product(), 0);
            if (from == points.size() || points.get(from).time().isAfter(event.time())) {
                return List.of();
            }
            Map<Double, MarketEvent> due = new TreeMap<>();
            for (; from < points.size() && !points.get(from).time().isAfter(event.time()); from++) {
                Point point = points.get(from);
                if (point.product().isEmpty() || point.product().equalsIgnoreCase(event.product())) {
                    due.put(
                            point.tenor(),
                            new MarketEvent.RateTick(event.product(), event.time(), point.tenor(), point.rate()));
                }
            }
            sent.put(event.product(), from);
            return List.copyOf(due.values());
        };
    }

    private record Point(Instant time, String product, double tenor, double rate) {}

    private enum RateColumn implements TableField {
        TENOR("tenor term maturity years tau months days"),
        RATE("rate zerorate zero yield interestrate ratepct ratepercent"),
        TIME(Names.TIME + " curvedate"),
        PRODUCT(Names.PRODUCT);

        private final String names;

        RateColumn(String names) {
            this.names = names;
        }

        @Override
        public List<String> keys() {
            return TableField.keys(names);
        }
    }
}
