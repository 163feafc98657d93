package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import io.volstream.model.testing.SimulatedQuotes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpdateTest {
    private static final double[] TAU = {0.05, 0.13, 0.22, 0.4, 0.65, 1};

    /** Cent prices at fixed strikes while the futures swing by 2.5% and the volatility wanders. */
    private static List<PriceSurface> ticks(int count) {
        List<PlainDupire> smiles = Arrays.stream(TAU)
                .mapToObj(tau -> PlainDupire.solve(SimulatedQuotes::skewed, tau))
                .toList();
        Random random = new Random(1);
        List<PriceSurface> surfaces = new ArrayList<>();
        double level = 1;
        for (int i = 0; i < count; i++) {
            double future = Math.rint(6000 * (1 + 0.025 * Math.sin(i / 9.0))) / 100;
            level += 0.002 * random.nextGaussian();
            List<OptionChain> chains = new ArrayList<>();
            for (int e = 0; e < TAU.length; e++) {
                List<OptionQuote> quotes = new ArrayList<>();
                for (int strike = (int) (60 * Math.exp(-0.9 * Math.sqrt(TAU[e])));
                        strike < 60 * Math.exp(0.7 * Math.sqrt(TAU[e]));
                        strike++) {
                    OptionType type = strike < future ? OptionType.PUT : OptionType.CALL;
                    double stdev = level * smiles.get(e).impliedVol(Math.log(strike / future)) * Math.sqrt(TAU[e]);
                    quotes.add(OptionQuote.ofPrice(
                            type, ExerciseStyle.EUROPEAN, strike, PlainBlack.price(type, future, strike, stdev)));
                }
                chains.add(
                        new OptionChain("F" + e, YearFraction.after(SimulatedQuotes.NOW, TAU[e]), future, 0, quotes));
            }
            surfaces.add(
                    SimulatedQuotes.settled(PriceSurface.of("SIMULATED", SimulatedQuotes.NOW.plusSeconds(i), chains)));
        }
        return surfaces;
    }

    @Test
    void anExpiryThatComesLateOrLeavesIsFittedAsByAFreshStart() {
        List<PriceSurface> surfaces = new ArrayList<>(ticks(12));
        for (int i = 0; i < surfaces.size(); i++) {
            List<OptionChain> chains = new ArrayList<>(surfaces.get(i).chains());
            if (i < 4 || i >= 7) {
                chains.remove(i < 4 ? 2 : 4);
            }
            surfaces.set(i, surfaces.get(i).withChains(chains));
        }
        CalibrationSettings settings = CalibrationSettings.defaults().withWindow(Duration.ofSeconds(2));
        for (int count : new int[] {5, 10}) {
            Family warm =
                    Runs.last(settings, surfaces.subList(0, count)).findFamily().orElseThrow();
            Level fresh = Runs.level(surfaces.get(count - 1));

            assertThat(warm.status()).isEqualTo(Status.OK);
            assertThat(warm.currentLevel().expiries()).hasSameSizeAs(fresh.expiries());
            for (int e = 0; e < fresh.expiries().size(); e++) {
                assertThat(SimulatedQuotes.prices(warm.currentLevel(), e).impliedVol(0))
                        .isCloseTo(SimulatedQuotes.prices(fresh, e).impliedVol(0), within(3e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, 1.205, 1.23, 1.45})
    void aLeapOfTheSpotWithinASecondLeavesTheSurfaceSound(double factor) {
        PriceSurface exact = SimulatedQuotes.exact(SimulatedQuotes::skewed, 60, TAU);
        Random random = new Random(1);
        DoubleUnaryOperator noisy = price -> price * (1 + 0.01 * random.nextGaussian());
        Family family = Runs.family(
                CalibrationSettings.defaults().withNoise(0.01),
                SimulatedQuotes.repriced(exact, noisy),
                SimulatedQuotes.repriced(SimulatedQuotes.moved(exact, 1, factor), noisy));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(family.currentLevel().sheets().get(0).sigma(0.3, 0))
                .isCloseTo(SimulatedQuotes.skewed(0.3, 0), within(0.015));
    }

    @Test
    void afterManyTicksEveryLevelAgreesWithASolveFromScratch() {
        List<PriceSurface> surfaces = ticks(120);
        Family warm =
                Runs.last(CalibrationSettings.defaults(), surfaces).findFamily().orElseThrow();
        Family cold = Runs.last(CalibrationSettings.defaults().withCold(true), surfaces)
                .findFamily()
                .orElseThrow();

        assertThat(cold.status()).isEqualTo(Status.OK);
        assertThat(warm.levels()).hasSizeGreaterThanOrEqualTo(6).hasSameSizeAs(cold.levels());

        for (int l = 0; l < warm.levels().size(); l++) {
            assertThat(gapBp(warm.levels().get(l), cold.levels().get(l))).isLessThan(2);
        }
    }

    @Test
    void nineTicksInTenTakeOneStep() {
        Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
        CalibrationState state = CalibrationState.empty();
        List<Integer> steps = new ArrayList<>();
        for (PriceSurface surface : ticks(60)) {
            Update update = calibrator.update(state, surface);
            steps.add(update.findFamily().orElseThrow().fit().iterations());
            state = update.state();
        }
        assertThat(steps).filteredOn(count -> count == 1).hasSizeGreaterThanOrEqualTo(54);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.05, 0.3})
    void theFitRecoversAtOnceFromASurfaceOfWildPrices(double noise) {
        List<PriceSurface> surfaces = new ArrayList<>(ticks(4));
        Random random = new Random(2);
        surfaces.set(
                2,
                SimulatedQuotes.settled(SimulatedQuotes.repriced(
                        surfaces.get(2), price -> price * Math.exp(noise * random.nextGaussian()))));
        CalibrationSettings settings = CalibrationSettings.defaults().withMaxLevels(1);

        Level recovered =
                Runs.last(settings, surfaces).findFamily().orElseThrow().currentLevel();

        assertThat(gapBp(recovered, Runs.level(surfaces.get(3)))).isLessThan(5);
    }

    private static double gapBp(Level one, Level other) {
        double squares = 0;
        for (int e = 0; e < TAU.length; e++) {
            PlainDupire first = SimulatedQuotes.prices(one, e);
            PlainDupire second = SimulatedQuotes.prices(other, e);
            for (int i = -10; i <= 10; i++) {
                double y = 0.06 * i * Math.sqrt(TAU[e]);
                squares += Math.pow(first.impliedVol(y) - second.impliedVol(y), 2);
            }
        }
        return 1e4 * Math.sqrt(squares / (21 * TAU.length));
    }
}
