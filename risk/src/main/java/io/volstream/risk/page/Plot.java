package io.volstream.risk.page;

import static io.volstream.risk.page.Html.format;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.Map;

/** A chart in SVG, whose vertical axis holds 0 and some values. */
final class Plot {
    private static final double WIDTH = 520;
    private static final double HEIGHT = 230;
    private static final double LEFT = 52;
    private static final double RIGHT = 16;
    private static final double TOP = 10;
    private static final double BOTTOM = 24;

    private final StringBuilder svg = new StringBuilder();
    private final double first;
    private final double last;
    private final double low;
    private final double high;

    Plot(String title, double first, double last, Collection<Double> values) {
        this.first = first;
        this.last = last;
        DoubleSummaryStatistics range = values.stream()
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .summaryStatistics();
        range.accept(0);
        double rough = range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / 5 : 1;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
        long lowest = (long) Math.floor(range.getMin() / step);
        long highest = Math.max((long) Math.ceil(range.getMax() / step), lowest + 1);
        low = lowest * step;
        high = highest * step;
        svg.append(format("<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" aria-label=\"%s\">", WIDTH, HEIGHT, title));
        for (long i = lowest; i <= highest; i++) {
            level(i * step, i == 0 ? "zero" : "rule");
            svg.append(format(
                    "<text x=\"%.0f\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
                    LEFT - 6, y(i * step) + 4, Html.tick(i * step)));
        }
    }

    private double x(double at) {
        return LEFT + (WIDTH - LEFT - RIGHT) * (last > first ? (at - first) / (last - first) : 0.5);
    }

    private double y(double value) {
        return TOP + (HEIGHT - TOP - BOTTOM) * (high - value) / (high - low);
    }

    void level(double value, String style) {
        svg.append(format("<path class=\"%s\" d=\"M%.0f %.1fH%.0f\"/>", style, LEFT, y(value), WIDTH - RIGHT));
    }

    void label(double at, String text, String anchor) {
        svg.append(format(
                "<text x=\"%.1f\" y=\"%.0f\" text-anchor=\"%s\">%s</text>",
                x(at), HEIGHT - 6, anchor, Html.text(text)));
    }

    void line(Map<Double, Double> points, String colour) {
        StringBuilder path = new StringBuilder();
        points.forEach((at, value) -> {
            if (Double.isFinite(value)) {
                path.append(format("%.1f,%.1f ", x(at), y(value)));
                svg.append(format("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" fill=\"%s\"/>", x(at), y(value), colour));
            }
        });
        svg.append(format("<polyline points=\"%s\" stroke=\"%s\"/>", path, colour));
    }

    /** Draws a bar that is one unit wide. */
    void bar(double at, double value, String title) {
        svg.append(format(
                "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\"><title>%s</title></rect>",
                value < 0 ? "down" : "up",
                x(at - 0.4),
                y(Math.max(value, 0)),
                x(at + 0.4) - x(at - 0.4),
                Math.abs(y(value) - y(0)),
                Html.text(title)));
    }

    String end() {
        return svg + "</svg>";
    }
}
