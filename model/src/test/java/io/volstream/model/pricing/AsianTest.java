package io.volstream.model.pricing;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static io.volstream.model.pricing.Families.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainDupire;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AsianTest {
    /** Two futures on sheets of their own, after a front one whose options have expired. */
    private static final Family ROLL = Families.of(
            0,
            new Level(
                    3.2,
                    Families.NOW,
                    List.of(Families.expiry("MAR", 0.05, 3, 0.05, 0, 0), Families.expiry("APR", 0.2, 2.5, 0.05, 0, 1)),
                    List.of(Families.flat(0.8), Families.flat(0.45))));

    /** One fixing is its own control variate, so the price is set against a solver that shares no code with it. */
    @Test
    void oneFixingIsTheEuropeanOfAnotherSolver() {
        Sheet sheet = Families.skewed(TimeInterpolation.LINEAR);
        Pricer pricer = Pricer.of(Families.single(sheet, 80, 0.05, 0)).withPaths(4096);
        PlainDupire plain = PlainDupire.solve(sheet, 0.5);
        for (double strike : new double[] {55, 80, 110}) {
            OptionType type = strike < 80 ? PUT : CALL;
            Price asian = pricer.price(Trade.asian("t", type, "A", strike, at(0.5), List.of(Fixing.at(at(0.5)))));
            assertThat(asian.value())
                    .as("%s", asian)
                    .isCloseTo(Math.exp(-0.025) * plain.price(type, 80, strike), withinPercentage(0.02));
        }
    }

    @Test
    void anAveragePriceOptionAcrossARollAgreesWithExactPaths() {
        List<Fixing> fixings = new ArrayList<>(List.of(
                Fixing.past(at(-0.02), 3.4),
                Fixing.past(at(-0.01), 3.3),
                Fixing.at(at(0.01)).withContract(Fixing.SPOT)));
        fixings.addAll(Families.fixings(0.01, 0.08, 7));
        Price price = Pricer.of(ROLL).price(Trade.asian("t", CALL, "", 3, at(0.1), fixings));

        SplittableRandom random = new SplittableRandom(5);
        int paths = 2_000_000;
        double sum = 0;
        for (int path = 0; path < paths; path++) {
            double w = 0;
            double total = 3.4 + 3.3;
            for (int day = 1; day <= 8; day++) {
                w += 0.1 * random.nextGaussian();
                double sigma = day <= 5 ? 0.8 : 0.45;
                total += (day == 1 ? 3.2 : day <= 5 ? 3 : 2.5) * Math.exp(sigma * w - sigma * sigma * day / 200);
            }
            sum += Math.max(total / 10 - 3, 0);
        }
        assertThat(price.value()).isCloseTo(Math.exp(-0.005) * sum / paths, withinPercentage(0.4));
    }

    @Test
    void theStandardErrorIsTheSpreadOverSeeds() {
        Pricer pricer = Pricer.of(Families.single(Families.skewed(TimeInterpolation.STEP), 80, 0, 0))
                .withPaths(4096);
        Trade trade = Trade.asian("t", CALL, "A", 82, at(0.1), Families.fixings(0, 0.1, 10));
        List<Price> prices = IntStream.range(0, 60)
                .mapToObj(seed -> pricer.withSeed(seed).price(trade))
                .toList();
        double mean = prices.stream().mapToDouble(Price::value).sum() / 60;
        double spread = prices.stream()
                        .mapToDouble(price -> Math.pow(price.value() - mean, 2))
                        .sum()
                / 59;
        double stated = prices.stream()
                        .mapToDouble(price -> Math.pow(price.stdError(), 2))
                        .sum()
                / 60;

        assertThat(Math.sqrt(spread / stated)).isBetween(0.75, 1.3);
        // Plain Monte Carlo would leave about 1.8 / sqrt(4096), or 2.8%.
        assertThat(Math.sqrt(spread) / mean).isLessThan(0.005);
        assertThat(pricer.withSeed(7).price(trade)).isEqualTo(prices.get(7));
    }

    @Test
    void farStrikesGetMorePathsWhileThereIsWorkToSpare() {
        Pricer pricer = Pricer.of(Families.single(Families.skewed(TimeInterpolation.STEP), 80, 0, 0));
        Trade far = Trade.asian("t", CALL, "A", 92, at(0.1), Families.fixings(0, 0.1, 10));
        Price fixed = pricer.withPaths(4096).price(far);
        Price refined = pricer.price(far);

        assertThat(fixed.stdError()).isGreaterThan(0.0012 * fixed.value());
        assertThat(refined.stdError()).isLessThanOrEqualTo(0.001 * refined.value());
        assertThat(pricer.withWorkLimit(600_000).price(far)).isEqualTo(fixed);
        assertThat(pricer.value(far).price()).isEqualTo(refined.value());
    }

    @Test
    void anAverageThatIsAllFixedIsItsDiscountedPayoff() {
        Valuation value = Pricer.of(ROLL)
                .value(Trade.asian(
                        "t", PUT, "", 3.5, at(0.01), List.of(Fixing.past(at(-0.02), 3.4), Fixing.past(at(-0.01), 3))));
        assertThat(value.price()).isCloseTo(0.3 * Math.exp(-0.0005), within(1e-9));
        assertThat(List.of(value.stdError(), value.delta(), value.localDelta(), value.gamma(), value.vega()))
                .containsOnly(0.0);
    }

    @Test
    void riskAcrossARollFallsOnBothFutures() {
        Valuation deep = Pricer.of(ROLL)
                .withPaths(4096)
                .value(Trade.asian("t", CALL, "", 0.5, at(0.08), Families.fixings(0, 0.08, 8)));
        assertThat(deep.byExpiry()).extracting(ExpiryRisk::contract).containsExactly("MAR", "APR");
        assertThat(deep.byExpiry().get(0).delta()).isCloseTo(5 / 8.0 * Math.exp(-0.004), within(1e-6));
        assertThat(deep.byExpiry().get(1).delta()).isCloseTo(3 / 8.0 * Math.exp(-0.004), within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(TimeInterpolation.class)
    void theSensitivitiesOfOneFixingAreAEuropeans(TimeInterpolation kind) {
        Pricer pricer = Pricer.of(Families.single(Families.skewed(kind), 80, 0.05, 0));
        Valuation asian = pricer.value(Trade.asian("t", CALL, "A", 84, at(0.25), List.of(Fixing.at(at(0.25)))));
        Valuation european = pricer.value(Trade.european("t", CALL, "A", 84, at(0.25)));

        assertThat(asian.delta()).isCloseTo(european.delta(), within(0.003));
        assertThat(asian.localDelta()).isCloseTo(european.localDelta(), within(0.003));
        assertThat(asian.gamma()).isCloseTo(european.gamma(), withinPercentage(10));
        assertThat(asian.vega()).isCloseTo(european.vega(), withinPercentage(1));
    }
}
