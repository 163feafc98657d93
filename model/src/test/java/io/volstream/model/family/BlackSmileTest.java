package io.volstream.model.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BlackSmileTest {
    private static final Instant NOW = Instant.parse("2024-03-01T19:30:00Z");
    private static final BlackSmile SMILE =
            BlackSmile.of(new double[] {70.1, 80.1, 90.1}, new double[] {0.4, 0.3, 0.4}, new double[] {0.01, 0, 0.03});

    @Test
    void isANaturalSplineWithLinearErrorsAndNothingBeyondItsEnds() {
        // Through (-1, 1), (0, 0) and (1, 1) the natural spline is 1.5 x^2 - 0.5 |x|^3.
        assertThat(SMILE.volAt(85.1)).isCloseTo(0.3 + 0.1 * 0.3125, within(1e-7));
        assertThat(SMILE.errorAt(85.1)).isCloseTo(0.015, within(1e-7));
        assertThat(new double[] {SMILE.volAt(70.1), SMILE.volAt(90.1)})
                .containsExactly(new double[] {0.4, 0.4}, within(1e-7));
        assertThat(List.of(SMILE.volAt(70), SMILE.errorAt(90.2), SMILE.volAt(Double.NaN)))
                .containsOnly(Double.NaN);
        assertThat(BlackSmile.of(new double[] {1, 3}, new double[] {0.25, 0.5}, new double[2])
                        .volAt(2))
                .isEqualTo(0.375);
    }

    private static Sheet flat(double sigma) {
        return new Sheet(TimeInterpolation.STEP, List.of(Slice.of(1, new double[] {0}, new double[] {sigma})));
    }

    @Test
    void whatMovesALevelDropsItsSmilesAndKeepsTheirSource() {
        ExpiryQuality quality = ExpiryQuality.of(Source.THIN, Status.DEGRADED, 2, List.of(75.0, 80.0), SMILE);
        Expiry expiry =
                Expiry.of("A", NOW.plusSeconds(365 * 86_400), 1, 80, 1, 0, 0).withQuality(quality);
        Level blended = Level.of(80, NOW, List.of(expiry), List.of(flat(0.3)));
        Level carried = blended.withResponse(new SpotResponse(0, 0, 0, 0, 0, 0, 0));

        for (Level level : List.of(blended, carried)) {
            Family family = Family.of("X", 1, NOW, 0, List.of(level));
            assertThat(List.of(
                            VolatilitySurface.atSpot(family, 81).level(),
                            VolatilitySurface.atSpot(family, 80, NOW.plusSeconds(3600))
                                    .level(),
                            level.withSheets(List.of(flat(0.31))),
                            level.withExpiries(List.of(expiry.withSheet(1)))))
                    .allSatisfy(moved ->
                            assertThat(moved.expiries().get(0).quality()).isEqualTo(quality.withSmile(null)));
            assertThat(VolatilitySurface.atSpot(family, 80).level()).isEqualTo(level);
            assertThat(level.withSheets(List.of(flat(0.3)))).isEqualTo(level);
        }
    }
}
