package io.volstream.publisher.table;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.volstream.model.family.Family;
import io.volstream.risk.Measure;
import io.volstream.risk.RiskReport;
import io.volstream.risk.RiskRow;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The rows of a risk report, as the command prints them and HTTP gives them. */
public final class RiskTable {
    private static final List<String> COLUMNS = List.of(
            "book",
            "product",
            "measure",
            "contract",
            "expiry",
            "bucket",
            "value",
            "smileError",
            "sequence",
            "asOf",
            "status");

    /** The first line of the CSV. */
    public static final String HEADER = String.join(",", COLUMNS) + "\n";

    private RiskTable() {}

    private static List<Object> cells(RiskRow row, RiskReport report) {
        return List.of(
                row.book(),
                row.product(),
                row.measure().label(),
                row.contract(),
                Objects.toString(row.expiry(), ""),
                row.bucket(),
                row.value(),
                row.smileError(),
                row.product().isEmpty() ? "" : row.sequence(),
                report.families().stream()
                        .filter(family -> family.product().equals(row.product()))
                        .map(Family::asOf)
                        .map(Object::toString)
                        .findFirst()
                        .orElse(""),
                row.status().name());
    }

    /** Returns notes that name the degraded, thin and carried expiries on which a report's books have vega. */
    public static List<String> doubts(RiskReport report) {
        List<RiskRow> vegas = report.rows(Measure.VEGA);
        return report.families().stream()
                .flatMap(family -> DoubtfulExpiries.describe(
                                family.currentLevel(),
                                expiry -> vegas.stream()
                                        .anyMatch(row -> row.product().equals(family.product())
                                                && row.contract().equals(expiry.contract())
                                                && expiry.expiry().equals(row.expiry())))
                        .stream()
                        .map(text -> family.product() + " is " + text))
                .toList();
    }

    /** Returns some of a report's rows as lines of CSV. */
    public static String csv(List<RiskRow> rows, RiskReport report) {
        return rows.stream()
                .map(row ->
                        cells(row, report).stream().map(CsvCells::quoted).collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
    }

    /** Returns a report's rows as objects, with null for whatever does not apply. */
    public static ArrayNode json(RiskReport report) {
        ArrayNode rows = JsonNodeFactory.instance.arrayNode();
        for (RiskRow row : report.rows()) {
            ObjectNode json = rows.addObject();
            List<Object> cells = cells(row, report);
            for (int i = 0; i < cells.size(); i++) {
                if (cells.get(i) instanceof Double number) {
                    json.put(COLUMNS.get(i), Double.isFinite(number) ? number : null);
                } else if (cells.get(i) instanceof Long count) {
                    json.put(COLUMNS.get(i), count);
                } else {
                    json.put(
                            COLUMNS.get(i),
                            cells.get(i).equals("") ? null : cells.get(i).toString());
                }
            }
        }
        return rows;
    }
}
