package io.volstream.research.reproduce;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Prior;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.market.ExerciseStyle;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The paper's online experiment with surfaces a minute apart, which outlasts a plan. */
class PlanRenewalTest {
    private static final int MINUTES = 20;

    @Test
    void renewingAPlanMakesNoStepInTheErrorAndMovesNoVolatilityByMoreThanItsOwn() {
        SyntheticQuotes exact = SyntheticQuotes.of(TestSurface.PRINTED, ExerciseStyle.EUROPEAN, 0);
        Calibrator calibrator = Calibrator.of(
                CalibrationSettings.defaults().withPrior(new Prior.Flat(0.4)).withNoise(0.01));
        double[] errors = new double[MINUTES];
        double worst = 0;
        int seeds = 4;
        for (int seed = 0; seed < seeds; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            CalibrationState state = CalibrationState.empty();
            Level last = null;
            for (int minute = 0; minute < MINUTES; minute++) {
                double spot = 0.8 + 0.4 * minute / (MINUTES - 1);
                Update update = calibrator.update(
                        state,
                        exact.withNoise(0.01, random)
                                .surface(SyntheticQuotes.START.plusSeconds(60L * minute), tau -> spot, 1));
                Level level = update.findFamily().orElseThrow().currentLevel();
                errors[minute] += TestSurface.PRINTED.errorInA(level) / seeds;
                worst = minute < 10 ? worst : Math.max(worst, largestMove(last, level));
                state = update.state();
                last = level;
            }
        }

        assertThat(errors[16]).isLessThan(1.05 * errors[13]);
        assertThat(errors[MINUTES - 1]).isLessThan(errors[0]);
        assertThat(worst).isLessThan(1);
    }

    /** Returns the largest change of a published volatility, in its errors. */
    private static double largestMove(Level before, Level after) {
        double largest = 0;
        for (int e = 0; e < after.expiries().size(); e++) {
            Expiry now = after.expiries().get(e);
            Expiry then = before.expiries().get(e);
            BlackSmile smile = now.quality().smile();
            for (double strike : smile.strike()) {
                double move = smile.volAt(strike) - then.quality().smile().volAt(strike * then.future() / now.future());
                largest = Double.isNaN(move) ? largest : Math.max(largest, Math.abs(move) / smile.errorAt(strike));
            }
        }
        return largest;
    }
}
