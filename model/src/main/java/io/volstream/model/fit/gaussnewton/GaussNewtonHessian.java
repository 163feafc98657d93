package io.volstream.model.fit.gaussnewton;

import io.volstream.model.fit.tikhonov.FuturePrior;
import io.volstream.model.kernel.matrix.BandCholesky;
import io.volstream.model.kernel.matrix.Block;
import io.volstream.model.kernel.matrix.BlockBand;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Gauss-Newton Hessian of one sheet, factorised. Immutable.
 *
 * <p>In the variables z of {@link ExpiryTangents} it has two blocks each side of its diagonal, so its cost grows in
 * proportion to the number of expiries. Below, theta = L z, where L has identities on its diagonal and N(e), the
 * {@code undo}, beneath.
 */
public final class GaussNewtonHessian {
    /**
     * What the prices and the penalty together leave unknown.
     *
     * @param covariance that of theta, between each slice and itself and the one before
     * @param spent the degrees of freedom that each expiry's prices have determined
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Posterior(BlockBand covariance, double[] spent) {}

    private final List<ExpiryJacobian> jacobians;
    private final Block[] undo;
    private final int width;

    /** What the penalties add to the Hessian in z. */
    private final BlockBand penalty;

    private final BandCholesky factors;

    private GaussNewtonHessian(
            List<ExpiryJacobian> jacobians, Block[] undo, BlockBand penalty, @Nullable GaussNewtonHessian like) {
        this.jacobians = jacobians;
        this.undo = undo;
        this.penalty = penalty;
        width = penalty.size();
        int same = 0;
        while (like != null && same < undo.length && jacobians.get(same).equals(like.jacobians.get(same))) {
            same++;
        }
        factors = like == null
                ? BandCholesky.of(undo.length, width, 2, this::block)
                : like.factors.from(Math.max(0, same - 1), this::block);
    }

    private Block block(int e, int column) {
        if (column == e) {
            Block block = penalty.block(e, e).copy().add(jacobians.get(e).onDiagonal());
            return e + 1 < undo.length ? block.add(jacobians.get(e + 1).onPrevious()) : block;
        }
        return column == e - 1
                ? penalty.block(e, column).copy().add(jacobians.get(e).beside())
                : penalty.block(e, column);
    }

    /** Returns the curvature that steps from a point use. */
    static GaussNewtonHessian of(Linearisation point) {
        Block[] undo = point.tangents().stream().map(ExpiryTangents::undo).toArray(Block[]::new);
        List<ExpiryJacobian> jacobians =
                IntStream.range(0, undo.length).mapToObj(point::jacobian).toList();
        return new GaussNewtonHessian(
                jacobians, undo, inZ(penalty(point, point.plan.weights(), point::tie), undo), null);
    }

    /** Returns the curvature at this one's point under other weights of the penalty, and with only those ties that are evidence. */
    GaussNewtonHessian undamped(Linearisation point, double[] weights, IntToDoubleFunction ties) {
        return new GaussNewtonHessian(jacobians, undo, inZ(penalty(point, weights, ties), undo), null);
    }

    /** Returns the curvature with some expiries' rows taken from another model about the same point. */
    GaussNewtonHessian withRows(Linearisation other, IntPredicate changed) {
        List<ExpiryJacobian> next = IntStream.range(0, undo.length)
                .mapToObj(e -> changed.test(e) ? other.jacobian(e) : jacobians.get(e))
                .toList();
        return new GaussNewtonHessian(next, undo, penalty, this);
    }

    private static BlockBand penalty(Linearisation point, double[] weights, IntToDoubleFunction ties) {
        BlockBand penalty =
                point.plan.penalty().hessian(weights, point.plan.penalty().shares(point.plan.weights(), point.theta));
        new FuturePrior(point.plan.mesh().slices(), point.futurePrecision).addTo(penalty);
        for (int i = 0; i < point.tie.length; i++) {
            penalty.add(i, i, ties.applyAsDouble(i));
        }
        return penalty;
    }

    /** Returns L' Q L. */
    private static BlockBand inZ(BlockBand q, Block[] undo) {
        BlockBand h = new BlockBand(undo.length, q.size(), 2);
        for (int e = 0; e < undo.length; e++) {
            h.block(e, e).add(q.block(e, e));
            if (e > 0) {
                Block beside = h.block(e, e - 1).add(q.block(e, e - 1)).addProduct(1, q.block(e, e), undo[e]);
                h.block(e - 1, e - 1).addInner(1, q.block(e, e - 1), undo[e]).addInner(1, undo[e], beside);
            }
            if (e > 1) {
                h.block(e - 1, e - 2)
                        .addInner(1, undo[e], h.block(e, e - 2).addProduct(1, q.block(e, e - 1), undo[e - 1]));
            }
        }
        return h;
    }

    /** Returns the inverse of the Hessian in theta times a vector. */
    double[] solve(double[] force) {
        return inTheta(factors.solve(onZ(force)));
    }

    /** Returns the step for a force on theta and on each expiry's weighted rows, and replaces those by their moves. */
    NewtonStepper.Step solve(double[] force, double[][] onRows) {
        double[] right = onZ(force);
        for (int e = 0; e < undo.length; e++) {
            jacobians.get(e).own().applyTransposed(1, onRows[e], 0, right, e * width);
            if (e > 0) {
                jacobians.get(e).rest().applyTransposed(1, onRows[e], 0, right, (e - 1) * width);
            }
        }
        double[] z = factors.solve(right.clone());
        for (int e = 0; e < undo.length; e++) {
            Arrays.fill(onRows[e], 0);
            jacobians.get(e).own().apply(1, z, e * width, onRows[e], 0);
            if (e > 0) {
                jacobians.get(e).rest().apply(1, z, (e - 1) * width, onRows[e], 0);
            }
        }
        return new NewtonStepper.Step(inTheta(z), Vectors.dot(z, right), true);
    }

    private double[] onZ(double[] force) {
        double[] right = force.clone();
        for (int e = 1; e < undo.length; e++) {
            undo[e].applyTransposed(1, force, e * width, right, (e - 1) * width);
        }
        return right;
    }

    private double[] inTheta(double[] z) {
        double[] theta = z.clone();
        for (int e = 1; e < undo.length; e++) {
            undo[e].apply(1, z, (e - 1) * width, theta, e * width);
        }
        return theta;
    }

    /** Returns the diagonal of the posterior's covariance. */
    double[] variances() {
        BlockBand z = factors.inverseWithinBand();
        double[] variances = new double[undo.length * width];
        for (int e = 0; e < undo.length; e++) {
            Block carried = e == 0
                    ? undo[0]
                    : Block.product(undo[e], z.block(e - 1, e - 1))
                            .add(z.block(e, e - 1))
                            .add(z.block(e, e - 1));
            for (int i = 0; i < width; i++) {
                variances[e * width + i] = z.block(e, e).get(i, i) + Vectors.dot(carried.row(i), undo[e].row(i));
            }
        }
        return variances;
    }

    /** Computes the posterior, whose covariance is L Z L' for the inverse Z of the Hessian in z. */
    public Posterior posterior() {
        BlockBand z = factors.inverseWithinBand();
        BlockBand covariance = new BlockBand(undo.length, width, 1);
        double[] spent = new double[undo.length];
        Block[] transposed = Arrays.stream(undo).map(Block::transposed).toArray(Block[]::new);
        for (int e = 0; e < undo.length; e++) {
            spent[e] = z.block(e, e).dot(jacobians.get(e).onDiagonal());
            covariance.block(e, e).add(z.block(e, e));
            if (e > 0) {
                spent[e] += 2 * z.block(e, e - 1).dot(jacobians.get(e).beside())
                        + z.block(e - 1, e - 1).dot(jacobians.get(e).onPrevious());
                Block beside =
                        covariance.block(e, e - 1).add(z.block(e, e - 1)).addProduct(1, undo[e], z.block(e - 1, e - 1));
                covariance
                        .block(e, e)
                        .addProduct(1, undo[e], z.block(e, e - 1).transposed())
                        .addProduct(1, beside, transposed[e]);
                if (e > 1) {
                    beside.addProduct(
                            1, z.block(e, e - 2).addProduct(1, undo[e], z.block(e - 1, e - 2)), transposed[e - 1]);
                }
            }
        }
        return new Posterior(covariance, spent);
    }
}
