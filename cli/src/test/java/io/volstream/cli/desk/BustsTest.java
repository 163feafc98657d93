package io.volstream.cli.desk;

import static io.volstream.cli.desk.Rows.B;
import static io.volstream.cli.desk.Rows.expiry;
import static io.volstream.cli.desk.Rows.vol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each bust is held against the same feed without the wrong prices. */
class BustsTest {
    @TempDir
    Path directory;

    /** Returns some minutes of a market that wanders, in which B's 84 call is not quoted. */
    private static Rows market(Rows rows, int from, int to) {
        for (int step = from; step < to; step++) {
            rows.market(
                    step * 20, 80 + Math.sin(step) / 4, 0.3 + 0.002 * Math.cos(step), option -> option.equals("B84"));
        }
        return rows;
    }

    private void assertNoTrace(Rows busted, Rows clean) throws IOException {
        Update expected = clean.last(directory);
        for (boolean restarts : List.of(false, true)) {
            List<Update> updates = busted.updates(directory, restarts);
            Update last = updates.get(updates.size() - 1);
            assertThat(last.findFamily().orElseThrow().withSequence(0))
                    .isEqualTo(expected.findFamily().orElseThrow().withSequence(0));
            assertThat(Rows.learnt(last)).isEqualTo(Rows.learnt(expected));
            assertThat(updates).allMatch(update -> update.refusals().isEmpty());
            assertThat(updates)
                    .extracting(update -> update.state().sequence())
                    .isEqualTo(LongStream.rangeClosed(1, updates.size()).boxed().toList());
        }
    }

    @Test
    void aBustedOptionLeavesNoTraceThoughItWasPrintedTwiceAndOtherSurfacesFollowed() throws IOException {
        // Long enough that the bust goes back to a stored state, and not to the start.
        Rows clean = market(new Rows(), 0, 80);
        Rows wrong = clean.copy().quote(1465, B, 80, 84, 0.305).quote(1480, B, 80, 84, 0.306);

        assertThat(Rows.learnt(wrong.last(directory))).isNotEqualTo(Rows.learnt(clean.last(directory)));
        assertNoTrace(wrong.row(1580, B, "type", "C", "strike", 84, "action", "bust"), clean);
    }

    @Test
    void thePriceOnTheRowIsTheRightOne() throws IOException {
        Rows clean = market(new Rows(), 0, 5);
        double right = Rows.price(80, B, 80, 84, 0.29);

        assertNoTrace(
                clean.copy()
                        .quote(25, B, 80, 84, 0.305)
                        .row(80, B, "type", "C", "strike", 84, "price", right, "action", "bust"),
                clean.copy().row(80, B, "type", "C", "strike", 84, "price", right));
    }

    @Test
    void aBustedExpiryLeavesNoTraceInTheOthers() throws IOException {
        Rows.Month odd = new Rows.Month("B", Instant.parse("2024-04-26T18:30:00Z"), -0.5);
        Rows clean = market(new Rows(), 0, 5);
        Rows wrong = clean.copy()
                .quote(20, odd, 80, 76, 0.2)
                .quote(20, odd, 80, 84, 0.2)
                .quote(45, odd, 80, 84, 0.25);

        assertNoTrace(wrong.row(80, "B", "expiry", "2024-04-26", "action", "bust"), clean);
    }

    @Test
    void aBustedFutureLosesItsWrongPricesAndKeepsTheSoundOnes() throws IOException {
        Rows clean = market(new Rows(), 0, 4).futures(80, 80);
        Rows wrong = clean.copy().row(62, "B", "type", "F", "price", 84).row(64, "B", "type", "F", "price", 84.1);

        assertNoTrace(wrong.row(80, "B", "type", "F", "price", 79.5, "action", "bust"), clean);
    }

    @Test
    void aWrongSettlementOfAFutureIsMendedWhereItStood() throws IOException {
        Rows clean = new Rows().market(0, 80, 0.3).market(86_400, 81, 0.31).market(2 * 86_400, 80.5, 0.3);
        Rows wrong = clean.copy();
        wrong.lines.replaceAll(
                line -> line.startsWith("2024-03-06") ? line.replace("B,,F,,,,80.0,", "B,,F,,,,80.7,") : line);
        assertThat(wrong.lines).isNotEqualTo(clean.lines);

        assertNoTrace(
                wrong.row(2 * 86_400 + 3_600, "B", "type", "F", "price", 80, "action", "bust"),
                clean.row(2 * 86_400 + 3_600, "B", "type", "F", "price", 80));
    }

    @Test
    void aPriceFromBeforeTheRecentPastIsStillCutOutOfTheSurface() throws IOException {
        Rows.Month thin = new Rows.Month("C", Instant.parse("2024-05-31T18:30:00Z"), -1);
        // A bust reaches back 512 surfaces at most.
        int surfaces = 520;
        Rows clean = new Rows();
        for (int step = 0; step < surfaces; step++) {
            double turn = step * 3 / 20.0;
            clean.market(
                    step * 3, 80 + Math.sin(turn) / 4, 0.3 + 0.002 * Math.cos(turn), option -> option.equals("B84"));
        }
        clean.quote(0, thin, 80, 76, 0.3);
        Rows wrong = clean.copy().quote(0, thin, 80, 88, 0.24);
        double right = vol(clean.family(directory), thin, 88);

        List<Update> updates = wrong.row(3 * (surfaces - 1), thin, "type", "C", "strike", 88, "action", "bust")
                .updates(directory, false);

        assertThat(vol(updates.get(surfaces - 2).findFamily().orElseThrow(), thin, 88))
                .isLessThan(right - 0.02);
        // The other strike was carried along the wrong smile meanwhile, which the error must cover.
        Family after = updates.get(surfaces - 1).findFamily().orElseThrow();
        assertThat(vol(after, thin, 88))
                .isCloseTo(right, within(0.01))
                .isCloseTo(right, within(expiry(after, thin).quality().smile().errorAt(88)));
        assertThat(storedBytes(updates.get(surfaces - 1))).isLessThan(storedBytes(updates.get(510)) * 2 / 3);
    }

    private static int storedBytes(Update update) {
        return update.state().changesSince(CalibrationState.empty()).values().stream()
                .mapToInt(entry -> entry.length)
                .sum();
    }

    @Test
    void aBustOfAllThereIsWithdrawsTheFamilyAndOneOfNothingIsNamed() throws IOException {
        Rows rows = new Rows()
                .futures(0, 80)
                .quote(0, B, 80, 80, 0.3)
                .quote(0, B, 80, 84, 0.3)
                .row(10, B, "type", "P", "strike", 81, "action", "bust")
                .row(20, B, "action", "bust");

        List<Update> updates = rows.market(30, 80, 0.3).updates(directory, true);

        assertThat(updates.get(1).refusals())
                .containsExactly("the bust of B 2024-05-16 81 put finds no price that was fitted");
        assertThat(updates)
                .extracting(update -> update.findFamily().orElseThrow().status())
                .containsExactly(Status.OK, Status.OK, Status.FAILED, Status.OK);
        assertThat(updates.get(3).findFamily().orElseThrow().sequence()).isEqualTo(4);
    }
}
