package io.volstream.model.pricing.futures;

import io.volstream.model.curve.AtmVariance;
import io.volstream.model.curve.Correlations;
import io.volstream.model.curve.Factors;
import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.curve.TimeChange;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.market.YearFraction;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The futures of one level, each with its dynamics. Without a curve they follow their sheets as one. Thread-safe. */
public final class Underlyings {
    /** Names the contract whose price is the spot. */
    public static final String SPOT = "(spot)";

    /** The most years to an expiry. */
    public static final double MAX_TAU = 200;

    private static final double SAME_TIME = Sheet.SAME_TIME;
    private static final int NAMES_SHOWN = 6;

    private final Level level;
    private final @Nullable Curve curve;
    private final @Nullable Factors factors;
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<Integer, PiecewiseLinear> variances = new ConcurrentHashMap<>();
    private final Map<Map.Entry<String, Integer>, TimeChange> clocks = new ConcurrentHashMap<>();

    public Underlyings(Level level, @Nullable Curve curve) {
        if (level.expiries().isEmpty()) {
            throw new IllegalArgumentException("the surface has no expiry after " + level.asOf());
        }
        this.level = level;
        this.curve = curve;
        level.expiries().forEach(this::check);
        factors = curve == null ? null : Factors.of(curve.decays(), curve.loadings());
        futures().forEach(future -> places.put(future.contract(), places.size()));
        if (curve != null && !level.expiries().stream().allMatch(expiry -> places.containsKey(expiry.contract()))) {
            throw new IllegalArgumentException("the family's curve lacks a future of its current level");
        }
    }

    private void check(Expiry expiry) {
        String name = "the expiry " + expiry.expiry() + " of " + expiry.contract();
        if (!(expiry.future() + expiry.shift() > 0) || !Double.isFinite(expiry.future() + expiry.shift())) {
            throw new IllegalArgumentException(
                    name + " needs a finite future above " + (0 - expiry.shift()) + ", not " + expiry.future());
        }
        if (!(expiry.tau() > 0
                && expiry.tau() <= MAX_TAU
                && expiry.discount() > 0
                && Double.isFinite(expiry.discount()))) {
            throw new IllegalArgumentException(
                    name + " needs a positive tau of at most " + MAX_TAU + " and a positive discount");
        }
        if (expiry.sheet() < 0 || expiry.sheet() >= level.sheets().size()) {
            throw new IllegalArgumentException(name + " refers to the missing sheet " + expiry.sheet());
        }
    }

    public Level level() {
        return level;
    }

    public Optional<Curve> findCurve() {
        return Optional.ofNullable(curve);
    }

    /** Returns the curve's futures; none without one. */
    public List<CurveFuture> futures() {
        return curve == null ? List.of() : curve.futures();
    }

    public Optional<CurveFuture> findFuture(String contract) {
        return Optional.ofNullable(places.get(contract)).map(futures()::get);
    }

    public List<String> contracts() {
        return curve == null
                ? level.expiries().stream().map(Expiry::contract).distinct().toList()
                : futures().stream().map(CurveFuture::contract).toList();
    }

    public Stream<Expiry> expiriesOf(String contract) {
        return level.expiries().stream().filter(expiry -> expiry.contract().equals(contract));
    }

    /**
     * Returns a future as of its first expiry from tau on, or else its last. An empty name means the nearest future
     * that has options from tau on, or else that of the last expiry.
     */
    public Underlying get(String contract, double tau) {
        if (contract.equals(SPOT)) {
            return spot();
        }
        String name = contract.isEmpty() ? nearestWithOptions(tau) : contract;
        List<Expiry> own = expiriesOf(name).toList();
        if (own.isEmpty()) {
            return withoutOptions(name);
        }
        return on(own.stream()
                .filter(expiry -> expiry.tau() >= tau - SAME_TIME)
                .findFirst()
                .orElse(own.get(own.size() - 1)));
    }

    /** The next expiry itself may be a short-dated one, on a future far away. */
    private String nearestWithOptions(double tau) {
        return level.expiries().stream()
                .filter(expiry -> expiry.tau() >= tau - SAME_TIME)
                .min(Comparator.comparingInt(expiry -> places.getOrDefault(expiry.contract(), 0)))
                .orElse(level.expiries().get(level.expiries().size() - 1))
                .contract();
    }

    private Underlying withoutOptions(String contract) {
        CurveFuture future = findFuture(contract).orElseThrow(() -> unknown(contract));
        Expiry borrowed = expiriesOf(future.neighbour()).findFirst().orElseThrow(() -> unknown(future.neighbour()));
        if (!(future.price() + borrowed.shift() > 0)) {
            throw new IllegalArgumentException(contract + " stands at " + future.price()
                    + ", and the options of its neighbours allow only prices above " + (0 - borrowed.shift()));
        }
        Instant end =
                Objects.requireNonNullElse(future.lastTrade(), YearFraction.after(level.asOf(), future.maturity()));
        return on(Expiry.of(
                contract,
                end,
                future.maturity(),
                future.price(),
                discount(future.maturity()),
                borrowed.shift(),
                borrowed.sheet()));
    }

    private IllegalArgumentException unknown(String contract) {
        List<String> known = contracts();
        return new IllegalArgumentException("the family has no contract " + contract + "; it has "
                + String.join(", ", known.subList(0, Math.min(known.size(), NAMES_SHOWN)))
                + (known.size() > NAMES_SHOWN ? " and others up to " + known.get(known.size() - 1) : ""));
    }

    private Underlying spot() {
        if (curve != null) {
            return get(futures().get(0).contract(), 0);
        }
        Expiry spot = level.expiries()
                .get(0)
                .withContract(SPOT)
                .withFuture(level.spot())
                .withObservedFuture(level.spot());
        check(spot);
        return on(spot);
    }

    /** Returns the future of an expiry, on that expiry's sheet. */
    public Underlying on(Expiry expiry) {
        Sheet sheet = level.sheets().get(expiry.sheet());
        PiecewiseLinear variance = sheetVariance(expiry.sheet());
        return new Underlying(
                expiry, expiry.future(), new Underlying.Volatility(sheet, variance, clock(expiry, variance), 0));
    }

    /** Returns a sheet's {@link AtmVariance#of}. */
    public PiecewiseLinear sheetVariance(int sheet) {
        return variances.computeIfAbsent(
                sheet, index -> AtmVariance.of(level, level.sheets().get(index)));
    }

    private @Nullable TimeChange clock(Expiry expiry, PiecewiseLinear variance) {
        if (curve == null || factors == null) {
            return null;
        }
        double[] listed = expiriesOf(expiry.contract())
                .filter(other -> other.sheet() == expiry.sheet())
                .mapToDouble(Expiry::tau)
                .sorted()
                .toArray();
        CurveFuture future = findFuture(expiry.contract()).orElseThrow();
        return clocks.computeIfAbsent(
                Map.entry(expiry.contract(), expiry.sheet()),
                key -> new TimeChange(level, curve, factors, future, listed, variance));
    }

    /** Returns the correlation matrix of some futures' moves, {@code t} years from now. */
    public double[][] correlations(List<String> contracts, double t) {
        if (curve == null || factors == null) {
            double[][] ones = new double[contracts.size()][contracts.size()];
            Arrays.stream(ones).forEach(row -> Arrays.fill(row, 1));
            return ones;
        }
        int[] indices = contracts.stream()
                .mapToInt(name -> Optional.ofNullable(places.get(name)).orElseThrow(() -> unknown(name)))
                .toArray();
        return Correlations.at(curve, factors, indices, t);
    }

    /** Returns the discount factor of an option on a future: at its calibrated expiry, that expiry's own. */
    public double discount(Underlying underlying, double tau) {
        return Math.abs(underlying.expiry().tau() - tau) <= SAME_TIME
                ? underlying.expiry().discount()
                : discount(tau);
    }

    /** Returns the discount factor: log-linear between expiries, and at the last one's rate beyond. */
    public double discount(double tau) {
        double before = 0;
        double logBefore = 0;
        for (Expiry expiry : level.expiries()) {
            double log = Math.log(expiry.discount());
            if (expiry.tau() >= tau) {
                return Math.exp(logBefore + (log - logBefore) * (tau - before) / (expiry.tau() - before));
            }
            before = expiry.tau();
            logBefore = log;
        }
        return Math.exp(logBefore * tau / before);
    }

    /** Returns the years to a time; a calibrated expiry has its published tau. */
    public double tau(Instant time) {
        for (Expiry expiry : level.expiries()) {
            if (expiry.expiry().equals(time)) {
                return expiry.tau();
            }
        }
        double tau = YearFraction.between(level.asOf(), time);
        if (tau > MAX_TAU) {
            throw new IllegalArgumentException(time + " is more than " + MAX_TAU + " years away");
        }
        return tau;
    }
}
