package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainTree;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A whole expiry that is wrong in one way still looks smooth, and must not pass for a fact. */
class BlundersTest {
    private static final Instant NOW = Curves.NOW;
    private static final Instant LATER = NOW.plusSeconds(120);
    private static final Curves CURVE = Curves.of(44, 74, 104, 400);
    private static final List<OptionType> BOTH = List.of(OptionType.CALL, OptionType.PUT);
    private static final List<OptionType> CALLS = List.of(OptionType.CALL);

    /** Returns settlements in and out of the money, multiplied by a unit. */
    private static OptionChain settled(int e, Instant time, List<OptionType> types, double unit) {
        List<OptionQuote> quotes = new ArrayList<>();
        for (double z = -2; z <= 2; z += 0.25) {
            for (OptionType type : types) {
                quotes.add(settlement(e, time, type, z, Curves.FUTURE, unit));
            }
        }
        return CURVE.chain(e, time, 1).withQuotes(quotes);
    }

    private static OptionQuote settlement(int e, Instant time, OptionType type, double z, double future, double unit) {
        double price = CURVE.settlement(e, time, type, z, future);
        return OptionQuote.ofPrice(type, ExerciseStyle.EUROPEAN, CURVE.strike(e, z), unit * price)
                .withTime(time);
    }

    private static PriceSurface allSettled(Instant time, double unit) {
        return CURVE.surface(
                time,
                IntStream.range(0, 4)
                        .mapToObj(e -> settled(e, time, BOTH, unit))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"0.01, true", "0.1, true", "0.125, true", "10, true", "100, true", "0.01, false", "0.1, false"})
    void anExpiryInAWrongUnitIsNamedAndItsLastSmileCarried(double unit, boolean paired) {
        PriceSurface wrong = CURVE.with(LATER, 2, settled(2, LATER, paired ? BOTH : CALLS, unit));

        Family family = Runs.family(CURVE.surface(NOW, CURVE.chains()), wrong);

        assertThat(family.message()).startsWith("F2 ").contains("premium and strike are not in one unit");
        assertThat(CURVE.quality(family, 2).status()).isEqualTo(Status.DEGRADED);
        assertThat(family.status()).isEqualTo(Status.OK);
        for (int e = 0; e < 4; e++) {
            assertThat(CURVE.ratio(family, e, 0)).isCloseTo(1, within(0.002));
        }
    }

    @Test
    void soundQuotesThatStillStandDoNotVouchForNewOnes() {
        List<OptionQuote> quotes = new ArrayList<>(settled(1, NOW, BOTH, 1).quotes());
        List<OptionQuote> wrong = settled(1, LATER, BOTH, 0.1).quotes();
        IntStream.range(12, 22).forEach(q -> quotes.set(q, wrong.get(q)));

        Family family = Runs.family(
                allSettled(NOW, 1),
                CURVE.surface(LATER, List.of(CURVE.chain(1, NOW, 1).withQuotes(quotes))));

        assertThat(family.fit().count(QuoteOutcome.WRONG_UNIT)).isEqualTo(10);
        assertThat(CURVE.quality(family, 1).status()).isEqualTo(Status.DEGRADED);
        assertThat(CURVE.ratio(family, 1, 0)).isCloseTo(1, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"0, DEGRADED", "3, OK"})
    void withNoPastItIsLeftOutByName(int e, Status status) {
        Family family = Runs.family(CURVE.with(NOW, e, settled(e, NOW, BOTH, 0.1)));

        assertThat(family.currentLevel().expiries())
                .extracting(Expiry::contract)
                .hasSize(3)
                .doesNotContain("F" + e);
        assertThat(family.message()).startsWith("F" + e).endsWith("not in one unit, so there is no smile");
        assertThat(family.status()).isEqualTo(status);
    }

    @Test
    void aWholeFeedInAWrongUnitFailsUntilItIsMended() {
        Family wrong = Runs.family(allSettled(NOW, 1), allSettled(LATER, 0.01));
        Family mended = Runs.family(allSettled(NOW, 1), allSettled(LATER, 0.01), allSettled(LATER.plusSeconds(5), 1));

        assertThat(wrong.status()).isNotEqualTo(Status.OK);
        assertThat(wrong.message()).contains("not in one unit");
        assertThat(mended.status()).isEqualTo(Status.OK);
        assertThat(CURVE.ratio(mended, 1, 0)).isCloseTo(1, within(0.002));
    }

    @Test
    void lastTradesMadeAtFuturesFarApartAreNoWrongUnit() {
        Random random = new Random(1);
        for (int trial = 0; trial < 30; trial++) {
            List<OptionQuote> quotes = new ArrayList<>();
            for (double z = -1; z <= 1; z += 0.25) {
                for (OptionType type : BOTH) {
                    quotes.add(settlement(0, NOW, type, z, Curves.FUTURE + 3 * random.nextGaussian(), 1));
                }
            }

            Family family =
                    Runs.family(CURVE.with(NOW, 0, CURVE.chain(0, NOW, 1).withQuotes(quotes)));

            assertThat(family.fit().count(QuoteOutcome.WRONG_UNIT)).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0.15", "3, 0.15", "1, 4"})
    void silentMonthsDoNotMoveByAMultipleOnOneExpirysWord(int e, double factor) {
        Instant later = NOW.plusSeconds(700);

        Family family = Runs.family(
                CURVE.surface(NOW, CURVE.chains()), CURVE.surface(later, List.of(CURVE.chain(e, later, factor))));

        assertThat(CURVE.ratio(family, 0, 0)).isCloseTo(1, within(0.02));
        assertThat(CURVE.ratio(family, 2, 0)).isCloseTo(1, within(0.02));
    }

    private static PriceSurface withFuture(OptionChain chain, double future) {
        return PriceSurface.of("SIMULATED", NOW, List.of(chain.withFuture(future)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 0.97, 1.03, 1.125})
    void wingsThatDoNotMeetAtTheTickOverruleIt(double factor) {
        Family family = Runs.family(withFuture(CURVE.chain(0, NOW, 1), factor * Curves.FUTURE));

        assertThat(family.currentLevel().expiries().get(0).future()).isCloseTo(Curves.FUTURE, within(0.1));
        assertThat(CURVE.ratio(family, 0, -1)).isCloseTo(1, within(0.01));
        assertThat(CURVE.ratio(family, 0, 1)).isCloseTo(1, within(0.01));
    }

    @Test
    void oneWrongPriceBesideTheMoneyOverrulesNothing() {
        List<OptionQuote> quotes = new ArrayList<>(CURVE.chain(0, NOW, 1).quotes());
        quotes.set(7, CURVE.chain(0, NOW, 1.6).quotes().get(7));

        Family family = Runs.family(withFuture(CURVE.chain(0, NOW, 1).withQuotes(quotes), Curves.FUTURE));

        assertThat(family.currentLevel().expiries().get(0).future()).isCloseTo(Curves.FUTURE, within(0.01));
    }

    /** The highest puts are worth over half their strikes, as after a crash. */
    @ParameterizedTest
    @ValueSource(doubles = {Curves.FUTURE, Double.NaN})
    void putsAndCallsAtScatteredStrikesAreReadWhereTheyAreNearTheMoney(double tick) {
        List<OptionQuote> quotes = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            OptionType type = i % 2 == 0 && i < 17 ? OptionType.PUT : OptionType.CALL;
            quotes.add(settlement(3, NOW, type, -0.9 + 0.2 * i, Curves.FUTURE, 1));
        }

        Family family = Runs.family(withFuture(CURVE.chain(3, NOW, 1).withQuotes(quotes), tick));

        assertThat(family.currentLevel().expiries().get(0).future()).isCloseTo(Curves.FUTURE, within(0.2));
        assertThat(CURVE.ratio(family, 3, 0)).isCloseTo(1, within(0.01));
    }

    @Test
    void aSmileThatRestsOnPricesInTheMoneyIsAsUnsureAsTheRate() {
        List<OptionQuote> puts = DoubleStream.of(0, 0.5, 1, 1.5)
                .mapToObj(z -> settlement(3, NOW, OptionType.PUT, z, Curves.FUTURE, 1))
                .toList();

        Family family = Runs.family(
                withFuture(OptionChain.of("F3", CURVE.expiry(3), Curves.FUTURE, 0.005, puts), Curves.FUTURE));

        assertThat(CURVE.ratio(family, 3, 1.5)).isGreaterThan(1.03);
        assertThat(CURVE.ratio(family, 3, 1.5)).isCloseTo(1, within(2 * CURVE.error(family, 3, 1.5)));
    }

    /** The prices are a tree's or Black's at the true rate, with an error of so many cents. */
    @ParameterizedTest
    @CsvSource({
        "EUROPEAN, 0.04, 0, 0, low",
        "AMERICAN, 0.04, 0, 0, low",
        "EUROPEAN, 0.008, 0.8, 0, high",
        "AMERICAN, 0, 0.04, 0, high",
        "EUROPEAN, 0.04, 0.03, 0, ''",
        "AMERICAN, 0.1, 0.1, 0, ''",
        "MARGINED, 0, 0.05, 0, ''",
        "EUROPEAN, 0.04, 0.04, 10, ''"
    })
    void aRateThatBoxSpreadsBelieIsNamed(ExerciseStyle style, double rate, double stated, int cents, String side) {
        Curves curve = Curves.of(180, 270, 360, 540);
        Random random = new Random(1);
        List<OptionChain> chains = new ArrayList<>();
        for (int e = 0; e < 4; e++) {
            double tau = YearFraction.between(NOW, curve.expiry(e));
            double stdev = 0.3 * Math.sqrt(tau);
            List<OptionQuote> quotes = new ArrayList<>();
            for (double strike = 66; strike <= 96; strike += 2) {
                for (OptionType type : BOTH) {
                    double price = style == ExerciseStyle.AMERICAN
                            ? PlainTree.american(type, Curves.FUTURE, strike, stdev, rate * tau, 200)
                            : Math.exp(-rate * tau) * PlainBlack.price(type, Curves.FUTURE, strike, stdev);
                    quotes.add(OptionQuote.ofPrice(
                            type, style, strike, Math.rint(100 * price + cents * random.nextGaussian()) / 100));
                }
            }
            chains.add(OptionChain.of("F" + e, curve.expiry(e), Curves.FUTURE, stated, quotes));
        }

        String message = Runs.family(curve.surface(NOW, chains)).message();

        if (side.isEmpty()) {
            assertThat(message).doesNotContain("rate");
        } else {
            assertThat(message).endsWith("far volatilities are too " + side);
            assertThat(Double.parseDouble(message.replaceAll(".*a rate of about ([-.0-9]+),.*", "$1")))
                    .isCloseTo(rate, within(0.004));
        }
    }

    @Test
    void callsAloneThatLieBelowIntrinsicPutTheFutureInDoubt() {
        Family family = Runs.family(withFuture(settled(0, NOW, CALLS, 1), 1.05 * Curves.FUTURE));

        assertThat(family.status()).isEqualTo(Status.DEGRADED);
        assertThat(family.message()).contains("as if the future or the rate were wrong");
    }
}
