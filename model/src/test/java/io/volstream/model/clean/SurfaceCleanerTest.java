package io.volstream.model.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SurfaceCleanerTest {
    private static final SurfaceCleaner CLEANER =
            new SurfaceCleaner(0, OptionalDouble.empty(), AmericanConversion::standard);

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void pricesKeepTheirVolatilityInAnyUnitAndOrder(long seed) {
        Random random = new Random(seed);
        double tau = random.nextDouble(0.01, 3);
        double volatility = random.nextDouble(0.05, 0.6);
        OptionChain chain = SimulatedQuotes.chain("F", tau, Math.exp(random.nextDouble(-3, 10)), volatility);
        List<OptionQuote> shuffled = new ArrayList<>(chain.quotes());
        Collections.shuffle(shuffled, random);

        CleanSmile smile = CLEANER.clean(SimulatedQuotes.surface(chain.withQuotes(shuffled)))
                .surface()
                .smiles()
                .get(0);

        assertThat(smile.observations())
                .hasSize(25)
                .isSortedAccordingTo(Comparator.comparingDouble(Observation::y))
                .allSatisfy(one -> {
                    assertThat(one.stdev() / Math.sqrt(tau)).isCloseTo(volatility, within(1e-6));
                    assertThat(one.strike() * chain.future())
                            .isCloseTo(shuffled.get(one.source()).strike(), withinPercentage(1e-9));
                });
    }

    @ParameterizedTest
    @CsvSource({
        "NaN, NaN, NaN, NO_PRICE",
        "3, 2, NaN, CROSSED",
        "NaN, NaN, -1, INVALID",
        "NaN, NaN, 90, ABOVE_MAXIMUM",
        "NaN, NaN, 40, OUTLIER",
        "NaN, 9, NaN, UPPER_BOUND"
    })
    void aBadQuoteGetsItsVerdictAndLeavesTheOthersAlone(double bid, double ask, double price, QuoteOutcome verdict) {
        OptionChain chain = SimulatedQuotes.plus(
                SimulatedQuotes.chain("F", 0.5, 80, 0.3),
                OptionQuote.of(OptionType.CALL, ExerciseStyle.EUROPEAN, 85, bid, ask, price));
        QuoteOutcome[] outcomes =
                CLEANER.clean(SimulatedQuotes.surface(chain)).outcomes().of(0);
        assertThat(outcomes[25]).isEqualTo(verdict);
        assertThat(Arrays.copyOf(outcomes, 25)).containsOnly(QuoteOutcome.USED);
    }

    @ParameterizedTest
    @CsvSource({"CALL, 70, 200, 201", "CALL, 70, 81, 82", "PUT, 90, 95, 96"})
    void aPriceInTheMoneyAboveItsMaximumIsNamedThoughOthersCoverItsStrike(
            OptionType type, double strike, double bid, double ask) {
        OptionChain chain = SimulatedQuotes.plus(
                SimulatedQuotes.chain("F", 0.5, 80, 0.3),
                OptionQuote.ofBidAsk(type, ExerciseStyle.EUROPEAN, strike, bid, ask));

        assertThat(CLEANER.clean(SimulatedQuotes.surface(chain)).outcomes().of(0)[25])
                .isEqualTo(QuoteOutcome.ABOVE_MAXIMUM);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, 78, 80})
    void parityFindsAFutureThatIsAbsentOrOutOfStep(double observed) {
        List<OptionQuote> quotes = new ArrayList<>();
        for (int strike = 70; strike <= 90; strike += 2) {
            for (OptionType type : OptionType.values()) {
                quotes.add(OptionQuote.ofPrice(
                        type,
                        ExerciseStyle.EUROPEAN,
                        strike,
                        Math.rint(100 * PlainBlack.price(type, 80, strike, 0.2)) / 100));
            }
        }
        OptionChain chain =
                SimulatedQuotes.chain("F", 0.5, 80, 0.3).withFuture(observed).withQuotes(quotes);
        assertThat(CLEANER.clean(SimulatedQuotes.surface(chain))
                        .surface()
                        .smiles()
                        .get(0)
                        .future()
                        .value())
                .isCloseTo(80, within(0.01));
    }
}
