package io.volstream.cli.series;

import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.StandardOutput;
import io.volstream.ingest.parquet.ParquetTable;
import io.volstream.publisher.series.SeriesRow;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Writes a series. A file takes its name only once it is whole, so a run that fails leaves the last one's. */
final class SeriesOutput {
    /** Gives its rows to a consumer. */
    interface Rows {
        void giveTo(Consumer<SeriesRow> output) throws IOException;
    }

    private interface Sink {
        void write(SeriesRow row) throws IOException;
    }

    /** Checking flushes, so it is done only now and then. */
    private static final int CHECK_EVERY = 256;

    private SeriesOutput() {}

    /** Prints CSV. Its header waits for the first row, so that a refusal prints nothing. */
    static void print(Rows rows, PrintWriter out) throws IOException {
        long[] printed = {0};
        rows.giveTo(row -> {
            out.print((printed[0] == 0 ? SeriesRow.CSV_HEADER : "") + row.csv());
            if (++printed[0] % CHECK_EVERY == 0) {
                StandardOutput.check(out);
            }
        });
        StandardOutput.check(out);
    }

    /** Writes Parquet or CSV, as the file's name says. */
    static void save(Rows rows, Path path, List<Path> inputs) throws IOException {
        String name = path.toString().toLowerCase(Locale.ROOT);
        boolean parquet = name.endsWith(".parquet") || name.endsWith(".pq");
        if (!parquet && !name.endsWith(".csv")) {
            throw CommandFailure.badInput("--output " + path + " must end in .parquet or .csv");
        }
        for (Path input : inputs) {
            if (Files.exists(path) && Files.exists(input) && Files.isSameFile(path, input)) {
                throw CommandFailure.badInput("--output " + path + " would overwrite a file that this command reads");
            }
        }
        Path folder = path.toAbsolutePath().resolveSibling(".");
        if (!Files.isDirectory(folder) || Files.isDirectory(path)) {
            throw CommandFailure.badInput("--output " + path + " is not a file in a folder that exists");
        }
        Path draft = Files.createFile(folder.resolve(
                "." + path.getFileName() + "." + ProcessHandle.current().pid() + System.nanoTime()));
        try {
            if (parquet) {
                try (ParquetTable table = new ParquetTable(draft, columns())) {
                    copy(rows, row -> table.write(row.cells()));
                }
            } else {
                try (BufferedWriter text = Files.newBufferedWriter(draft)) {
                    text.write(SeriesRow.CSV_HEADER);
                    copy(rows, row -> text.write(row.csv()));
                }
            }
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static List<Map.Entry<String, Class<?>>> columns() {
        return SeriesRow.COLUMNS.stream()
                .map(column -> Map.<String, Class<?>>entry(column.name(), column.type()))
                .toList();
    }

    private static void copy(Rows rows, Sink sink) throws IOException {
        rows.giveTo(row -> {
            try {
                sink.write(row);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
