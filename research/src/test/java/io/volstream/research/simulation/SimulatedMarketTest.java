package io.volstream.research.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import io.volstream.model.testing.PlainTree;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SimulatedMarketTest {
    private static final Instant START = Instant.parse("2024-12-03T14:00:00Z");

    @Test
    void europeanPricesAgreeWithAFineDupireSolver() {
        for (SimulatedMarket market : List.of(SimulatedMarket.crude(1, 0), SimulatedMarket.gas(1, 0))) {
            market.tick(START);
            for (int index : new int[] {0, 3, 7}) {
                Expiry expiry = market.truth().expiries().get(index);
                Sheet sheet = market.truth().sheets().get(expiry.sheet());
                PlainDupire fine = PlainDupire.solve(sheet, expiry.tau());
                TruePrices prices = new TruePrices(expiry, sheet, 0);
                double root = Math.sqrt(expiry.tau());
                for (double z = -2.5; z <= 2.5; z += 0.37) {
                    double y = z * fine.impliedVol(0) * root;
                    double price = prices.of(
                            y < 0 ? OptionType.PUT : OptionType.CALL,
                            ExerciseStyle.EUROPEAN,
                            expiry.future() * Math.exp(y));
                    assertThat(PlainBlack.impliedStdev(y, price / expiry.future()) / root)
                            .isCloseTo(fine.impliedVol(y), within(1e-4));
                }
            }
        }
    }

    @Test
    void americanPricesAgreeWithATreeUnderAFlatVolatility() {
        Sheet flat = new Sheet(TimeInterpolation.STEP, List.of(Slice.of(0.7, new double[] {0}, new double[] {0.3})));
        TruePrices prices =
                new TruePrices(new Expiry("X", START, 0.7, 80, 80, Math.exp(-0.05 * 0.7), 0, 0), flat, 0.05);
        for (OptionType type : OptionType.values()) {
            for (double strike : new double[] {60, 77, 80, 95}) {
                assertThat(prices.of(type, ExerciseStyle.AMERICAN, strike))
                        .isCloseTo(
                                PlainTree.american(type, 80, strike, 0.3 * Math.sqrt(0.7), 0.05 * 0.7, 500),
                                within(0.004));
            }
        }
    }

    @Test
    void spreadsHoldTheTruePrice() {
        SimulatedMarket market = SimulatedMarket.gas(5, 0.04);
        List<MarketEvent> events = market.tick(START);
        Expiry expiry = market.truth().expiries().get(2);
        PlainDupire fine = PlainDupire.solve(market.truth().sheets().get(expiry.sheet()), expiry.tau());
        assertThat(options(events)
                        .filter(tick -> tick.contract().equals(expiry.contract()))
                        .map(OptionTick::quote))
                .hasSizeGreaterThan(20)
                .allSatisfy(quote -> assertThat(
                                expiry.discount() * fine.price(quote.type(), expiry.future(), quote.strike()))
                        .isBetween(Double.isNaN(quote.bid()) ? 0 : quote.bid(), quote.ask()));
    }

    @Test
    void theSeedAndTheNumberDecideTheEvents() {
        assertThat(twoTicks(SimulatedMarket.crude(7, 0)))
                .isEqualTo(twoTicks(SimulatedMarket.crude(7, 0)))
                .isNotEqualTo(twoTicks(SimulatedMarket.crude(8, 0)));
        assertThat(options(twoTicks(SimulatedMarket.crude(7, 0).numbered(1)))
                        .map(OptionTick::quote)
                        .toList())
                .isNotEqualTo(options(twoTicks(SimulatedMarket.crude(7, 0).numbered(2)))
                        .map(OptionTick::quote)
                        .toList());
    }

    @Test
    void gasHasLessVarianceInAprilThanInMarch() {
        SimulatedMarket market = SimulatedMarket.gas(1, 0);
        market.tick(START);
        Map<String, Double> variance = new HashMap<>();
        for (Expiry expiry : market.truth().expiries()) {
            double sigma = market.truth().sheets().get(expiry.sheet()).sigma(0, 0);
            variance.put(expiry.contract(), sigma * sigma * expiry.tau());
        }
        assertThat(variance.get("SIMJ25")).isLessThan(variance.get("SIMH25"));
    }

    @Test
    void contractsRollAndQuotesStaySoundUpToTheLastMillisecond() {
        SimulatedMarket market = SimulatedMarket.crude(1, 0.04);
        Instant expiry = Instant.parse("2024-12-17T19:30:00Z");
        for (Instant time : List.of(START, expiry.minusMillis(1), expiry, expiry.plus(Duration.ofDays(400)))) {
            assertThat(options(market.tick(time))).allSatisfy(tick -> {
                assertThat(((ExpiryTime.At) tick.expiry()).instant()).isAfter(time);
                assertThat(tick.quote().ask()).isBetween(0.01, 100.0);
            });
            assertThat(market.truth().expiries()).hasSize(8);
        }
    }

    private static List<MarketEvent> twoTicks(SimulatedMarket market) {
        market.tick(START);
        return market.tick(START.plusSeconds(1));
    }

    private static Stream<OptionTick> options(List<MarketEvent> events) {
        return events.stream().filter(OptionTick.class::isInstance).map(OptionTick.class::cast);
    }

    @Test
    void hardExpiriesAddADailyOptionAndAFarMonthOfTwoStrikesAndLeaveTheRestAsItWas() {
        SimulatedMarket plain = SimulatedMarket.gas(3, 0).sparse();
        SimulatedMarket hard = SimulatedMarket.gas(3, 0).sparse().withHardExpiries();
        Map<String, Set<Double>> added = new TreeMap<>();
        // The daily options roll at 20:00.
        for (int tick = 0; tick < 30; tick++) {
            Instant time = Instant.parse("2024-09-03T19:00:00Z").plusSeconds(180L * tick);
            List<MarketEvent> usual = plain.tick(time);
            List<MarketEvent> events = new ArrayList<>(hard.tick(time));
            assertThat(events).containsSubsequence(usual);
            events.removeAll(usual);
            for (MarketEvent event : events) {
                if (event instanceof MarketEvent.OptionTick option) {
                    added.computeIfAbsent(
                                    ((ExpiryTime.At) option.expiry()).instant() + " " + option.contract(),
                                    key -> new HashSet<>())
                            .add(option.quote().strike());
                }
            }
        }

        assertThat(added.keySet())
                .containsExactly(
                        "2024-09-03T20:00:00Z SIMV24", "2024-09-04T20:00:00Z SIMV24", "2025-11-17T19:30:00Z SIMZ25");
        assertThat(added.get("2025-11-17T19:30:00Z SIMZ25")).hasSize(2);
        assertThat(added.get("2024-09-04T20:00:00Z SIMV24")).hasSizeGreaterThanOrEqualTo(9);
    }
}
