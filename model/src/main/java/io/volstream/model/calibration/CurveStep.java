package io.volstream.model.calibration;

import io.volstream.model.calendar.TradingDays;
import io.volstream.model.calendar.Weekends;
import io.volstream.model.curve.CurveHistory;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Status;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The step after the fit: learns from the surface's futures, and gives the family its calendar and curve. */
final class CurveStep {
    private static final String BROKE_DOWN = "the curve broke down, so the futures follow their sheets as one";

    private CurveStep() {}

    /** Takes the history before the update, which outlives the levels whatever has become of them. */
    static Update apply(
            CurveHistory before,
            PriceSurface surface,
            Update update,
            CalibrationSettings settings,
            TradingDays tradingDays) {
        Family family = update.findFamily()
                .map(fitted -> withCalendar(fitted, update.state(), tradingDays))
                .orElse(null);
        try {
            CurveHistory history = before.after(
                    surface.asOf(),
                    believed(surface, update.state()),
                    freshExpiries(update, surface),
                    settings.curvePrior());
            // In the paper all futures share one surface.
            if (family != null && update.state().levels.method() != Method.PAPER) {
                Level level = family.currentLevel();
                family = family.withCurve(
                        history.curve(level, futuresOf(level, surface, update.state()), settings.curvePrior()));
            }
            return update.with(update.state().withHistory(history), family);
        } catch (RuntimeException e) {
            return update.with(update.state().withHistory(before), family == null ? null : degraded(family, BROKE_DOWN))
                    .withCause(e);
        }
    }

    /** Returns a surface's futures but for those whose ticks await a second one. */
    static List<FuturePrice> believed(PriceSurface surface, CalibrationState state) {
        return surface.futures().stream()
                .filter(future -> !state.levels.doubted().containsKey(future.contract()))
                .toList();
    }

    static Family withCalendar(Family family, CalibrationState state, TradingDays tradingDays) {
        Level level = family.currentLevel();
        Weekends seen = state.knowledge.model().weekends();
        List<Level> levels = new ArrayList<>(family.levels());
        levels.set(
                family.current(),
                level.withCalendar(tradingDays.clock(seen, level.asOf()).calendar()));
        return family.withLevels(levels, family.current());
    }

    private static List<Expiry> freshExpiries(Update update, PriceSurface surface) {
        return update.findFamily().map(Family::currentLevel).stream()
                .flatMap(level -> level.expiries().stream()
                        .filter(expiry -> level.quotedAt(expiry).equals(surface.asOf())))
                .toList();
    }

    /** Returns the futures at the prices that the level saw: earlier ones after a failed fit, or in place of a bad tick. */
    private static List<FuturePrice> futuresOf(Level level, PriceSurface surface, CalibrationState state) {
        KeptLevel latest = state.levels.latest();
        Map<String, Double> seen = latest == null ? Map.of() : latest.snapshot.futures;
        boolean current = level.asOf().equals(surface.asOf());
        return surface.futures().stream()
                .map(future -> current && !state.levels.doubted().containsKey(future.contract())
                        ? future
                        : future.withPrice(seen.getOrDefault(future.contract(), Double.NaN)))
                .toList();
    }

    static Family degraded(Family family, String cause) {
        return withRemark(family.withStatus(family.status() == Status.OK ? Status.DEGRADED : family.status()), cause);
    }

    static Family withRemark(Family family, String remark) {
        return family.withMessage(family.message().isEmpty() ? remark : family.message() + "; " + remark);
    }
}
