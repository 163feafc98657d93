package io.volstream.ingest.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventLogTest {
    private static final Instant START = Instant.parse("2024-03-01T14:00:00Z");
    private static final String HEADER = TidyWriter.HEADER + "\n";

    @TempDir
    Path folder;

    @Property(tries = 40, seed = "3")
    void eventsThatSpillToDiskComeBackInStableTimeOrder(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 50) int batch) {
        Random random = new Random(seed);
        List<LogEntry> entries = IntStream.range(0, 200)
                .mapToObj(i -> new LogEntry(event(random, START.plusSeconds(random.nextInt(30))), i % 3, i))
                .toList();
        try (EventSorter sorter = new EventSorter(batch)) {
            entries.forEach(sorter::add);
            assertThat(EventSorter.merge(sorter.runs()))
                    .toIterable()
                    .containsExactlyElementsOf(entries.stream()
                            .sorted(Comparator.comparing(LogEntry::time))
                            .toList());
        }
    }

    @Test
    void sortedInputIsReadBackThroughOneBuffer() {
        try (EventSorter sorter = new EventSorter(10)) {
            IntStream.range(0, 1005)
                    .forEach(i -> sorter.add(new LogEntry(event(new Random(i), START.plusSeconds(i / 7)), 0, i)));
            assertThat(sorter.runs()).as("the spilled run and the last batch").hasSize(2);
        }
    }

    @Property(tries = 200, seed = "4")
    void surfacesAreThoseThatEachProductsBookCutsAlone(@ForAll long seed, @ForAll @IntRange(max = 3) int scale) {
        Random random = new Random(seed);
        BookSettings settings =
                BookSettings.defaults().withInterval(Duration.ofSeconds(new int[] {0, 1, 300, 7200}[scale]));
        Gathered early = new Gathered();
        Gathered alone = new Gathered();
        SurfaceCutter cutter =
                new SurfaceCutter(product -> Book.of(product, settings), Remarks.ignored(), early::surface);
        Map<String, Book> books = new HashMap<>();
        Instant time = START;
        for (int i = 0; i < 100; i++) {
            time = time.plusMillis(new int[] {0, 0, 400, 30_000, 200_000, 900_000}[random.nextInt(6)]);
            MarketEvent event = event(random, time);
            cutter.visit(event, "", i);
            books.computeIfAbsent(event.product(), product -> Book.of(product, settings))
                    .accept(event, alone);
        }
        cutter.finish();
        books.values().forEach(book -> book.close(alone));
        assertThat(early.surfaces).isNotEmpty().isEqualTo(alone.surfaces);
    }

    @Test
    void aProductThatEndsEarlyIsNotHeldBack() throws IOException {
        Path file = file(HEADER + rows("B", "2024-03-03") + rows("A", "2024-03-01") + rows("B", "2024-03-02")
                + "2024-03-09T00:00Z,A,X,2024-06-03,C,9,,,1,E\n");
        List<String> seen = new ArrayList<>();
        try (EventLog log = EventLog.read(List.of(file), ReaderSettings.defaults(), Remarks.strict())) {
            log.forEachSurface(
                    BookSettings.defaults(),
                    Reading.collecting(seen),
                    surface -> seen.add(
                            surface.product() + surface.asOf().toString().substring(8, 10)));
        }
        assertThat(seen.subList(0, 3)).containsExactly("A01", "B02", "B03");
        assertThat(seen.get(3)).startsWith("8: dated 2024-03-09");
    }

    @Test
    void aSmallGzipThatUnpacksToGigabytesIsRefusedEarly() throws IOException {
        byte[] member = gzip(rows("A", "2024-03-01").repeat(100_000));
        Path bomb = Files.write(folder.resolve("quotes.csv.gz"), gzip(HEADER));
        for (int i = 0; i < 300; i++) {
            Files.write(bomb, member, StandardOpenOption.APPEND);
        }
        assertThatThrownBy(() -> Reading.of(bomb))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("unpacks to over 100 times its size");
    }

    @Test
    void aGzipThatIsCutShortKeepsItsFirstRows() throws IOException {
        byte[] whole = gzip(HEADER
                + IntStream.range(0, 3000)
                        .mapToObj(i -> "2024-03-01T00:00Z,A,X,2024-06-03,C," + i + ",,,1,E\n")
                        .collect(Collectors.joining()));
        Reading reading =
                Reading.of(Files.write(folder.resolve("quotes.csv.gz"), Arrays.copyOf(whole, whole.length / 2)));
        assertThat(reading.events()).hasSizeBetween(1000, 2000);
        assertThat(reading.remarks()).singleElement().asString().contains("cut short");
    }

    @Test
    void filesThatCannotBeReadAreRefusedByName() {
        assertThatThrownBy(() -> Reading.of(file(HEADER + "x".repeat(70_000))))
                .hasMessageEndingWith("quotes.csv:2: the line is over the limit of 65,536 characters");
        assertThatThrownBy(() -> Reading.of(file(""))).hasMessageEndingWith("quotes.csv: is empty");
        assertThatThrownBy(() -> Reading.of(file(HEADER)))
                .hasMessageEndingWith("quotes.csv: has no quotes that can be read");
        assertThatThrownBy(() -> Reading.of(file("a,b\n1,2\n"))).hasMessageContaining("no header of a known layout");
        assertThatThrownBy(() -> Reading.of(file("PK\3\4"))).hasMessageContaining("is damaged or cut short");
        assertThatThrownBy(() -> Reading.of(folder)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> Reading.of(folder.resolve("absent"))).hasMessageEndingWith("absent: no such file");
    }

    private static MarketEvent event(Random random, Instant time) {
        String product = random.nextBoolean() ? "A" : "B";
        ExpiryTime expiry = random.nextBoolean()
                ? new ExpiryTime.On(LocalDate.of(2024, 6, 3))
                : new ExpiryTime.At(START.plusSeconds(9_000_000));
        return switch (random.nextInt(5)) {
            case 0 ->
                new MarketEvent.FutureTick(
                        product, time, "X", random.nextBoolean() ? expiry : null, 10 + random.nextDouble());
            case 1 -> new MarketEvent.RateTick(product, time, 1, random.nextDouble() / 10);
            default ->
                new MarketEvent.OptionTick(
                        product,
                        time,
                        "X",
                        expiry,
                        OptionQuote.ofPrice(
                                OptionType.CALL, ExerciseStyle.AMERICAN, random.nextInt(5), random.nextDouble()));
        };
    }

    private static String rows(String product, String day) {
        return day + "T00:00Z," + product + ",X,,F,,,,10,\n" + day + "T00:00Z," + product
                + ",X,2024-06-03,C,10,,,1,E\n";
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("quotes.csv"), text);
    }

    private static final class Gathered implements Book.Listener {
        final Map<String, List<PriceSurface>> surfaces = new HashMap<>();

        @Override
        public void surface(PriceSurface surface) {
            surfaces.computeIfAbsent(surface.product(), product -> new ArrayList<>())
                    .add(surface);
        }

        @Override
        public void rejected(MarketEvent event, String reason) {}
    }
}
