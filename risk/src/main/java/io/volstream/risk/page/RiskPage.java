package io.volstream.risk.page;

import static io.volstream.risk.page.Figures.badge;
import static io.volstream.risk.page.Figures.bars;
import static io.volstream.risk.page.Html.format;
import static io.volstream.risk.page.Html.number;
import static io.volstream.risk.page.Html.text;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.volstream.model.family.Family;
import io.volstream.risk.Measure;
import io.volstream.risk.RiskReport;
import io.volstream.risk.RiskRow;
import io.volstream.risk.RiskStatus;
import io.volstream.risk.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** A report as one page, with no script and nothing to fetch, so that it can be mailed or printed. */
public final class RiskPage {
    private final RiskReport report;
    private final Map<String, Scenario.Move> grid = new HashMap<>();
    private final StringBuilder html = new StringBuilder();

    private RiskPage(RiskReport report) {
        this.report = report;
        report.scenarios().stream()
                .filter(one -> one.isUniform()
                        && one.equals(Scenario.of(
                                one.moves().get(0).spot(), one.moves().get(0).vol())))
                .forEach(one -> grid.put(one.name(), one.moves().get(0)));
    }

    /** Returns the page of a report, under a title and with some remarks beside its own. */
    public static String of(RiskReport report, String title, List<String> remarks) {
        return new RiskPage(report).page(title, remarks);
    }

    private String page(String title, List<String> remarks) {
        html.append(format("""
                <!doctype html>
                <html lang="en"><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>Risk of %1$s</title><style>%2$s</style>
                <h1>Risk of %1$s</h1>
                """, text(title), style()));
        for (Family family : report.families()) {
            html.append(format(
                    "<p class=\"family\">%s: family %d, of %s%s</p>",
                    text(family.product()),
                    family.sequence(),
                    family.currentLevel().asOf(),
                    badge(RiskStatus.valueOf(family.status().name()))));
        }
        String said = Stream.of(report.faults(), remarks, report.notes())
                .flatMap(List::stream)
                .distinct()
                .map(line -> "<li>" + text(line))
                .collect(joining());
        html.append(said.isEmpty() ? "" : "<ul class=\"notes\">" + said + "</ul>\n");
        by(report.rows(), RiskRow::book).forEach(this::book);
        return html + "</html>\n";
    }

    private static Map<String, List<RiskRow>> by(List<RiskRow> rows, Function<RiskRow, String> key) {
        return rows.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
    }

    private static List<RiskRow> of(List<RiskRow> rows, Measure measure) {
        return rows.stream().filter(row -> row.measure() == measure).toList();
    }

    private void book(String name, List<RiskRow> rows) {
        String prefix = name.isEmpty() ? "" : text(name) + " \u00b7 ";
        by(rows, RiskRow::product)
                .forEach((product, own) ->
                        of(own, Measure.VALUE).forEach(value -> product(prefix + text(product), value, own)));
        for (RiskRow risk : of(rows, Measure.VAR)) {
            html.append(format("<h2>%sValue at risk%s</h2><dl>", prefix, badge(risk.status())));
            tile("One day, " + risk.bucket(), number(risk.value()));
            tile("Expected shortfall", number(Figures.sum(of(rows, Measure.SHORTFALL))));
            tile("Past days", String.valueOf(report.pastDays(name).size()));
            html.append("</dl><div class=\"figures\">")
                    .append(Figures.pastDays(report.pastDays(name), risk.value()))
                    .append("</div>\n");
        }
    }

    private void product(String heading, RiskRow value, List<RiskRow> rows) {
        RiskStatus usual = value.status();
        html.append(format("<h2>%s%s</h2><dl>", heading, badge(usual)));
        double size = Math.max(Math.abs(value.value()), Double.isNaN(value.smileError()) ? 0 : value.smileError());
        tile(
                "Value",
                number(value.value(), size)
                        + (Double.isNaN(value.smileError())
                                ? ""
                                : " <small>\u00b1 " + number(value.smileError(), size) + "</small>"));
        Map<String, Measure> totals = new LinkedHashMap<>();
        totals.put("P&amp;L", Measure.PNL);
        totals.put("Delta", Measure.DELTA);
        totals.put("Vega", Measure.VEGA);
        totals.put("Theta", Measure.THETA);
        totals.forEach((label, measure) -> {
            if (!of(rows, measure).isEmpty()) {
                tile(label, number(Figures.sum(of(rows, measure))));
            }
        });
        tile(
                "Gamma, in parallel",
                number(Figures.sum(of(rows, Measure.GAMMA)) + 2 * Figures.sum(of(rows, Measure.CROSS_GAMMA))));
        Function<RiskRow, String> pair = row -> row.contract() + " / " + row.bucket();
        List<RiskRow> scenarios = of(rows, Measure.SCENARIO);
        List<RiskRow> named = scenarios.stream()
                .filter(row -> !grid.containsKey(row.bucket()))
                .toList();
        html.append("</dl><div class=\"figures\">")
                .append(Figures.ladder(
                        scenarios.stream()
                                .filter(row -> grid.containsKey(row.bucket()))
                                .toList(),
                        grid,
                        usual))
                .append(bars("P&amp;L", "by cause", of(rows, Measure.PNL), RiskRow::bucket, true, usual))
                .append(bars("Scenarios", "change of value", named, RiskRow::bucket, false, usual))
                .append(Figures.vegas(of(rows, Measure.VEGA)))
                .append(bars("Delta", "by future", of(rows, Measure.DELTA), RiskRow::contract, true, usual))
                .append(bars("Gamma", "by future", of(rows, Measure.GAMMA), RiskRow::contract, false, usual))
                .append(bars("Cross gamma", "of spreads", of(rows, Measure.CROSS_GAMMA), pair, false, usual))
                .append(bars("Correlation", "for 0.01 more", of(rows, Measure.CORRELATION), pair, true, usual))
                .append("</div>\n");
    }

    private void tile(String label, String value) {
        html.append(format("<div><dt>%s<dd>%s</div>", label, value));
    }

    private static String style() {
        try (InputStream in = Objects.requireNonNull(RiskPage.class.getResourceAsStream("page.css"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
