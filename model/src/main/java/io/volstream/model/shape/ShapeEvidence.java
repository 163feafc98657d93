package io.volstream.model.shape;

import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;

/** What one expiry's own quotes say of its shape, whatever its level is: the normal equations about their centroid. */
final class ShapeEvidence {
    private static final int TERMS = SmileShape.TERMS;

    /** How far a smile of the usual size departs from any polynomial at the money, in log volatility. */
    private static final double ROUGHNESS = 6e-4;

    /** The square of that grows by this factor times the square of the distance, and beyond 3 deviations far faster. */
    private static final double FLARE = 2;

    /** A basis point in 100% of volatility: no price is read more finely. */
    private static final double LEAST_VARIANCE = 1e-8;

    final SmallMatrix information;
    final double[] right;

    private final double scale;
    private final double[] centroid = new double[TERMS];
    private final double mean;
    private final double meanVariance;

    /** Sums up the quotes, with distances in units of a standard deviation, for a product whose shapes have some size. */
    ShapeEvidence(QuotedVolatilities quotes, double scale, ShapePrior prior) {
        this.scale = scale;
        int count = quotes.y().length;
        double origin = Math.log(scale);
        // Neighbouring strikes depart alike, so many of them know the polynomial no better than a few.
        double rough = count * (LEAST_VARIANCE + prior.size() * ROUGHNESS * ROUGHNESS);
        NormalEquations sums = new NormalEquations(TERMS);
        double[] row = new double[TERMS];
        double total = 0;
        double values = 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            double z = quotes.y()[i] / scale;
            double far = z * z / 9;
            double weight = 1 / (quotes.variance()[i] + rough * (1 + FLARE * z * z * (1 + far * far)));
            double value = quotes.logStdev()[i] - origin;
            SmileShape.polynomials(z, row);
            sums.add(row, value, weight);
            Vectors.add(centroid, weight, row);
            total += weight;
            values += weight * value;
            squares += weight * value * value;
        }
        double[] outer = new double[TERMS * TERMS];
        for (int k = 0; k < TERMS; k++) {
            centroid[k] /= total;
        }
        for (int k = 0; k < outer.length; k++) {
            outer[k] = centroid[k / TERMS] * centroid[k % TERMS];
        }
        SmallMatrix centred = sums.matrix().plus(-total, SmallMatrix.ofRows(outer));
        double[] pull = Vectors.plus(sums.right(), -values, centroid);
        // Quotes that scatter about their own best shape by more than their noise count for that much less.
        double unexplained = squares
                - values * values / total
                - Vectors.dot(pull, centred.plus(1, ShapePrior.USUAL_PRECISION).solve(pull));
        double scatter = Math.max(1, unexplained / count);
        double[] none = new double[TERMS];
        information = SmallMatrix.diagonal(none).plus(1 / scatter, centred);
        right = Vectors.plus(none, 1 / scatter, pull);
        mean = origin + values / total;
        meanVariance = scatter / total;
    }

    /** Returns the smile with some coefficients, at the level that meets the quotes. */
    SmileShape through(double[] coefficients, SmallMatrix covariance) {
        return new SmileShape(scale, mean, meanVariance, centroid, coefficients, covariance);
    }
}
