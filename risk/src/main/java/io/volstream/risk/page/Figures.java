package io.volstream.risk.page;

import static io.volstream.risk.page.Html.format;
import static io.volstream.risk.page.Html.number;
import static io.volstream.risk.page.Html.text;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.volstream.model.pricing.DeltaBucket;
import io.volstream.risk.RiskRow;
import io.volstream.risk.RiskStatus;
import io.volstream.risk.Scenario;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** The page's figures. Each gives its numbers too, and one without rows is empty. */
final class Figures {
    private static final List<String> PILLARS =
            Stream.of(DeltaBucket.values()).map(DeltaBucket::label).toList();
    private static final List<String> COLOURS =
            List.of("#0072b2", "#555555", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

    private static final int MOST_MARKS = 11;

    private Figures() {}

    private static String figure(String title, String unit, String body) {
        return format("<figure><figcaption><b>%s</b> %s</figcaption>%s</figure>\n", title, unit, body);
    }

    private static double largest(List<RiskRow> rows) {
        return rows.stream()
                .mapToDouble(row -> Math.abs(row.value()))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    static double sum(List<RiskRow> rows) {
        return rows.stream().mapToDouble(RiskRow::value).sum();
    }

    static String badge(RiskStatus status) {
        return status == RiskStatus.OK ? "" : " <mark>" + status + "</mark>";
    }

    /** Marks a row only if it is worse than what its section's heading says. */
    private static String mark(RiskRow row, RiskStatus usual) {
        return row.status().compareTo(usual) > 0 ? badge(row.status()) : "";
    }

    /** Returns a bar for each row, and if the rows add up their sum. */
    static String bars(
            String title,
            String unit,
            List<RiskRow> rows,
            Function<RiskRow, String> name,
            boolean sum,
            RiskStatus usual) {
        if (rows.isEmpty()) {
            return "";
        }
        double largest = largest(rows);
        StringBuilder table = new StringBuilder("<table>");
        for (RiskRow row : rows) {
            double width = largest > 0 && Double.isFinite(row.value()) ? 50 * Math.abs(row.value()) / largest : 0;
            table.append(format(
                    "<tr><th>%s%s<td class=\"bar\"><i class=\"%s\" style=\"width:%.1f%%\"></i><td>%s",
                    text(name.apply(row)),
                    mark(row, usual),
                    row.value() < 0 ? "down" : "up",
                    width,
                    number(row.value(), largest)));
        }
        if (sum && rows.size() > 1) {
            table.append("<tr class=\"sum\"><th>All<td><td>").append(number(sum(rows), largest));
        }
        return figure(title, unit, table + "</table>");
    }

    /** Returns the vegas as a table of expiries and deltas, shaded by size. */
    static String vegas(List<RiskRow> rows) {
        if (rows.isEmpty()) {
            return "";
        }
        double largest = largest(rows);
        StringBuilder table = new StringBuilder("<table><tr><th>");
        PILLARS.forEach(pillar -> table.append("<th class=\"column\">").append(pillar));
        table.append("<th class=\"column\">All");
        rows.stream()
                .collect(groupingBy(
                        row -> row.contract() + " "
                                + LocalDate.ofInstant(Objects.requireNonNull(row.expiry()), ZoneOffset.UTC),
                        LinkedHashMap::new,
                        toList()))
                .forEach((expiry, own) -> {
                    table.append("<tr><th>").append(text(expiry));
                    PILLARS.forEach(pillar -> table.append(shaded(sum(inBucket(own, pillar)), largest, "")));
                    table.append("<td>").append(number(sum(own), largest));
                });
        table.append("<tr class=\"sum\"><th>All");
        PILLARS.forEach(pillar -> table.append("<td>").append(number(sum(inBucket(rows, pillar)), largest)));
        table.append("<td>").append(number(sum(rows), largest));
        return figure("Vega", "for one point of Black\u2019s volatility", table + "</table>");
    }

    private static List<RiskRow> inBucket(List<RiskRow> rows, String bucket) {
        return rows.stream().filter(row -> row.bucket().equals(bucket)).toList();
    }

    private static String shaded(double value, double largest, String more) {
        double depth = largest > 0 && Double.isFinite(value) ? 0.5 * Math.min(1, Math.abs(value) / largest) : 0;
        return format(
                "<td style=\"background:rgba(%s,%.2f)\">%s%s",
                value < 0 ? "213,94,0" : "0,114,178", depth, number(value, largest), more);
    }

    /** Returns the scenarios of a grid: a line over the spot's moves for each move of volatility, and their table. */
    static String ladder(List<RiskRow> rows, Map<String, Scenario.Move> moves, RiskStatus usual) {
        if (rows.isEmpty()) {
            return "";
        }
        NavigableSet<Double> spots = new TreeSet<>();
        NavigableMap<Double, Map<Double, RiskRow>> byVol = new TreeMap<>();
        for (RiskRow row : rows) {
            Scenario.Move move = Objects.requireNonNull(moves.get(row.bucket()));
            spots.add(move.spot());
            byVol.computeIfAbsent(move.vol(), vol -> new TreeMap<>()).put(move.spot(), row);
        }
        double largest = largest(rows);
        Plot plot = new Plot(
                "Change of value against the futures' move",
                spots.first(),
                spots.last(),
                rows.stream().map(RiskRow::value).toList());
        double marked = Double.NEGATIVE_INFINITY;
        for (double spot : spots) {
            if (spot - marked >= (spots.last() - spots.first()) / MOST_MARKS) {
                plot.label(spot, signed(spot) + "%", "middle");
                marked = spot;
            }
        }
        List<Double> vols = new ArrayList<>(byVol.keySet());
        StringBuilder table = new StringBuilder("<table><tr><th>Futures");
        for (int i = 0; i < vols.size(); i++) {
            String colour = COLOURS.get(i % COLOURS.size());
            Map<Double, Double> points = new TreeMap<>();
            byVol.getOrDefault(vols.get(i), Map.of()).forEach((spot, row) -> points.put(spot, row.value()));
            plot.line(points, colour);
            table.append(format(
                    "<th class=\"column\"><span style=\"color:%s\">\u25cf</span> vol %s", colour, signed(vols.get(i))));
        }
        for (double spot : spots) {
            table.append("<tr><th>").append(signed(spot)).append('%');
            table.append(byVol.values().stream()
                    .map(line -> line.get(spot))
                    .map(row -> row == null ? "<td>" : shaded(row.value(), largest, mark(row, usual)))
                    .collect(joining()));
        }
        return figure("Ladder", "change of value", plot.end() + table + "</table>");
    }

    private static String signed(double value) {
        return (value > 0 ? "+" : "") + Html.tick(value);
    }

    /** Returns what each past day's moves would do to a book, with its value at risk as a line. */
    static String pastDays(NavigableMap<LocalDate, Double> gains, double valueAtRisk) {
        if (gains.isEmpty()) {
            return "";
        }
        Plot plot = new Plot("Change of value under each past day's moves", -0.5, gains.size() - 0.5, gains.values());
        int index = 0;
        for (Map.Entry<LocalDate, Double> day : gains.entrySet()) {
            plot.bar(index++, day.getValue(), day.getKey() + ": " + number(day.getValue()));
        }
        plot.level(-valueAtRisk, "limit");
        plot.label(-0.5, gains.firstKey().toString(), "start");
        plot.label(gains.size() - 0.5, gains.lastKey().toString(), "end");
        return figure("Past days", "applied to today\u2019s book; the dashed line is the value at risk", plot.end());
    }
}
