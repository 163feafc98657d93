package io.volstream.cli.desk;

import static io.volstream.cli.desk.Rows.A;
import static io.volstream.cli.desk.Rows.B;
import static io.volstream.cli.desk.Rows.C;
import static io.volstream.cli.desk.Rows.WEEKLY;
import static io.volstream.cli.desk.Rows.expiry;
import static io.volstream.cli.desk.Rows.vol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.CommandRun;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Mark;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.pricing.Pricer;
import io.volstream.model.pricing.Trade;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MarksTest {
    private static final double BP = 1e-4;

    @TempDir
    Path directory;

    private static Rows market() {
        return new Rows().market(0, 80, 0.3);
    }

    @Test
    void oneMarkSetsTheLevelAndBorrowsTheShape() throws IOException {
        Family plain = market().futures(30, 80).family(directory);
        Family family = market().futures(30, 80)
                .mark(30, B, "type", "C", "strike", 84, "price", Rows.price(30, B, 80, 84, 0.42))
                .family(directory);

        Expiry marked = expiry(family, B);
        double price = marked.discount()
                * PlainDupire.solve(family.currentLevel().sheets().get(marked.sheet()), marked.tau())
                        .price(OptionType.CALL, marked.future(), 84);
        assertThat(price)
                .isCloseTo(
                        Rows.price(30, B, 80, 84, 0.42),
                        within(Rows.price(30, B, 80, 84, 0.42 + BP) - Rows.price(30, B, 80, 84, 0.42)));
        assertThat(marked.source()).isEqualTo(Source.MARKED);
        assertThat(marked.quality().status()).isEqualTo(Status.OK);
        assertThat(marked.quality().smile().volAt(84)).isCloseTo(vol(family, B, 84), within(3 * BP));
        double ratio = vol(family, B, marked.future()) / vol(plain, B, marked.future());
        for (double y : new double[] {-0.2, 0.2}) {
            assertThat(vol(family, B, marked.future() * Math.exp(ratio * y)))
                    .isCloseTo(ratio * vol(plain, B, marked.future() * Math.exp(y)), within(5 * BP));
        }
        assertThat(family.marks()).singleElement().satisfies(mark -> {
            assertThat(mark.note()).isEqualTo("desk 2");
            assertThat(mark.time()).isEqualTo(Rows.START.plusSeconds(30));
            assertThat(mark.state()).isEqualTo(Mark.State.MET);
            assertThat(mark.marketVol()).isCloseTo(vol(plain, B, 84), within(BP));
        });
    }

    @Test
    void marksTeachNothingAndMoveNoOtherExpiry() throws IOException {
        Rows plain = new Rows();
        Rows marked = new Rows();
        for (int step = 0; step < 6; step++) {
            plain.market(step * 20, 80 + 0.2 * step, 0.3 + 0.001 * step);
            marked.market(step * 20, 80 + 0.2 * step, 0.3 + 0.001 * step);
        }
        marked.mark(20, A, "moneyness", 1, "vol", 0.45);

        Update without = plain.last(directory);
        Update with = marked.last(directory);
        Family before = without.findFamily().orElseThrow();
        Family after = with.findFamily().orElseThrow();

        assertThat(Rows.learnt(with)).isEqualTo(Rows.learnt(without));
        assertThat(expiry(before, A).sheet()).isEqualTo(expiry(before, B).sheet());
        assertThat(after.curve()).isEqualTo(before.curve());
        for (Rows.Month month : List.of(WEEKLY, B, C)) {
            assertThat(expiry(after, month)).isEqualTo(expiry(before, month));
            assertThat(vol(after, month, 76)).isEqualTo(vol(before, month, 76));
        }
        assertThat(vol(after, A, expiry(after, A).future())).isCloseTo(0.45, within(BP));
        assertThat(VolatilitySurface.atSpot(after, 82).smile("A", A.expiry()).blackVol(82))
                .isCloseTo(0.45, within(0.02));
        assertThat(marked.row(120, A, "action", "release")
                        .family(directory)
                        .currentLevel()
                        .expiries())
                .noneMatch(expiry -> expiry.source() == Source.MARKED);
    }

    @Test
    void severalMarksByDeltaSetTheSmileAndMoveWithTheFuture() throws IOException {
        double[][] marks = {{-0.1, 0.47}, {-0.25, 0.41}, {0.5, 0.38}, {0.25, 0.39}, {0.1, 0.43}};
        Rows rows = market();
        Stream.of(marks).forEach(mark -> rows.mark(0, C, "delta", mark[0], "vol", mark[1]));

        Family family = rows.futures(20, 81).futures(40, 82).family(directory);

        Expiry expiry = expiry(family, C);
        assertThat(expiry.future()).isCloseTo(81, within(0.05));
        assertThat(family.marks()).hasSize(5).allSatisfy(mark -> {
            double vol = vol(family, C, mark.strike());
            double stdev = vol * Math.sqrt(expiry.tau());
            double delta = (PlainBlack.price(mark.type(), expiry.future() + 1e-4, mark.strike(), stdev)
                            - PlainBlack.price(mark.type(), expiry.future() - 1e-4, mark.strike(), stdev))
                    / 2e-4;
            assertThat(vol).isCloseTo(mark.vol(), within(BP));
            assertThat(delta).isCloseTo(mark.delta(), within(1e-4));
        });
    }

    @Test
    void anyMarksAreMetWithinABasisPointOrRefused() throws IOException {
        Random random = new Random(5);
        int met = 0;
        for (int trial = 0; trial < 8; trial++) {
            Rows rows = market();
            double level = 0.1 + 1.2 * random.nextDouble();
            for (int mark = 0; mark <= trial % 4; mark++) {
                rows.mark(
                        0,
                        C,
                        "moneyness",
                        Math.exp(level * 0.5 * random.nextGaussian()),
                        "vol",
                        level * (1 + 0.08 * random.nextGaussian()));
            }
            Family family = rows.family(directory);
            for (Mark mark : family.marks()) {
                if (mark.state() == Mark.State.MET) {
                    met++;
                    assertThat(vol(family, C, mark.strike())).isCloseTo(mark.vol(), within(BP));
                }
            }
        }
        assertThat(met).isGreaterThan(14);
    }

    @Test
    void anArbitrageIsRefusedByNameAndTheEarlierMarksStand() throws IOException {
        Rows rows = market().mark(0, B, "strike", 76, "vol", 0.35)
                .mark(0, B, "strike", 80, "vol", 0.34)
                .mark(0, B, "strike", 84, "vol", 0.33)
                .mark(10, B, "strike", 80, "vol", 0.6)
                .mark(10, C, "type", "C", "strike", 70, "price", 5)
                .mark(10, A, "strike", 80, "vol", 0.1)
                .mark(10, C, "strike", 0.8, "vol", 0.3)
                .mark(10, new Rows.Month("Q", C.expiry(), 0), "strike", 80, "vol", 0.3)
                .row(10, WEEKLY, "action", "release");

        CommandRun run = CommandRun.of("calibrate", rows.write(directory), "--json", "--last", "--rate", Rows.RATE);
        Family family = run.families().get(0);

        assertThat(run.err())
                .contains(
                        "the mark of B 2024-05-16 at 80 is refused, since it would be an arbitrage against the expiry's other marks",
                        "the mark of C 2024-06-14 at 70 is refused, since its price is an arbitrage",
                        "the mark of A 2024-04-17 at 80 is refused, since it would be a calendar arbitrage against A 2024-03-22",
                        "the mark of C 2024-06-14 at 0.8 is refused, since at that volatility it is too far from the future",
                        "the mark of Q 2024-06-14 at 80 is refused, since the future Q has no price",
                        "the release of A 2024-03-22 finds no marks");
        assertThat(family.message()).contains("is refused", "(and 4 more)");
        assertThat(vol(family, B, 80)).isCloseTo(0.34, within(BP));
        assertThat(List.of(expiry(family, A).source(), expiry(family, C).source()))
                .containsOnly(Source.QUOTED);
    }

    @Test
    void aWholeNewSmileIsJudgedAsOneAndOnlyItsOddMarkIsRefused() throws IOException {
        Rows rows = market();
        for (int strike = 72; strike <= 88; strike += 4) {
            rows.mark(0, B, "strike", strike, "vol", 0.3)
                    .mark(10, B, "strike", strike, "vol", 0.5)
                    .mark(10, C, "strike", strike, "vol", strike == 76 ? 0.53 : 0.35);
        }

        Family family = rows.family(directory);

        assertThat(family.marks())
                .hasSize(10)
                .filteredOn(mark -> mark.state() == Mark.State.REFUSED)
                .extracting(Mark::vol)
                .containsExactly(0.53);
        assertThat(vol(family, B, 78)).isCloseTo(0.5, within(0.001));
    }

    @Test
    void theExpirySaysWhenTheMarketHasLeftItsMarkBehind() throws IOException {
        Rows rows = market().mark(0, B, "moneyness", 1, "vol", 0.35);
        assertThat(rows.market(60, 80, 0.3)
                        .market(120, 80, 0.32)
                        .family(directory)
                        .marks())
                .extracting(Mark::state)
                .containsExactly(Mark.State.MET);

        Family family = rows.market(180, 80, 0.4).market(240, 80, 0.4).family(directory);

        assertThat(family.marks()).extracting(Mark::state).containsExactly(Mark.State.LEFT_BEHIND);
        assertThat(family.message()).contains("the market has left the mark of B 2024-05-16 at moneyness 1 behind");
        assertThat(expiry(family, B).source()).isEqualTo(Source.MARKED);
        assertThat(expiry(family, B).quality().status()).isEqualTo(Status.DEGRADED);
        assertThat(vol(family, B, expiry(family, B).future())).isCloseTo(0.35, within(BP));
    }

    @Test
    void aMonthThatWasNeverQuotedIsMarkedAndFollowsTheCurveWhenItsFutureFallsSilent() throws IOException {
        Rows.Month far = new Rows.Month("D", Instant.parse("2024-12-16T19:30:00Z"), -3);
        Rows rows = market().row(0, "D", "type", "F", "price", 77).mark(0, far, "moneyness", 1, "vol", 0.25);

        Family family = rows.market(86_400, 81, 0.3).family(directory);

        Expiry expiry = expiry(family, far);
        assertThat(expiry.future()).isCloseTo(78, within(0.05));
        assertThat(expiry.discount()).isCloseTo(Math.exp(-Rows.RATE * expiry.tau()), within(1e-9));
        assertThat(VolatilitySurface.of(family).smile("D", far.expiry()).blackVol(expiry.future()))
                .isCloseTo(0.25, within(BP));
        assertThat(vol(family, far, 65)).isGreaterThan(0.26);
    }

    @Test
    void marksAloneMakeAFamilyAndTheirReleaseWithdrawsIt() throws IOException {
        Rows rows = new Rows()
                .futures(0, 80)
                .mark(0, B, "strike", 80, "vol", 0.4)
                .futures(10, 81)
                .row(20, B, "action", "release");

        List<Family> families = rows.market(30, 81, 0.3).updates(directory, true).stream()
                .map(update -> update.findFamily().orElseThrow())
                .toList();

        assertThat(families).extracting(Family::sequence).containsExactly(1L, 2L, 3L, 4L);
        assertThat(families).extracting(Family::status).containsExactly(Status.OK, Status.OK, Status.FAILED, Status.OK);
        assertThat(vol(families.get(1), B, 80)).isCloseTo(0.4, within(BP));
        assertThat(families.get(3).message()).isEmpty();
    }

    @Test
    void marksSurviveRestartsAndChangedSettingsAndEndWithTheirExpiry() throws IOException {
        Rows rows = market().mark(0, WEEKLY, "strike", 80, "vol", 0.33)
                .mark(0, B, "delta", -0.25, "vol", 0.4)
                .market(20, 80.5, 0.3);
        List<Update> updates = rows.updates(directory, true);
        assertThat(updates.get(1).findFamily()).isEqualTo(rows.last(directory).findFamily());

        PriceSurface later = new Rows()
                .futures(20 * 86_400, 80)
                .quote(20 * 86_400, C, 80, 80, 0.3)
                .surfaces(directory)
                .get(0);
        Family family = Calibrator.of(CalibrationSettings.defaults().withMaxLevels(3))
                .update(updates.get(1).state(), later)
                .findFamily()
                .orElseThrow();

        assertThat(family.marks()).extracting(Mark::contract).containsExactly("B");
        assertThat(vol(family, B, family.marks().get(0).strike())).isCloseTo(0.4, within(BP));
    }

    @Test
    void anAmericanPriceIsRepricedAsOne() throws IOException {
        Rows.Month far = new Rows.Month("C", Instant.parse("2025-12-16T19:30:00Z"), -1);
        Family family = market().mark(0, far, "type", "P", "strike", 84, "price", 12.5, "style", "A")
                .mark(0, far, "strike", 60, "vol", 0.33)
                .family(directory);

        double basisPoint = Rows.price(0, far, 80, 84, 0.24 + BP) - Rows.price(0, far, 80, 84, 0.24);

        assertThat(Pricer.of(family)
                        .price(Trade.american("t", OptionType.PUT, "C", 84, far.expiry()))
                        .value())
                .isCloseTo(12.5, within(basisPoint / 2));
    }
}
