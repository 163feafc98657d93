package io.volstream.ingest.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/**
 * Writes a workbook's sheet as CSV, so that one reader serves both. Each row keeps its number, and a formula gives its
 * last result. Empty cells cost nothing, however far out they lie.
 */
final class SheetCsv {
    /** Column XFD. */
    private static final int MAX_COLUMNS = 16_384;

    private static final Pattern ESCAPED = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final Pattern LINE_BREAKS = Pattern.compile("[\\r\\n]+");

    private record Line(int number, int width, String text) {}

    private final String name;
    private final Workbook book;
    private final OutputStream out;
    private final Unpacking unpacking;

    /** A sheet leaves out the empty cells at a row's end, so rows wait until the header is among them to give a width. */
    private final List<Line> waiting = new ArrayList<>();

    private int rows;
    private int width;
    private int written;

    private SheetCsv(String name, Workbook book, OutputStream out, Unpacking unpacking) {
        this.name = name;
        this.book = book;
        this.out = out;
        this.unpacking = unpacking;
    }

    /** Writes a sheet, or nothing if it has nothing in it. */
    static void write(String name, Workbook book, Workbook.Tab tab, OutputStream out, Unpacking unpacking)
            throws IOException {
        book.read(tab.part(), new SheetCsv(name, book, out, unpacking)::readRows);
    }

    private void readRows(XmlPart xml) throws IOException, XMLStreamException {
        if (!xml.nextWithin(1, "sheetData")) {
            return;
        }
        int number = 0;
        for (int data = xml.depth(); xml.nextWithin(data, "row"); ) {
            number = Math.max(number + 1, Workbook.index(xml.attribute("r")));
            NavigableMap<Integer, String> cells = readCells(xml);
            if (cells.isEmpty()) {
                continue;
            }
            Line line = join(number, cells);
            waiting.add(line);
            if (++rows <= Table.MAX_TITLE_LINES) {
                width = Math.max(width, line.width());
            } else {
                flush();
            }
            if (line.text().length() > Lines.MAX_LENGTH) {
                break; // Reading the line will refuse it.
            }
        }
        flush();
    }

    /** Returns a row's cells that are not empty, by their columns from 1. */
    private NavigableMap<Integer, String> readCells(XmlPart xml) throws IOException, XMLStreamException {
        NavigableMap<Integer, String> cells = new TreeMap<>();
        int column = 0;
        int length = 0;
        for (int row = xml.depth(); length <= Lines.MAX_LENGTH && xml.nextWithin(row, "c"); ) {
            column = columnOf(xml.attribute("r"), column + 1);
            String text = readCell(xml);
            // A cell that is given twice is unpacked twice, though it is written once.
            unpacking.add(text.length());
            length += text.length();
            if (!text.isEmpty()) {
                cells.put(column, text);
            }
        }
        return cells;
    }

    private int columnOf(String reference, int otherwise) {
        int column = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A' && column <= MAX_COLUMNS; i++) {
            column = 26 * column + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
        column = column == 0 ? otherwise : column;
        if (column > MAX_COLUMNS) {
            throw new InputException(
                    name,
                    "has a cell " + (reference.isEmpty() ? "" : Cells.show(reference) + " ")
                            + "beyond column XFD, which is the limit");
        }
        return column;
    }

    private String readCell(XmlPart xml) throws IOException, XMLStreamException {
        String type = xml.attribute("t");
        String style = xml.attribute("s");
        String value = null;
        String formula = null;
        for (int cell = xml.depth(); xml.nextWithin(cell); ) {
            switch (xml.name()) {
                case "v", "is" -> value = xml.text();
                case "f" -> formula = xml.text();
                default -> {}
            }
        }
        boolean isText = type.equals("str") || type.equals("inlineStr");
        if (value == null || (value.isBlank() && !isText)) {
            // A program that writes formulas may leave their results to Excel. Such a cell must not pass for empty.
            return formula != null ? quoted("=" + formula) : type.equals("e") ? "#ERROR" : "";
        }
        return quoted(
                switch (type) {
                    case "s" -> unescaped(book.text(value.strip()));
                    case "str", "inlineStr", "e" -> unescaped(value);
                    case "b" -> Boolean.toString(value.equals("1") || value.equals("true"));
                    case "d" -> CellFormat.ofIsoDate(value.strip());
                    default -> book.number(value.strip(), style);
                });
    }

    /** A workbook writes a character that XML lacks, such as a carriage return, as _x000D_. */
    private static String unescaped(String text) {
        return text.contains("_x")
                ? ESCAPED.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                : text;
    }

    /** Returns a cell as CSV on one line. */
    static String quoted(String cell) {
        String text = cell.contains("\n") || cell.contains("\r")
                ? LINE_BREAKS.matcher(cell).replaceAll(" ")
                : cell;
        return text.contains(",") || text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private static Line join(int number, NavigableMap<Integer, String> cells) {
        StringBuilder text = new StringBuilder();
        int column = 1;
        for (Map.Entry<Integer, String> cell : cells.entrySet()) {
            text.append(",".repeat(cell.getKey() - column)).append(cell.getValue());
            column = cell.getKey();
        }
        return new Line(number, column, text.toString());
    }

    private void flush() throws IOException {
        for (Line line : waiting) {
            fill('\n', line.number() - 1 - written);
            out.write(line.text().getBytes(StandardCharsets.UTF_8));
            unpacking.add(line.width() - 1);
            fill(',', width - line.width());
            fill('\n', 1);
            written = line.number();
        }
        waiting.clear();
    }

    private void fill(char filler, int count) throws IOException {
        for (int left = count; left > 0; left -= MAX_COLUMNS) {
            byte[] run = new byte[Math.min(left, MAX_COLUMNS)];
            Arrays.fill(run, (byte) filler);
            unpacking.add(run.length);
            out.write(run);
        }
    }
}
