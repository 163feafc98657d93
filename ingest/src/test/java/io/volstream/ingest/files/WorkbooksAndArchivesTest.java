package io.volstream.ingest.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorOutputStream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbooksAndArchivesTest {
    private static final String ROW = Xlsx.ROW;
    private static final byte[] CSV = (TidyWriter.HEADER + "\n" + ROW + "\n").getBytes(StandardCharsets.UTF_8);

    @TempDir
    Path folder;

    private static byte[] workbook() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "Invented quotes");
            fill(book.newWorksheet("Quotes"));
            Worksheet old = book.newWorksheet("Old");
            old.setVisibilityState(VisibilityState.HIDDEN);
            fill(old);
        }
        return bytes.toByteArray();
    }

    private static void fill(Worksheet sheet) {
        sheet.value(0, 1, "WTI, end of day");
        List<String> names =
                List.of("Date", "Time", "Product", "Contract", "Expiry", "Type", "Strike", "Price", "Style");
        IntStream.range(0, names.size()).forEach(i -> sheet.value(2, i + 1, names.get(i)));
        for (int row : new int[] {3, 6}) {
            sheet.value(row, 1, LocalDate.of(2024, 3, 1));
            sheet.style(row, 1).format("dd/mm/yy").set();
            sheet.value(row, 2, 19.5 / 24);
            sheet.style(row, 2).format("h:mm AM/PM").set();
            sheet.value(row, 3, "CL");
            sheet.value(row, 4, "CLK24");
            sheet.value(row, 5, LocalDate.of(2024, 4, 17));
            sheet.value(row, 6, "Call");
            sheet.value(row, 7, 82.125);
            sheet.style(row, 7).format("[Red]0.0 \"USD\"").set();
        }
        sheet.value(3, 8, 1.7100000000000002);
        sheet.formula(6, 8, "I4*2");
    }

    private Path zip(Map<String, byte[]> entries) throws IOException {
        return Files.write(folder.resolve("all.zip"), Xlsx.zip(entries));
    }

    @Test
    void aWorkbookGivesItsValuesAndNamesWhatItSkips() throws IOException {
        Reading reading = Reading.of(Files.write(folder.resolve("book.xlsx"), workbook()));

        assertThat(reading.rows()).containsExactly(ROW);
        assertThat(reading.remarks())
                .contains(
                        "7: price '=I4*2' is not a number",
                        "skipped what is hidden or in another layout: [Notes], [Old]");
    }

    @Test
    void anArchiveGivesEachOfItsTables() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new ZstdCompressorOutputStream(packed)) {
            out.write(CSV);
        }

        Reading reading = Reading.of(zip(Map.of(
                "day/a.csv",
                CSV,
                "b.csv.zst",
                packed.toByteArray(),
                "c.xlsx",
                workbook(),
                "manifest.json",
                new byte[] {'{', '}'},
                "__MACOSX/._a.csv",
                new byte[9])));

        assertThat(reading.rows()).containsExactly(ROW, ROW, ROW);
        assertThat(reading.remarks()).last().asString().endsWith(": c.xlsx[Notes], c.xlsx[Old], manifest.json");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatUnpacksBeyondTheLimitIsRefused(boolean workbook) throws IOException {
        Path swollen = workbook
                ? Xlsx.write(folder.resolve("book.xlsx"), Xlsx.with("<row/>".repeat(3_000_000)))
                : zip(Map.of("quotes.csv", new byte[20 << 20]));

        assertThatThrownBy(() -> Reading.of(swollen))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("over 100 times its size");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <c t='d'><v>2024-03-01T19:29:59.99999999998</v></c>                        | ``
            <c t='d'><v>2024-03-01T19:30:00.000Z</v></c>                               | ``
            <c s='1'><f>A1+1</f><v>45352.8125</v></c>                                  | ``
            <c s='1'><v>43890.8125</v></c>                                             | <workbookPr date1904='1'/>
            <x:c xmlns:x='urn:x' t='str'><x:v>2024-03-01 19:30_x000D_</x:v></x:c>      | ``
            <c t='s'><v>1</v></c>                                                      | ``
            """)
    void eachWayToStoreATimeGivesThatTime(String cell, String property) throws IOException {
        Map<String, String> parts = Xlsx.with("<row>" + cell + Xlsx.cells(ROW.split(",", 2)[1]) + "</row>");
        parts.compute("xl/workbook.xml", (name, xml) -> xml.replace("<sheets>", property + "<sheets>"));
        parts.compute("xl/_rels/workbook.xml.rels", (name, xml) -> xml.replace("worksheets/", "/XL/Worksheets/"));
        parts.put(
                "xl/styles.xml",
                "<s><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId='22'/></cellXfs></s>");
        parts.put(
                "xl/sharedStrings.xml",
                "<sst><si/><si><r><t>2024-03-01</t></r> <r><t> 19:30</t></r><rPh><t>hint</t></rPh></si></sst>");

        assertThat(Reading.of(Xlsx.write(folder.resolve("book.xlsx"), parts)).rows())
                .containsExactly(ROW, ROW);
    }

    @Test
    void theStrictFormAndIsoDatesAreRead() {
        List<String> strict =
                Reading.of(SharedData.path("cases/files/strict.xlsx")).rows();

        assertThat(strict).hasSize(12).allMatch(row -> row.startsWith("2024-09-25T18:30:00Z,CL,CLZ24,"));
        assertThat(Reading.of(SharedData.path("cases/files/iso-dates.xlsx")).rows())
                .isEqualTo(strict);
    }

    @Test
    void zstdMayStartWithAFrameToSkipAndGoOnInSeveral() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int frame = 0; frame < 2; frame++) {
            bytes.write(HexFormat.of().parseHex("502a4d18" + "04000000" + "00000000"));
            bytes.write(Zstd.compress(CSV));
        }

        assertThat(Reading.of(Files.write(folder.resolve("a.zst"), bytes.toByteArray()))
                        .rows())
                .containsExactly(ROW, ROW);
    }

    static Stream<Arguments> soundFiles() {
        byte[] tar = new byte[1024];
        tar[0] = 'a';
        System.arraycopy("ustar".getBytes(StandardCharsets.UTF_8), 0, tar, 257, 5);
        byte[] repeated = (TidyWriter.HEADER + ("\n" + ROW).repeat(300_000)).getBytes(StandardCharsets.UTF_8);
        return Stream.of(
                Arguments.of("dbn FILE --csv", Zstd.compress("DBN\2\0\1\0\0GLBX".getBytes(StandardCharsets.UTF_8))),
                Arguments.of("100 times its size", Zstd.compress(repeated)),
                Arguments.of(
                        "100 times its size",
                        Zstd.compress(new String(repeated, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_16))),
                // One byte, in a frame that declares a window of 2 GB.
                Arguments.of("zstd -d --long=31", HexFormat.of().parseHex("28b52ffd00a809000078")),
                Arguments.of("a tar archive", Zstd.compress(tar)),
                Arguments.of("bzip2", "BZh91AY&SY".getBytes(StandardCharsets.UTF_8)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("soundFiles")
    void aSoundFileThatCannotBeReadIsNotCalledDamaged(String wayOut, byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("quotes"), bytes);

        assertThatThrownBy(() -> Reading.of(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(wayOut)
                .hasMessageNotContaining("damaged");
    }

    @Test
    void aDamagedWorkbookIsReadRightOrRefusedByName() throws IOException {
        byte[] sound = workbook();
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 60; trial++) {
            byte[] damaged = trial % 4 == 0 ? Arrays.copyOf(sound, random.nextInt(4, sound.length)) : sound.clone();
            damaged[random.nextInt(damaged.length)] ^= (byte) (1 << random.nextInt(8));
            Path path = Files.write(folder.resolve("book.xlsx"), damaged);
            try {
                assertThat(Reading.of(path).rows()).containsExactly(ROW);
            } catch (InputException refused) {
                assertThat(refused).hasMessageContaining("book.xlsx");
            }
        }
    }
}
