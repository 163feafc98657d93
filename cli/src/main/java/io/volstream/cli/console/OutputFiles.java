package io.volstream.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that a command writes. None may be one that it reads, and a failed write is an error. */
public final class OutputFiles implements AutoCloseable {
    private final List<Path> taken;
    private final Map<Path, PrintWriter> open = new LinkedHashMap<>();

    public OutputFiles(List<Path> inputs) {
        taken = new ArrayList<>(inputs);
    }

    /** Creates or empties the file that an option names, to be written in UTF-8. */
    public PrintWriter create(String option, Path path) {
        try {
            requireDistinct(option, path, taken);
            PrintWriter writer = new PrintWriter(Files.newBufferedWriter(path));
            taken.add(path);
            open.put(path, writer);
            return writer;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Refuses a file to be written that is one of some others. */
    public static void requireDistinct(String option, Path path, List<Path> others) throws IOException {
        for (Path other : others) {
            if (Files.isRegularFile(path) && Files.exists(other) && Files.isSameFile(path, other)) {
                throw CommandFailure.badInput(
                        option + " " + path + " would overwrite a file that this command reads or writes");
            }
        }
    }

    @Override
    public void close() {
        open.values().forEach(PrintWriter::close);
        open.forEach((path, writer) -> {
            if (writer.checkError()) {
                throw CommandFailure.of(path + ": could not be written in full; is the disk full?");
            }
        });
    }
}
