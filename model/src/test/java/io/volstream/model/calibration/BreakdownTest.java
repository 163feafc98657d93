package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.List;
import org.junit.jupiter.api.Test;

class BreakdownTest {
    private static final CalibrationSettings DEFAULTS = CalibrationSettings.defaults();
    private static final PriceSurface QUOTES = SimulatedQuotes.surface(SimulatedQuotes.chain("F1", 0.2, 100, 0.3));

    /** Returns a calibrator whose method throws when a level has a spot. */
    private static Calibrator breakingAt(double spot, RuntimeException fault, CalibrationSettings settings) {
        FamilyMethod sound = Methods.of(settings);
        return new Calibrator(settings, new FamilyMethod() {
            @Override
            public SurfaceCleaner cleaner() {
                return sound.cleaner();
            }

            @Override
            public boolean tiesLevels() {
                return sound.tiesLevels();
            }

            @Override
            public FamilyFit update(List<SpotLevel> levels, int current, SpotLevel latest) {
                if (levels.stream().anyMatch(level -> Math.abs(level.spot() - spot) < 1e-6)) {
                    throw fault;
                }
                return sound.update(levels, current, latest);
            }
        });
    }

    @Test
    void aFaultOfTheNewQuotesKeepsTheLevelsAndItsCauseAndPublishesAFixedText() {
        RuntimeException fault = new IllegalStateException("at " + new Object());

        Update update = breakingAt(102, fault, DEFAULTS)
                .update(Runs.last(QUOTES).state(), SimulatedQuotes.moved(QUOTES, 1, 1.02));

        Family family = update.findFamily().orElseThrow();
        assertThat(update.findCause()).containsSame(fault);
        assertThat(family.status()).isEqualTo(Status.FAILED);
        assertThat(family.message()).isEqualTo("the fit broke down");
        assertThat(family.levels()).containsExactly(Runs.failed(Runs.level(QUOTES)));
    }

    @Test
    void aFaultOfAStoredNeighbourDoesNotRepeat() {
        CalibrationSettings tied = DEFAULTS.withCarry(false);
        Calibrator calibrator = breakingAt(100, new ArithmeticException(), tied);
        Update first =
                calibrator.update(Runs.last(tied, List.of(QUOTES)).state(), SimulatedQuotes.moved(QUOTES, 1, 1.02));
        Update second = calibrator.update(first.state(), SimulatedQuotes.moved(QUOTES, 2, 1.04));

        assertThat(first.findCause()).isPresent();
        assertThat(first.findFamily().orElseThrow().status()).isEqualTo(Status.OK);
        assertThat(first.findFamily().orElseThrow().message()).contains("broke down on the earlier levels");
        assertThat(second.findCause()).isEmpty();
        assertThat(second.findFamily().orElseThrow().sequence()).isEqualTo(3);
    }
}
