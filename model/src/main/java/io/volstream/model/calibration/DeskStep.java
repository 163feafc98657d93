package io.volstream.model.calibration;

import io.volstream.model.calendar.TradingDays;
import io.volstream.model.curve.SpreadFit;
import io.volstream.model.curve.SpreadQuotes;
import io.volstream.model.family.Curve;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.marks.Marks;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** The last step of an update: fits the curve's correlations to the spread options, and then puts the marks on the family. */
final class DeskStep {
    private final CalibrationSettings settings;
    private final TradingDays tradingDays;

    DeskStep(CalibrationSettings settings, TradingDays tradingDays) {
        this.settings = settings;
        this.tradingDays = tradingDays;
    }

    /** Takes the state before the update, whose marks and spread options outlive whatever has become of the levels. */
    Update apply(CalibrationState before, PriceSurface surface, Update fitted) {
        if (before.marks.isEmpty()
                && before.spreads.isEmpty()
                && surface.spreads().isEmpty()
                && surface.decisions().isEmpty()) {
            return fitted;
        }
        Update update = fitted.with(
                fitted.state().withDesk(before.marks, before.spreads),
                fitted.findFamily().orElse(null));
        update = guarded(
                update,
                "the fit of the spread options broke down, so the correlations are historical",
                next -> withSpreads(next, surface));
        return guarded(update, "the marks broke down, and are not met", next -> withMarks(next, surface));
    }

    private static Update guarded(Update update, String remark, UnaryOperator<Update> step) {
        try {
            return step.apply(update);
        } catch (RuntimeException e) {
            return update.with(
                            update.state(),
                            update.findFamily()
                                    .map(family -> CurveStep.degraded(family, remark))
                                    .orElse(null))
                    .withCause(e);
        }
    }

    private Update withSpreads(Update update, PriceSurface surface) {
        SpreadQuotes spreads = update.state().spreads.within(settings.window(), surface.asOf());
        for (Decision decision : surface.decisions()) {
            spreads = decision.action() == Decision.Action.BUST ? spreads.without(decision) : spreads;
        }
        Family family = update.findFamily().orElse(null);
        Curve curve = family == null ? null : family.curve();
        if (family != null
                && curve != null
                && !(spreads.isEmpty() && surface.spreads().isEmpty())) {
            LevelMarket market = LevelMarket.of(family, curve);
            List<String> faults = new ArrayList<>();
            spreads =
                    family.status() == Status.FAILED ? spreads : spreads.after(surface.spreads(), market, faults::add);
            family = family.withCurve(SpreadFit.withWidths(new LevelMarket(market.underlyings(), spreads.fit(market))));
            family = faults.isEmpty()
                    ? family
                    : CurveStep.withRemark(
                            family,
                            faults.get(0) + (faults.size() > 1 ? " (and " + (faults.size() - 1) + " more)" : ""));
        }
        return update.with(update.state().withDesk(update.state().marks, spreads), family);
    }

    private Update withMarks(Update update, PriceSurface surface) {
        CalibrationState state = update.state();
        if (state.marks.isEmpty() && surface.decisions().isEmpty()) {
            return update;
        }
        List<FuturePrice> futures = CurveStep.believed(surface, state);
        Marks.Applied applied =
                state.marks.apply(surface, futures, update.findFamily().orElse(null));
        Family family = applied.family();
        if (family == null && !surface.decisions().isEmpty()) {
            // Subscribers hold the last family, and must hear that its marks have ended.
            Family last = state.marks
                    .apply(surface.withDecisions(List.of()), futures, null)
                    .family();
            family = last == null
                    ? null
                    : Calibrator.withdrawn(last.withMarks(List.of()), "its marks are released, and nothing is quoted");
        }
        state = state.withDesk(applied.marks(), state.spreads);
        if (family != null && update.findFamily().isEmpty()) {
            state = state.withLevels(state.levels.passed(settings.storedText(), settings.method()));
            family = CurveStep.withCalendar(family.withSequence(state.sequence()), state, tradingDays);
            family = settings.method() == Method.PAPER
                    ? family
                    : family.withCurve(state.history().curve(family.currentLevel(), futures, settings.curvePrior()));
        } else if (family != null
                && family.curve() != null
                && !family.curve().spreads().isEmpty()) {
            // The correlations stay those of the quotes, and the quoted spreads keep their prices.
            family = family.withCurve(SpreadFit.withWidths(LevelMarket.of(family, family.curve())));
        }
        return update.with(state, family).withRefusals(applied.refusals());
    }
}
