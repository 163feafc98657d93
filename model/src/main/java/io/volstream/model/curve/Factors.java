package io.volstream.model.curve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RectangularCholeskyDecomposition;

/**
 * The factors that move the futures, as in Gabillon's model with more terms. Immutable.
 *
 * <p>A future x years from maturity moves by the sum over j of exp(-decay_j x) dM_j, where the M_j are correlated
 * Brownian motions. Its variance is g(x)^2, the maturity (Samuelson) effect.
 */
public final class Factors {
    /** The decays that are learnt on: four times apart, so that their sums follow any smooth shape from weeks to years. */
    static final List<Double> DECAYS = List.of(0.0, 0.3, 1.2, 5.0, 20.0);

    /** A factor with less variance than this, beside the 1 of a typical future, is rounding. */
    private static final double NO_VARIANCE = 1e-12;

    private final List<Double> decays;
    private final List<List<Double>> loadings;
    private final double[] rates;
    private final double[][] covariance;

    private Factors(List<Double> decays, List<List<Double>> loadings) {
        this.decays = decays;
        this.loadings = loadings;
        rates = decays.stream().mapToDouble(Double::doubleValue).toArray();
        covariance = new double[rates.length][rates.length];
        for (List<Double> factor : loadings) {
            for (int i = 0; i < rates.length; i++) {
                for (int j = 0; j < rates.length; j++) {
                    covariance[i][j] += factor.get(i) * factor.get(j);
                }
            }
        }
    }

    /** Returns the factors that a curve publishes. */
    public static Factors of(List<Double> decays, List<List<Double>> loadings) {
        return new Factors(decays, loadings);
    }

    /** Returns independent factors that give the terms of {@link #DECAYS} a covariance. */
    static Factors ofCovariance(RealMatrix covariance) {
        RealMatrix root = new RectangularCholeskyDecomposition(covariance, NO_VARIANCE).getRootMatrix();
        return new Factors(
                DECAYS,
                IntStream.range(0, root.getColumnDimension())
                        .mapToObj(k -> Arrays.stream(root.getColumn(k)).boxed().toList())
                        .toList());
    }

    /** Returns each term of {@link #DECAYS} at some years from maturity. */
    static double[] terms(double x) {
        return DECAYS.stream().mapToDouble(decay -> Math.exp(-decay * x)).toArray();
    }

    List<Double> decays() {
        return decays;
    }

    List<List<Double>> loadings() {
        return loadings;
    }

    /** Returns g(x)^2. After its maturity a future stays as it was then. */
    public double variance(double x) {
        return weigh(covariance, x);
    }

    /** Returns the unit vector of a future's loadings, x years from maturity. */
    public double[] direction(double x) {
        double[] terms = decayed(x);
        double length = Math.sqrt(variance(x));
        double[] direction = new double[loadings.size()];
        for (int k = 0; k < direction.length; k++) {
            for (int j = 0; j < terms.length; j++) {
                direction[k] += loadings.get(k).get(j) * terms[j] / length;
            }
        }
        return direction;
    }

    /** Returns the integral of g^2 over a period that ends x years before maturity, or after it if x is negative. */
    double integral(double x, double length) {
        double after = Math.min(Math.max(-x, 0), length);
        return weigh(accrual(length - after), x) + (after > 0 ? after * variance(0) : 0);
    }

    /** Returns the covariance that the terms accrue over a period, as it is felt by a future that matures at its end. */
    double[][] accrual(double length) {
        double[][] accrual = new double[rates.length][rates.length];
        double[] lost = new double[rates.length];
        for (int j = 0; j < lost.length; j++) {
            lost[j] = -Math.expm1(-rates[j] * length);
        }
        for (int i = 0; i < rates.length; i++) {
            for (int j = 0; j < rates.length; j++) {
                double rate = rates[i] + rates[j];
                accrual[i][j] = covariance[i][j] * (rate > 0 ? (lost[i] + lost[j] - lost[i] * lost[j]) / rate : length);
            }
        }
        return accrual;
    }

    /** Returns what a covariance of the terms is worth to a future x years from maturity. */
    double weigh(double[][] ofTerms, double x) {
        double[] terms = decayed(x);
        double sum = 0;
        for (int i = 0; i < terms.length; i++) {
            for (int j = 0; j < terms.length; j++) {
                sum += terms[i] * ofTerms[i][j] * terms[j];
            }
        }
        return Math.max(sum, Double.MIN_NORMAL);
    }

    double[] decayed(double x) {
        double[] terms = new double[rates.length];
        for (int j = 0; j < terms.length; j++) {
            terms[j] = rates[j] == 0 || x <= 0 ? 1 : Math.exp(-rates[j] * x);
        }
        return terms;
    }
}
