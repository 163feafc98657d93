package io.volstream.calibrator;

import io.volstream.model.calibration.Calibrator;
import java.util.function.Function;

/**
 * How one product is fitted.
 *
 * @param settings all the settings in force, as text
 * @param calibrators gives the calibrator of such a text, which may be that of an earlier run
 */
public record Fitting(String settings, Function<String, Calibrator> calibrators) {
    /** Returns the calibrator of the settings in force. */
    public Calibrator calibrator() {
        return calibrators.apply(settings);
    }
}
