package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.curve.CurvePrior;
import io.volstream.model.family.Family;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A move reaches only as far as it should. */
class ReachTest {
    private static final Instant NOW = Curves.NOW;

    @ParameterizedTest
    @CsvSource({"0.05, 0.6", "0.17, 0.6", "0.17, 1.8", "1, 0.4", "2, 0.6", "2, 1.5", "7, 0.6", "7, 1.4", "20, 0.7"})
    void monthsWhoseQuotesStandStayWhenAnEarlierOptionJumps(double days, double factor) {
        Curves curve = Curves.of(days, 44, 74);
        List<PriceSurface> surfaces = new ArrayList<>(List.of(curve.surface(NOW, curve.chains())));
        for (int seconds = 90; seconds < 150; seconds += 5) {
            surfaces.add(curve.with(NOW.plusSeconds(seconds), 0, curve.chain(0, NOW.plusSeconds(seconds), factor)));
        }

        Family family = Runs.family(surfaces.toArray(PriceSurface[]::new));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(curve.ratio(family, 0, 0)).isCloseTo(factor, within(0.005));
        assertThat(curve.ratio(family, 1, 0)).isCloseTo(1, within(0.005));
        assertThat(curve.ratio(family, 2, 0)).isCloseTo(1, within(0.005));
    }

    /** The month loses the same total variance, which is next to nothing, and a little of what may have been lasting news. */
    @ParameterizedTest
    @CsvSource({"0.17, 0.6", "0.17, 1.8", "1, 0.6", "2, 0.6", "2, 1.5"})
    void silentMonthsHardlyFollowAnOptionInItsLastDays(double days, double factor) {
        Curves curve = Curves.of(days, 44, 74);
        Instant later = NOW.plus(Duration.ofMinutes(20));

        Family family = Runs.family(
                curve.surface(NOW, curve.chains()), curve.surface(later, List.of(curve.chain(0, later, factor))));

        double sameVariance = Math.sqrt(1 + (factor * factor - 1) * days / 44);
        assertThat(curve.quality(family, 1).source()).isEqualTo(Source.CARRIED);
        assertThat(curve.ratio(family, 1, 0)).isCloseTo(sameVariance, within(2 * curve.error(family, 1, 0)));
        assertThat(curve.ratio(family, 1, 0)).isCloseTo(1, within(0.02 + 0.03 * days));
    }

    @ParameterizedTest
    @CsvSource({"0, 1.3, 2", "1, 0.7, 3", "2, 1.5, 2", "1, 1.3, 17"})
    void aSurfaceThatGoesAndComesBackIsWhereItWas(int e, double factor, int strikes) {
        Curves curve = Curves.of(14, 44, 74);
        double[] places = IntStream.range(0, strikes)
                .mapToDouble(i -> strikes > 8 ? i / 4.0 - 2 : 0.75 + i / 4.0)
                .toArray();
        Instant wrong = NOW.plusSeconds(700);
        Instant right = wrong.plusSeconds(120);

        Family family = Runs.family(
                curve.surface(NOW, curve.chains()),
                curve.surface(wrong, List.of(curve.chain(e, wrong, factor, places))),
                curve.surface(right, List.of(curve.chain(e, right, 1, places))));

        for (int other = 0; other < 3; other++) {
            for (double z : new double[] {-1, 0, 1}) {
                assertThat(curve.ratio(family, other, z))
                        .as("expiry %d at %s", other, z)
                        .isCloseTo(1, within(0.01));
            }
        }
    }

    private static PriceSurface ticks(Curves curve, int seconds, double... prices) {
        Instant time = NOW.plusSeconds(seconds);
        return PriceSurface.of(
                "SIMULATED",
                time,
                IntStream.range(0, prices.length)
                        .mapToObj(e -> FuturePrice.of("F" + e, prices[e]).withTime(time))
                        .toList(),
                IntStream.range(0, prices.length)
                        .mapToObj(e -> curve.chain(e, NOW, 1).withFuture(prices[e]))
                        .toList());
    }

    private static double future(Family family, int e) {
        return family.currentLevel().expiries().get(e).future();
    }

    @ParameterizedTest
    @CsvSource({"0, 90", "1, 90", "2, 70", "1, 84", "0, 60", "2, 100"})
    void aTickThatItsNeighboursBelieIsHeldAndNamedUntilASecondAgrees(int e, double price) {
        Curves curve = Curves.of(14, 44, 74);
        double[] prices = {80, 80, 80};
        prices[e] = price;
        PriceSurface first = curve.surface(NOW, curve.chains());

        Family held = Runs.family(first, ticks(curve, 60, prices));
        Family mended = Runs.family(first, ticks(curve, 60, prices), ticks(curve, 61, 80, 80, 80));
        Family agreed = Runs.family(first, ticks(curve, 60, prices), ticks(curve, 61, prices));

        for (int other = 0; other < 3; other++) {
            assertThat(future(held, other)).isCloseTo(80, within(0.02));
        }
        assertThat(held.message()).isEqualTo("the future F" + e + " is an outlier");
        assertThat(mended.message()).isEmpty();
        assertThat(curve.ratio(mended, e, 0)).isCloseTo(1, within(0.002));
        assertThat(future(agreed, e) / price).isCloseTo(1, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"72, 73, 74", "88, 86, 85", "80.6, 80.1, 80"})
    void aCurveThatMovesTogetherIsBelievedAtOnce(double first, double second, double third) {
        Curves curve = Curves.of(14, 44, 74);

        Family family = Runs.family(curve.surface(NOW, curve.chains()), ticks(curve, 1, first, second, third));

        assertThat(family.message()).isEmpty();
        assertThat(future(family, 0)).isCloseTo(first, within(0.02));
    }

    @Test
    void aQuietFutureFollowsItsNeighbourAsFarAsTheCurveSaysThatItDoes() {
        Curves curve = Curves.of(14, 400);
        Instant later = NOW.plusSeconds(3600);
        PriceSurface front = PriceSurface.of(
                "SIMULATED", later, List.of(FuturePrice.of("F0", 81).withTime(later)), List.of());
        CalibrationSettings loose = CalibrationSettings.defaults()
                .withCurvePrior(CurvePrior.neutral().withResidual(0.5));

        double usual = future(Runs.family(curve.surface(NOW, curve.chains()), front), 1);

        assertThat(usual).isBetween(80.8, 81.0);
        assertThat(future(Runs.family(loose, curve.surface(NOW, curve.chains()), front), 1))
                .isBetween(80.3, usual - 0.15);
    }

    /** Two options on one future cannot part as far as the first one's two new quotes say, so its other strikes are missed too. */
    @Test
    void anExpiryWhoseStandingQuotesTheFitCannotFollowIsDegraded() {
        Curves curve = Curves.of(30, 33);
        Instant later = Curves.NOW.plusSeconds(60);
        List<OptionQuote> quotes = new ArrayList<>(curve.chain(0, Curves.NOW, 1).quotes());
        quotes.subList(8, 10).clear();
        quotes.addAll(curve.chain(0, later, 1.3, 0, 0.25).quotes());
        OptionChain second = OptionChain.of(
                "F0",
                curve.expiry(1),
                Curves.FUTURE,
                0,
                curve.chain(1, Curves.NOW, 1).quotes());
        Family family = Runs.family(
                curve.with(Curves.NOW, 1, second),
                curve.surface(later, List.of(curve.chain(0, Curves.NOW, 1).withQuotes(quotes), second)));
        assertThat(curve.ratio(family, 0, 0)).isLessThan(1.2);
        assertThat(curve.quality(family, 0).status()).isEqualTo(Status.DEGRADED);
    }

    /** The next slice must rise by a quarter to leave its expiry where it is, and prices are not linear so far. */
    @Test
    void theNextExpiryStaysExactlyWhenOneFallsByASeventh() {
        Curves curve = Curves.of(15, 48, 76, 106, 137, 168);
        Instant later = Curves.NOW.plusSeconds(60);
        Family family = Runs.family(
                curve.surface(Curves.NOW, curve.chains()), curve.with(later, 1, curve.chain(1, later, 0.87)));
        assertThat(curve.ratio(family, 1, 0)).isCloseTo(0.87, within(0.003));
        assertThat(curve.ratio(family, 2, 0)).isCloseTo(1, within(0.005));
    }
}
