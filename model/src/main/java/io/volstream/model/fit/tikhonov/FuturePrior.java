package io.volstream.model.fit.tikhonov;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.kernel.matrix.BlockBand;
import java.util.List;

/** The penalty that holds each future near what was known of it, and equal across the expiries that share it. */
public final class FuturePrior {
    /** The error of a future that is held fixed. */
    private static final double FIXED = 1e-9;
    /** How much stiffer than its prior the bond between a future's expiries is. */
    private static final double SAME_FUTURE_STIFFNESS = 1e6;

    private final List<SlicePlan> slices;
    private final double[] precision;
    private final int width;

    public FuturePrior(List<SlicePlan> slices, double[] precision) {
        this.slices = slices;
        this.precision = precision;
        width = slices.get(0).knots().length + 1;
    }

    /** Returns one over the variance of each smile's future. */
    public static double[] precisions(List<CleanSmile> smiles) {
        double[] precisions = new double[smiles.size()];
        for (int e = 0; e < precisions.length; e++) {
            double error = Math.max(FIXED, smiles.get(e).future().error());
            precisions[e] = 1 / (error * error);
        }
        return precisions;
    }

    private boolean sharesFutureWithPrevious(int e) {
        return e > 0 && slices.get(e).contract().equals(slices.get(e - 1).contract());
    }

    /** Returns the penalty, and adds its gradient. */
    double evaluate(List<CleanSmile> smiles, double[] theta, double[] gradient) {
        double total = 0;
        for (int e = 0, at = width - 1; e < precision.length; e++, at += width) {
            boolean shared = sharesFutureWithPrevious(e);
            double gap = theta[at]
                    - (shared ? theta[at - width] : smiles.get(e).future().centre());
            double force = (shared ? SAME_FUTURE_STIFFNESS : 1) * precision[e] * gap;
            total += force * gap / 2;
            gradient[at] += force;
            if (shared) {
                gradient[at - width] -= force;
            }
        }
        return total;
    }

    public void addTo(BlockBand hessian) {
        for (int e = 0, at = width - 1; e < precision.length; e++, at += width) {
            if (sharesFutureWithPrevious(e)) {
                hessian.add(at, at, SAME_FUTURE_STIFFNESS * precision[e]);
                hessian.add(at - width, at - width, SAME_FUTURE_STIFFNESS * precision[e]);
                hessian.add(at, at - width, -SAME_FUTURE_STIFFNESS * precision[e]);
            } else {
                hessian.add(at, at, precision[e]);
            }
        }
    }
}
