package io.volstream.publisher.series;

import io.volstream.model.delta.ConstantMaturity;
import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.delta.TenorSmile;
import io.volstream.model.family.Family;
import io.volstream.publisher.table.CsvCells;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One family at one tenor. It holds nothing of the family but its cells, so a long series is small.
 *
 * @param cells in the order of {@link #COLUMNS}; a number that does not exist is NaN
 */
public record SeriesRow(List<Object> cells) {
    /** What the cells are taken from. */
    private record Reading(Family family, Tenor tenor, TenorSmile smile) {}

    /** A column's name, and the class of its cells. */
    public static final class Column {
        private final String name;
        private final Class<?> type;
        private final Function<Reading, ?> cell;

        private <T> Column(String name, Class<T> type, Function<Reading, T> cell) {
            this.name = name;
            this.type = type;
            this.cell = cell;
        }

        public String name() {
            return name;
        }

        public Class<?> type() {
            return type;
        }
    }

    /** The columns of every format. */
    public static final List<Column> COLUMNS = columns();

    /** The first line of CSV, with its end. */
    public static final String CSV_HEADER =
            COLUMNS.stream().map(Column::name).collect(Collectors.joining(",", "", "\n"));

    private static List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        columns.add(new Column("time", Instant.class, row -> row.family.asOf()));
        columns.add(new Column("product", String.class, row -> row.family.product()));
        columns.add(new Column("sequence", Long.class, row -> row.family.sequence()));
        columns.add(new Column("tenor", String.class, row -> row.tenor.label()));
        columns.add(new Column("future", Double.class, row -> row.smile.future()));
        for (Pillar pillar : Pillar.values()) {
            columns.add(new Column(pillar.label(), Double.class, row -> row.smile.vol(pillar)));
        }
        columns.add(new Column("status", String.class, row -> row.smile.status().name()));
        columns.add(new Column("source", String.class, row -> row.smile.source().name()));
        for (Pillar pillar : Pillar.values()) {
            columns.add(new Column(pillar.label() + "Error", Double.class, row -> row.smile.error(pillar)));
        }
        columns.add(new Column("tau", Double.class, row -> row.tenor.years()));
        columns.add(new Column("tradingDays", Double.class, row -> row.smile.tradingDays()));
        columns.add(
                new Column("nearContract", String.class, row -> row.smile.near().contract()));
        columns.add(
                new Column("farContract", String.class, row -> row.smile.far().contract()));
        columns.add(new Column("extrapolated", Boolean.class, row -> row.smile.extrapolated()));
        return List.copyOf(columns);
    }

    /** Returns a family's row at each tenor, or throws {@link IllegalArgumentException} if nothing can be priced on it. */
    public static List<SeriesRow> of(Family family, List<Tenor> tenors) {
        ConstantMaturity smiles = new ConstantMaturity(family);
        return tenors.stream()
                .map(tenor -> new Reading(family, tenor, smiles.at(tenor.years())))
                .map(reading -> new SeriesRow(COLUMNS.stream()
                        .<Object>map(column -> column.cell.apply(reading))
                        .toList()))
                .toList();
    }

    /** Returns the row as a line of CSV, with its end. */
    public String csv() {
        return cells.stream().map(CsvCells::quoted).collect(Collectors.joining(",", "", "\n"));
    }
}
