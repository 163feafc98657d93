package io.volstream.model.fit.gaussnewton;

import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.statistics.Significance;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Minimises one sheet's functional plus a neighbours' penalty, on an old linearisation for as long as that is the quicker way.
 *
 * <p>Precise prices make a narrow, curved valley, so a good step may climb its side and the next come down further
 * along. The value may therefore rise for a while. If it stays up, the search returns to its best point and goes on
 * from a new linearisation, damped as in Levenberg and Marquardt's method if the old one was not to blame.
 */
public final class GaussNewton {
    private static final int MOST_ITERATIONS = 150;

    /** How many steps in a row may fail to improve on the best value. */
    private static final int PATIENCE = 2;

    /** What a new linearisation costs, in steps. */
    private static final int PRICE_OF_LINEARISING = 10;

    /** A search ends when this many steps have gained less than one ordinary residual costs, for every 250 prices. */
    private static final int STALL = 16;

    private static final double NEGLIGIBLE = 0.25;

    /** Within this root mean square change of log sigma, old tangents foretell a step's prices to well within their noise. */
    private static final double TANGENTS_REACH = 0.15;

    /** How often one step is taken again on new rows. The second time lets an outlier's weight settle. */
    private static final int REWEIGHINGS = 2;

    private static final double LEAST_DAMPING = 1;
    private static final double DAMPING_FACTOR = 5;

    private final Functional functional;
    private final NeighbourPenalty neighbours;
    private double[] theta;
    private double[] best;
    private double bestValue;
    private NewtonStepper stepper;
    private boolean fresh;
    private int age;
    private int failures;

    private GaussNewton(
            Functional functional, NeighbourPenalty neighbours, double[] start, @Nullable Linearisation old) {
        this.functional = functional;
        this.neighbours = neighbours;
        theta = start;
        best = start;
        bestValue = functional.evaluate(start) + neighbours.value(start);
        functional.expectNoChange();
        fresh = old == null;
        stepper = new NewtonStepper(old == null ? Linearisation.of(functional, start, neighbours, 0) : old, functional);
        if (old != null) {
            stepper.expectQuotes();
        }
    }

    /**
     * Minimises from a start.
     *
     * @param old a linearisation of the same plan, or null
     * @param tolerance the squared length of the last step, in standard errors
     */
    public static Solution minimise(
            Functional functional,
            NeighbourPenalty neighbours,
            double[] start,
            @Nullable Linearisation old,
            double tolerance) {
        return new GaussNewton(functional, neighbours, start, old).run(tolerance);
    }

    /**
     * Follows prices that have changed a little by one linear step, which needs no adjoint. An expiry whose rows no longer
     * suit its prices gets new ones. The equation is solved where the step ends, and if the prices there are not those
     * that it foretold, it goes on to minimise.
     *
     * @param renew whether to end with a new linearisation even if the old one still serves
     */
    public static Solution track(
            Functional functional,
            NeighbourPenalty neighbours,
            double[] start,
            Linearisation old,
            boolean renew,
            double tolerance) {
        GaussNewton search = new GaussNewton(functional, neighbours, start, old);
        double[] force = Vectors.plus(neighbours.force(start), -1, functional.penaltyGradient());
        NewtonStepper.Step step = search.stepper.step(force);
        if (old.overshootsAFuture(functional.smiles(), step.move())) {
            search.relinearise(0);
            search.stepper.expectQuotes();
            step = search.stepper.step(force);
        }
        int steps = 1;
        BitSet stale = search.stepper.staleExpiries();
        for (; !stale.isEmpty() && steps <= REWEIGHINGS; steps++) {
            search.stepper = new NewtonStepper(search.stepper.model.withRows(functional, stale), functional);
            search.stepper.expectQuotes();
            step = search.stepper.step(force);
            stale = search.stepper.staleExpiries();
        }
        double[] end = Vectors.plus(start, 1, step.move());
        if (stale.isEmpty() && step.whole()) {
            functional.settle(end);
            if (functional.surprise() < Significance.DISAGREEMENT) {
                Linearisation model = search.stepper.model;
                double[] moved = Vectors.plus(end, -1, model.theta);
                boolean far = Vectors.dot(moved, moved) > TANGENTS_REACH * TANGENTS_REACH * moved.length;
                return new Solution(
                        end, renew || far ? Linearisation.of(functional, end, neighbours, 0) : model, steps, true);
            }
        }
        search.advance(step);
        return search.run(tolerance);
    }

    /** Takes a few steps on one new linearisation. */
    public static Solution improve(Functional functional, double[] start, int steps) {
        GaussNewton search = new GaussNewton(functional, new NeighbourPenalty(start.length), start, null);
        int taken = 0;
        while (taken < steps || (search.best == start && taken < 4 * steps)) {
            NewtonStepper.Step step = search.step();
            if (step.decrement() < 1) {
                return new Solution(Vectors.plus(search.theta, 1, step.move()), search.stepper.model, taken, true);
            }
            search.advance(step);
            taken++;
        }
        return search.atBest(taken, false);
    }

    private Solution run(double tolerance) {
        double[] decrements = new double[MOST_ITERATIONS];
        double[] values = new double[MOST_ITERATIONS];
        int prices = functional.smiles().stream()
                .mapToInt(smile -> smile.observations().size())
                .sum();
        double negligible = NEGLIGIBLE * Math.max(1, prices / 250.0);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            if (age >= 3 && iteration >= 3 && isSlow(decrements[iteration - 3], decrements[iteration - 1], tolerance)) {
                relinearise(stepper.model.damping / (failures == 0 ? DAMPING_FACTOR : 1));
            }
            NewtonStepper.Step step = step();
            decrements[iteration] = step.decrement();
            // The first step on an old linearisation has not yet seen the exact Jacobian.
            if (step.decrement() <= tolerance && (fresh || age > 0)) {
                return new Solution(Vectors.plus(theta, 1, step.move()), stepper.model, iteration + 1, true);
            }
            advance(step);
            values[iteration] = bestValue;
            if (iteration >= STALL && values[iteration - STALL] - bestValue < negligible) {
                return atBest(iteration + 1, true);
            }
        }
        // A search that is still creeping has done its work if it meets the prices within their noise.
        returnToBest();
        return atBest(
                MOST_ITERATIONS,
                values[MOST_ITERATIONS - 1 - STALL] - bestValue < 10 * negligible || functional.loss() < prices);
    }

    /** Returns whether, at the rate of the last two steps, the rest would cost more than a new linearisation. */
    private static boolean isSlow(double twoStepsAgo, double now, double tolerance) {
        return 2 * Math.log(now / tolerance) > PRICE_OF_LINEARISING * Math.log(twoStepsAgo / now);
    }

    private NewtonStepper.Step step() {
        return stepper.step(Vectors.plus(neighbours.force(theta), -1, functional.gradient()));
    }

    private void advance(NewtonStepper.Step step) {
        theta = Vectors.plus(theta, 1, step.move());
        age++;
        double value = functional.evaluate(theta) + neighbours.value(theta);
        stepper.followUnmatched();
        if (value < bestValue) {
            best = theta;
            bestValue = value;
            failures = 0;
        } else if (++failures >= PATIENCE || !Double.isFinite(value)) {
            returnToBest();
            double damping = stepper.model.damping;
            relinearise(fresh ? Math.max(LEAST_DAMPING, DAMPING_FACTOR * damping) : damping);
        }
    }

    private void returnToBest() {
        if (failures > 0) {
            theta = best;
            functional.evaluate(theta);
            failures = 0;
        }
        functional.expectNoChange();
    }

    private void relinearise(double damping) {
        stepper = new NewtonStepper(
                stepper.model.renewed(functional, theta, neighbours, damping < LEAST_DAMPING ? 0 : damping),
                functional);
        fresh = true;
        age = 0;
    }

    private Solution atBest(int iterations, boolean converged) {
        returnToBest();
        return new Solution(best, stepper.model, iterations, converged);
    }
}
