package io.volstream.model.delta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.kernel.black.Bachelier;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeltaSmileTest {
    private static final NormalDistribution NORMAL = new NormalDistribution(0, 1);
    private static final Instant NOW = Instant.parse("2024-01-01T00:00:00Z");
    private static final double TAU = 0.5;

    private static VolatilitySurface surface(double future, double shift, double... sigma) {
        Expiry expiry = new Expiry("X", YearFraction.after(NOW, TAU), TAU, future, future, 0.97, shift, 0);
        Sheet sheet = new Sheet(TimeInterpolation.STEP, List.of(Slice.of(TAU, new double[] {-0.5, 0.5}, sigma)));
        return VolatilitySurface.of(new Level(future, NOW, List.of(expiry), List.of(sheet)));
    }

    private static DeltaSmile smile(VolatilitySurface surface) {
        return DeltaSmile.of(surface, surface.level().expiries().get(0));
    }

    @ParameterizedTest
    @CsvSource({"80, 0, 0.3, 0.3", "80, 0, 0.6, 0.25", "42, 30, 0.215, 0.215", "3, 0, 2.2, 2.2"})
    void eachPillarHasItsDeltaAndTheSurfacesPrice(double future, double shift, double low, double high) {
        VolatilitySurface surface = surface(future, shift, low, high);
        Map<Pillar, Double> deltas =
                Map.of(Pillar.PUT10, 0.9, Pillar.PUT25, 0.75, Pillar.CALL25, 0.25, Pillar.CALL10, 0.1);

        smile(surface).points().forEach((pillar, point) -> {
            double stdev = point.vol() * Math.sqrt(TAU);
            double d1 = Math.log(future / point.strike()) / stdev + stdev / 2;
            double call = future * NORMAL.cumulativeProbability(d1)
                    - point.strike() * NORMAL.cumulativeProbability(d1 - stdev);
            assertThat(0.97 * call).isCloseTo(surface.smile(TAU).price(OptionType.CALL, point.strike()), within(1e-9));
            assertThat(pillar == Pillar.ATM ? point.strike() : NORMAL.cumulativeProbability(d1))
                    .isCloseTo(deltas.getOrDefault(pillar, future), within(1e-6));
        });
    }

    @Test
    void aShiftShowsAsTheSkewThatItIs() {
        DeltaSmile shifted = smile(surface(42, 30, 0.215, 0.215));

        assertThat(shifted.at(Pillar.ATM).vol()).isCloseTo(0.215 * 72 / 42, within(0.001));
        assertThat(shifted.riskReversal(Pillar.CALL25, Pillar.PUT25)).isBetween(-0.04, -0.02);
        assertThat(smile(surface(42, 0, 0.3, 0.3)).butterfly(Pillar.CALL25, Pillar.PUT25))
                .isCloseTo(0, within(1e-5));
    }

    @Test
    void aNegativeFutureHasOnlyANormalVolatility() {
        DeltaSmile smile = smile(surface(-10, 110, 0.1, 0.1));

        assertThat(smile.normalVol()).isCloseTo(10, within(0.01));
        assertThat(smile.points().values()).allMatch(point -> Double.isNaN(point.vol()));
    }

    @Test
    void theNormalVolatilityGivesBackItsPrice() {
        SplittableRandom random = new SplittableRandom(8);
        for (int trial = 0; trial < 2000; trial++) {
            double stdev = Math.exp(random.nextDouble(-8, 8));
            double h = trial % 4 == 0 ? Math.exp(random.nextDouble(-25, 0)) : random.nextDouble(0, 25);
            double price = stdev * (NORMAL.density(h) - h * NORMAL.cumulativeProbability(-h));

            assertThat(Bachelier.impliedStdev(-h * stdev, price) / stdev)
                    .as("h %s", h)
                    .isCloseTo(1, within(1e-10));
        }
    }
}
