package io.volstream.cli.calibrate;

import io.volstream.cli.console.CommandFailure;
import io.volstream.ingest.book.Book;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.store.StoredFormat;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Each product's book and calibration, as one run of {@code calibrate} leaves them for the next.
 *
 * <p>The file is gzipped, for its checksum, and holds a mark, a version, the settings and a savepoint for each product.
 */
final class StateFile {
    private static final byte[] MARK = "volstream state\n".getBytes(StandardCharsets.UTF_8);
    private static final int VERSION = 1;
    private static final String BOOK = "book";

    private final Settings settings;
    private final Map<String, Book> books = new TreeMap<>();

    /** Each is written on its product's thread. */
    private final Map<String, CalibrationState> states = new ConcurrentHashMap<>();

    /** Makes the state of no product, for a run under some settings. */
    StateFile(Settings settings) {
        this.settings = settings;
    }

    /** Takes the products of a file, and tells if it was saved under other settings. */
    void load(Path file, Consumer<String> messages) {
        try (InputStream raw = Files.newInputStream(file);
                DataInputStream in = new DataInputStream(new GZIPInputStream(new BufferedInputStream(raw)))) {
            if (!Arrays.equals(in.readNBytes(MARK.length), MARK)) {
                throw notAState(file);
            }
            if (in.readUnsignedByte() > VERSION) {
                throw CommandFailure.badInput(file + ": it was saved by a later release");
            }
            byte[] savedSettings = StoredFormat.readBytes(in);
            Map<String, byte[]> products = new TreeMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                products.put(in.readUTF(), StoredFormat.readBytes(in));
            }
            // Only the end of the stream checks the sum.
            if (in.read() != -1) {
                throw notAState(file);
            }
            products.forEach((product, bytes) -> restore(product, Savepoint.read(product, bytes)));
            List<String> differences = recorded().differencesOf(SettingsRecord.read(savedSettings));
            if (!differences.isEmpty()) {
                messages.accept(
                        file + " was saved with " + String.join(", ", differences) + "; ours hold from here on");
            }
        } catch (FileSystemException e) {
            throw new UncheckedIOException(e);
        } catch (IOException e) {
            throw notAState(file);
        } catch (IllegalStateException | IllegalArgumentException e) {
            throw CommandFailure.badInput(file + ": " + e.getMessage());
        }
    }

    private static CommandFailure notAState(Path file) {
        return CommandFailure.badInput(file + ": it is not a state that --save-state wrote, or it is damaged");
    }

    private void restore(String product, Savepoint savepoint) {
        books.put(
                product,
                Book.restore(product, savepoint.book().getOrDefault(BOOK, new byte[0]))
                        .withSettings(settings.forProduct(product).book()));
        states.put(product, CalibrationState.restore(savepoint.calibration()));
    }

    private SettingsRecord recorded() {
        return new SettingsRecord("", 1, SettingsRecord.MAX_PRODUCTS, settings);
    }

    /** Refuses a path that cannot be written or that holds something else, before any work is done. */
    static void checkTarget(Path file) {
        Path directory = file.toAbsolutePath().getParent();
        if (directory == null || !Files.isDirectory(directory) || !Files.isWritable(directory)) {
            throw CommandFailure.badInput("--save-state " + file + ": its directory is missing or cannot be written");
        }
        if (Files.exists(file) && !mayReplace(file)) {
            throw CommandFailure.badInput("--save-state " + file + " would overwrite a file that is not a saved state");
        }
    }

    private static boolean mayReplace(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) == 0) {
                return Files.isRegularFile(file);
            }
            try (InputStream raw = Files.newInputStream(file);
                    InputStream in = new GZIPInputStream(raw)) {
                return Arrays.equals(in.readNBytes(MARK.length), MARK);
            }
        } catch (IOException e) {
            return false;
        }
    }

    /** Writes the file whole or not at all, so that a run that fails leaves the last state. */
    void save(Path file) {
        Path part = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            try {
                write(part);
                Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException e) {
            throw CommandFailure.of(file + ": the state could not be saved: " + e.getMessage(), e);
        }
    }

    private void write(Path file) throws IOException {
        try (DataOutputStream out =
                new DataOutputStream(new GZIPOutputStream(new BufferedOutputStream(Files.newOutputStream(file))))) {
            out.write(MARK);
            out.writeByte(VERSION);
            StoredFormat.writeBytes(recorded().toBytes(), out);
            out.writeInt(books.size());
            for (Book book : books.values()) {
                Map<String, byte[]> calibration = stateOf(book.product()).changesSince(CalibrationState.empty());
                out.writeUTF(book.product());
                StoredFormat.writeBytes(new Savepoint(Map.of(BOOK, book.toBytes()), calibration).toBytes(), out);
            }
        }
        try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
            written.force(true);
        }
    }

    /** Returns the time of each product's last event. */
    Map<String, Instant> clocks() {
        Map<String, Instant> clocks = new TreeMap<>();
        books.forEach((product, book) -> book.findClock().ifPresent(clock -> clocks.put(product, clock)));
        return clocks;
    }

    /** Returns a product's book, which is made if need be. */
    Book bookOf(String product) {
        return books.computeIfAbsent(
                product, unused -> Book.of(product, settings.forProduct(product).book()));
    }

    CalibrationState stateOf(String product) {
        return states.getOrDefault(product, CalibrationState.empty());
    }

    void put(String product, CalibrationState state) {
        states.put(product, state);
    }
}
