package io.volstream.model.calibration;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.market.PriceSurface;
import java.util.List;

/** Feeds surfaces to a calibrator. */
final class Runs {
    private Runs() {}

    static Update last(CalibrationSettings settings, List<PriceSurface> surfaces) {
        Calibrator calibrator = Calibrator.of(settings);
        Update update = calibrator.update(CalibrationState.empty(), surfaces.get(0));
        for (PriceSurface surface : surfaces.subList(1, surfaces.size())) {
            update = calibrator.update(update.state(), surface);
        }
        return update;
    }

    static Update last(PriceSurface... surfaces) {
        return last(CalibrationSettings.defaults(), List.of(surfaces));
    }

    static Family family(CalibrationSettings settings, PriceSurface... surfaces) {
        return last(settings, List.of(surfaces)).findFamily().orElseThrow();
    }

    static Family family(PriceSurface... surfaces) {
        return last(surfaces).findFamily().orElseThrow();
    }

    static Level level(PriceSurface... surfaces) {
        return family(surfaces).currentLevel();
    }

    static List<QuoteOutcome> outcomesAt(Update update, double strike) {
        return update.quotes().stream()
                .filter(fit -> fit.quote().strike() == strike)
                .map(QuoteFit::outcome)
                .toList();
    }

    /** Returns a level as a failed update publishes it again: the same, but for each expiry's status. */
    static Level failed(Level level) {
        return level.withExpiries(level.expiries().stream()
                .map(expiry -> expiry.withQuality(expiry.quality().withStatus(Status.FAILED)))
                .toList());
    }
}
