package io.volstream.model.fit.gaussnewton;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.fit.mesh.GridErrors;
import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.tikhonov.Functional;
import io.volstream.model.fit.tikhonov.FuturePrior;
import io.volstream.model.fit.tikhonov.Misfit;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.fit.tikhonov.SheetPlan;
import io.volstream.model.fit.tikhonov.TikhonovPenalty;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The point about which a sheet's functional was last linearised, and the curvature there.
 *
 * <p>Only the point is stored. The curvature is a pure function of it, so a restart changes no bit of what follows.
 *
 * <p>Strikes slide and weights change far sooner than the solver's tangents do. So an expiry's rows can be replaced
 * alone, at a small part of the cost of a new point.
 */
public final class Linearisation {
    /**
     * What one expiry's prices add to the curvature.
     *
     * @param strikes the normalised strikes, negated for puts
     * @param weights the root of each price's weight
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Rows(double[] strikes, double[] weights) {
        static Rows of(Misfit misfit) {
            return new Rows(misfit.strikes(), misfit.weights());
        }

        void write(Encoder out) {
            out.numbers(strikes).numbers(weights);
        }

        static Rows read(Decoder in) {
            return new Rows(in.numbers(), in.numbers());
        }
    }

    /** An error of log sigma that says "unknown". It also stands for one that rounding has eaten. */
    private static final double LARGEST_ERROR = 3;

    final SheetPlan plan;
    final double[] theta;
    final double[] tau;
    final List<Rows> rows;
    final double[] futurePrecision;
    final double[] tie;

    /** What was added to the curvature of every unknown to shorten the steps. */
    final double damping;

    /** The model that was made at this point, if some rows have been replaced since. It gives the errors. */
    private final @Nullable Linearisation origin;

    private volatile @Nullable List<ExpiryTangents> tangents;
    private volatile @Nullable GaussNewtonHessian curvature;
    private volatile double @Nullable [] errors;
    private volatile @Nullable GridErrors gridErrors;

    private Linearisation(
            SheetPlan plan,
            double[] theta,
            double[] tau,
            List<Rows> rows,
            double[] futurePrecision,
            double[] tie,
            double damping) {
        this.plan = plan;
        this.theta = theta;
        this.tau = tau;
        this.rows = rows;
        this.futurePrecision = futurePrecision;
        this.tie = tie;
        this.damping = damping;
        this.origin = null;
    }

    private Linearisation(Linearisation origin, List<Rows> rows) {
        plan = origin.plan;
        theta = origin.theta;
        tau = origin.tau;
        futurePrecision = origin.futurePrecision;
        tie = origin.tie;
        damping = origin.damping;
        this.origin = origin;
        this.rows = rows;
    }

    /** Returns the Gauss-Newton model of a functional about a theta, with the weights of its expected prices. */
    public static Linearisation of(Functional functional, double[] theta, NeighbourPenalty neighbours, double damping) {
        List<CleanSmile> smiles = functional.smiles();
        List<Rows> rows = functional.misfits().stream().map(Rows::of).toList();
        double[] tau = smiles.stream().mapToDouble(CleanSmile::tau).toArray();
        return new Linearisation(
                functional.plan(), theta, tau, rows, FuturePrior.precisions(smiles), neighbours.lumped(), damping);
    }

    /** Returns a model as {@link #of} does. If the point is this one's, its tangents are not computed again. */
    Linearisation renewed(Functional functional, double[] at, NeighbourPenalty neighbours, double newDamping) {
        Linearisation model = of(functional, at, neighbours, newDamping);
        model.tangents = Arrays.equals(at, theta) && Arrays.equals(model.tau, tau) ? tangents : null;
        return model;
    }

    /** Returns the model with the present strikes and weights of some expiries. */
    Linearisation withRows(Functional functional, BitSet expiries) {
        List<Rows> next = new ArrayList<>(rows);
        expiries.stream().forEach(e -> next.set(e, Rows.of(functional.misfits().get(e))));
        Linearisation model = new Linearisation(origin == null ? this : origin, next);
        model.curvature = curvature().withRows(model, expiries::get);
        return model;
    }

    List<ExpiryTangents> tangents() {
        if (origin != null) {
            return origin.tangents();
        }
        List<ExpiryTangents> known = tangents;
        if (known == null) {
            known = ExpiryTangents.of(plan.mesh(), theta, tau);
            tangents = known;
        }
        return known;
    }

    /** Frees half of the memory of a model whose rows will not be replaced. */
    public void forgetTangents() {
        tangents = null;
    }

    ExpiryJacobian jacobian(int e) {
        SheetMesh mesh = plan.mesh();
        return ExpiryJacobian.of(
                mesh, tangents().get(e), rows.get(e), Math.exp(theta[e * mesh.width() + mesh.knots()]));
    }

    public GaussNewtonHessian curvature() {
        GaussNewtonHessian known = curvature;
        if (known == null) {
            known = GaussNewtonHessian.of(this);
            curvature = known;
        }
        return known;
    }

    /** Returns whether a step on this model moves a future by over its standard error, which has since fallen to under half. */
    boolean overshootsAFuture(List<CleanSmile> smiles, double[] move) {
        double[] precision = FuturePrior.precisions(smiles);
        for (int e = 0; e < precision.length; e++) {
            double psi = move[(e + 1) * plan.mesh().width() - 1];
            if (precision[e] > 4 * futurePrecision[e] && precision[e] * psi * psi > 1) {
                return true;
            }
        }
        return false;
    }

    /** Returns the move of theta that a force brings about. */
    public double[] solve(double[] force) {
        return curvature().solve(force);
    }

    /** Returns what the curvature holds beside the sheet's own: an unknown's ties to other levels, and damping. */
    public double tie(int unknown) {
        return tie[unknown] + damping;
    }

    /** Returns an unknown's ties where there are quotes. Beyond them another level knows no more than this one. */
    private double tieOfQuoted(int unknown) {
        int knot = unknown % plan.mesh().width();
        return knot < plan.mesh().knots()
                        && plan.mesh()
                                .slices()
                                .get(unknown / plan.mesh().width())
                                .isQuoted(knot)
                ? tie[unknown]
                : 0;
    }

    /** Returns the standard errors of the unknowns. The ties count if they are to other quotes, and not if they only damp. */
    public double[] errors(boolean tied) {
        if (origin != null) {
            return origin.errors(tied);
        }
        double[] known = errors;
        if (known == null) {
            GaussNewtonHessian undamped = curvature()
                    .undamped(this, TikhonovPenalty.forErrors(plan.weights()), tied ? this::tieOfQuoted : any -> 0);
            known = Arrays.stream(undamped.variances())
                    .map(Math::sqrt)
                    .map(error -> error < LARGEST_ERROR ? error : LARGEST_ERROR)
                    .toArray();
            errors = known;
        }
        return known;
    }

    /** Returns what the grid leaves out of the time value here. That changes little until the next point. */
    public GridErrors gridErrors() {
        if (origin != null) {
            return origin.gridErrors();
        }
        GridErrors known = gridErrors;
        if (known == null) {
            known = new GridErrors(plan.mesh(), theta, tau);
            gridErrors = known;
        }
        return known;
    }

    /** Writes the point. */
    public void write(Encoder out) {
        out.numbers(theta)
                .numbers(tau)
                .list(origin == null ? rows : origin.rows, one -> one.write(out))
                .numbers(futurePrecision)
                .numbers(tie)
                .number(damping)
                .list(origin == null ? List.<Rows>of() : rows, one -> one.write(out));
    }

    /** Reads a point of a plan. */
    public static Linearisation read(SheetPlan plan, Decoder in) {
        Linearisation made = new Linearisation(
                plan,
                in.numbers(),
                in.numbers(),
                in.list(() -> Rows.read(in)),
                in.numbers(),
                in.numbers(),
                in.number());
        List<Rows> replaced = in.version() < 3 ? List.of() : in.list(() -> Rows.read(in));
        return replaced.isEmpty() ? made : new Linearisation(made, replaced);
    }
}
