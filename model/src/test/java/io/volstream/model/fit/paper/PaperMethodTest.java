package io.volstream.model.fit.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Method;
import io.volstream.model.calibration.Penalty;
import io.volstream.model.calibration.Prior;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Status;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.PlainDupire;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperMethodTest {
    private static final CalibrationSettings PAPER =
            CalibrationSettings.defaults().withMethod(Method.PAPER).withPrior(new Prior.Flat(0.4));

    @ParameterizedTest
    @ValueSource(strings = {"CALL", "PUT"})
    void anotherSolverRepricesTheQuotesUnderThePublishedSurface(OptionType type) {
        PriceSurface quotes = Quotes.of(type, Quotes.NOW, 80, 80);

        Family family = family(PAPER, quotes);

        assertThat(family.status()).isEqualTo(Status.OK);
        Level level = family.currentLevel();
        assertThat(level.expiries())
                .allSatisfy(expiry -> assertThat(expiry.future()).isEqualTo(80));
        double errors = 0;
        double norm = 0;
        for (int e = 0; e < level.expiries().size(); e++) {
            PlainDupire repriced = PlainDupire.solve(
                    level.sheets().get(0), level.expiries().get(e).tau());
            for (OptionQuote quote : quotes.chains().get(e).quotes()) {
                errors += Math.pow(repriced.price(type, 80, quote.strike()) - quote.price(), 2);
                norm += Math.pow(repriced.price(OptionType.CALL, 80, quote.strike()), 2);
            }
        }
        // The method's tolerance, and as much again for the error of its grid.
        assertThat(Math.sqrt(errors / norm)).isLessThan(2 * 2.55e-3);
    }

    @Test
    void theAlternationCorrectsFuturesThatAreOff() {
        Level level = family(PAPER.withFutureNoise(0.05), Quotes.of(OptionType.CALL, Quotes.NOW, 80, 76))
                .currentLevel();

        assertThat(level.expiries()).hasSize(3).allSatisfy(expiry -> {
            assertThat(expiry.observedFuture()).isEqualTo(76);
            assertThat(expiry.future()).isCloseTo(80, withinPercentage(1));
        });
    }

    @Test
    void aHeavyAlpha5HoldsTheFutures() {
        CalibrationSettings held = PAPER.withFutureNoise(0.05).withAlpha(Penalty.FUTURE, 1e6);

        Level level =
                family(held, Quotes.of(OptionType.CALL, Quotes.NOW, 80, 79)).currentLevel();

        assertThat(level.expiries())
                .allSatisfy(expiry -> assertThat(expiry.future()).isCloseTo(79, within(1e-3)));
    }

    @Test
    void aHeavyAlpha1HoldsThePrior() {
        Level level = family(PAPER.withAlpha(Penalty.PRIOR, 1e6), Quotes.of(OptionType.CALL, Quotes.NOW, 80, 80))
                .currentLevel();

        assertThat(level.sheets().get(0).sigma(0.3, 0)).isCloseTo(0.4, within(0.005));
    }

    @Test
    void sigmaKeepsItsBounds() {
        Level level = family(PAPER.withSigmaBounds(0.28, 0.33), Quotes.of(OptionType.CALL, Quotes.NOW, 80, 80))
                .currentLevel();

        double[] sigma = level.sheets().get(0).slices().stream()
                .flatMapToDouble(slice -> Arrays.stream(slice.sigma()))
                .sorted()
                .toArray();
        assertThat(sigma[0]).isCloseTo(0.28, within(1e-12));
        assertThat(sigma[sigma.length - 1]).isCloseTo(0.33, within(1e-12));
    }

    @Test
    void aRestoredStateGoesOnBitForBit() {
        Calibrator calibrator = Calibrator.of(PAPER.withNoise(0.01).withFutureNoise(0.01));
        CalibrationState state = calibrator
                .update(CalibrationState.empty(), Quotes.of(OptionType.CALL, Quotes.NOW, 80, 80))
                .state();
        CalibrationState restored = CalibrationState.restore(state.changesSince(CalibrationState.empty()));
        PriceSurface next = Quotes.of(OptionType.CALL, Quotes.NOW.plusSeconds(60), 82, 82);
        // A failed update publishes the stored fit itself.
        PriceSurface empty = PriceSurface.of("SIMULATED", Quotes.NOW.plusSeconds(60), List.of());

        Family family = calibrator.update(restored, next).findFamily().orElseThrow();

        assertThat(family.levels()).hasSize(2);
        assertThat(family).isEqualTo(calibrator.update(state, next).findFamily().orElseThrow());
        assertThat(calibrator.update(restored, empty).findFamily())
                .isPresent()
                .isEqualTo(calibrator.update(state, empty).findFamily());
    }

    private static Family family(CalibrationSettings settings, PriceSurface quotes) {
        return Calibrator.of(settings)
                .update(CalibrationState.empty(), quotes)
                .findFamily()
                .orElseThrow();
    }
}
