package io.volstream.cli.calibrate;

import io.volstream.cli.console.ErrorMessages;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.publisher.table.DoubtfulExpiries;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints, for each product, its latest updates and the nearest expiries of its last family. */
final class SummaryTable implements CalibrationOutput {
    private static final int UPDATES = 10;
    private static final int EXPIRIES = 8;

    private final PrintWriter out;
    private final Catalogue catalogue;
    private final int updatesShown;
    private final Map<String, Family> families = new TreeMap<>();
    private final Map<String, Deque<List<String>>> updates = new HashMap<>();

    SummaryTable(PrintWriter out, Catalogue catalogue, boolean lastOnly) {
        this.out = out;
        this.catalogue = catalogue;
        updatesShown = lastOnly ? 1 : UPDATES;
    }

    @Override
    public void accept(Calibrated calibrated) {
        calibrated.update().findFamily().ifPresent(this::add);
    }

    void add(Family family) {
        families.put(family.product(), family);
        Deque<List<String>> rows = updates.computeIfAbsent(family.product(), product -> new ArrayDeque<>());
        rows.add(row(family));
        if (rows.size() > updatesShown) {
            rows.remove();
        }
    }

    @Override
    public void finish() {
        String gap = "";
        for (Family family : families.values()) {
            out.print(gap);
            gap = System.lineSeparator();
            print(family, Objects.requireNonNull(updates.get(family.product())));
        }
    }

    private void print(Family family, Collection<List<String>> rows) {
        String about = family.product().startsWith("SIM-")
                ? ", simulated"
                : catalogue
                        .findProduct(family)
                        .map(known -> ", " + known.description())
                        .orElse("");
        line(family.product() + about + ": " + family.sequence() + (family.sequence() == 1 ? " family" : " families")
                + (rows.size() < family.sequence() ? ", the last " + rows.size() + " shown" : ""));
        table(
                List.of(
                        "#",
                        "time",
                        "spot",
                        "levels",
                        "expiries",
                        "sheets",
                        "used",
                        "rejected",
                        "rms bp",
                        "inside",
                        "status"),
                rows);
        if (family.fit().rejected() > 0) {
            line("  rejected in the last: "
                    + family.fit().quotes().entrySet().stream()
                            .filter(count -> count.getKey().rejected())
                            .map(count ->
                                    count.getValue() + " " + count.getKey().description())
                            .collect(Collectors.joining(", ")));
        }
        if (!family.message().isEmpty()) {
            line("  " + family.message());
        }
        Level level = family.currentLevel();
        DoubtfulExpiries.describe(level, expiry -> true).forEach(text -> line("  " + text));
        out.println();
        // Without the curve, a local volatility is the sheet's.
        VolatilitySurface surface = VolatilitySurface.of(family.withCurve(null));
        table(
                List.of(
                        "contract",
                        "expiry",
                        "future",
                        "Black vol",
                        "error",
                        "normal vol",
                        "local vol",
                        "sheet",
                        "quotes",
                        "source",
                        "status"),
                level.expiries().stream()
                        .limit(EXPIRIES)
                        .map(expiry -> row(surface, expiry))
                        .toList());
        if (level.expiries().size() > EXPIRIES) {
            line("  and " + (level.expiries().size() - EXPIRIES) + " more, to "
                    + day(level.expiries().get(level.expiries().size() - 1)));
        }
    }

    private static List<String> row(Family family) {
        Level level = family.currentLevel();
        FitSummary fit = family.fit();
        boolean failed = family.status() == Status.FAILED;
        return List.of(
                Long.toString(family.sequence()),
                family.asOf().truncatedTo(ChronoUnit.SECONDS).toString(),
                price(level.spot()),
                Integer.toString(family.levels().size()),
                Integer.toString(level.expiries().size()),
                Integer.toString(level.sheets().size()),
                Integer.toString(fit.count(QuoteOutcome.USED)),
                Integer.toString(fit.rejected()),
                failed ? "-" : String.format(Locale.ROOT, "%.1f", fit.rmsBp()),
                failed ? "-" : percent(fit.inside()),
                family.status().name().toLowerCase(Locale.ROOT));
    }

    private static List<String> row(VolatilitySurface surface, Expiry expiry) {
        Smile smile = surface.smile(expiry.contract(), expiry.expiry());
        double error = smile.blackVolError(smile.future());
        return List.of(
                expiry.contract(),
                day(expiry),
                price(expiry.future()),
                percent(smile.blackVol(smile.future())),
                Double.isNaN(error) ? "-" : String.format(Locale.ROOT, "%.2f%%", 100 * error),
                price(smile.normalVol(smile.future())),
                percent(smile.unshiftedLocalVol(smile.future())),
                Integer.toString(expiry.sheet()),
                expiry.findQuality()
                        .map(quality -> Integer.toString(quality.quotes()))
                        .orElse("-"),
                smile.source().name().toLowerCase(Locale.ROOT),
                smile.status().name().toLowerCase(Locale.ROOT));
    }

    private void table(List<String> header, Collection<List<String>> rows) {
        List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
        for (List<String> row : all) {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                int column = i;
                int width = all.stream()
                        .mapToInt(other -> other.get(column).length())
                        .max()
                        .orElseThrow();
                text.append(" ".repeat(2 + width - row.get(i).length())).append(row.get(i));
            }
            line(text.toString());
        }
    }

    private void line(String text) {
        out.println(ErrorMessages.printable(text));
    }

    private static String day(Expiry expiry) {
        return LocalDate.ofInstant(expiry.expiry(), ZoneOffset.UTC).toString();
    }

    private static String price(double value) {
        return String.format(
                Locale.ROOT, Math.abs(value) < 0.1 ? "%.4g" : Math.abs(value) < 10 ? "%.4f" : "%.2f", value);
    }

    private static String percent(double share) {
        return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }
}
