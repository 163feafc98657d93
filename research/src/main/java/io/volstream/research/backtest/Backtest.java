package io.volstream.research.backtest;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Penalty;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.market.PriceSurface;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calibrates one product with and without memory of its earlier surfaces, and scores each surface before learning from it. */
public final class Backtest {
    private Calibrator tied;
    private Calibrator untied;
    private final Instant from;
    private final Tally all = new Tally();
    private final Tally withinLevels = new Tally();
    private CalibrationState tiedState = CalibrationState.empty();
    private CalibrationState untiedState = CalibrationState.empty();
    private @Nullable Fitted last;
    private long surfaces;

    /** Starts a backtest that only learns from the surfaces before a time, and scores the rest. */
    public Backtest(CalibrationSettings settings, Instant from) {
        this.from = from;
        tied = Calibrator.of(settings);
        untied = withoutMemory(settings);
    }

    private static Calibrator withoutMemory(CalibrationSettings settings) {
        return Calibrator.of(settings.withCarry(false).withAlpha(Penalty.LEVEL, 0));
    }

    /** Fits by other settings from now on. */
    public void use(CalibrationSettings settings) {
        tied = Calibrator.of(settings);
        untied = withoutMemory(settings);
    }

    /** Goes on from what another calibration has learnt. The next surface has none before it to be foretold by. */
    public void resume(CalibrationState state) {
        tiedState = state;
        untiedState = CalibrationState.empty();
        last = null;
    }

    /** Takes the next surface. There is no comparison for the first, one that can't be fitted, or one out of reach. */
    public Optional<Comparison> accept(PriceSurface surface) {
        boolean scored = !surface.asOf().isBefore(from);
        surfaces += scored ? 1 : 0;
        Update update = tied.update(tiedState, surface);
        Update other = untied.update(untiedState, surface);
        tiedState = update.state();
        untiedState = other.state();
        if (update.findFamily().isEmpty()
                || other.findFamily().isEmpty()
                || update.problem().isPresent()
                || other.problem().isPresent()) {
            return Optional.empty();
        }
        Family family = update.findFamily().orElseThrow();
        Level level = family.currentLevel();
        String front = surface.futures().isEmpty()
                ? level.expiries().get(0).contract()
                : surface.futures().get(0).contract();
        Fitted fitted =
                new Fitted(family, other.findFamily().orElseThrow(), front, QuotedSmile.of(level, update.quotes()));
        Optional<Comparison> comparison = last == null || !scored ? Optional.empty() : Forecast.compare(last, fitted);
        last = fitted;
        comparison.ifPresent(all::add);
        comparison.filter(Comparison::withinLevels).ifPresent(withinLevels::add);
        return comparison;
    }

    /** Returns how many surfaces came after the warm-up. */
    public long surfaces() {
        return surfaces;
    }

    /** Returns the results over every surface that was compared. */
    public Tally all() {
        return all;
    }

    /** Returns the results over the surfaces whose spot lay within the family's levels. */
    public Tally withinLevels() {
        return withinLevels;
    }
}
