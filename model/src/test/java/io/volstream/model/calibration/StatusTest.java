package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each expiry has its own status, and the family's follows from those. */
class StatusTest {
    private static final Instant NOW = Curves.NOW;
    private static final Curves CURVE = Curves.of(14, 44, 74, 400);

    /** Returns a chain whose every other quote is dearer than its neighbours allow. */
    private static OptionChain jagged(int e) {
        List<OptionQuote> quotes = new ArrayList<>(CURVE.chain(e, NOW, 1).quotes());
        for (int i = 0; i < quotes.size(); i += 2) {
            quotes.set(i, CURVE.chain(e, NOW, 1.25).quotes().get(i));
        }
        return CURVE.chain(e, NOW, 1).withQuotes(quotes);
    }

    @Test
    void aDoubtfulFarMonthIsNamedAndDoesNotCondemnTheFront() {
        Family family = Runs.family(CURVE.with(NOW, 3, jagged(3)));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(family.message()).isEqualTo("F3 " + CURVE.expiry(3) + ": many prices are outliers");
        assertThat(family.currentLevel().expiries())
                .extracting(expiry -> expiry.quality().status())
                .containsExactly(Status.OK, Status.OK, Status.OK, Status.DEGRADED);
        assertThat(CURVE.error(family, 3, 0)).isGreaterThan(5 * CURVE.error(family, 2, 0));
    }

    @Test
    void aDoubtfulFrontOrMostMonthsDegradeTheFamily() {
        assertThat(Runs.family(CURVE.with(NOW, 0, jagged(0))).status()).isEqualTo(Status.DEGRADED);
        assertThat(Runs.family(CURVE.surface(NOW, List.of(CURVE.chain(0, NOW, 1), jagged(1), jagged(2), jagged(3))))
                        .status())
                .isEqualTo(Status.DEGRADED);
    }

    @Test
    void anExpiryStaysDegradedWhileItsBadQuotesStand() {
        PriceSurface bad = CURVE.with(NOW, 0, jagged(0));

        assertThat(Runs.family(bad, CURVE.surface(NOW.plusSeconds(5), bad.chains()))
                        .status())
                .isEqualTo(Status.DEGRADED);
    }

    @Test
    void oneBadQuoteAmongSoundOnesIsNoAlarm() {
        Instant later = NOW.plusSeconds(5);
        List<OptionQuote> quotes = new ArrayList<>(CURVE.chain(0, NOW, 1).quotes());
        quotes.set(9, CURVE.chain(0, later, 1.3).quotes().get(9));

        Family family = Runs.family(
                CURVE.surface(NOW, CURVE.chains()),
                CURVE.with(later, 0, CURVE.chain(0, NOW, 1).withQuotes(quotes)));

        assertThat(family.fit().count(QuoteOutcome.OUTLIER)).isEqualTo(1);
        assertThat(family.status()).isEqualTo(Status.OK);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.5, OK", "2, 0.5, OK", "3, 0.5, DEGRADED", "1, 1.5, OK"})
    void strayQuotesThatAreAllThatStandsAreNoAlarm(int count, double timesIntrinsic, Status status) {
        Instant later = NOW.plusSeconds(700);
        List<OptionQuote> strays = IntStream.range(0, count)
                .mapToObj(i -> OptionQuote.ofPrice(
                                OptionType.CALL, ExerciseStyle.EUROPEAN, 72 - i, timesIntrinsic * (8 + i))
                        .withTime(later))
                .toList();

        Family family = Runs.family(
                CURVE.surface(NOW, CURVE.chains()),
                CURVE.surface(later, List.of(CURVE.chain(0, later, 1).withQuotes(strays), CURVE.chain(1, later, 1))));

        assertThat(family.status()).isEqualTo(status);
        assertThat(CURVE.quality(family, 0).source()).isEqualTo(Source.CARRIED);
        assertThat(CURVE.ratio(family, 0, 0)).isCloseTo(1, within(0.005));
    }

    @Test
    void aNewBoundInAFarWingMakesNoCarriedSmileSurer() {
        Instant later = NOW.plus(Duration.ofDays(1));
        PriceSurface few = CURVE.with(NOW, 1, CURVE.chain(1, NOW, 1, -0.5, 0, 0.5));
        OptionQuote bound = OptionQuote.ofBidAsk(OptionType.PUT, ExerciseStyle.EUROPEAN, 45, Double.NaN, 0.05)
                .withTime(later);

        Family silent = Runs.family(few, CURVE.surface(later, List.of()));
        Family bounded = Runs.family(
                few, CURVE.surface(later, List.of(CURVE.chain(1, later, 1).withQuotes(List.of(bound)))));

        for (double z : new double[] {-1.25, -0.5, 0, 1.25}) {
            assertThat(CURVE.error(bounded, 1, z)).isGreaterThan(0.9 * CURVE.error(silent, 1, z));
        }
    }

    @Test
    void aCarriedExpiryHasNoQuotesAndErrorsThatGrow() {
        double last = 0;
        for (int minutes : new int[] {11, 240, 3000}) {
            Instant later = NOW.plus(Duration.ofMinutes(minutes));
            Family family = Runs.family(CURVE.surface(NOW, CURVE.chains()), CURVE.surface(later, List.of()));

            assertThat(CURVE.quality(family, 1).source()).isEqualTo(Source.CARRIED);
            assertThat(CURVE.quality(family, 1).quotes()).isZero();
            assertThat(CURVE.quality(family, 1).quotedStrikes()).isEmpty();
            assertThat(CURVE.error(family, 1, 0)).isGreaterThan(1.5 * last);
            last = CURVE.error(family, 1, 0);
        }
    }
}
