package io.volstream.model.calibration;

import io.volstream.model.calendar.TradingDays;
import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.VolatilityPrices;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.Status;
import io.volstream.model.filter.CarriedSurface;
import io.volstream.model.filter.Carrier;
import io.volstream.model.filter.Restated;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * The online calibration of Albani, Ascher and Zubelli: {@code (state, price surface) -> (state, family)}.
 *
 * <p>Immutable and thread-safe. One calibrator serves any number of products, each with a state of its own.
 */
public final class Calibrator {

    /** An exception's own text differs between runs, and a family must not. */
    private static final String BROKE_DOWN = "the fit broke down";

    private final CalibrationSettings settings;
    private final String settingsText;
    private final FamilyMethod method;
    private final TradingDays tradingDays;
    private final Carrier carrier;

    Calibrator(CalibrationSettings settings, FamilyMethod method) {
        this.settings = settings;
        this.settingsText = settings.storedText();
        this.method = method;
        this.tradingDays = new TradingDays(settings.findTradingDays());
        this.carrier = new Carrier(
                method.cleaner().withShift(settings.shift()), method::locateFutures, settings.window(), tradingDays);
    }

    /** Returns a calibrator. */
    public static Calibrator of(CalibrationSettings settings) {
        return new Calibrator(settings, Methods.of(settings));
    }

    /** Returns the settings. */
    public CalibrationSettings settings() {
        return settings;
    }

    /**
     * Fits a product's next price surface. The same arguments give the same result, bit for bit.
     *
     * <p>Bad quotes never throw: each gets an outcome, and a surface that cannot be fitted gives a failed update. A
     * state that was made under other settings loses its levels, while its sequence and what it has learnt of
     * the futures' moves go on.
     */
    public Update update(CalibrationState state, PriceSurface surface) {
        return CurveStep.apply(state.history, surface, updateLevels(state, surface), settings, tradingDays);
    }

    private Update updateLevels(CalibrationState state, PriceSurface surface) {
        if (state.sequence() > 0 && !state.settings.equals(settingsText)) {
            return attempt(
                    state,
                    CalibrationState.empty(),
                    surface,
                    "the settings have changed, so the earlier levels have left");
        }
        Update update = attempt(state, state, surface, "");
        Throwable cause = update.findCause().orElse(null);
        if (cause == null || state.levels.isEmpty()) {
            return update;
        }
        // The fault may lie in a stored level, and would then repeat for as long as that stays.
        Update alone = attempt(
                state, CalibrationState.empty(), surface, BROKE_DOWN + " on the earlier levels, so they have left");
        return alone.problem().isEmpty() ? alone.withCause(cause) : update;
    }

    /** Fits a surface from what is usable of a state, and adds a remark to the family if it succeeds. */
    private Update attempt(CalibrationState state, CalibrationState usable, PriceSurface surface, String remark) {
        KeptLevel latest = usable.latest();
        Snapshot recent = latest != null && Window.holds(latest, surface.asOf(), settings) ? latest.snapshot : null;
        Map<String, Double> lastFutures = recent == null ? Map.of() : recent.futures;
        FutureGuard held = FutureGuard.of(Chains.arranged(surface), lastFutures, usable.doubted);
        VolatilityPrices priced = VolatilityPrices.of(held.surface(), lastFutures);
        FutureGuard guard = new FutureGuard(priced.surface(), held.doubted());
        int chains = guard.surface().chains().size();
        if (chains > PriceSurface.MAX_CHAINS) {
            return failed(
                    state,
                    guard,
                    Outcomes.NONE,
                    "there are " + chains + " expiries, and the limit is " + PriceSurface.MAX_CHAINS);
        }
        CarriedSurface before = settings.carry()
                ? usable.toCarry()
                : CarriedSurface.ofShift(recent == null ? 0 : recent.quotes.shift());
        Outcomes outcomes = Outcomes.NONE;
        try {
            Restated restated = carrier.restate(before, guard.surface());
            outcomes = restated.outcomes();
            if (!restated.surface().smiles().isEmpty() && !Assessment.isNonsense(restated)) {
                return fitted(state, usable, guard, restated, priced.guesses(), remark);
            }
            return chains == 0
                            && !surface.futures().isEmpty()
                            && restated.outOfRange().isEmpty()
                    ? new Update(state, null, null, List::of)
                    : failed(state, guard, outcomes, Assessment.unusable(outcomes.counts(), restated));
        } catch (RuntimeException e) {
            // Whatever these quotes have provoked, the product's next ones deserve a try.
            return failed(state, guard, outcomes, BROKE_DOWN).withCause(e);
        }
    }

    private Update fitted(
            CalibrationState state,
            CalibrationState usable,
            FutureGuard guard,
            Restated restated,
            List<String> guesses,
            String remark) {
        Snapshot snapshot = new Snapshot(state.sequence() + 1, restated.surface(), restated.futures());
        Window window = Window.of(usable.levels, snapshot, settings);
        KeptLevel latest = usable.latest();
        // A carried surface has heard all that the earlier levels had to say, and they have nothing to learn from it.
        boolean tied = !settings.carry() || settings.findAlpha(Penalty.LEVEL).isPresent();
        FamilyFit fit = tied
                ? method.update(window.with(snapshot), window.place(), latest == null ? null : latest.fit)
                : method.follow(snapshot.level(null), latest == null ? null : latest.spotLevel());
        SigmaBounds bounds = new SigmaBounds(settings.minSigma(), settings.maxSigma());
        Assessment assessment = new Assessment(
                restated,
                fit,
                settings.method() == Method.TUNED
                        ? bounds.below(restated.surface().leastVolatility())
                        : bounds);
        CalibrationState next = new CalibrationState(
                settingsText,
                settings.method(),
                snapshot.sequence,
                tied
                        ? window.fitted(snapshot, fit.fits())
                        : window.fitted(snapshot.withoutPrices(), fit.fits().get(0)),
                guard.doubted(),
                settings.carry() ? restated.next(assessment.outcomes, assessment.outliers) : null);
        List<String> remarks = assessment.faults(guard.surface());
        remarks.addAll(guesses);
        Status status = remarks.isEmpty() ? Status.OK : Status.DEGRADED;
        Set<String> badTicks = new TreeSet<>(restated.overruled());
        badTicks.addAll(guard.doubted().keySet());
        badTicks.forEach(contract -> remarks.add("the future " + contract + " is an outlier"));
        if (!remark.isEmpty()) {
            remarks.add(remark);
        }
        Family family = next.family(guard.surface(), status, String.join("; ", remarks), assessment.summary);
        Outcomes outcomes = assessment.outcomes;
        IntFunction<OptionChain> asRead = restated.asRead();
        return new Update(
                next,
                family,
                null,
                () -> QuoteAccount.of(guard.surface(), outcomes, asRead, method.cleaner(), family.currentLevel()));
    }

    private Update failed(CalibrationState state, FutureGuard guard, Outcomes outcomes, String problem) {
        Supplier<List<QuoteFit>> quotes = () -> QuoteAccount.of(guard.surface(), outcomes);
        if (state.levels.isEmpty()) {
            return new Update(state, null, problem, quotes);
        }
        CalibrationState next = new CalibrationState(
                state.settings, state.method, state.sequence() + 1, state.levels, guard.doubted(), state.carried);
        FitSummary summary = FitSummary.of(0, 0, 0, outcomes.counts());
        return new Update(next, next.family(guard.surface(), Status.FAILED, problem, summary), problem, quotes);
    }
}
