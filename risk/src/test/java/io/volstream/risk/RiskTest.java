package io.volstream.risk;

import static io.volstream.risk.Markets.at;
import static io.volstream.risk.Markets.family;
import static io.volstream.risk.Markets.row;
import static io.volstream.risk.Markets.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.risk.Markets.Listed;
import io.volstream.risk.Scenario.Move;
import io.volstream.risk.page.RiskPage;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flat smiles, on which Black's formula knows every answer. */
class RiskTest {
    private static final Listed NEAR = new Listed("A", 40, 80, 0.3);
    private static final Listed FAR = new Listed("B", 100, 78, 0.25);
    private static final Family TODAY = family("OIL", 0, NEAR, FAR);
    private static final Portfolio CALLS = Portfolio.of("OIL", List.of(NEAR.holdCall(82, 10), FAR.holdCall(75, -4)));

    private static double calls(int today, Listed near, Listed far) {
        return 10 * near.call(today, 82) - 4 * far.call(today, 75);
    }

    private static Listed moved(Listed one, double percent, double points) {
        return new Listed(one.contract(), one.day(), one.future() * (1 + percent / 100), one.vol() + points / 100);
    }

    private static double change(double percent, double points) {
        return calls(0, moved(NEAR, percent, points), moved(FAR, percent, points)) - calls(0, NEAR, FAR);
    }

    @Test
    void theRowsOfEachMeasureAddUpToBlacks() {
        RiskReport report = Risk.of(TODAY).report(CALLS);
        assertThat(sum(report, Measure.VALUE)).isCloseTo(calls(0, NEAR, FAR), within(0.002));
        assertThat(sum(report, Measure.VEGA)).isCloseTo(change(0, 0.01) * 100, withinPercentage(1));
        assertThat(sum(report, Measure.THETA))
                .isCloseTo(calls(1, NEAR, FAR) - calls(0, NEAR, FAR), withinPercentage(1));
        assertThat(report.rows(Measure.DELTA)).extracting(RiskRow::contract).containsExactly("A", "B");
        assertThat(report.rows(Measure.DELTA).get(0).value())
                .isCloseTo(10 * (moved(NEAR, 0.001, 0).call(0, 82) - NEAR.call(0, 82)) / 8e-4, withinPercentage(1));
        assertThat(report.rows()).allMatch(row -> row.sequence() == 1000 && row.status() == RiskStatus.OK);
        assertThat(report.faults()).isEmpty();
    }

    /** As in April 2020: a future of 16 whose options allow −60. Black's volatility ends at a strike of about 1. */
    @ParameterizedTest
    @ValueSource(doubles = {-10, 0, 0.5, 2, 5, 10})
    void whereBlacksVolatilityEndsTheGreeksAndTheScenariosStillAgree(double strike) {
        Family plain = family("OIL", 0, new Listed("A", 21, 16, 0.55, -1));
        Expiry expiry = plain.currentLevel().expiries().get(0);
        Family shifted = plain.withLevels(
                List.of(plain.currentLevel().withExpiries(List.of(Expiry.of("A", at(21), expiry.tau(), 16, 1, 60, 0)))),
                0);
        Position put = Position.of("put", new Instrument.European(OptionType.PUT, "A", strike, at(21)), 1);
        RiskReport report = Risk.of(shifted)
                .withScenarios(List.of(Scenario.of(0, 1), Scenario.of(5, 0), Scenario.of(-5, 0)))
                .report(Portfolio.of("OIL", List.of(put)));

        double[] changes = report.rows(Measure.SCENARIO).stream()
                .mapToDouble(RiskRow::value)
                .toArray();
        assertThat(changes[0]).isPositive().isCloseTo(sum(report, Measure.VEGA), withinPercentage(5));
        assertThat((changes[1] - changes[2]) / 1.6).isCloseTo(sum(report, Measure.DELTA), withinPercentage(5));
        assertThat(report.rows()).allMatch(row -> row.status() == RiskStatus.OK);
    }

    @Test
    void anExpiredTradeIsNamedAndOnlyItsBookIsPartial() {
        Position expired = new Position("old", "one", new Instrument.European(OptionType.PUT, "A", 80, at(-1)), 1, 1);
        RiskReport report = Risk.of(TODAY)
                .withScenarios(List.of(Scenario.of(5, 0)))
                .report(Portfolio.of(
                        "OIL",
                        List.of(
                                expired,
                                NEAR.holdCall(82, 10).withBook("one").withMultiplier(1000),
                                FAR.holdCall(75, 1).withBook("two"))));
        assertThat(report.faults()).singleElement().asString().contains("the trade old of one");
        assertThat(report.rows())
                .extracting(RiskRow::book, RiskRow::status)
                .containsOnly(tuple("one", RiskStatus.PARTIAL), tuple("two", RiskStatus.OK));
        assertThat(report.rows(Measure.VALUE).get(0).value()).isCloseTo(1e4 * NEAR.call(0, 82), withinPercentage(0.02));
    }

    @Test
    void scenariosAreBlacksChangesOfValue() {
        DoubleAccumulator progress = new DoubleAccumulator(Math::max, 0);
        RiskReport report = Risk.of(TODAY)
                .withScenarios(Scenario.grid(List.of(-10.0, 0.0, 2.5), List.of(-5.0, 0.0)))
                .withProgress(progress::accumulate)
                .report(CALLS);
        assertThat(report.rows(Measure.SCENARIO)).hasSize(6).allMatch(row -> row.status() == RiskStatus.OK);
        assertThat(row(report, Measure.SCENARIO, "spot=0 vol=0").value()).isZero();
        assertThat(row(report, Measure.SCENARIO, "spot=-10 vol=-5").value()).isCloseTo(change(-10, -5), within(0.01));
        assertThat(row(report, Measure.SCENARIO, "spot=2.5 vol=0").value()).isCloseTo(change(2.5, 0), within(0.01));
        assertThat(progress.get()).isEqualTo(1);
    }

    @Test
    void aScenarioMovesWhatItNamesOrSaysWhyItCannot() {
        RiskReport report = Risk.of(TODAY)
                .withScenarios(List.of(
                        Scenario.of("far", Move.of(1, 0), Move.of(4, 3).withContract("B")),
                        Scenario.of("typo", Move.of(4, 3).withContract("Z")),
                        Scenario.of("below zero", Move.of(-150, 0)),
                        Scenario.of("no volatility", Move.of(0, -27))))
                .report(CALLS);
        assertThat(report.rows(Measure.SCENARIO))
                .extracting(RiskRow::status)
                .containsExactly(RiskStatus.OK, RiskStatus.FAILED, RiskStatus.FAILED, RiskStatus.INEXACT);
        assertThat(row(report, Measure.SCENARIO, "far").value())
                .isCloseTo(calls(0, moved(NEAR, 1, 0), moved(FAR, 5, 3)) - calls(0, NEAR, FAR), within(0.01));
        assertThat(row(report, Measure.SCENARIO, "no volatility").value()).isCloseTo(change(0, -27), within(0.02));
        assertThat(report.faults())
                .containsExactly(
                        "in the scenario 'typo', no family has the future Z",
                        "in the scenario 'below zero', A would stand at -40.0, and its options allow only prices above 0.0");
        assertThat(report.notes()).singleElement().asString().contains("'no volatility', the smile of B", "arbitrage");
    }

    @Test
    void eachCauseOfThePnlIsBlacksAndTogetherTheyAreTheChangeOfValue() {
        Family later = family("OIL", 3, moved(NEAR, -4, 6), moved(FAR, -3, 2));
        RiskReport report = Risk.of(later).withEarlier(List.of(TODAY)).report(CALLS);
        double aged = calls(3, NEAR, FAR);
        double fallen = calls(3, moved(NEAR, -4, 0), moved(FAR, -3, 0));
        assertThat(row(report, Measure.PNL, "time").value()).isCloseTo(aged - calls(0, NEAR, FAR), within(0.005));
        assertThat(row(report, Measure.PNL, "futures").value()).isCloseTo(fallen - aged, within(0.005));
        assertThat(row(report, Measure.PNL, "volatility").value())
                .isCloseTo(calls(3, moved(NEAR, -4, 6), moved(FAR, -3, 2)) - fallen, within(0.005));
        assertThat(sum(report, Measure.PNL))
                .isCloseTo(sum(report, Measure.VALUE) - sum(Risk.of(TODAY).report(CALLS), Measure.VALUE), within(1e-9));
    }

    @Test
    void aFixingSinceTheEarlierFamilyIsAMoveOfTheFuturesAndNotOfTime() {
        List<Fixing> fixings = List.of(Fixing.past(at(-1), 79), Fixing.past(at(1), 84), Fixing.at(at(9)));
        Position swap = Position.of("swap", new Instrument.Swap("A", 80, at(9), fixings), 3);
        RiskReport report = Risk.of(family("OIL", 3, moved(NEAR, 2.5, 0)))
                .withEarlier(List.of(TODAY))
                .report(Portfolio.of("OIL", List.of(swap)));
        assertThat(row(report, Measure.PNL, "time").value()).isCloseTo(0, within(1e-9));
        assertThat(row(report, Measure.PNL, "futures").value()).isCloseTo(4 + 2, within(1e-9));
    }

    @Test
    void aTradeThatTheEarlierFamilyCannotPriceIsLeftOutOfThePnlAlone() {
        RiskReport report =
                Risk.of(TODAY).withEarlier(List.of(family("OIL", -1, NEAR))).report(CALLS);
        assertThat(report.rows(Measure.PNL)).allMatch(row -> row.status() == RiskStatus.PARTIAL);
        assertThat(report.rows(Measure.VALUE).get(0).status()).isEqualTo(RiskStatus.OK);
        assertThat(sum(report, Measure.PNL)).isCloseTo(10 * (NEAR.call(0, 82) - NEAR.call(-1, 82)), within(0.002));
    }

    @Test
    void usersTextStaysTextOnThePage() {
        String name = "<img src=x>";
        RiskReport report = Risk.of(family(name, 0, new Listed(name, 40, 80, 0.3)))
                .withScenarios(List.of(Scenario.of(name, Move.of(1, 1)), Scenario.of(1, 1)))
                .report(new Portfolio(
                        Map.of(
                                name,
                                List.of(new Listed(name, 40, 80, 0.3)
                                        .holdCall(80, 1)
                                        .withBook(name))),
                        List.of(name)));
        assertThat(RiskPage.of(report, name, List.of(name)))
                .contains("&lt;img src=x&gt;", "<polyline", "PARTIAL")
                .doesNotContain("<img", "NaN");
    }
}
