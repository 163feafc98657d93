package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An expiry with few strikes borrows its shape, and says so. */
class ThinExpiryTest {
    private static final Instant NOW = Curves.NOW;

    @ParameterizedTest
    @CsvSource({
        "0, 0, -0.1",
        "1, 0, 0.15",
        "2, 0, -0.2",
        "0, 1.5, -0.1",
        "1, -1.5, -0.1",
        "2, 1.5, 0.15",
        "2, -1.75, -0.2"
    })
    void oneStrikeAnywhereSetsTheLevelAndTheNeighboursTheShape(int e, double z, double skew) {
        Curves curve = new Curves(Curves.of(30, 60, 200).lives(), 0.35, skew);

        Family family = Runs.family(curve.with(NOW, e, curve.chain(e, NOW, 1, z)));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(curve.quality(family, e).source()).isEqualTo(Source.THIN);
        assertThat(curve.quality(family, e).quotes()).isEqualTo(1);
        assertThat(curve.quality(family, (e + 1) % 3).source()).isEqualTo(Source.QUOTED);
        assertThat(curve.quality(family, (e + 1) % 3).quotedStrikes())
                .containsExactly(curve.strike((e + 1) % 3, -2), curve.strike((e + 1) % 3, 2));
        for (double at = -1.5; at <= 1.5; at += 0.5) {
            assertThat(curve.ratio(family, e, at)).isCloseTo(1, within(Math.min(0.02, 2 * curve.error(family, e, at))));
        }
        double away = z > 0 ? -1.5 : 1.5;
        assertThat(curve.error(family, e, away)).isGreaterThan(1.5 * curve.error(family, (e + 1) % 3, away));
    }

    @Test
    void itsOwnQuotesTakeOverAsTheyCome() {
        Curves others = Curves.of(30, 60, 90);
        Curves own = new Curves(others.lives(), 0.35, 0.1);

        Family family = Runs.family(others.with(NOW, 1, own.chain(1, NOW, 1, -1.5, -0.75, 0, 0.75, 1.5)));

        assertThat(own.quality(family, 1).source()).isEqualTo(Source.QUOTED);
        assertThat(own.ratio(family, 1, -1.1)).isCloseTo(1, within(0.01));
        assertThat(own.ratio(family, 1, 1.1)).isCloseTo(1, within(0.01));
    }

    @Test
    void withNoNeighbourItTakesTheProductsPastAndWithNoPastItsErrorsAreWide() {
        Curves curve = Curves.of(30, 90);
        Instant later = NOW.plus(Duration.ofDays(35));
        PriceSurface lone = curve.surface(later, List.of(curve.chain(1, later, 1, 0.0)));

        Family remembering = Runs.family(curve.surface(NOW, List.of(curve.chain(0, NOW, 1))), lone);
        Family guessing = Runs.family(lone);

        // The strike was placed for 90 days, and 55 are left.
        double truth = curve.vol(-Math.sqrt(90 / 55.0)) / curve.vol(-1);
        assertThat(curve.ratio(remembering, 1, -1)).isCloseTo(truth, within(0.02));
        assertThat(curve.ratio(guessing, 1, -1))
                .isLessThan(0.9)
                .isCloseTo(truth, within(2 * curve.error(guessing, 1, -1)));
    }

    /** Winters have dear futures and a skew to the calls. Only the first year's months have more than one strike. */
    @Test
    void aSeasonalMonthTakesTheShapeOfTheSameMonthAYearBefore() {
        List<OptionChain> chains = new ArrayList<>();
        for (int month = 1; month <= 24; month++) {
            double winter = Math.max(0, Math.cos(Math.PI * (month - 8) / 6));
            double tau = month / 12.0 - 0.03;
            double future = 2.5 + 0.6 * winter;
            double stdev = 0.35 * Math.sqrt(tau);
            List<OptionQuote> quotes = new ArrayList<>();
            for (double z = month > 12 ? 0 : -2; z <= (month > 12 ? 0 : 2); z += 0.25) {
                OptionType type = z < 0 ? OptionType.PUT : OptionType.CALL;
                double strike = future * Math.exp(z * stdev);
                double price = PlainBlack.price(
                        type, future, strike, stdev * Math.exp((0.25 * winter - 0.1) * Math.tanh(z / 2) * 2));
                quotes.add(OptionQuote.ofPrice(type, ExerciseStyle.EUROPEAN, strike, Math.rint(1e4 * price) / 1e4));
            }
            chains.add(OptionChain.of("M" + month, YearFraction.after(NOW, tau), future, 0, quotes));
        }

        List<Expiry> expiries =
                Runs.level(PriceSurface.of("SIMULATED", NOW, chains)).expiries();

        assertThat(skew(expiries.get(19)))
                .isGreaterThan(0.4 * skew(expiries.get(7)))
                .isPositive();
        assertThat(skew(expiries.get(23))).isNegative();
    }

    private static double skew(Expiry expiry) {
        double step = Math.exp(0.35 * Math.sqrt(expiry.tau()));
        BlackSmile smile = expiry.quality().smile();
        return smile.volAt(expiry.future() * step) - smile.volAt(expiry.future() / step);
    }

    @Test
    void aStatedPriorBorrowsNothing() {
        Curves curve = Curves.of(30, 60);
        CalibrationSettings flat = CalibrationSettings.defaults().withPrior(new Prior.Flat(0.35));

        Family family = Runs.family(flat, curve.with(NOW, 0, curve.chain(0, NOW, 1, 0.0)));

        assertThat(curve.quality(family, 0).source()).isEqualTo(Source.THIN);
        assertThat(curve.ratio(family, 0, -1.5))
                .isNotCloseTo(1, within(0.03))
                .isCloseTo(1, within(2 * curve.error(family, 0, -1.5)));
    }

    /** The last fit only damps the next. */
    @Test
    void theBandBetweenTwoDistantStrikesDoesNotShrinkWhileTheyStand() {
        Curves curve = Curves.of(60);
        List<OptionChain> chains = List.of(curve.chain(0, NOW, 1, -1.5, 1.5));
        for (Prior prior : List.of(new Prior.AtTheMoney(), new Prior.Flat(0.35))) {
            CalibrationSettings settings = CalibrationSettings.defaults().withPrior(prior);
            PriceSurface[] surfaces = IntStream.range(0, 4)
                    .mapToObj(i -> curve.surface(NOW.plusSeconds(i), chains))
                    .toArray(PriceSurface[]::new);

            double first = Runs.family(settings, surfaces[0])
                    .currentLevel()
                    .sheets()
                    .get(0)
                    .slices()
                    .get(0)
                    .sigmaError()[9];
            double last = Runs.family(settings, surfaces)
                    .currentLevel()
                    .sheets()
                    .get(0)
                    .slices()
                    .get(0)
                    .sigmaError()[9];

            assertThat(last).isGreaterThan(0.97 * first);
        }
    }
}
