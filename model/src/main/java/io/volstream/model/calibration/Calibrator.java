package io.volstream.model.calibration;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.calendar.TradingDays;
import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.VolatilityPrices;
import io.volstream.model.curve.SpreadQuotes;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.Status;
import io.volstream.model.filter.FilterState;
import io.volstream.model.filter.FilteredSurface;
import io.volstream.model.filter.Knowledge;
import io.volstream.model.filter.SurfaceFilter;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.futures.TickScreen;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.marks.Marks;
import io.volstream.model.product.ProductModel;
import io.volstream.model.publish.Assessment;
import io.volstream.model.publish.QuoteAccount;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    private final SurfaceFilter filter;
    private final DeskStep desk;

    Calibrator(CalibrationSettings settings, FamilyMethod method) {
        this.settings = settings;
        this.settingsText = settings.storedText();
        this.method = method;
        this.tradingDays = new TradingDays(settings.findTradingDays());
        this.desk = new DeskStep(settings, tradingDays);
        boolean borrows = settings.method() == Method.TUNED && settings.prior() instanceof Prior.AtTheMoney;
        this.filter = new SurfaceFilter(
                method.cleaner().withShift(settings.shift()),
                method::locateFutures,
                new SurfaceFilter.Options(settings.window(), tradingDays, settings.curvePrior(), borrows));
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
     * state that was made under other settings loses its levels, while its sequence, its quiet expiries, its marks and all
     * that it has learnt go on. A surface with a bust takes as long as the recent ones did together, since they are fitted again.
     */
    public Update update(CalibrationState state, PriceSurface surface) {
        Busts.Undone undone =
                Busts.undo(state, surface, (earlier, past) -> fit(earlier, past).state());
        Update update = desk.apply(
                state,
                surface,
                fit(undone.state().withDesk(Marks.NONE, SpreadQuotes.NONE), ordinary(surface))
                        .withRefusals(undone.unmatched()));
        if (update.findFamily().isEmpty()
                && !state.levels.all().isEmpty()
                && undone.state().levels.all().isEmpty()) {
            // Subscribers hold the last family, and must hear that it was wrong.
            CalibrationState next =
                    update.state().withLevels(update.state().levels.passed(settingsText, settings.method()));
            return update.with(
                    next,
                    withdrawn(
                            family(state, surface).withSequence(next.sequence()),
                            "its prices are busted, and nothing else is quoted"));
        }
        return update;
    }

    /** Returns a surface's futures and ordinary options. A chain with no quotes only brings a mark its rate. */
    private static PriceSurface ordinary(PriceSurface surface) {
        if (surface.decisions().isEmpty() && surface.spreads().isEmpty()) {
            return surface;
        }
        return PriceSurface.of(
                surface.product(),
                surface.asOf(),
                surface.futures(),
                surface.chains().stream()
                        .filter(chain -> !chain.quotes().isEmpty())
                        .toList());
    }

    /** Returns a family that says of itself, and of each expiry, that it no longer holds. */
    static Family withdrawn(Family family, String why) {
        Level level = family.currentLevel();
        List<Expiry> expiries = level.expiries().stream()
                .map(expiry -> expiry.withQuality(expiry.findQuality()
                        .map(quality -> quality.withStatus(Status.FAILED))
                        .orElse(null)))
                .toList();
        return family.withLevels(List.of(level.withExpiries(expiries)), 0)
                .withStatus(Status.FAILED)
                .withMessage(why);
    }

    /** Takes the futures and the ordinary options through the filter, the fit and the curve, and keeps them for a bust. */
    private Update fit(CalibrationState state, PriceSurface surface) {
        Update update = CurveStep.apply(state.history(), surface, updateLevels(state, surface), settings, tradingDays);
        return update.with(
                update.state().withRecent(state.recent.after(state, surface)),
                update.findFamily().orElse(null));
    }

    /** A breakdown may lie in what is stored, and would then repeat for as long as that stays. So ever less of it is tried. */
    private Update updateLevels(CalibrationState state, PriceSurface surface) {
        Knowledge known = state.knowledge;
        Levels none = state.levels.emptied();
        Update first = state.sequence() > 0 && !state.levels.settings().equals(settingsText)
                ? attempt(state, none, known, surface, "the settings have changed, so the earlier levels have left")
                : attempt(state, state.levels, known, surface, "");
        Throwable cause = first.findCause().orElse(null);
        if (cause == null || known.state().equals(FilterState.EMPTY)) {
            return first;
        }
        Knowledge learnt = known.withState(FilterState.EMPTY);
        Knowledge bare = learnt.withModel(ProductModel.START.withCurve(state.history()));
        for (Map.Entry<String, Knowledge> less : List.of(
                Map.entry("the earlier levels", known),
                Map.entry("the carried smiles", learnt),
                Map.entry("the learnt parameters", bare))) {
            Update again = attempt(
                    state, none, less.getValue(), surface, BROKE_DOWN + " on " + less.getKey() + ", so they have left");
            if (again.problem().isEmpty() && again.findFamily().isPresent()) {
                return again.withCause(cause);
            }
        }
        return first;
    }

    /** Takes a surface through the steps of an update, from what is usable of a state, and adds a remark to its family. */
    private Update attempt(
            CalibrationState state, Levels levels, Knowledge known, PriceSurface surface, String remark) {
        PriceSurface quotes = Chains.arranged(surface);
        Map<String, FuturePrice> doubted = levels.doubted();
        Outcomes outcomes = Outcomes.NONE;
        try {
            if (quotes.chains().size() > PriceSurface.MAX_CHAINS) {
                String problem = "there are " + quotes.chains().size() + " expiries, and the limit is "
                        + PriceSurface.MAX_CHAINS;
                return failed(state, quotes, doubted, outcomes, problem);
            }
            Knowledge past = filter.relevant(
                    settings.carry()
                            ? known
                            : Knowledge.NONE.withState(known.state().withoutSmiles()),
                    quotes);
            TickScreen screened = filter.screen(past, quotes, doubted);
            VolatilityPrices priced =
                    VolatilityPrices.of(screened.surface(), past.state().futures());
            quotes = priced.surface();
            doubted = screened.doubted();

            FilteredSurface filtered = filter.update(past, quotes);
            outcomes = filtered.outcomes();
            Optional<String> unusable = Assessment.findWhyUnusable(filtered);
            if (unusable.isPresent()) {
                boolean onlyFutures = quotes.chains().isEmpty()
                        && !quotes.futures().isEmpty()
                        && filtered.outOfRange().isEmpty();
                return onlyFutures
                        ? new Update(state, null, null, List::of)
                        : failed(state, quotes, doubted, outcomes, unusable.get());
            }

            Window window = Window.of(
                    levels, new Snapshot(levels.sequence() + 1, filtered.surface(), filtered.futures()), settings);
            FamilyFit fit = window.fit(method);

            Assessment assessment = new Assessment(quotes, filtered, fit, bounds(filtered), priced.guesses());
            Knowledge next = filtered.next(assessment.outcomes(), assessment.outliers());
            CalibrationState after = new CalibrationState(
                    new Levels(
                            settingsText,
                            settings.method(),
                            levels.sequence() + 1,
                            window.fitted(method, fit),
                            doubted,
                            settings.carry(),
                            assessment.verdicts()),
                    settings.carry() ? next : next.withModel(known.model()));
            return published(after, quotes, filtered, assessment, remark);
        } catch (RuntimeException e) {
            // Whatever these quotes have provoked, the product's next ones deserve a try.
            return failed(state, quotes, doubted, outcomes, BROKE_DOWN).withCause(e);
        }
    }

    private SigmaBounds bounds(FilteredSurface filtered) {
        SigmaBounds stated = new SigmaBounds(settings.minSigma(), settings.maxSigma());
        return settings.method() == Method.TUNED
                ? stated.below(filtered.surface().leastVolatility())
                : stated;
    }

    private Update published(
            CalibrationState state,
            PriceSurface quotes,
            FilteredSurface filtered,
            Assessment assessment,
            String remark) {
        List<String> remarks = assessment.remarks();
        Set<String> badTicks = new TreeSet<>(filtered.overruled());
        badTicks.addAll(state.levels.doubted().keySet());
        badTicks.forEach(contract -> remarks.add("the future " + contract + " is an outlier"));
        if (!remark.isEmpty()) {
            remarks.add(remark);
        }
        Family family = family(state, quotes)
                .withStatus(assessment.status())
                .withMessage(String.join("; ", remarks))
                .withFit(assessment.summary());
        Outcomes outcomes = assessment.outcomes();
        IntFunction<OptionChain> asRead = filtered.asRead();
        return new Update(
                state,
                family,
                null,
                () -> QuoteAccount.of(quotes, outcomes, asRead, method.cleaner(), family.currentLevel()));
    }

    private Update failed(
            CalibrationState state,
            PriceSurface quotes,
            Map<String, FuturePrice> doubted,
            Outcomes outcomes,
            String problem) {
        Supplier<List<QuoteFit>> account = () -> QuoteAccount.of(quotes, outcomes);
        if (state.levels.all().isEmpty()) {
            return new Update(state, null, problem, account);
        }
        CalibrationState next = new CalibrationState(state.levels.failed(doubted), state.knowledge);
        Family family = family(next, quotes)
                .withStatus(Status.FAILED)
                .withMessage(problem)
                .withFit(FitSummary.of(0, 0, 0, outcomes.counts()));
        return new Update(next, family, problem, account);
    }

    private Family family(CalibrationState state, PriceSurface quotes) {
        TradingClock clock = tradingDays.clock(state.knowledge.model().weekends(), quotes.asOf());
        return state.levels.publish(quotes, state.knowledge.state(), state.knowledge.response(clock));
    }
}
