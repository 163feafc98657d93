package io.volstream.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Markets;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.market.MarketEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code calibrate} that goes on from a saved state, and on several threads. */
class SavedStateTest {
    private static final int DAY = 86_400;

    @TempDir
    private Path directory;

    /** The first tick of a product has every option, and the later ones every third. BB has no second day. */
    private static List<MarketEvent> days(int from, int to) {
        List<MarketEvent> events = new ArrayList<>();
        for (int second : new int[] {0, 1, DAY, DAY + 1, DAY + 2, 2 * DAY, 2 * DAY + 1}) {
            for (String product : second / DAY == 1 ? List.of("A") : List.of("A", "BB")) {
                List<MarketEvent> tick = Markets.tick(product, Markets.START, second);
                IntStream.range(0, tick.size())
                        .filter(place -> second >= from && second < to && (second == 0 || place % 3 == 0))
                        .forEach(place -> events.add(tick.get(place)));
            }
        }
        return events;
    }

    private Commands.Ended calibrate(List<MarketEvent> events, String... options) throws IOException {
        return Commands.run(List.of(options), "calibrate", "--json", Markets.file(directory, events));
    }

    private String decision(String product, String action) throws IOException {
        String row = "2024-03-01T15:00:01Z," + product + ",M1,2024-07-29T15:00:00Z,C,84,,,,E,30%," + action;
        return Files.writeString(directory.resolve(action + ".csv"), TidyWriter.HEADER + ",vol,action\n" + row + "\n")
                .toString();
    }

    @Test
    void nightlyRunsGiveTheFamiliesOfOneRunOnAnyNumberOfThreads() throws IOException {
        String save = "--save-state=" + directory.resolve("state");
        String resume = "--resume=" + directory.resolve("state");
        String mark = decision("BB", "mark");
        Commands.Ended whole = calibrate(days(0, 3 * DAY), mark, "--threads=1");

        Commands.Ended first = calibrate(days(0, DAY + 1), mark, save);
        Commands.Ended second = calibrate(days(DAY + 1, 2 * DAY), resume, save);
        Commands.Ended grown = calibrate(days(0, 3 * DAY), resume, save);

        assertThat(whole.out().lines()).hasSize(11);
        assertThat(first.out() + second.out() + grown.out()).isEqualTo(whole.out());
        assertThat(grown.out()).contains("MARKED");
        assertThat(second.err()).isEmpty();
        assertThat(grown.err()).contains("passed over 28 rows of A up to 2024-03-02T15:00:02Z");
        assertThat(calibrate(days(0, 3 * DAY), mark, "--threads=3")).isEqualTo(whole);

        byte[] state = Files.readAllBytes(directory.resolve("state"));
        assertThat(calibrate(days(2 * DAY, 3 * DAY), resume, save, "--rate=0.01"))
                .matches(again -> again.status() == 2
                        && again.err().contains("was saved with --rate 0 for our 0.01")
                        && again.err().contains("no row is dated after"));
        assertThat(Commands.run(List.of(resume, save), "calibrate", decision("A", "bust"))
                        .err())
                .contains("must be dated after that");
        assertThat(directory.resolve("state")).hasBinaryContent(state);
    }

    @Test
    void aDamagedStateIsRefusedAndNoOtherFileIsOverwritten() throws IOException {
        Path state = directory.resolve("state");
        calibrate(days(0, 1), "--save-state=" + state);
        byte[] sound = Files.readAllBytes(state);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 10; trial++) {
            // Gzip's own header is not under its checksum.
            int place = random.nextInt(10, sound.length);
            byte[] damaged = Arrays.copyOf(sound, trial % 2 == 0 ? place : sound.length);
            if (trial % 2 == 1) {
                damaged[place] ^= 0x55;
            }
            Files.write(state, damaged);

            assertThat(calibrate(days(1, 2), "--resume=" + state))
                    .matches(ended -> ended.status() == 2 && ended.err().contains("or it is damaged"));
        }
        assertThat(calibrate(days(1, 2), "--resume=" + directory.resolve("absent"))
                        .err())
                .contains("absent: no such file");
        String quotes = Markets.file(directory, days(0, 1));
        assertThat(calibrate(days(1, 2), "--save-state=" + quotes))
                .matches(ended -> ended.status() == 2
                        && ended.out().isEmpty()
                        && ended.err().contains("would overwrite"));
    }
}
