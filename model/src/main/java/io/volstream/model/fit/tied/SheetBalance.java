package io.volstream.model.fit.tied;

import io.volstream.model.fit.gaussnewton.Linearisation;
import io.volstream.model.fit.tikhonov.NeighbourPenalty;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;

/**
 * One sheet's unknowns, with what it takes to let them answer a neighbours' penalty without solving the equation again.
 *
 * @param theta the unknowns
 * @param gradient that of the sheet's own functional, carried along by the curvature since the last exact solve
 * @param exactTheta the unknowns after that solve
 * @param exactGradient the gradient after that solve
 */
@SuppressWarnings("ArrayRecordComponent")
record SheetBalance(double[] theta, double[] gradient, double[] exactTheta, double[] exactGradient) {
    /** Bounds how much stiffer than a sheet its ties are taken to be, and with that the number of sweeps. */
    private static final double STIFFEST = 100;

    /** Returns the fit at a minimum, where the sheet's own gradient balances the neighbours' penalty. */
    static SheetBalance atMinimum(double[] theta, NeighbourPenalty neighbours) {
        double[] gradient = neighbours.force(theta);
        return new SheetBalance(theta, gradient, theta, gradient);
    }

    /** Returns the fit after one Newton step towards balance, or this one if the step is within the tolerance. */
    SheetBalance answer(NeighbourPenalty neighbours, Linearisation curvature, double tolerance) {
        double[] force = Vectors.plus(neighbours.force(theta), -1, gradient);
        double[] step = curvature.solve(force);
        double decrement = Vectors.dot(step, force);

        // The factorised curvature includes the ties of its day, which the present ones replace.
        double[] own = force;
        for (int i = 0; i < own.length; i++) {
            own[i] -= curvature.tie(i) * step[i];
        }
        double ownStiffness = Math.max(0, Vectors.dot(step, own));
        double stiffness = ownStiffness + Vectors.dot(step, neighbours.times(step));
        // Where the ties are the stiffer, a small imbalance stands for a long way that all levels have to go together.
        if (!(decrement * stiffness > tolerance * Math.max(ownStiffness, stiffness / STIFFEST))) {
            return this;
        }
        double length = decrement / stiffness;
        return new SheetBalance(
                Vectors.plus(theta, length, step), Vectors.plus(gradient, length, own), exactTheta, exactGradient);
    }

    /** Returns the squared distance from the last exact solve, in the sheet's own standard errors. */
    double distance() {
        return Math.abs(Vectors.dot(Vectors.plus(theta, -1, exactTheta), Vectors.plus(gradient, -1, exactGradient)));
    }

    void write(Encoder out) {
        out.numbers(theta).numbers(gradient).numbers(exactTheta).numbers(exactGradient);
    }

    static SheetBalance read(Decoder in) {
        return new SheetBalance(in.numbers(), in.numbers(), in.numbers(), in.numbers());
    }
}
