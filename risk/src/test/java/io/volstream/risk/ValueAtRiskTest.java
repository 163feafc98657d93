package io.volstream.risk;

import static io.volstream.risk.Markets.family;
import static io.volstream.risk.Markets.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Family;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.risk.Markets.Listed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValueAtRiskTest {
    private static final Listed FRONT = new Listed("A", 30, 50, 0.3);
    private static final Family TODAY = family("OIL", 0, FRONT);
    private static final Position LONG = Position.of("long", new Instrument.Future("A", 50), 100);

    /** Returns closes up to today, whose future makes some moves in per cent. */
    private static List<Family> closes(String product, double... percents) {
        List<Family> closes = new ArrayList<>();
        double future = 100;
        for (int i = 0; i <= percents.length; i++) {
            closes.add(family(product, i - percents.length, new Listed("A", 30, future, 0.3)));
            future *= i < percents.length ? 1 + percents[i] / 100 : 1;
        }
        return closes;
    }

    @Test
    void aFuturesValueAtRiskIsAQuantileOfItsReturns() {
        Risk risk = Risk.of(TODAY).withHistory(MarketHistory.of(closes("OIL", 1, -8, 3, -2, 9, -4, 0, 2, -1)));
        RiskReport report = risk.withConfidence(0.8).report(Portfolio.of("OIL", List.of(LONG)));
        assertThat(sum(report, Measure.VAR)).isCloseTo(5000 * 0.04, within(1e-6));
        assertThat(sum(report, Measure.SHORTFALL)).isCloseTo(5000 * (0.08 + 0.8 * 0.04) / 1.8, within(1e-6));
        assertThat(report.rows(Measure.VAR).get(0).bucket()).isEqualTo("80%");

        RiskReport few = risk.withDays(3).report(Portfolio.of("OIL", List.of(LONG)));
        assertThat(sum(few, Measure.VAR)).isCloseTo(5000 * 0.01, within(1e-6));
        assertThat(few.notes()).singleElement().asString().contains("3 days", "too few for 99%");
    }

    @Test
    void aRollAlongASteepCurveIsNoMove() {
        List<Family> closes = IntStream.rangeClosed(-12, 0)
                .mapToObj(day -> family(
                        "OIL",
                        day,
                        IntStream.rangeClosed(-2, 4)
                                .filter(month -> 5 * month > day)
                                .limit(3)
                                .mapToObj(month ->
                                        new Listed("M" + month, 5 * month, 60 + 9 * month, month % 2 == 0 ? 0.2 : 0.6))
                                .toArray(Listed[]::new)))
                .toList();
        RiskReport report = Risk.of(TODAY)
                .withHistory(MarketHistory.of(closes))
                .report(Portfolio.of("OIL", List.of(FRONT.holdCall(50, 1))));
        assertThat(report.pastDays("").values()).hasSize(12).allMatch(gain -> Math.abs(gain) < 0.002);
    }

    @Test
    void aMoveFallsOnTheExpiryThatHasTheSameTimeLeft() {
        MarketHistory history = MarketHistory.of(List.of(
                family("OIL", -50, new Listed("X", -20, 100, 0.2), new Listed("Y", 150, 100, 0.2)),
                family("OIL", -49, new Listed("X", -20, 90, 0.3), new Listed("Y", 150, 98, 0.22))));
        Listed far = new Listed("B", 200, 60, 0.4);
        RiskReport report = Risk.of(family("OIL", 0, FRONT, far))
                .withHistory(history)
                .report(Portfolio.of(
                        "OIL",
                        List.of(
                                FRONT.holdCall(50, 1).withBook("near"),
                                far.holdCall(60, 1).withBook("far"))));
        assertThat(report.pastDays("near").firstEntry().getValue())
                .isCloseTo(new Listed("A", 30, 45, 0.45).call(0, 50) - FRONT.call(0, 50), within(0.002));
        assertThat(report.pastDays("far").firstEntry().getValue())
                .isCloseTo(new Listed("B", 200, 58.8, 0.44).call(0, 60) - far.call(0, 60), within(0.005));
    }

    @Test
    void aBooksProductsOffsetEachOtherDayByDay() {
        List<Family> closes = new ArrayList<>(closes("OIL", 5, -8, 3));
        closes.addAll(closes("GAS", 7, 5, -7, 3));
        RiskReport report = Risk.of(List.of(TODAY, family("GAS", 0, FRONT)))
                .withHistory(MarketHistory.of(closes))
                .report(Portfolio.of(
                        Map.of("OIL", List.of(LONG), "GAS", List.of(Position.of("short", LONG.instrument(), -100)))));
        assertThat(report.rows(Measure.VAR))
                .singleElement()
                .matches(row -> row.product().isEmpty());
        assertThat(sum(report, Measure.VAR)).isCloseTo(5000 * 0.01, within(1e-6));
    }

    @Test
    void neitherALaterDayNorALongGapIsADaysMove() {
        MarketHistory history = MarketHistory.of(List.of(
                family("OIL", -40, new Listed("A", 30, 90, 0.3)),
                TODAY,
                family("OIL", 1, new Listed("A", 30, 9, 0.3))));
        RiskReport report = Risk.of(TODAY).withHistory(history).report(Portfolio.of("OIL", List.of(LONG)));
        assertThat(report.rows(Measure.VAR).get(0).status()).isEqualTo(RiskStatus.FAILED);
        assertThat(report.faults()).singleElement().asString().contains("no two closes");
    }

    @Test
    void theNextDayExceedsItAsOftenAsItSaysEvenOnAShortHistory() {
        Random random = new Random(1);
        long exceeded = IntStream.range(0, 20_000)
                .filter(trial -> {
                    Losses losses = new Losses(IntStream.range(0, 49)
                            .mapToObj(day -> random.nextGaussian())
                            .toList());
                    assertThat(losses.shortfall(0.05)).isGreaterThanOrEqualTo(losses.valueAtRisk(0.05));
                    return -random.nextGaussian() > losses.valueAtRisk(0.05);
                })
                .count();
        assertThat(exceeded).isBetween(900L, 1100L);
    }
}
