package io.volstream.ingest.text;

import io.volstream.ingest.parquet.ParquetRows;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a Parquet file as CSV, so that one reader and one set of limits serve both. Row n is then line n + 1. */
final class ParquetCsv {
    private ParquetCsv() {}

    static void write(TextFile file, OutputStream out, Unpacking unpacking) {
        try {
            ParquetRows.read(file.channel(), unpacking::add, cells -> write(file.name(), cells, out, unpacking));
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // Parquet's decoders trust the counts in a page and the depth of a schema, and wrap what passes through
            // them.
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InputException limit) {
                    throw limit;
                }
                if (cause instanceof ParquetRows.Refused refused) {
                    throw new InputException(file.name(), String.valueOf(refused.getMessage()));
                }
                if (cause instanceof SpoolFailed full) {
                    throw full.failure;
                }
            }
            throw new InputException(
                    file.name(),
                    e instanceof OutOfMemoryError
                            ? "is a damaged Parquet file, or needs more memory than JAVA_OPTS allows"
                            : "is a Parquet file that is damaged or cut short");
        }
    }

    private static void write(String name, List<String> cells, OutputStream out, Unpacking unpacking)
            throws IOException {
        // A dictionary may give each cell of a row the same long text.
        if (cells.stream().mapToLong(String::length).sum() > Lines.MAX_LENGTH) {
            throw new InputException(name, "has a row over the limit of 65,536 characters");
        }
        byte[] line = cells.stream()
                .map(SheetCsv::quoted)
                .collect(Collectors.joining(",", "", "\n"))
                .getBytes(StandardCharsets.UTF_8);
        unpacking.add(line.length);
        try {
            out.write(line);
        } catch (UncheckedIOException e) {
            throw new SpoolFailed(e);
        }
    }

    /** Carries a full disk past the decoders' own failures, which are of the same class. */
    private static final class SpoolFailed extends IOException {
        private static final long serialVersionUID = 1L;

        private final UncheckedIOException failure;

        SpoolFailed(UncheckedIOException failure) {
            this.failure = failure;
        }
    }
}
