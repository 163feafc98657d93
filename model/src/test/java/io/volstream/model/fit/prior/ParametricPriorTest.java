package io.volstream.model.fit.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Method;
import io.volstream.model.calibration.Prior;
import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.family.Level;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainDupire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParametricPriorTest {
    private static final Instant NOW = Instant.parse("2024-01-02T00:00:00Z");

    /** The parameters (0.1, 0.4, 0.16, 0.5, 0.4), written out. */
    private static double truth(double t, double y) {
        return 0.1 * t + 0.4 - (Math.abs(y) < 0.4 ? 0.16 * Math.exp(-t / 2) * Math.cos(1.25 * Math.PI * y) : 0);
    }

    @Test
    void recoversItsOwnParametersFromAnotherSolversPrices() {
        ParametricSurface fitted = ParametricPrior.fit(clean(quotes(ParametricPriorTest::truth, 0.5)));

        assertThat(fitted.a()).isCloseTo(0.1, within(0.01));
        assertThat(fitted.b()).isCloseTo(0.4, within(0.004));
        assertThat(fitted.c()).isCloseTo(0.16, within(0.004));
        assertThat(fitted.d()).isCloseTo(0.5, within(0.06));
        assertThat(fitted.e()).isCloseTo(0.4, within(0.01));
    }

    @Test
    void aMarketBeyondTheBoundsGetsTheNearestSurfaceWithin() {
        ParametricSurface fitted = ParametricPrior.fit(clean(quotes((t, y) -> 1.5, 0.5)));

        for (double y : new double[] {-1, 0, 0.3}) {
            assertThat(fitted.sigma(0.3, y)).isBetween(0.95, 1.0);
        }
    }

    @Test
    void everyCornerOfTheBoundsGivesAPositiveVolatilityOfAtMostOne() {
        for (int corner = 0; corner < 32; corner++) {
            int bits = corner;
            ParametricSurface surface = ParametricSurface.inBounds(
                    IntStream.range(0, 5).mapToDouble(p -> (bits >> p) & 1).toArray(), 3);

            for (double y : new double[] {0, 0.5, 3}) {
                assertThat(surface.sigma(3, y)).isPositive().isLessThanOrEqualTo(1 + 1e-12);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"TUNED", "PAPER"})
    void eitherMethodComesNearerTheTruthThanFromAFlatPrior(Method method) {
        PriceSurface quotes = quotes(ParametricPriorTest::truth, 0.25);
        CalibrationSettings settings =
                CalibrationSettings.defaults().withMethod(method).withNoise(0.01);

        assertThat(error(settings.withPrior(new Prior.Parametric()), quotes))
                .isLessThan(error(settings.withPrior(new Prior.Flat(0.25)), quotes));
    }

    private static double error(CalibrationSettings settings, PriceSurface quotes) {
        Level level = Calibrator.of(settings)
                .update(CalibrationState.empty(), quotes)
                .findFamily()
                .orElseThrow()
                .currentLevel();
        return IntStream.rangeClosed(-10, 10)
                .mapToDouble(j -> Math.abs(level.sheets().get(0).sigma(0.2, j / 20.0) - truth(0.2, j / 20.0)))
                .sum();
    }

    private static PriceSurface quotes(DoubleBinaryOperator sigma, double widest) {
        List<OptionChain> chains = new ArrayList<>();
        for (double tau : new double[] {0.1, 0.3, 0.6}) {
            PlainDupire solved = PlainDupire.solve(sigma, tau);
            List<OptionQuote> calls = IntStream.rangeClosed(-10, 10)
                    .mapToDouble(j -> Math.exp(widest * j / 10))
                    .mapToObj(strike -> OptionQuote.ofPrice(
                            OptionType.CALL, ExerciseStyle.EUROPEAN, strike, solved.price(OptionType.CALL, 1, strike)))
                    .toList();
            chains.add(new OptionChain("F" + tau, YearFraction.after(NOW, tau), 1, 0, calls));
        }
        return PriceSurface.of("SIMULATED", NOW, chains);
    }

    private static CleanSurface clean(PriceSurface quotes) {
        return new SurfaceCleaner(0, OptionalDouble.of(0), AmericanConversion::standard)
                .clean(quotes)
                .surface();
    }
}
