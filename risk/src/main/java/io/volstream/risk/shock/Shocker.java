package io.volstream.risk.shock;

import io.volstream.model.curve.AtmVariance;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Season;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Applies shocks to one family. Thread-safe, and quicker after the first shock, which solves for the family's own smiles.
 *
 * <p>Each future that moves gets its own copy of its sheet. Options on different futures cannot be arbitraged against each
 * other, so any one may move while its neighbours stay. The seasons and the correlations are held.
 */
public final class Shocker {
    /** A future's copy keeps so many slices after its last expiry, for the days that it trades on and for those that borrow it. */
    private static final int LATER_SLICES = 6;

    private final Family family;
    private final Level level;
    private final VolatilitySurface surface;
    private final Underlyings market;
    private final Map<Expiry, QuotedSmile> smiles = new ConcurrentHashMap<>();
    private final Map<Expiry, double[]> biases = new ConcurrentHashMap<>();

    /**
     * A family after a shock.
     *
     * @param family one level, which is free of arbitrage
     * @param misses for each expiry that was fitted, as it was before the shock, the widest relative miss of its volatility
     */
    public record Result(Family family, Map<Expiry, Double> misses) {}

    private record Moved(Expiry before, Expiry after) {}

    private record Series(String contract, int sheet) {}

    public Shocker(Family family) {
        this.family = family;
        level = family.currentLevel();
        surface = VolatilitySurface.of(family);
        market = new Underlyings(level, family.curve());
    }

    /**
     * Returns the family after a shock.
     *
     * @param needed the futures whose smiles will be read; the others keep their sheets
     * @throws IllegalArgumentException if the model cannot express the new futures
     */
    public Result apply(Shock shock, Predicate<String> needed) {
        Instant time = shock.time(level.asOf());
        double age = YearFraction.between(level.asOf(), time);
        Map<Series, List<Moved>> series = new LinkedHashMap<>();
        for (Expiry expiry : level.expiries()) {
            if (expiry.tau() - age > Slices.SAME_DATE) {
                series.computeIfAbsent(new Series(expiry.contract(), expiry.sheet()), key -> new ArrayList<>())
                        .add(new Moved(expiry, move(expiry, shock, age)));
            }
        }
        List<Sheet> sheets = new ArrayList<>();
        Map<Integer, Integer> kept = new HashMap<>();
        Map<Expiry, Expiry> placed = new HashMap<>();
        Map<Expiry, Double> misses = new LinkedHashMap<>();
        Map<String, Double> growth = new HashMap<>();
        series.forEach((key, moves) -> {
            Sheet old = level.sheets().get(key.sheet);
            int index = sheets.size();
            if (needed.test(key.contract)
                    && moves.stream().anyMatch(one -> changes(one) || shock.movesSmile(one.before))) {
                Sheet sheet = refit(old, moves, shock, age, misses);
                double tau = moves.get(moves.size() - 1).after.tau();
                growth.put(
                        key.contract,
                        Math.sqrt(
                                AtmVariance.of(level, sheet).at(tau) / left(moves.get(moves.size() - 1).before, age)));
                sheets.add(sheet);
            } else {
                index = kept.computeIfAbsent(key.sheet, unused -> {
                    sheets.add(
                            age == 0 ? old : aged(old, age, moves.get(0).after.tau()));
                    return sheets.size() - 1;
                });
            }
            for (Moved one : moves) {
                placed.put(one.before, one.after.withSheet(index));
            }
        });
        List<Expiry> expiries = level.expiries().stream()
                .filter(placed::containsKey)
                .map(placed::get)
                .toList();
        if (expiries.isEmpty()) {
            throw new IllegalArgumentException(family.product() + " has no expiry after " + time);
        }
        Curve curve = family.findCurve()
                .map(old -> curve(old, expiries, shock, age, growth))
                .orElse(null);
        double spot = curve == null
                ? shock.future(Fixing.SPOT, 0, level.spot())
                : curve.futures().get(0).price();
        Level moved = level.withSpot(spot)
                .withAsOf(time)
                .withExpiries(expiries)
                .withSheets(sheets)
                .withResponse(null);
        return new Result(family.withLevels(List.of(moved), 0).withCurve(curve), misses);
    }

    private Expiry move(Expiry expiry, Shock shock, double age) {
        double tau = expiry.tau() - age;
        double future = shock.future(expiry.contract(), maturity(family, expiry), expiry.future());
        Expiry moved = shock.terms(expiry.withTau(tau)
                .withFuture(future)
                .withObservedFuture(expiry.observedFuture() + (future - expiry.future()))
                .withDiscount(Math.pow(expiry.discount(), tau / expiry.tau())));
        if (!(future + moved.shift() > 0 && Double.isFinite(future))) {
            throw new IllegalArgumentException(expiry.contract() + " would stand at " + (float) future
                    + ", and its options allow only prices above " + (0 - moved.shift()));
        }
        return moved;
    }

    /** Returns the years that an expiry's future has left; without a curve, those of its last options. */
    static double maturity(Family family, Expiry expiry) {
        return family.findCurve()
                .flatMap(curve -> curve.findFuture(expiry.contract()))
                .map(CurveFuture::maturity)
                .orElseGet(() -> family.currentLevel().expiries().stream()
                        .filter(other -> other.contract().equals(expiry.contract()))
                        .mapToDouble(Expiry::tau)
                        .max()
                        .orElse(expiry.tau()));
    }

    private static boolean changes(Moved one) {
        return one.after.future() != one.before.future()
                || one.after.tau() != one.before.tau()
                || one.after.shift() != one.before.shift();
    }

    private static Sheet aged(Sheet sheet, double age, double tau) {
        return new Sheet(TimeInterpolation.STEP, Slices.after(sheet, age, List.of(tau), 0));
    }

    /** Returns the variance at the money that an unshocked future has still to gain until an expiry, after some years. */
    private double left(Expiry expiry, double age) {
        Underlying future = market.get(expiry.contract(), expiry.tau());
        return future.sheetVariance().at(expiry.tau()) - future.sheetVariance().at(future.sheetTime(age));
    }

    /** Fits one future's expiries in turn, each by the slices since the one before. */
    private Sheet refit(Sheet sheet, List<Moved> moves, Shock shock, double age, Map<Expiry, Double> misses) {
        Moved first = moves.get(0);
        double shift = first.before.shift();
        double move = shock.stickyStrike() && shift == first.after.shift()
                ? Math.log((first.before.future() + shift) / (first.after.future() + shift))
                : 0;
        List<Slice> start = Slices.after(
                sheet, age, moves.stream().map(one -> one.after.tau()).toList(), move);
        List<Slice> done = new ArrayList<>();
        List<Slice> later = List.of();
        double from = 0;
        for (Moved one : moves) {
            double tau = one.after.tau();
            if (tau <= from) {
                continue;
            }
            SmileTarget target = target(shock, one);
            // Any other sheet is changed by being cut into steps, and that is for the fit to undo.
            if (sheet.timeInterpolation() == TimeInterpolation.STEP) {
                target.allowFor(bias(one.before));
            }
            SheetRefit fit = new SheetRefit(done, Slices.between(start, from, tau), target);
            fit.fit();
            done.addAll(fit.slices());
            misses.put(one.before, fit.miss());
            later = Slices.between(start, tau, Double.POSITIVE_INFINITY).stream()
                    .limit(LATER_SLICES)
                    .map(fit::scaled)
                    .toList();
            from = tau;
        }
        done.addAll(later);
        return new Sheet(TimeInterpolation.STEP, done);
    }

    private SmileTarget target(Shock shock, Moved one) {
        QuotedSmile smile =
                smiles.computeIfAbsent(one.before, key -> new QuotedSmile(surface.smile(key.contract(), key.expiry())));
        return new SmileTarget(
                one.after, shock.timeValue(smile, one.after), smile.shiftedAtTheMoney() * Math.sqrt(one.after.tau()));
    }

    /** Returns how the refit's solver reads an unshocked smile beside the pricer's, which would swamp a small shock. */
    private double[] bias(Expiry expiry) {
        return biases.computeIfAbsent(expiry, key -> {
            List<Slice> slices = Slices.after(level.sheets().get(key.sheet()), 0, List.of(key.tau()), 0);
            SmileTarget unshocked = target(new Shock() {}, new Moved(key, key));
            return new SheetRefit(List.of(), Slices.between(slices, 0, key.tau()), unshocked).ratios();
        });
    }

    /** Returns the curve at its new time and prices. Where a future has no listed expiry, its volatility follows its sheet's. */
    private static Curve curve(Curve old, List<Expiry> expiries, Shock shock, double age, Map<String, Double> growth) {
        Map<String, Double> listed = new HashMap<>();
        expiries.forEach(expiry -> listed.put(expiry.contract(), expiry.future()));
        List<CurveFuture> futures = new ArrayList<>();
        for (CurveFuture future : old.futures()) {
            if (future.maturity() <= age) {
                continue;
            }
            String lender = lender(old, future, listed::containsKey);
            Double price = listed.get(future.contract());
            futures.add(CurveFuture.of(
                            future.contract(),
                            future.lastTrade(),
                            future.maturity() - age,
                            price != null ? price : shock.future(future.contract(), future.maturity(), future.price()),
                            price != null ? "" : lender,
                            future.scale() * growth.getOrDefault(lender, 1.0),
                            futures.isEmpty() ? 0 : future.link())
                    .withStretch(future.stretch(), future.width()));
        }
        List<Season> seasons = new ArrayList<>();
        for (Season season : old.seasons()) {
            if (season.tau() - age > Slices.SAME_DATE) {
                seasons.add(new Season(season.tau() - age, season.variance()));
            }
        }
        if (seasons.isEmpty()) {
            seasons.add(
                    new Season(1, old.seasons().get(old.seasons().size() - 1).variance()));
        }
        return assemble(old, seasons, futures);
    }

    /** Returns a curve's correlations with some seasons and futures. */
    static Curve assemble(Curve curve, List<Season> seasons, List<CurveFuture> futures) {
        List<String> names = futures.stream().map(CurveFuture::contract).toList();
        return Curve.of(curve.days(), curve.decays(), curve.loadings(), curve.residual(), seasons, futures)
                .withFutures(
                        futures,
                        curve.spreads().stream()
                                .filter(pair -> names.contains(pair.contract()) && names.contains(pair.contract2()))
                                .toList());
    }

    /** Returns the future whose sheet one follows: its own, the one that it borrowed, or else the next with options. */
    private static String lender(Curve curve, CurveFuture future, Predicate<String> hasOptions) {
        String usual = future.hasOptions() ? future.contract() : future.neighbour();
        if (hasOptions.test(usual)) {
            return usual;
        }
        List<CurveFuture> lenders = curve.futures().stream()
                .filter(other -> hasOptions.test(other.contract()))
                .toList();
        return lenders.stream()
                .filter(other -> other.maturity() >= future.maturity())
                .findFirst()
                .orElse(lenders.get(lenders.size() - 1))
                .contract();
    }
}
