package io.volstream.ingest.text;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;

/** What the sheets of an .xlsx workbook share: their list, their distinct texts and their formats. */
final class Workbook {
    static final String MAIN_PART = "xl/workbook.xml";

    private static final long MAX_HELD_BYTES = 64 << 20;

    /** About what the heap takes for a small object and its place in a map. */
    private static final int OBJECT_BYTES = 128;

    /** A sheet, by the name on its tab and the name of its part. */
    record Tab(String name, String part, boolean hidden) {}

    private final Archive archive;
    private final List<Tab> tabs = new ArrayList<>();
    private final List<CellFormat> styles = new ArrayList<>();

    /** The distinct texts end to end in UTF-8, where text i starts at {@code starts[i]}. Strings would take far more. */
    private byte[] texts = new byte[0];

    private int[] starts = {0};
    private int textCount;

    /** Two days before 1900, since the day numbers count a 29 February in that year. */
    private LocalDate dayZero = LocalDate.of(1899, 12, 30);

    private long heldBytes;

    /** Reads all but the sheets. A workbook need have neither styles nor shared texts. */
    Workbook(Archive archive) throws IOException {
        this.archive = archive;
        Map<String, String> partsById = new HashMap<>();
        Map<String, String> partsByKind = new HashMap<>(Map.of(
                "styles", "xl/styles.xml",
                "sharedStrings", "xl/sharedStrings.xml"));
        read("xl/_rels/workbook.xml.rels", xml -> {
            while (xml.nextWithin(1, "Relationship")) {
                String target = xml.attribute("Target");
                String part = held(target.startsWith("/") ? target.substring(1) : "xl/" + target)
                        .replaceFirst("^xl/\\./", "xl/")
                        .replaceFirst("^xl/\\.\\./", "");
                String type = xml.attribute("Type");
                partsById.put(held(xml.attribute("Id")), part);
                partsByKind.replace(type.substring(type.lastIndexOf('/') + 1), part);
            }
        });
        read(MAIN_PART, xml -> readTabs(xml, partsById));
        readIfPresent(partsByKind.getOrDefault("styles", ""), this::readStyles);
        readIfPresent(partsByKind.getOrDefault("sharedStrings", ""), this::readTexts);
    }

    List<Tab> tabs() {
        return tabs;
    }

    /** Gives a part to a reader. */
    void read(String part, XmlPart.Reader reader) throws IOException {
        ZipArchiveEntry entry = archive.find(part).orElseThrow(() -> new IOException("it lacks " + Cells.show(part)));
        XmlPart.read(archive.name(), archive.open(entry), reader);
    }

    /** Returns the text of a number in a style. */
    String number(String stored, String style) {
        int index = index(style.isEmpty() ? "0" : style);
        return (index >= 0 && index < styles.size() ? styles.get(index) : CellFormat.NUMBER).text(stored, dayZero);
    }

    /** Returns the shared text that a cell refers to. */
    String text(String reference) throws IOException {
        int index = index(reference);
        if (index < 0 || index >= textCount) {
            throw new IOException("it lacks the text " + Cells.show(reference) + " that a cell refers to");
        }
        return new String(texts, starts[index], starts[index + 1] - starts[index], StandardCharsets.UTF_8);
    }

    /** Returns a whole number, or a negative one for any other text. */
    static int index(String text) {
        try {
            return text.isEmpty() ? -1 : Integer.parseInt(text);
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    private void readIfPresent(String part, XmlPart.Reader reader) throws IOException {
        if (archive.find(part).isPresent()) {
            read(part, reader);
        }
    }

    private void readTabs(XmlPart xml, Map<String, String> partsById) throws XMLStreamException {
        while (xml.nextWithin(1)) {
            if (xml.name().equals("workbookPr") && List.of("1", "true").contains(xml.attribute("date1904"))) {
                dayZero = LocalDate.of(1904, 1, 1);
            } else if (xml.name().equals("sheet")) {
                tabs.add(new Tab(
                        held(xml.attribute("name")),
                        partsById.getOrDefault(xml.attribute("id"), "a sheet"),
                        List.of("hidden", "veryHidden").contains(xml.attribute("state"))));
            }
        }
    }

    private void readStyles(XmlPart xml) throws XMLStreamException {
        Map<Integer, CellFormat> own = new HashMap<>();
        while (xml.nextWithin(1)) {
            // Elements of the same names elsewhere are of named styles and conditional formats.
            if (xml.name().equals("numFmts")) {
                for (int list = xml.depth(); xml.nextWithin(list, "numFmt"); ) {
                    hold(OBJECT_BYTES);
                    own.put(index(xml.attribute("numFmtId")), CellFormat.ofCode(xml.attribute("formatCode")));
                }
            } else if (xml.name().equals("cellXfs")) {
                for (int list = xml.depth(); xml.nextWithin(list, "xf"); ) {
                    hold(Long.BYTES);
                    int id = index(xml.attribute("numFmtId"));
                    styles.add(own.getOrDefault(id, CellFormat.builtIn(id)));
                }
            }
        }
    }

    private void readTexts(XmlPart xml) throws XMLStreamException {
        while (xml.nextWithin(1, "si")) {
            byte[] text = xml.text().getBytes(StandardCharsets.UTF_8);
            hold(text.length + Integer.BYTES);
            int end = starts[textCount] + text.length;
            if (end > texts.length) {
                texts = Arrays.copyOf(texts, (int) Math.min(2L * end, MAX_HELD_BYTES));
            }
            if (textCount + 1 == starts.length) {
                starts = Arrays.copyOf(starts, 2 * starts.length);
            }
            System.arraycopy(text, 0, texts, starts[textCount], text.length);
            starts[++textCount] = end;
        }
    }

    private String held(String text) {
        hold(OBJECT_BYTES + 2L * text.length());
        return text;
    }

    private void hold(long bytes) {
        heldBytes += bytes;
        if (heldBytes > MAX_HELD_BYTES) {
            throw new InputException(
                    archive.name(), "has over 64 MB of distinct text or styles, which is the limit; save it as CSV");
        }
    }
}
