package io.volstream.model.delta;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Status;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.pricing.futures.Support;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Reads a family at constant times to expiry. Not thread-safe.
 *
 * <p>At each delta the total variance is linear in trading days between the two listed expiries around the tenor, each
 * on its own future. So a series has no step when a future rolls, and meets each listed smile as its tenor passes it.
 * Outside the listed expiries the nearest one's variance per trading day is held.
 */
public final class ConstantMaturity {
    /**
     * A tenor further than this factor outside the listed expiries is degraded: the maturity effect, the seasons and
     * events, of which the nearest expiry says nothing, then move a volatility by far more than its error.
     */
    private static final double REACH = 1.5;

    /** An expiry with less of the tenor's variance moves its volatility by under a hundredth of its own miss or so. */
    private static final double LEAST_SHARE = 0.02;

    /** A listed smile, and what its squared volatility counts for in the tenor's. */
    private record Part(DeltaSmile smile, double weight) {
        double variance(Pillar pillar) {
            return weight * Math.pow(smile.at(pillar).vol(), 2);
        }

        /** Half the change of that variance when the volatility is off by one standard error. */
        double spread(Pillar pillar) {
            return weight * smile.at(pillar).vol() * smile.at(pillar).error();
        }
    }

    /** The places in the strip of the expiries around a tenor, with their weights. They are the same if it rests on one. */
    private record Bracket(int near, double nearWeight, int far, double farWeight) {}

    private final VolatilitySurface surface;
    private final Level level;
    private final TradingClock clock;
    private final List<Expiry> strip;
    private final Map<Integer, DeltaSmile> smiles = new HashMap<>();

    /** Takes a family, or throws {@link IllegalArgumentException} if nothing can be priced on it. */
    public ConstantMaturity(Family family) {
        surface = VolatilitySurface.of(family);
        level = surface.level();
        clock = TradingClock.of(level);
        strip = frontStrip(family);
    }

    /**
     * Returns the expiries that are each on the nearest future with options from then on, in time order. That leaves out
     * mid-curve and new-crop options, which expire early on a far future and say little of the front one.
     */
    private static List<Expiry> frontStrip(Family family) {
        List<Expiry> expiries = family.currentLevel().expiries();
        Map<String, Double> maturities = new HashMap<>();
        expiries.forEach(expiry -> maturities.merge(expiry.contract(), expiry.tau(), Math::max));
        family.findCurve()
                .ifPresent(curve -> curve.futures().forEach(one -> maturities.put(one.contract(), one.maturity())));
        ToDoubleFunction<Expiry> maturity = expiry -> maturities.getOrDefault(expiry.contract(), 0.0);
        List<Expiry> backwards = new ArrayList<>(expiries);
        backwards.sort(Comparator.comparingDouble(Expiry::tau).reversed().thenComparingDouble(maturity));
        List<Expiry> strip = new ArrayList<>();
        for (Expiry expiry : backwards) {
            Expiry next = strip.isEmpty() ? null : strip.get(strip.size() - 1);
            if (next == null
                    || (maturity.applyAsDouble(expiry) <= maturity.applyAsDouble(next)
                            && expiry.tau() < next.tau() - Sheet.SAME_TIME)) {
                strip.add(expiry);
            }
        }
        Collections.reverse(strip);
        return strip;
    }

    /** Returns the smile {@code tau} years after the current level's time. */
    public TenorSmile at(double tau) {
        if (!(tau > 0 && Double.isFinite(tau))) {
            throw new IllegalArgumentException("a tenor must be positive, not " + tau + " years");
        }
        Bracket around = bracket(tau);
        Expiry far = strip.get(around.far);
        Part last = new Part(smile(around.far), around.farWeight);
        if (around.near == around.far) {
            boolean beyondReach = Math.max(tau / far.tau(), far.tau() / tau) > REACH;
            return blend(tau, List.of(last), far.future(), Math.abs(far.tau() - tau) > Sheet.SAME_TIME, beyondReach);
        }
        Expiry near = strip.get(around.near);
        return blend(
                tau,
                List.of(new Part(smile(around.near), around.nearWeight), last),
                near.future() + (far.future() - near.future()) * (tau - near.tau()) / (far.tau() - near.tau()),
                false,
                false);
    }

    /** Returns the volatility at the money alone, from two numbers; NaN unless the tenor lies between two published smiles. */
    double betweenPublished(double tau) {
        Bracket around = bracket(tau);
        return around.near == around.far
                ? Double.NaN
                : Math.sqrt(around.nearWeight * publishedVariance(around.near)
                        + around.farWeight * publishedVariance(around.far));
    }

    private double publishedVariance(int index) {
        Expiry expiry = strip.get(index);
        return expiry.findSmile()
                .map(smile -> Math.pow(smile.volAt(expiry.future()), 2))
                .orElse(Double.NaN);
    }

    private Bracket bracket(double tau) {
        int earlier = (int) strip.stream()
                .takeWhile(expiry -> expiry.tau() < tau - Sheet.SAME_TIME)
                .count();
        int next = Math.min(earlier, strip.size() - 1);
        Expiry far = strip.get(next);
        boolean listed = Math.abs(far.tau() - tau) <= Sheet.SAME_TIME;
        if (listed || earlier == 0 || earlier == strip.size()) {
            return new Bracket(next, 0, next, listed ? 1 : days(tau) / days(far.tau()) * far.tau() / tau);
        }
        Expiry near = strip.get(next - 1);
        double passed = (days(tau) - days(near.tau())) / (days(far.tau()) - days(near.tau()));
        return new Bracket(next - 1, (1 - passed) * near.tau() / tau, next, passed * far.tau() / tau);
    }

    /** The two smiles' errors are taken to be fully correlated, which gives the widest band. */
    private TenorSmile blend(double tau, List<Part> parts, double future, boolean extrapolated, boolean beyondReach) {
        Map<Pillar, Double> vols = new EnumMap<>(Pillar.class);
        Map<Pillar, Double> errors = new EnumMap<>(Pillar.class);
        for (Pillar pillar : Pillar.values()) {
            double vol = Math.sqrt(sum(parts, part -> part.variance(pillar)));
            vols.put(pillar, vol);
            errors.put(pillar, sum(parts, part -> part.spread(pillar)) / vol);
        }
        double least = LEAST_SHARE * sum(parts, part -> part.variance(Pillar.ATM));
        List<DeltaSmile> restsOn = parts.stream()
                .filter(part -> Double.isNaN(least) || part.variance(Pillar.ATM) >= least)
                .map(Part::smile)
                .toList();
        Status status = restsOn.stream()
                .map(DeltaSmile::status)
                .reduce(
                        beyondReach ? Status.DEGRADED : Status.OK,
                        (one, other) -> Collections.max(List.of(one, other)));
        return new TenorSmile(
                parts.get(0).smile().expiry(),
                parts.get(parts.size() - 1).smile().expiry(),
                extrapolated,
                days(tau),
                future,
                Collections.unmodifiableMap(vols),
                Collections.unmodifiableMap(errors),
                Support.weakest(restsOn.stream().map(smile -> smile.expiry().source())),
                status);
    }

    private static double sum(List<Part> parts, ToDoubleFunction<Part> term) {
        return parts.stream().mapToDouble(term).sum();
    }

    private double days(double tau) {
        return clock.days(level.asOf(), tau);
    }

    private DeltaSmile smile(int index) {
        return smiles.computeIfAbsent(index, i -> DeltaSmile.published(surface, strip.get(i)));
    }
}
