package io.volstream.model.kernel.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/**
 * Minimises a sum of squares over the unit box, by Levenberg-Marquardt on x = (1 + sin z) / 2 with differences for
 * derivatives.
 */
public final class BoxedLeastSquares {
    private static final double BUMP = 1e-6;
    private static final double TOLERANCE = 1e-8;
    /** How far inside the box a search starts: on a face the derivative by z vanishes. */
    private static final double MARGIN = 1e-3;

    private final UnaryOperator<double[]> residuals;
    private double[] best;
    private double leastSquares = Double.POSITIVE_INFINITY;

    private BoxedLeastSquares(UnaryOperator<double[]> residuals, double[] start) {
        this.residuals = residuals;
        this.best = start.clone();
    }

    /** Returns the best point that searches from each start have met, within a number of trial steps for each. */
    public static double[] minimise(UnaryOperator<double[]> residuals, List<double[]> starts, int steps) {
        BoxedLeastSquares search = new BoxedLeastSquares(residuals, starts.get(0));
        starts.forEach(start -> search.from(start, steps));
        return search.best;
    }

    private void from(double[] start, int steps) {
        double[] z = Arrays.stream(start)
                .map(x -> Math.asin(2 * Math.max(MARGIN, Math.min(1 - MARGIN, x)) - 1))
                .toArray();
        LeastSquaresProblem problem = new LeastSquaresBuilder()
                .model(this::linearise)
                .start(z)
                .target(new double[at(z).length])
                .maxEvaluations(steps)
                .maxIterations(steps)
                .build();
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(0.5)
                    .withCostRelativeTolerance(TOLERANCE)
                    .withParameterRelativeTolerance(TOLERANCE)
                    .optimize(problem);
        } catch (MathIllegalStateException stoppedShort) {
            // Out of steps, or at a point that rounding will not let it improve: the best point so far stands.
        }
    }

    private Pair<RealVector, RealMatrix> linearise(RealVector point) {
        double[] base = at(point.toArray());
        double[][] jacobian = new double[base.length][point.getDimension()];
        for (int p = 0; p < point.getDimension(); p++) {
            double[] z = point.toArray();
            z[p] += BUMP;
            double[] bumped = at(z);
            for (int i = 0; i < base.length; i++) {
                jacobian[i][p] = (bumped[i] - base[i]) / BUMP;
            }
        }
        return new Pair<>(new ArrayRealVector(base, false), new Array2DRowRealMatrix(jacobian, false));
    }

    private double[] at(double[] z) {
        double[] x = Arrays.stream(z).map(angle -> (1 + Math.sin(angle)) / 2).toArray();
        double[] values = residuals.apply(x);
        double squares = Arrays.stream(values).map(value -> value * value).sum();
        if (squares < leastSquares) {
            leastSquares = squares;
            best = x;
        }
        return values;
    }
}
