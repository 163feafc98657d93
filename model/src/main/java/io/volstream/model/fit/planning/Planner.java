package io.volstream.model.fit.planning;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.fit.gaussnewton.GaussNewton;
import io.volstream.model.fit.gaussnewton.GaussNewtonHessian;
import io.volstream.model.fit.gaussnewton.Solution;
import io.volstream.model.fit.mesh.PriorSurface;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.Noise;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.kernel.parallel.Parallel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a plan by fitting one price surface alone.
 *
 * <p>Precise prices make a narrow, curved valley, in which steps from afar are short. So the first rounds forgive
 * errors of volatility, less each time, and every round estimates the noise and the weights again.
 */
public final class Planner {
    private static final double[] SLACK = {0.02, 0.004, 0.001};
    private static final int MOST_ROUNDS = 12;
    private static final int STEPS_A_ROUND = 3;

    /** The error of a grid, in standard deviations of an expiry's prices, at which it is refined. */
    private static final double GRID_ERROR_TO_REFINE = 0.3;

    /** The relative change of the weights and the misfit at which they count as settled. */
    private static final double SETTLED = 0.45;

    /** Noise that only stands for a misfit falls by about a fifth in each round, as on WTI's crash. This is half that pace. */
    private static final double FALLING = 0.9;

    /** The share of the prices that may lie in unresolved runs before finer knots are tried, at several times the cost. */
    private static final double TOLERATED = 0.04;

    /** So many prices in a row, all missed on one side, are a shape and not noise. */
    private static final int RUN = 4;

    /** A plan, and the rough fit that it came from.
     *
     * @param plan the plan
     * @param theta each sheet's unknowns
     */
    public record Planned(Plan plan, List<double[]> theta) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Trial(Functional functional, Solution solution, double[] spent, WeightEstimator evidence) {}

    private final CleanSurface surface;
    private final Tuning tuning;
    private final List<SheetPlan> sheets;
    private final List<double[]> theta;

    private double misfit;
    private double unresolved;
    private boolean wearingDown;

    private Planner(CleanSurface surface, Tuning tuning, List<SheetPlan> sheets, List<double[]> theta) {
        this.surface = surface;
        this.tuning = tuning;
        this.sheets = new ArrayList<>(sheets);
        this.theta = new ArrayList<>(theta);
    }

    /** Plans for a surface from nothing, but keeps the sheets of the product's previous plan where they still hold. */
    public static Planned plan(CleanSurface surface, @Nullable Plan previous, Tuning tuning) {
        Planner planner = settled(surface, previous, tuning, SlicePlan.USUAL_KNOTS);
        if (planner.unresolved > TOLERATED) {
            Planner finer = settled(surface, previous, tuning, SlicePlan.FINE_KNOTS);
            planner = finer.unresolved < planner.unresolved ? finer : planner;
        }
        return planner.result(previous == null ? 1 : previous.serial() + 1, surface.asOf());
    }

    private static Planner settled(CleanSurface surface, @Nullable Plan previous, Tuning tuning, int knots) {
        PriorSurface prior = tuning.priors().apply(surface);
        List<SheetMesh> meshes = SheetGrouping.of(surface.smiles(), previous).stream()
                .map(members -> new SheetMesh(
                        SlicePlan.ofSheet(members, surface, prior, tuning.priorStated(), knots),
                        tuning.bounds().below(surface.leastVolatility()),
                        SheetMesh.GRID_STEP))
                .toList();
        List<double[]> guesses = meshes.stream()
                .map(mesh -> mesh.firstGuess(mesh.smilesOf(surface)))
                .toList();
        List<SheetPlan> sheets = meshes.stream()
                .map(mesh -> new SheetPlan(
                        mesh,
                        WeightEstimator.firstWeights(tuning),
                        Collections.nCopies(mesh.slices().size(), NoiseEstimator.first(tuning.noise()))))
                .toList();
        Planner planner = new Planner(surface, tuning, sheets, guesses);
        for (double slack : SLACK) {
            planner.round(slack, true);
        }
        planner.refineGrids();
        int rounds = SLACK.length;
        while ((planner.round(0, true) > SETTLED || planner.refineGrids() || planner.wearingDown)
                && rounds < MOST_ROUNDS) {
            rounds++;
        }
        // A misfit that passes for noise settles the rounds early, and only more of them wear it down, as on silver and
        // on stale trades.
        for (double before = 1;
                planner.unresolved > TOLERATED / 2 && planner.unresolved < 0.97 * before && rounds < 3 * MOST_ROUNDS;
                rounds += 2) {
            before = planner.unresolved;
            planner.round(0, true);
            planner.refineGrids();
            planner.round(0, true);
        }
        return planner;
    }

    /** Plans again for a surface that its plan has fitted far better or worse than expected, with these unknowns. */
    public static Planned revise(CleanSurface surface, Plan plan, List<double[]> theta, double misfit, Tuning tuning) {

        if (!plan.tolerates(misfit)
                || SheetGrouping.of(surface.smiles(), plan).size()
                        > plan.sheets().size()) {
            return plan(surface, plan, tuning);
        }
        Planner planner = new Planner(surface, tuning, plan.sheets(), theta);
        planner.round(0, false);
        planner.round(0, false);
        return planner.result(plan.serial() + 1, plan.asOf());
    }

    /** Returns a start for a sheet under a plan that is already made, without help from any earlier fit. */
    public static double[] coldStart(SheetPlan plan, List<CleanSmile> smiles) {
        double[] theta = plan.mesh().firstGuess(smiles);
        for (double slack : SLACK) {
            theta = GaussNewton.improve(new Functional(plan, smiles, slack), theta, STEPS_A_ROUND)
                    .theta();
        }
        return theta;
    }

    private Planned result(long serial, Instant asOf) {
        return new Planned(new Plan(serial, asOf, surface.shift(), misfit, List.copyOf(sheets)), theta);
    }

    /**
     * Refines the grids whose error the fit could lean on, and returns whether there were any.
     *
     * <p>That error grows where precise prices have made sigma jagged.
     */
    private boolean refineGrids() {
        List<SheetPlan> finer = Parallel.map(sheets.size(), m -> fineEnough(sheets.get(m), theta.get(m)));
        boolean changed = !finer.equals(sheets);
        Collections.copy(sheets, finer);
        return changed;
    }

    private SheetPlan fineEnough(SheetPlan first, double[] at) {
        Functional coarse = evaluated(first, at);
        while (!coarse.plan().mesh().isFinest()) {
            Functional fine = evaluated(coarse.plan().refined(), at);
            if (fine.distanceTo(coarse) < GRID_ERROR_TO_REFINE) {
                break;
            }
            coarse = fine;
        }
        return coarse.plan();
    }

    private Functional evaluated(SheetPlan plan, double[] at) {
        Functional functional = new Functional(plan, plan.mesh().smilesOf(surface));
        functional.evaluate(at);
        return functional;
    }

    private Trial trial(int m, double slack, boolean weigh) {
        SheetPlan plan = sheets.get(m);
        Functional functional = new Functional(plan, plan.mesh().smilesOf(surface), slack);
        Solution solution = GaussNewton.improve(functional, theta.get(m), STEPS_A_ROUND);
        Supplier<GaussNewtonHessian.Posterior> after =
                Parallel.start(solution.linearisation().curvature()::posterior);
        WeightEstimator evidence = weigh ? WeightEstimator.of(plan, solution.theta(), after) : new WeightEstimator();
        return new Trial(functional, solution, after.get().spent(), evidence);
    }

    /** Improves the fit, then the noise and perhaps the weights, and returns by how much misfit and weights changed. */
    private double round(double slack, boolean weigh) {
        List<Trial> trials = Parallel.map(sheets.size(), m -> trial(m, slack, weigh));
        WeightEstimator evidence = new WeightEstimator();
        double[][] prices = new double[surface.smiles().size()][];
        double[] spent = new double[surface.smiles().size()];
        double loss = 0;
        for (int m = 0; m < sheets.size(); m++) {
            Trial trial = trials.get(m);
            theta.set(m, trial.solution.theta());
            evidence.add(trial.evidence);
            loss += trial.functional.loss();
            for (int e = 0; e < trial.spent.length; e++) {
                int smile = sheets.get(m).mesh().slices().get(e).smile();
                prices[smile] = trial.functional.prices(e);
                spent[smile] = trial.spent[e];
            }
        }
        double change = Math.abs(Math.log((loss / surface.size() + 0.1) / (misfit + 0.1)));
        misfit = loss / surface.size();
        double[] weights = sheets.get(0).weights();
        double[] next = weigh ? evidence.next(weights, tuning) : weights;
        for (int t = 0; t < next.length; t++) {
            change = Math.max(change, Math.abs(Math.log(next[t] / weights[t])));
        }
        unresolved = unresolvedShare(prices);
        Noise[] noise = NoiseEstimator.of(surface, prices, spent, slack, tuning.noise());
        wearingDown = isWearingDown(prices, noise, slack);
        sheets.replaceAll(sheet -> sheet.with(
                next,
                sheet.mesh().slices().stream()
                        .map(slice -> noise[slice.smile()])
                        .toList()));
        return change;
    }

    /** Returns whether the noise of a new quote that is missed by over a tick still falls. A thin expiry's does not show in the whole misfit. */
    private boolean isWearingDown(double[][] prices, Noise[] next, double slack) {
        for (SheetPlan sheet : sheets) {
            for (int e = 0; e < sheet.noise().size(); e++) {
                int s = sheet.mesh().slices().get(e).smile();
                CleanSmile smile = surface.smiles().get(s);
                // New quotes may disagree with carried prices, and no number of rounds settles that.
                boolean allNew = smile.observations().stream()
                        .allMatch(one -> one.source() >= 0 || one.kind() == Observation.Kind.BORROWED);
                for (int i = 0; allNew && i < prices[s].length; i++) {
                    Observation one = smile.observations().get(i);
                    if (isMissed(one, prices[s][i])
                            && next[s].of(one, smile, slack)
                                    < FALLING * sheet.noise().get(e).of(one, smile, slack)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /**
     * Returns the share of the prices that are missed by over a tick in runs, on smiles with strikes enough for finer knots.
     * Only liquid ones make a run: a far wing that is quoted flat at a tick or two is no shape to follow.
     */
    private double unresolvedShare(double[][] prices) {
        int missed = 0;
        for (int s = 0; s < prices.length; s++) {
            List<Observation> observations = surface.smiles().get(s).observations();
            for (int i = 0, run = 0; observations.size() > 2 * SlicePlan.FINE_KNOTS && i < observations.size(); i++) {
                Observation one = observations.get(i);
                double error = prices[s][i] - one.price();
                int side = isMissed(one, prices[s][i])
                                && Math.abs(error)
                                        > Noise.floor(one, surface.smiles().get(s), 0)
                        ? (int) Math.signum(error)
                        : 0;
                run = side * run > 0 ? run + side : side;
                missed += Math.abs(run) == RUN ? RUN : Math.abs(run) > RUN ? 1 : 0;
            }
        }

        return (double) missed / surface.size();
    }

    /** Returns whether a fitted price is over a tick from a liquid quote, or outside its spread. */
    private static boolean isMissed(Observation one, double fitted) {
        return one.isLiquid() && one.tolerance() > 0 && Math.abs(fitted - one.price()) > one.tolerance();
    }
}
