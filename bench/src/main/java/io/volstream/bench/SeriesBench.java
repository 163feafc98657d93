package io.volstream.bench;

import io.volstream.cli.Main;
import io.volstream.model.family.Family;
import io.volstream.schemas.json.FamilyJson;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/** The processor time of a series of 10,000 families at four tenors, beside that of only reading them. */
final class SeriesBench {
    private static final int FAMILIES = 3_000;

    /** A family of an earlier release costs a solve for each expiry that is read, so fewer tell as much. */
    private static final int WITHOUT_SMILES = 200;

    private SeriesBench() {}

    static void run(Path data) throws IOException {
        StringWriter printed = new StringWriter();
        command(printed, "calibrate", data.resolve("wti-2020.csv").toString(), "--json");
        List<Family> days = printed.toString().lines().map(FamilyJson::read).toList();
        Table.head("WTI's families", "Count", "KiB each", "Reading, s", "Series, s", "Ratio");
        measure("Whole", days, FAMILIES, family -> family);
        measure(
                "Their current level alone",
                days,
                FAMILIES,
                family -> family.withLevels(List.of(family.currentLevel()), 0));
        measure(
                "Without smiles, as released",
                days,
                WITHOUT_SMILES,
                family -> family.withLevels(
                        family.levels().stream()
                                .map(level -> level.withExpiries(level.expiries().stream()
                                        .map(expiry -> expiry.withQuality(null))
                                        .toList()))
                                .toList(),
                        family.current()));
    }

    private static void measure(String name, List<Family> days, int count, UnaryOperator<Family> form)
            throws IOException {
        try (Scratch scratch = Scratch.create()) {
            Path file = scratch.path().resolve("families.jsonl");
            List<String> lines = days.stream().map(form).map(FamilyJson::write).toList();
            try (BufferedWriter out = Files.newBufferedWriter(file)) {
                for (int i = 0; i < count; i++) {
                    out.append(lines.get(i % lines.size())).append('\n');
                }
            }
            // The series goes first, and so pays for compiling the reader.
            double start = seconds();
            command(Writer.nullWriter(), "series", "--family", file.toString());
            double series = seconds() - start;
            try (BufferedReader in = Files.newBufferedReader(file)) {
                in.lines().forEach(FamilyJson::read);
            }
            double reading = seconds() - start - series;
            Table.row(name, count, Files.size(file) / 1024.0 / count, reading, series, series / reading);
        }
    }

    private static void command(Writer out, String... arguments) {
        StringWriter err = new StringWriter();
        if (Main.run(new PrintWriter(out), new PrintWriter(err), arguments) != 0) {
            throw new IllegalStateException(err.toString());
        }
    }

    private static double seconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }
}
