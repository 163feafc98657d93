package io.volstream.ingest.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.jspecify.annotations.Nullable;

/** Finds the tables in what the user names: a text or Parquet file itself, the sheets of a workbook, or the files of a zip archive. */
public final class Parts {
    private static final int NAMED_SKIPS = 10;
    /** A workbook in an archive is usual. An archive in an archive in an archive is not. */
    private static final int MAX_DEPTH = 2;

    private final Charset encoding;
    private final Consumer<TextFile> reader;
    private final Unpacking unpacking;
    private final List<String> skipped = new ArrayList<>();
    private @Nullable InputException firstUnknown;
    private int read;
    private int skips;
    private int files;

    private Parts(Charset encoding, Consumer<TextFile> reader, Unpacking unpacking) {
        this.encoding = encoding;
        this.reader = reader;
        this.unpacking = unpacking;
    }

    /**
     * Gives each table to a reader. Those that it refuses as {@link InputException#unknownLayout} are named and skipped,
     * unless that leaves none.
     */
    public static void read(Path path, Charset encoding, Remarks remarks, Consumer<TextFile> reader) {
        try (TextFile file = TextFile.open(path, encoding)) {
            Parts parts = new Parts(encoding, reader, new Unpacking(file.name(), file.channel()::size));
            parts.read(file, 0);
            parts.finish(file.name(), remarks);
        } catch (IOException e) {
            throw new InputException(path.toString(), "is damaged or cut short (" + e.getMessage() + ")");
        }
    }

    private void read(TextFile file, int depth) throws IOException {
        if (file.isParquet()) {
            try (Spool csv = new Spool()) {
                ParquetCsv.write(file, csv, unpacking);
                readTable(new TextFile(file.name(), csv.channel(), StandardCharsets.UTF_8, unpacking));
            }
            return;
        }
        if (depth == MAX_DEPTH || !file.isZip()) {
            readTable(file);
            return;
        }
        try (Archive archive = new Archive(file.name(), file.channel(), unpacking)) {
            count(archive, archive.entries().size());
            if (archive.find(Workbook.MAIN_PART).isPresent()) {
                readSheets(archive);
            } else if (archive.find("[Content_Types].xml")
                    .or(() -> archive.find("mimetype"))
                    .isPresent()) {
                skip(
                        file.name(),
                        InputException.unknownLayout(
                                file.name(), "is a document, but no .xlsx workbook; save it as .xlsx or CSV"));
            } else {
                readFiles(archive, depth);
            }
        }
    }

    private void readSheets(Archive archive) throws IOException {
        Workbook book = new Workbook(archive);
        count(archive, book.tabs().size());
        for (Workbook.Tab tab : book.tabs()) {
            String name = archive.name() + "[" + tab.name() + "]";
            if (tab.hidden()) {
                skip(name);
                continue;
            }
            try (Spool csv = new Spool()) {
                SheetCsv.write(name, book, tab, csv, unpacking);
                if (csv.size() > 0) {
                    readTable(new TextFile(name, csv.channel(), StandardCharsets.UTF_8, unpacking));
                }
            }
        }
    }

    private void readFiles(Archive archive, int depth) throws IOException {
        for (ZipArchiveEntry entry : archive.entries()) {
            // A Mac puts a hidden companion of each file into an archive.
            String last = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
            if (last.startsWith("._") || last.equals(".DS_Store")) {
                continue;
            }
            try (Spool copy = new Spool();
                    InputStream bytes = archive.open(entry)) {
                bytes.transferTo(copy);
                try (TextFile part =
                        new TextFile(archive.name() + "/" + entry.getName(), copy.channel(), encoding, unpacking)) {
                    read(part, depth + 1);
                }
            }
        }
    }

    /** The limit is on the user's file as a whole, with the archives and sheets inside it. */
    private void count(Archive archive, int more) {
        files += more;
        if (files > Archive.MAX_FILES) {
            throw Archive.tooManyFiles(archive.name());
        }
    }

    private void readTable(TextFile table) {
        try {
            reader.accept(table);
            read++;
        } catch (InputException e) {
            if (!e.isUnknownLayout()) {
                throw e;
            }
            skip(table.name(), e);
        }
    }

    private void skip(String name) {
        if (++skips <= NAMED_SKIPS) {
            skipped.add(name);
        }
    }

    private void skip(String name, InputException why) {
        skip(name);
        if (firstUnknown == null) {
            firstUnknown = why;
        }
    }

    private void finish(String file, Remarks remarks) {
        if (read == 0) {
            throw firstUnknown == null ? new InputException(file, "holds no table") : firstUnknown;
        }
        if (!skipped.isEmpty()) {
            remarks.note(
                    file,
                    "skipped what is hidden or in another layout: "
                            + skipped.stream()
                                    .map(name -> name.substring(file.length()).replaceFirst("^/", ""))
                                    .collect(Collectors.joining(", "))
                            + (skips > NAMED_SKIPS ? " and " + (skips - NAMED_SKIPS) + " more" : ""));
        }
    }
}
