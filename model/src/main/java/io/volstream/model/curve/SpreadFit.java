package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.QuotedSpread;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.kernel.statistics.Ranks;
import io.volstream.model.market.YearFraction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a curve's {@link Stretches} to the quoted spreads, pair by pair from the front.
 *
 * <p>A month between two quoted ones is given a spread as narrow as theirs. To follow their stretches instead would
 * copy the errors of their futures' volatilities, which make up most of a narrow spread.
 */
public final class SpreadFit {
    /** At the least two futures are as one, to a part in a thousand of what parted them; at the most they are next to independent. */
    private static final double LEAST_STRETCH = 0.03;

    private static final double MOST_STRETCH = 30;

    /** Months that are far from any quoted one are no closer than this, whatever the quoted ones are. */
    private static final double LEAST_FAR_STRETCH = 0.3;

    /** So many months before the first quoted one and after the last follow it, and the rest their median stretch. */
    private static final int REACH = 2;

    private static final double TOLERANCE = 1e-4;
    private static final int STEPS = 25;

    /** A lean moves the steps within it, so the two are solved in turn. */
    private static final int SWEEPS = 8;

    /**
     * A pair, and what its spread is to be. Both figures are over the geometric mean of its futures' standard deviations.
     *
     * @param narrowness the spread's standard deviation
     * @param floor the same at a correlation of 1
     */
    private record Target(int near, int far, MeanCorrelation correlation, double narrowness, double floor) {
        /** Returns the root of 1 - correlation that gives the spread, or 0 if none does. */
        double distance() {
            return Math.sqrt(Math.max(narrowness * narrowness - floor * floor, 0) / 2);
        }
    }

    private final SpreadMarket market;
    private final Curve curve;
    private final Factors factors;
    private final NavigableMap<Integer, Target> neighbours = new TreeMap<>();
    private final NavigableMap<Integer, Double> quotedSteps = new TreeMap<>();
    private final List<Target> wider = new ArrayList<>();
    private final Map<SpreadEstimate, Target> quoted = new LinkedHashMap<>();
    private final double[] steps;
    private final double[] leans;

    SpreadFit(SpreadMarket market, List<SpreadEstimate> estimates) {
        this.market = market;
        curve = market.curve();
        factors = Factors.of(curve.decays(), curve.loadings());
        List<String> names = curve.futures().stream().map(CurveFuture::contract).toList();
        for (SpreadEstimate estimate : estimates) {
            int near = names.indexOf(estimate.near());
            int far = names.indexOf(estimate.far());
            Target target = near >= 0 && near < far
                    ? findTarget(
                            near, far, YearFraction.between(market.asOf(), estimate.expiry()), estimate.narrowness())
                    : null;
            if (target == null) {
                continue;
            }
            quoted.put(estimate, target);
            if (far == near + 1) {
                neighbours.put(far, target);
                quotedSteps.put(far, estimate.narrowness());
            } else {
                wider.add(target);
            }
        }
        wider.sort(Comparator.comparingInt(Target::far).thenComparingInt(target -> -target.near));
        steps = new double[names.size()];
        Arrays.fill(steps, 1);
        leans = new double[wider.size()];
    }

    private @Nullable Target findTarget(int near, int far, double tau, double narrowness) {
        ImpliedSpread.Leg first =
                market.findLeg(curve.futures().get(near).contract(), tau).orElse(null);
        ImpliedSpread.Leg second =
                market.findLeg(curve.futures().get(far).contract(), tau).orElse(null);
        if (first == null || second == null) {
            return null;
        }
        double root = Math.sqrt(first.stdev() / second.stdev());
        return new Target(
                near, far, new MeanCorrelation(curve, factors, near, far, tau), narrowness, Math.abs(root - 1 / root));
    }

    Curve curve() {
        if (quoted.isEmpty()) {
            return curve;
        }
        if (quotedSteps.isEmpty()) {
            Arrays.fill(
                    steps,
                    1,
                    steps.length,
                    Ranks.median(wider.stream().mapToDouble(this::evenStretch).toArray()));
        } else {
            addFollowers();
        }
        for (int sweep = 0; sweep < (wider.isEmpty() ? 2 : SWEEPS); sweep++) {
            IntStream.range(0, sweep == 0 && !neighbours.isEmpty() ? 0 : leans.length)
                    .forEach(this::solveLean);
            neighbours.values().forEach(this::solveStep);
            stretchTheRest(sweep == 0);
        }
        List<CurveFuture> futures = IntStream.range(0, steps.length)
                .mapToObj(i -> curve.futures().get(i).withStretch(steps[i], width(i)))
                .toList();
        List<QuotedSpread> spreads = new ArrayList<>();
        quoted.forEach((estimate, target) -> {
            double tau = YearFraction.between(market.asOf(), estimate.expiry());
            double legs =
                    Math.sqrt(market.findLeg(estimate.near(), tau).orElseThrow().stdev()
                            * market.findLeg(estimate.far(), tau).orElseThrow().stdev());
            spreads.add(new QuotedSpread(
                    estimate.near(),
                    estimate.far(),
                    estimate.expiry(),
                    estimate.quotedAt(),
                    estimate.narrowness() * legs / Math.sqrt(tau),
                    wider.contains(target) ? leans[wider.indexOf(target)] : 0,
                    1,
                    estimate.smile().skew(),
                    estimate.smile().volOfVol()));
        });
        spreads.sort(Comparator.comparing(QuotedSpread::expiry)
                .thenComparing(QuotedSpread::contract)
                .thenComparing(QuotedSpread::contract2));
        return curve.withFutures(futures, spreads);
    }

    /** Returns the market's curve with the widths by which each quoted spread has its volatility on the market's level. */
    public static Curve withWidths(SpreadMarket market) {
        Curve curve = market.curve();
        List<QuotedSpread> spreads = new ArrayList<>();
        for (QuotedSpread spread : curve.spreads()) {
            double tau = YearFraction.between(market.asOf(), spread.expiry());
            double given = ImpliedSpread.find(curve, spread.contract(), spread.contract2(), tau)
                    .orElseThrow()
                    .stdev(
                            market.findLeg(spread.contract(), tau).orElseThrow(),
                            market.findLeg(spread.contract2(), tau).orElseThrow());
            double factor = spread.normalVol() * Math.sqrt(tau) / given;
            spreads.add(
                    Math.abs(factor - 1) > 2 * TOLERANCE && Double.isFinite(factor)
                            ? spread.withVolatility(spread.normalVol(), spread.width() * factor)
                            : spread);
        }
        return curve.withFutures(curve.futures(), spreads);
    }

    /** Returns the width of a month that follows the quoted ones, which is below 1 if its futures alone make too much of its spread. */
    private double width(int far) {
        Target target = neighbours.get(far);
        return target == null || quotedSteps.containsKey(far) || target.distance() > 0
                ? 1
                : target.narrowness / Math.hypot(target.floor, Math.sqrt(2) * distance(target));
    }

    private void addFollowers() {
        double[] maturities = quotedSteps.keySet().stream()
                .mapToDouble(far -> curve.futures().get(far - 1).maturity())
                .toArray();
        double[] logs = quotedSteps.values().stream().mapToDouble(Math::log).toArray();
        for (int far = Math.max(1, quotedSteps.firstKey() - REACH);
                far < Math.min(steps.length, quotedSteps.lastKey() + REACH + 1);
                far++) {
            double tau = curve.futures().get(far - 1).maturity();
            Target target = quotedSteps.containsKey(far)
                    ? null
                    : findTarget(far - 1, far, tau, Math.exp(Interpolation.linear(maturities, logs, tau)));
            if (target != null) {
                neighbours.put(far, target);
            }
        }
    }

    /** The months before the fitted ones move those a little, so they are set once. */
    private void stretchTheRest(boolean first) {
        if (!quotedSteps.isEmpty()) {
            double median = Ranks.median(
                    quotedSteps.keySet().stream().mapToDouble(far -> steps[far]).toArray());
            for (int far = first ? 1 : neighbours.lastKey(); far < steps.length; far++) {
                steps[far] = neighbours.containsKey(far) ? steps[far] : Math.max(median, LEAST_FAR_STRETCH);
            }
        }
    }

    private double distance(Target target) {
        List<Stretches.Lean> all = IntStream.range(0, leans.length)
                .mapToObj(i -> new Stretches.Lean(wider.get(i).near, wider.get(i).far, leans[i]))
                .toList();
        return Math.sqrt(1 - target.correlation.of(new Stretches(steps, all)));
    }

    private void solveStep(Target target) {
        solve(target, steps[target.far], stretch -> steps[target.far] = stretch);
    }

    /** Returns the one stretch of all steps that gives a wider pair its spread. */
    private double evenStretch(Target target) {
        solve(target, 1, stretch -> Arrays.fill(steps, 1, steps.length, stretch));
        return Math.max(steps[1], LEAST_FAR_STRETCH);
    }

    /** The pair's own difference is stretched by about its steps' mean plus its lean. */
    private void solveLean(int index) {
        Target target = wider.get(index);
        double mean =
                Arrays.stream(steps, target.near + 1, target.far + 1).average().orElseThrow();
        solve(target, mean + leans[index], stretch -> leans[index] = stretch - mean);
    }

    /** Sets a stretch, to which the distance is nearly proportional, by secants between their logarithms. */
    private void solve(Target target, double start, DoubleConsumer setter) {
        double stretch = bounded(start);
        double power = 1;
        setter.accept(stretch);
        double distance = distance(target);
        for (int step = 0;
                step < STEPS && Math.abs(distance - target.distance()) > TOLERANCE * target.distance();
                step++) {
            double next = bounded(stretch * Math.pow(target.distance() / distance, 1 / power));
            if (next == stretch || Double.isNaN(next)) {
                return;
            }
            setter.accept(next);
            double reached = distance(target);
            double slope = Math.log(reached / distance) / Math.log(next / stretch);
            power = slope > 0.2 ? slope : 0.2;
            stretch = next;
            distance = reached;
        }
    }

    private static double bounded(double stretch) {
        return Math.max(LEAST_STRETCH, Math.min(stretch, MOST_STRETCH));
    }
}
