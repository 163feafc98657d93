package io.volstream.model.fit.planning;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.fit.mesh.PriorSurface;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Lays a recent plan's weights, noise and fit over a surface that its knots no longer serve, as when an expiry has come or gone. That costs one
 * linearisation, where a plan from nothing costs five or more.
 */
public final class PlanAdapter {
    /** With more of its expiries new than this, a surface is another market, whose noise is yet to be learnt. */
    private static final double MOST_NEW = 0.25;

    /** A period starts with at least this share of its old variance, where rough volatilities would leave it none. */
    private static final double LEAST_SHARE = 0.1;

    /** One slice of the old plan, with its fit. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Fitted(SheetPlan sheet, int index, double[][] sigma) {
        SlicePlan slice() {
            return sheet.mesh().slices().get(index);
        }

        /** Returns whether the slice was of an expiry, and from about as many prices. */
        boolean knows(CleanSmile smile) {
            return slice().isOf(smile) && slice().hasPointsFor(smile);
        }

        /** Returns the integral of sigma squared over the slice's sheet at a log-moneyness, between two times. The last slice holds for ever. */
        double variance(double y, Instant from, Instant to) {
            List<SlicePlan> slices = sheet.mesh().slices();
            double sum = 0;
            Instant start = from;
            for (int e = 0; start.isBefore(to); e++) {
                Instant expiry = slices.get(e).expiry();
                Instant end = e + 1 == slices.size() || expiry.isAfter(to) ? to : expiry;
                if (end.isAfter(start)) {
                    double local = Interpolation.linear(slices.get(e).knots(), sigma[e], y);
                    sum += local * local * YearFraction.between(start, end);
                    start = end;
                }
            }
            return sum;
        }
    }

    private final List<Fitted> old = new ArrayList<>();

    private PlanAdapter(Plan plan, List<double[]> theta) {
        for (int s = 0; s < theta.size(); s++) {
            double[][] sigma = plan.sheets().get(s).mesh().sigma(theta.get(s));
            for (int e = 0; e < sigma.length; e++) {
                old.add(new Fitted(plan.sheets().get(s), e, sigma));
            }
        }
    }

    /** Returns a plan for the surface, with a start from the old fit; nothing if the old plan says too little of it. */
    public static Optional<Planner.Planned> adapt(
            CleanSurface surface, Plan plan, List<double[]> theta, Tuning tuning) {
        if (!plan.isRecent(surface)) {
            return Optional.empty();
        }
        List<Fitted> bySmile = surface.smiles().stream()
                .map(new PlanAdapter(plan, theta)::nearest)
                .toList();
        long unknown = IntStream.range(0, bySmile.size())
                .filter(s -> !bySmile.get(s).knows(surface.smiles().get(s)))
                .count();
        if (unknown > MOST_NEW * bySmile.size()) {
            return Optional.empty();
        }
        PriorSurface prior = tuning.priors().apply(surface);
        List<SheetPlan> sheets = new ArrayList<>();
        List<double[]> start = new ArrayList<>();
        for (List<Integer> members : SheetGrouping.of(surface.smiles(), plan)) {
            List<Fitted> nearest = members.stream().map(bySmile::get).toList();
            SheetPlan like = nearest.get(0).sheet;
            List<SlicePlan> slices = new ArrayList<>(SlicePlan.ofSheet(
                    members, surface, prior, tuning.priorStated(), like.mesh().knots()));
            // Knots that still serve stay, since precise prices are lost in moving a fit to others.
            for (int e = 0; e < slices.size(); e++) {
                SlicePlan known = nearest.get(e).slice();
                if (known.serves(surface.smiles().get(members.get(e)))
                        && known.knots().length == like.mesh().knots()) {
                    slices.set(e, known.inPlaceOf(slices.get(e)));
                }
            }
            SheetMesh mesh = new SheetMesh(
                    List.copyOf(slices),
                    tuning.bounds().below(surface.leastVolatility()),
                    like.mesh().gridStep());
            sheets.add(new SheetPlan(
                    mesh,
                    like.weights(),
                    nearest.stream()
                            .map(one -> one.sheet.noise().get(one.index))
                            .toList()));
            start.add(start(mesh, surface, nearest));
        }
        return Optional.of(new Planner.Planned(plan.with(sheets), start));
    }

    private Fitted nearest(CleanSmile smile) {
        return old.stream()
                .min(Comparator.comparing(
                                (Fitted one) -> Duration.between(one.slice().expiry(), smile.expiry())
                                        .abs())
                        .thenComparing(one -> !one.slice().isOf(smile)))
                .orElseThrow();
    }

    /**
     * Each slice takes the old sheet's mean variance over its period, so that the later prices stay as they were. It is then scaled to
     * the old variance at the money up to its expiry, or for a new expiry to what its prices say beside its neighbour's.
     */
    private static double[] start(SheetMesh mesh, CleanSurface surface, List<Fitted> nearest) {
        double[] theta = new double[mesh.unknowns()];
        List<CleanSmile> smiles = mesh.smilesOf(surface);
        double accrued = 0;
        for (int e = 0; e < smiles.size(); e++) {
            Fitted from = nearest.get(e);
            CleanSmile smile = smiles.get(e);
            Instant begin = e == 0 ? surface.asOf() : smiles.get(e - 1).expiry();
            double wanted = from.variance(0, surface.asOf(), smile.expiry());
            if (!from.slice().isOf(smile)) {
                CleanSmile beside = surface.smiles().stream()
                        .filter(from.slice()::isOf)
                        .findFirst()
                        .orElse(null);
                double ratio = beside == null
                        ? 1
                        : from.variance(0, surface.asOf(), beside.expiry())
                                / Math.pow(beside.outline().atTheMoney(), 2);
                wanted = ratio * Math.pow(smile.outline().atTheMoney(), 2);
            }
            double own = from.variance(0, begin, smile.expiry());
            double scale = Math.max(LEAST_SHARE, (wanted - accrued) / own);
            accrued += scale * own;
            double[] knots = mesh.slices().get(e).knots();
            for (int k = 0; k < knots.length; k++) {
                double variance = scale * from.variance(knots[k], begin, smile.expiry());
                theta[e * mesh.width() + k] =
                        mesh.bounds().theta(Math.sqrt(variance / YearFraction.between(begin, smile.expiry())));
            }
        }
        return mesh.withExpectedFutures(theta, surface);
    }
}
