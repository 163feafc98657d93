package io.volstream.model.fit.tikhonov;

import io.volstream.model.kernel.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ties to other levels as one sheet feels them while they stand still: {@code theta' T theta / 2 - b' theta}.
 *
 * <p>T is tridiagonal, since a tie reads a slice between two knots.
 */
public final class NeighbourPenalty {
    private final double[] diagonal;
    private final double[] above;
    private final double[] target;

    /** Makes a penalty of nothing. */
    public NeighbourPenalty(int unknowns) {
        diagonal = new double[unknowns];
        above = new double[unknowns];
        target = new double[unknowns];
    }

    /** Adds half of {@code weight} times the squared distance from {@code to} of theta between an unknown and the next. */
    public void add(int unknown, double share, double weight, double to) {
        diagonal[unknown] += weight * (1 - share) * (1 - share);
        diagonal[unknown + 1] += weight * share * share;
        above[unknown] += weight * share * (1 - share);
        target[unknown] += weight * (1 - share) * to;
        target[unknown + 1] += weight * share * to;
    }

    /** Returns {@code T x}. */
    public double[] times(double[] x) {
        double[] product = new double[x.length];
        for (int i = 0; i + 1 < x.length; i++) {
            product[i] += diagonal[i] * x[i] + above[i] * x[i + 1];
            product[i + 1] += above[i] * x[i];
        }
        return product;
    }

    /** Returns whether another penalty of the same ties is towards the same place. */
    public boolean hasTargetOf(@Nullable NeighbourPenalty other) {
        return other != null && Arrays.equals(target, other.target);
    }

    /** Returns minus the gradient. */
    public double[] force(double[] theta) {
        return Vectors.plus(target, -1, times(theta));
    }

    /** Returns the value, up to a constant. */
    public double value(double[] theta) {
        return -(Vectors.dot(theta, force(theta)) + Vectors.dot(theta, target)) / 2;
    }

    /** Returns the sums of T's rows: a diagonal that is at least as stiff. */
    public double[] lumped() {
        double[] ones = new double[diagonal.length];
        Arrays.fill(ones, 1);
        return times(ones);
    }
}
