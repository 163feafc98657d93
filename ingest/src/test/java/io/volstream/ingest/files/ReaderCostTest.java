package io.volstream.ingest.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import com.sun.management.ThreadMXBean;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.tidy.RateCurves;
import io.volstream.ingest.tidy.TidyWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever a small file declares, it is read or refused by name at a small cost. The cost is counted in allocated bytes,
 * which bound the heap and, as the readers allocate for each thing that they do, the work.
 */
class ReaderCostTest {
    /** A quarter of a heap of 512 MB, were none of it garbage. */
    private static final long BUDGET = 128 << 20;

    private static final byte[] CSV = (TidyWriter.HEADER + "\n" + Xlsx.ROW + "\n").getBytes(StandardCharsets.UTF_8);

    @TempDir
    private static Path folder;

    private record Outcome(String text, long allocated) {}

    /** Returns the rows or the refusal. Any other exception fails the test. */
    private static Outcome read(Path file) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        String text;
        try {
            text = String.join("\n", Reading.of(file).rows());
        } catch (InputException refused) {
            assertThat(refused).hasMessageStartingWith(file.toString());
            text = refused.getMessage();
        }
        return new Outcome(text, threads.getCurrentThreadAllocatedBytes() - before);
    }

    private static Path book(Map<String, String> parts) throws IOException {
        return Xlsx.write(folder.resolve("book.xlsx"), parts);
    }

    private static String many(int count, IntFunction<String> one) {
        return IntStream.range(0, count).mapToObj(one).collect(Collectors.joining());
    }

    @BeforeAll
    static void loadTheClassesAndTheCatalogue() throws IOException {
        assertThat(read(book(Xlsx.with(""))).text()).isEqualTo(Xlsx.ROW);
    }

    static Stream<Arguments> sheets() {
        return Stream.of(
                Arguments.of("far empty cells", many(200_000, i -> "<row><c r='XFD" + (i + 3) + "'/></row>"), Xlsx.ROW),
                Arguments.of("far full cells", "<row><c r='XFD3'><v>1</v></c></row>".repeat(5000), "100 times"),
                Arguments.of("a far column", "<row r='300'><c r='ZZZZZZ300'><v>1</v></c></row>", "beyond column XFD"),
                Arguments.of("a far row", "<row r='2000000000'><c><v>1</v></c></row>", "100 times"),
                Arguments.of("endless digits", "<row><c><v>" + "7".repeat(3_000_000) + "</v></c></row>", "over 1 MB"),
                Arguments.of("many digits", "<row><c><v>" + "7".repeat(900_000) + "</v></c></row>", "65,536"),
                Arguments.of("a vast exponent", "<row><c><v>1e999999999</v></c></row>", Xlsx.ROW),
                Arguments.of("an endless tag", "<row x='" + "x".repeat(3_000_000) + "'/>", "over 1 MB"),
                Arguments.of("endless depth", "<a>".repeat(100_000), "deeper"),
                Arguments.of("endless names", many(100_000, i -> "<a" + i + "/>"), "more varied"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sheets")
    void aSheetCostsWhatItHoldsAndNotWhatItSpans(String name, String rows, String expected) throws IOException {
        Outcome outcome = read(book(Xlsx.with(rows)));

        assertThat(outcome.text()).contains(expected);
        assertThat(outcome.allocated()).isLessThan(BUDGET);
    }

    @Test
    void aLongTextCountsEachTimeThatItIsUsed() throws IOException {
        Map<String, String> parts = Xlsx.with("<row><c t='s'><v>0</v></c></row>".repeat(50_000));
        parts.put("xl/sharedStrings.xml", "<sst><si><t>" + "x".repeat(30_000) + "</t></si></sst>");

        Outcome outcome = read(book(parts));

        assertThat(outcome.text()).contains("100 times");
        assertThat(outcome.allocated()).isLessThan(BUDGET);
    }

    @Test
    void packedFilesInAnArchiveShareItsLimit() throws IOException {
        byte[] packed =
                Zstd.compress((TidyWriter.HEADER + "\n" + Xlsx.ROW + "\n" + (" ".repeat(999) + "\n").repeat(9000))
                        .getBytes(StandardCharsets.UTF_8));

        assertThat(read(Files.write(folder.resolve("one.zip"), Xlsx.zip(Map.of("a", packed))))
                        .text())
                .isEqualTo(Xlsx.ROW);
        assertThat(read(Files.write(folder.resolve("two.zip"), Xlsx.zip(Map.of("a", packed, "b", packed))))
                        .text())
                .contains("two.zip: unpacks to over 100 times");
    }

    @Test
    void aSmallFileOfAnArchiveCostsLittle() throws IOException {
        Map<String, byte[]> files = new TreeMap<>(Map.of("quotes.csv", CSV));
        IntStream.range(0, 500).forEach(i -> files.put(i + ".txt", "a,b,c\n1,2,3\n".getBytes(StandardCharsets.UTF_8)));

        Outcome outcome = read(Files.write(folder.resolve("many.zip"), Xlsx.zip(files)));

        assertThat(outcome.text()).isEqualTo(Xlsx.ROW);
        assertThat(outcome.allocated() / files.size()).isLessThan(200 << 10);
    }

    @Test
    void anArchivesDirectoryIsNotReadBeyondTheLimit() throws IOException {
        Map<String, byte[]> files = new TreeMap<>(Map.of("quotes.csv", CSV));
        IntStream.range(0, 350).forEach(i -> files.put(i + "x".repeat(60_000), new byte[0]));

        assertThat(read(Files.write(folder.resolve("names.zip"), Xlsx.zip(files)))
                        .text())
                .contains("20 MB of their names");
    }

    @Test
    void ratesMayNameNoMoreProductsThanQuotesMay() throws IOException {
        Path rates = Files.writeString(
                folder.resolve("rates.csv"), "product,tenor,rate\n" + many(10_001, i -> "P" + i + ",1Y,0.05\n"));

        assertThatThrownBy(() -> RateCurves.read(
                        rates, StandardCharsets.UTF_8, ReaderSettings.defaults().spelling(), Remarks.ignored()))
                .hasMessageEndingWith(":10002: there are over 10,000 products, which is the limit");
    }

    /** The checksums are right, so the changes reach the readers of the XML. */
    @Test
    void anyValueOrTagOfAWorkbookMayBeChanged() throws IOException {
        Map<String, String> sound = Xlsx.with("""
                <row r='4'><c r='A4' s='1'><v>45352.8125</v></c><c r='B4' t='s'><v>0</v></c><c t='str'><f>A1</f><v>CLK24</v></c>
                <c r='D4' t='d'><v>2024-04-17T18:30:00</v></c><c t='s'><v>1</v></c><c s='0'><v>80</v></c><c r='I4'><v>2.5</v></c></row>""");
        sound.put("xl/sharedStrings.xml", "<sst><si><t>CL</t></si><si><r><t>C</t></r><rPh><t>x</t></rPh></si></sst>");
        sound.put("xl/styles.xml", """
                <styleSheet><numFmts><numFmt numFmtId='164' formatCode='d/m/y h:mm'/></numFmts>
                <cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>""");
        assertThat(read(book(sound)).text()).hasLineCount(2);
        List<String> values = List.of(
                "",
                "-1",
                "0",
                "s",
                "d",
                "e",
                "b",
                "2147483647",
                "99999999999999999999",
                "1e-2147483648",
                "1e400",
                "NaN",
                "XFD1",
                "XFE1",
                "AAAAAAAAAAAAAAAA1",
                "9".repeat(60_000),
                "[".repeat(60_000),
                "_xD800_",
                "&#0;",
                "&a;",
                "../../x",
                "/",
                "2024-13-45T99:99",
                "<![CDATA[,\"]]>",
                "<!DOCTYPE a>");
        Pattern piece = Pattern.compile("(?<==')[^']*|(?<=>)[^<>]+|<[^>]*/>|</?\\w+>");
        SplittableRandom random = new SplittableRandom(7);
        int read = 0;
        for (int trial = 0; trial < 400; trial++) {
            Map<String, String> parts = new TreeMap<>(sound);
            String name =
                    trial % 2 == 0 ? Xlsx.SHEET : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
            String xml = parts.get(name);
            List<MatchResult> pieces = piece.matcher(xml).results().toList();
            MatchResult at = pieces.get(random.nextInt(pieces.size()));
            String other = trial % 5 == 0 ? at.group().repeat(20_000) : values.get(random.nextInt(values.size()));
            parts.put(name, xml.substring(0, at.start()) + other + xml.substring(at.end()));

            Outcome outcome = read(book(parts));

            assertThat(outcome.allocated()).as("trial %d", trial).isLessThan(BUDGET);
            read += outcome.text().startsWith("2024") ? 1 : 0;
        }
        assertThat(read).as("those that were read, not refused").isBetween(50, 350);
    }

    /** Sizes, counts and offsets are words of two or four bytes, which are set to their extremes. */
    @Test
    void anyWordOfAnArchiveMayBeChanged() throws IOException {
        byte[] inner = Files.readAllBytes(book(Xlsx.with("")));
        List<byte[]> sound = List.of(
                Xlsx.zip(new TreeMap<>(Map.of("a.csv", CSV, "b.zst", Zstd.compress(CSV), "c.xlsx", inner))),
                inner,
                Zstd.compress(CSV));
        SplittableRandom random = new SplittableRandom(11);
        int refused = 0;
        for (int trial = 0; trial < 600; trial++) {
            byte[] bytes = sound.get(trial % 3).clone();
            int start = random.nextInt(bytes.length - 3);
            int word = List.of(0, -1, Integer.MAX_VALUE, Integer.MIN_VALUE, random.nextInt(100), random.nextInt())
                    .get(random.nextInt(6));
            for (int i = random.nextBoolean() ? 3 : 1; i >= 0; i--) {
                bytes[start + i] = (byte) (word >> (8 * i));
            }

            Outcome outcome = read(Files.write(folder.resolve("changed"), bytes));

            assertThat(outcome.allocated()).as("trial %d", trial).isLessThan(BUDGET / 8);
            if (!outcome.text().startsWith("2024")) {
                refused++;
            } else if (trial % 3 < 2) {
                assertThat(outcome.text().lines()).as("trial %d", trial).containsOnly(Xlsx.ROW);
            }
        }
        assertThat(refused).isBetween(100, 550);
    }
}
