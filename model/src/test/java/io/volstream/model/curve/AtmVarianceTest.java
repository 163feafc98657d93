package io.volstream.model.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.pricing.pde.ImpliedStdev;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AtmVarianceTest {
    private static final double[] TAUS = {0.01, 0.1, 0.2, 1};

    /** Returns a smiling sheet whose sigma at the money itself is multiplied by some factor. */
    private static Sheet sheet(double level, double dent) {
        Slice[] slices = new Slice[TAUS.length];
        for (int i = 0; i < slices.length; i++) {
            double s = level * Math.sqrt(TAUS[i]);
            slices[i] = Slice.of(TAUS[i], new double[] {-2 * s, -0.3 * s, 0, 0.3 * s, 2 * s}, new double[] {
                1.6 * level, 1.05 * level, dent * level, level, 1.3 * level
            });
        }
        return new Sheet(TimeInterpolation.STEP, List.of(slices));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.003, 0.3, 1.5})
    void itIsThePricersImpliedVarianceHoweverSigmaIsDentedAtTheMoney(double level) {
        Sheet sheet = sheet(level, 0.8);
        for (double tau : TAUS) {
            double stdev = new ImpliedStdev(new LocalVolatility(sheet, tau)).at(0);
            assertThat(Math.sqrt(AtmVariance.implied(sheet).at(tau))).isCloseTo(stdev, withinPercentage(0.2));
            assertThat(Math.sqrt(AtmVariance.local(sheet).at(tau))).isLessThan(0.85 * stdev);
        }
    }

    @Test
    void aLevelOfTheFirstReleaseKeepsTheLocalVarianceThatItsCurveWasFittedTo() {
        Sheet sheet = sheet(0.3, 0.8);
        Expiry bare = Expiry.of("F", Instant.EPOCH.plus(Duration.ofDays(365)), 1, 80, 1, 0, 0);
        Level released = Level.of(80, Instant.EPOCH, List.of(bare), List.of(sheet));

        assertThat(AtmVariance.of(released, sheet).at(1)).isCloseTo(0.24 * 0.24, withinPercentage(1e-9));
    }

    @Test
    void itRisesEvenWherePricesHaveReachedTheirBound() {
        PiecewiseLinear variance = AtmVariance.implied(sheet(40, 1));
        for (double tau : new double[] {0.005, 0.05, 0.15, 0.5, 3}) {
            assertThat(variance.slope(tau)).isPositive().isFinite();
        }
    }
}
