package io.volstream.ingest.files;

import io.volstream.ingest.tidy.TidyWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The parts of a workbook of one sheet, written by hand, for the forms that no library writes. */
final class Xlsx {
    static final String ROW = "2024-03-01T19:30:00Z,CL,CLK24,2024-04-17T18:30:00Z,C,82.125,,,1.71,A";
    static final String SHEET = "xl/worksheets/sheet1.xml";

    private Xlsx() {}

    /** Returns a workbook with the tidy header, {@link #ROW}, and further rows. It has no styles and no shared texts. */
    static Map<String, String> with(String rows) {
        return new TreeMap<>(Map.of(
                "xl/workbook.xml",
                "<workbook xmlns:r='urn:r'><sheets><sheet name='S' r:id='a'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>",
                SHEET,
                "<worksheet><sheetData><row>" + cells(TidyWriter.HEADER) + "</row><row>" + cells(ROW) + "</row>" + rows
                        + "</sheetData></worksheet>"));
    }

    /** Returns texts with commas between as cells that do not say where they are. */
    static String cells(String texts) {
        return Stream.of(texts.split(",", -1))
                .map(text -> "<c t='inlineStr'><is><t>" + text + "</t></is></c>")
                .collect(Collectors.joining());
    }

    static Path write(Path file, Map<String, String> parts) throws IOException {
        Map<String, byte[]> bytes = new TreeMap<>();
        parts.forEach((name, text) -> bytes.put(name, text.getBytes(StandardCharsets.UTF_8)));
        return Files.write(file, zip(bytes));
    }

    static byte[] zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            out.setLevel(3);
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                ZipEntry named = new ZipEntry(entry.getKey());
                named.setTime(1_700_000_000_000L);
                out.putNextEntry(named);
                out.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
