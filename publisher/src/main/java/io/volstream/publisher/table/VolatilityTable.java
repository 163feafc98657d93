package io.volstream.publisher.table;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.volstream.model.delta.DeltaSmile;
import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.VolatilitySurface;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A family as traders read it: a row for each expiry, with the smile by delta and its change since the last close. The
 * dashboard, the route and {@code export} all show this one table.
 */
public final class VolatilityTable {
    private static final List<Column> COLUMNS = columns();

    private final Family family;
    private final List<DeltaSmile> smiles;
    private final @Nullable VolatilityTable close;

    private VolatilityTable(Family family, List<DeltaSmile> smiles, @Nullable VolatilityTable close) {
        this.family = family;
        this.smiles = smiles;
        this.close = close;
    }

    /** Returns the table of a family's current level. It solves Dupire's equation once for each expiry. */
    public static VolatilityTable of(Family family) {
        return of(family, DeltaSmile::of);
    }

    /** Returns the same from the family's published smiles, which needs no solve. */
    public static VolatilityTable published(Family family) {
        return of(family, DeltaSmile::published);
    }

    private static VolatilityTable of(Family family, BiFunction<VolatilitySurface, Expiry, DeltaSmile> reader) {
        VolatilitySurface surface = VolatilitySurface.of(family);
        return new VolatilityTable(
                family,
                surface.level().expiries().stream()
                        .map(expiry -> reader.apply(surface, expiry))
                        .toList(),
                null);
    }

    /** Returns this table with its changes since another, if there is one. */
    public VolatilityTable since(@Nullable VolatilityTable earlier) {
        return new VolatilityTable(family, smiles, earlier);
    }

    private static List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        columns.add(new Column("future", smile -> smile.expiry().future()));
        for (Pillar pillar : Pillar.values()) {
            columns.add(new Column(pillar.label(), smile -> smile.at(pillar).vol()));
        }
        columns.add(new Column("riskReversal25", smile -> smile.riskReversal(Pillar.CALL25, Pillar.PUT25)));
        columns.add(new Column("butterfly25", smile -> smile.butterfly(Pillar.CALL25, Pillar.PUT25)));
        columns.add(new Column("riskReversal10", smile -> smile.riskReversal(Pillar.CALL10, Pillar.PUT10)));
        columns.add(new Column("butterfly10", smile -> smile.butterfly(Pillar.CALL10, Pillar.PUT10)));
        columns.add(new Column("atmNormal", DeltaSmile::normalVol));
        return List.copyOf(columns);
    }

    /** Returns the rows, each with its cells by their columns' names: text, or numbers that are NaN where there is none. */
    public List<Map<String, Object>> rows() {
        return smiles.stream()
                .map(smile -> {
                    Map<String, Object> row = row(smile);
                    row.putAll(doubt(smile, true));
                    return row;
                })
                .toList();
    }

    private Map<String, Object> row(DeltaSmile smile) {
        Expiry expiry = smile.expiry();
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("contract", expiry.contract());
        row.put("expiry", expiry.expiry().toString());
        row.put("tau", expiry.tau());
        COLUMNS.forEach(column -> row.put(column.name(), column.value().applyAsDouble(smile)));
        Optional<DeltaSmile> before = Stream.ofNullable(close)
                .flatMap(table -> table.smiles.stream())
                .filter(other -> other.expiry().contract().equals(expiry.contract())
                        && other.expiry().expiry().equals(expiry.expiry()))
                .findFirst();
        for (Column column : COLUMNS) {
            double then = before.map(column.value()::applyAsDouble).orElse(Double.NaN);
            row.put(column.name() + "Change", column.value().applyAsDouble(smile) - then);
        }
        smile.points().forEach((pillar, point) -> {
            if (pillar != Pillar.ATM) {
                row.put(pillar.label() + "Strike", point.strike());
            }
        });
        row.put("quotedAt", family.currentLevel().quotedAt(expiry).toString());
        return row;
    }

    /** Returns the cells that say how sure a row is. */
    private static Map<String, Object> doubt(DeltaSmile smile, boolean sources) {
        Map<String, Object> cells = new LinkedHashMap<>();
        smile.points().forEach((pillar, point) -> cells.put(pillar.label() + "Error", point.error()));
        Optional<ExpiryQuality> quality = smile.expiry().findQuality();
        List<Double> quoted = quality.map(ExpiryQuality::quotedStrikes).orElse(List.of());
        cells.put("quotes", quality.<Object>map(ExpiryQuality::quotes).orElse(Double.NaN));
        cells.put("lowestQuoted", quoted.isEmpty() ? Double.NaN : quoted.get(0));
        cells.put("highestQuoted", quoted.isEmpty() ? Double.NaN : quoted.get(1));
        if (sources) {
            cells.put("source", smile.expiry().source().name());
            cells.put("status", smile.status().name());
        }
        return cells;
    }

    /** Returns the table as the route answers. A number that does not exist is null. */
    public ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("product", family.product())
                .put("sequence", family.sequence())
                .put("asOf", time())
                .put("status", family.status().name())
                .put("close", close == null ? null : close.time());
        ArrayNode expiries = json.putArray("expiries");
        for (Map<String, Object> row : rows()) {
            ObjectNode cells = expiries.addObject();
            row.forEach((name, value) -> {
                if (value instanceof Double number) {
                    cells.put(name, Double.isFinite(number) ? number : null);
                } else if (value instanceof Integer count) {
                    cells.put(name, count);
                } else {
                    cells.put(name, value.toString());
                }
            });
        }
        return json;
    }

    /**
     * Returns the table as CSV, in which each row says whose it is and of when.
     *
     * @param sources whether to add the source and the status. An earlier Python package reads any new column as numbers
     */
    public String csv(boolean sources) {
        StringBuilder text = new StringBuilder();
        for (DeltaSmile smile : smiles) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("time", time());
            row.put("product", family.product());
            row.putAll(row(smile));
            row.put("closeTime", close == null ? "" : close.time());
            row.putAll(doubt(smile, sources));
            if (text.isEmpty()) {
                text.append(String.join(",", row.keySet())).append('\n');
            }
            text.append(row.values().stream().map(CsvCells::quoted).collect(Collectors.joining(",", "", "\n")));
        }
        return text.toString();
    }

    private String time() {
        return family.currentLevel().asOf().toString();
    }

    private record Column(String name, ToDoubleFunction<DeltaSmile> value) {}
}
