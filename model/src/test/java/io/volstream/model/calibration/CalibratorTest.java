package io.volstream.model.calibration;

import static io.volstream.model.testing.SimulatedQuotes.chain;
import static io.volstream.model.testing.SimulatedQuotes.surface;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.PlainDupire;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CalibratorTest {
    private static final PriceSurface SKEWED = SimulatedQuotes.exact(SimulatedQuotes::skewed, 80, 0.1, 0.3, 0.6, 1);
    private static final CalibrationSettings DEFAULTS = CalibrationSettings.defaults();

    @Test
    void flatInGivesFlatOut() {
        Level level = Runs.level(surface(chain("F1", 0.1, 80, 0.35), chain("F2", 0.5, 78, 0.35)));
        assertThat(level.sheets()).hasSize(1);
        for (Slice slice : level.sheets().get(0).slices()) {
            assertThat(Arrays.stream(slice.sigma()).boxed())
                    .allSatisfy(sigma -> assertThat(sigma).isCloseTo(0.35, within(0.002)));
        }
    }

    @Test
    void exactQuotesAreRepricedByAnIndependentSolver() {
        Level level = Runs.level(SKEWED);
        for (int e = 0; e < level.expiries().size(); e++) {
            PlainDupire truth = PlainDupire.solve(
                    SimulatedQuotes::skewed, level.expiries().get(e).tau());
            PlainDupire fitted = SimulatedQuotes.prices(level, e);
            for (OptionQuote quote : SKEWED.chains().get(e).quotes()) {
                double y = Math.log(quote.strike() / 80);
                assertThat(fitted.impliedVol(y)).isCloseTo(truth.impliedVol(y), within(3e-4));
            }
        }
    }

    @Test
    void theOrderAndSplittingOfChainsChangeNothing() {
        List<OptionChain> chains = new ArrayList<>();
        for (OptionChain chain : SKEWED.chains()) {
            chains.add(0, SimulatedQuotes.withQuotes(chain, chain.quotes().subList(0, 9)));
            chains.add(0, SimulatedQuotes.withQuotes(chain, chain.quotes().subList(9, 25)));
        }
        assertThat(Runs.family(PriceSurface.of("SIMULATED", SKEWED.asOf(), chains)))
                .isEqualTo(Runs.family(SKEWED));
    }

    @Test
    void aFailedFitKeepsTheLastGoodLevels() {
        PriceSurface worthless = SimulatedQuotes.repriced(SimulatedQuotes.moved(SKEWED, 1, 1.1), price -> -1);
        Update update = Runs.last(SKEWED, worthless);
        Family family = update.findFamily().orElseThrow();

        assertThat(family.status()).isEqualTo(Status.FAILED);
        assertThat(family.sequence()).isEqualTo(2);
        assertThat(family.levels()).containsExactly(Runs.failed(Runs.level(SKEWED)));
        assertThat(family.message()).isEqualTo("no quote gives a volatility (a negative or infinite number: 100)");
        assertThat(update.problem()).contains(family.message());
        assertThat(Runs.family(SKEWED, worthless, SimulatedQuotes.moved(SKEWED, 2, 1))
                        .status())
                .isEqualTo(Status.OK);
        assertThat(Runs.last(worthless).findFamily()).isEmpty();
    }

    @Test
    void tooManyExpiriesAreRefusedWithTheLimit() {
        OptionChain[] chains = IntStream.rangeClosed(1, 501)
                .mapToObj(day -> chain("F1", day / 365.0, 80, 0.3))
                .toArray(OptionChain[]::new);
        assertThat(Runs.last(surface(chains)).problem()).contains("there are 501 expiries, and the limit is 500");
    }

    @Test
    void otherSettingsDropTheLevelsAndKeepTheSequence() {
        Family family = Calibrator.of(DEFAULTS.withNoise(0.01))
                .update(Runs.last(SKEWED).state(), SimulatedQuotes.moved(SKEWED, 1, 1.02))
                .findFamily()
                .orElseThrow();
        assertThat(family.sequence()).isEqualTo(2);
        assertThat(family.levels()).hasSize(1);
        assertThat(family.message()).contains("settings have changed");
    }

    @Test
    void boundsOnSigmaHold() {
        for (Sheet sheet : Runs.family(DEFAULTS.withSigmaBounds(0.3, 0.4), SKEWED)
                .currentLevel()
                .sheets()) {
            assertThat(sheet.slices().stream()
                            .flatMapToDouble(slice -> Arrays.stream(slice.sigma()))
                            .boxed())
                    .allMatch(sigma -> sigma >= 0.3 && sigma <= 0.4);
        }
    }

    @Test
    void eachWeightByHandHasItsEffect() {
        PriceSurface quotes = SimulatedQuotes.settled(SKEWED);
        CalibrationSettings noisy = DEFAULTS.withNoise(0.05);
        Function<CalibrationSettings, Sheet> sheet = settings ->
                Runs.family(settings, quotes).currentLevel().sheets().get(0);
        Sheet prior = sheet.apply(noisy.withPrior(new Prior.Flat(0.5)).withAlpha(Penalty.PRIOR, 1e9));
        Sheet level = sheet.apply(noisy.withAlpha(Penalty.STRIKE, 1e9));
        Sheet steady = sheet.apply(noisy.withPrior(new Prior.Flat(0.3)).withAlpha(Penalty.TIME, 1e9));

        assertThat(prior.sigma(0.2, 0.1)).isCloseTo(0.5, within(1e-3));
        assertThat(level.sigma(0.2, -0.2)).isCloseTo(level.sigma(0.2, 0.2), within(1e-3));
        assertThat(steady.sigma(0.05, 0)).isCloseTo(steady.sigma(0.9, 0), within(2e-3));
    }

    @Test
    void aFutureOutOfStepWithItsOptionsIsCorrectedUnlessHeld() {
        OptionChain right = chain("F1", 0.2, 80, 0.35);
        List<OptionQuote> both = new ArrayList<>(right.quotes());
        for (OptionQuote quote : right.quotes()) {
            OptionType other = quote.type() == OptionType.CALL ? OptionType.PUT : OptionType.CALL;
            both.add(OptionQuote.ofPrice(
                    other, quote.style(), quote.strike(), quote.price() + Math.abs(80 - quote.strike())));
        }
        PriceSurface late = SimulatedQuotes.settled(surface(new OptionChain("F1", right.expiry(), 80.4, 0, both)));

        Expiry corrected = Runs.level(late).expiries().get(0);
        assertThat(corrected.future()).isCloseTo(80, within(0.01));
        assertThat(corrected.observedFuture()).isEqualTo(80.4);
        assertThat(Runs.family(DEFAULTS.withFutureNoise(0), late)
                        .currentLevel()
                        .expiries()
                        .get(0)
                        .future())
                .isEqualTo(80.4);
        assertThat(Runs.level(SimulatedQuotes.settled(SKEWED)).expiries())
                .allSatisfy(expiry -> assertThat(expiry.future()).isCloseTo(80, withinPercentage(0.1)));
    }

    @Test
    void aMissingFutureIsImpliedFromQuotesOutOfTheMoney() {
        OptionChain chain = SKEWED.chains().get(1);
        Level level = Runs.level(surface(new OptionChain("F1", chain.expiry(), Double.NaN, 0, chain.quotes())));
        assertThat(level.expiries().get(0).future()).isCloseTo(80, withinPercentage(0.1));
        assertThat(level.spot()).isCloseTo(80, withinPercentage(0.2));
    }

    /** Slices refuse numbers that are not finite, so a family that is published has none in them. */
    @Property(seed = "1", tries = 150)
    void nonsenseNeverThrowsAndNeverPublishesNaN(@ForAll long seed) {
        Random random = new Random(seed);
        double[] odd = {
            Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, -1, 1e-300, 1e300, 1e-9, 1e9, 0.01, 80
        };
        double share = random.nextDouble() * random.nextDouble();
        DoubleUnaryOperator spoil = value -> random.nextDouble() >= share
                ? value
                : random.nextBoolean() ? odd[random.nextInt(odd.length)] : value * Math.exp(random.nextGaussian());
        List<OptionChain> chains = new ArrayList<>();
        for (OptionChain chain : SKEWED.chains().subList(0, 1 + random.nextInt(3))) {
            List<OptionQuote> quotes = chain.quotes().stream()
                    .filter(quote -> random.nextDouble() > share)
                    .map(quote -> new OptionQuote(
                            random.nextDouble() < share / 2 ? OptionType.CALL : quote.type(),
                            List.of(ExerciseStyle.values()).get(random.nextInt(3)),
                            spoil.applyAsDouble(quote.strike()),
                            spoil.applyAsDouble(Double.NaN),
                            spoil.applyAsDouble(Double.NaN),
                            spoil.applyAsDouble(quote.price()),
                            spoil.applyAsDouble(Double.NaN),
                            spoil.applyAsDouble(80)))
                    .toList();
            chains.add(new OptionChain(
                    "F" + random.nextInt(3),
                    chain.expiry(),
                    spoil.applyAsDouble(80),
                    spoil.applyAsDouble(0.03),
                    quotes));
        }

        Update update =
                Runs.last(surface(chain("F0", 0.1, 80, 0.3)), PriceSurface.of("SIMULATED", SKEWED.asOf(), chains));

        assertThat(update.findCause()).isEmpty();
        Family family = update.findFamily().orElseThrow();
        assertThat(family.toString()).doesNotContain("NaN", "Infinity");
        assertThat(update.quotes())
                .hasSize(
                        chains.stream().mapToInt(chain -> chain.quotes().size()).sum())
                .allMatch(fit -> fit.outcome() != null);
        assertThat(CalibrationState.restore(update.state().changesSince(CalibrationState.empty()))
                        .sequence())
                .isEqualTo(2);
    }
}
