package io.volstream.model.fit.tikhonov;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Solved;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The Tikhonov functional of one sheet at one level, with its exact gradient. Not thread-safe. */
public final class Functional {
    private final List<Misfit> misfits = new ArrayList<>();
    private final SheetPlan plan;
    private final List<CleanSmile> smiles;
    private final DupireSolver solver;
    private final double[] tau;

    private final FuturePrior futures;

    private final double[] ofPenalties;
    private double[][] sigma = new double[0][];
    private @Nullable Solved earlier;
    private double @Nullable [] settled;

    /** Makes the functional of a plan for its smiles. */
    public Functional(SheetPlan plan, List<CleanSmile> smiles) {
        this(plan, smiles, 0);
    }

    /** Makes an easier functional, which forgives a relative error {@code slack} of volatility. */
    public Functional(SheetPlan plan, List<CleanSmile> smiles, double slack) {
        this.plan = plan;
        this.smiles = smiles;
        solver = plan.mesh().solver();
        tau = smiles.stream().mapToDouble(CleanSmile::tau).toArray();

        futures = new FuturePrior(plan.mesh().slices(), FuturePrior.precisions(smiles));
        for (int e = 0; e < tau.length; e++) {
            misfits.add(new Misfit(
                    smiles.get(e), plan.noise().get(e), slack, plan.mesh().grid()));
        }

        ofPenalties = new double[plan.mesh().unknowns()];
    }

    /** Offers an earlier solve on the plan's mesh, which may spare the first evaluation its own. */
    public void startFrom(Solved solved) {
        earlier = solved;
    }

    /** Solves the equation, and returns the value. */
    public double evaluate(double[] theta) {
        double loss = compare(theta, earlier);
        settled = null;
        Arrays.fill(ofPenalties, 0);
        return loss
                + plan.penalty().evaluate(plan.weights(), theta, ofPenalties)
                + futures.evaluate(smiles, theta, ofPenalties);
    }

    private double compare(double[] theta, @Nullable Solved known) {
        sigma = plan.mesh().sigma(theta);
        solver.solve(tau, sigma, known);
        double loss = 0;
        for (int e = 0; e < tau.length; e++) {
            loss += misfits.get(e)
                    .compare(
                            solver.timeValue(e),
                            Math.exp(theta[e * plan.mesh().width() + plan.mesh().knots()]));
        }
        return loss;
    }

    /** Solves the equation where a search has ended, unless that was the last solve, and returns the result. */
    public Solved settle(double[] theta) {
        if (!Arrays.equals(theta, settled)) {
            compare(theta, null);
            settled = theta;
        }
        return solver.result();
    }

    /** Returns the root mean square gap between the last solve's prices and the expected ones, over their noise, at the worst expiry. */
    public double surprise() {
        return worstGap(e -> misfits.get(e).expected);
    }

    /** Expects the prices of the last evaluation, so that {@link #gradient} is the functional's. */
    public void expectNoChange() {
        misfits.forEach(Misfit::expectNoChange);
    }

    /** Returns the gradient of the penalties alone, at the last evaluation. */
    public double[] penaltyGradient() {
        return ofPenalties;
    }

    /** Returns the gradient at the last evaluation, with each loss differentiated at its expected price. */
    public double[] gradient() {
        double[] gradient = ofPenalties.clone();
        double[][] byTimeValue = new double[tau.length][plan.mesh().grid().size()];
        double[][] bySigma = new double[tau.length][plan.mesh().knots()];
        for (int e = 0; e < tau.length; e++) {
            gradient[e * plan.mesh().width() + plan.mesh().knots()] +=
                    misfits.get(e).differentiate(solver.timeValue(e), byTimeValue[e]);
        }
        solver.adjoint(byTimeValue, bySigma);
        for (int e = 0; e < tau.length; e++) {
            for (int k = 0; k < plan.mesh().knots(); k++) {
                gradient[e * plan.mesh().width() + k] +=
                        bySigma[e][k] * plan.mesh().bounds().slope(sigma[e][k]);
            }
        }
        return gradient;
    }

    /** Returns the plan. */
    public SheetPlan plan() {
        return plan;
    }

    /** Returns the smiles, one for each slice. */
    public List<CleanSmile> smiles() {
        return smiles;
    }

    /** Returns each slice's prices against the model's. */
    public List<Misfit> misfits() {
        return misfits;
    }

    /** Returns the root mean square gap to another evaluation's prices, over their noise, at the worst expiry. */
    public double distanceTo(Functional other) {
        return worstGap(e -> other.misfits.get(e).prices);
    }

    private double worstGap(IntFunction<double[]> others) {
        double worst = 0;
        for (int e = 0; e < tau.length; e++) {
            Misfit own = misfits.get(e);
            double[] other = others.apply(e);
            double squares = 0;
            for (int i = 0; i < own.prices.length; i++) {
                double gap = (own.prices[i] - other[i]) / own.noise[i];
                squares += gap * gap;
            }
            worst = Math.max(worst, squares / own.prices.length);
        }
        return Math.sqrt(worst);
    }

    /** Returns the model's prices of a slice's observations where the last minimisation ended. */
    public double[] prices(int slice) {
        return misfits.get(slice).expected;
    }

    /** Returns the standard deviations of a slice's observations. */
    public double[] noise(int slice) {
        return misfits.get(slice).noise;
    }

    /** Returns the sum of the losses of {@link #prices}. */
    public double loss() {
        double loss = 0;
        for (Misfit misfit : misfits) {
            loss += misfit.loss(misfit.expected);
        }
        return loss;
    }
}
