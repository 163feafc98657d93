package io.volstream.model.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TermFilterTest {
    private static final int EXPIRIES = 3;
    private static final int FACTORS = TermFilter.FACTORS;

    /** The check is a Gaussian process that takes the quotes one at a time, on the whole covariance. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void itAgreesWithConditioningTheWholeCovariance(long seed) {
        Random random = new Random(seed);
        int size = EXPIRIES * FACTORS;
        double[] deviation = random.doubles(size, 0.2, 2).toArray();
        double[] correlation = random.doubles(FACTORS, 0.1, 0.95).toArray();
        double[][] whole = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = i % FACTORS; j < size; j += FACTORS) {
                whole[i][j] = deviation[i]
                        * deviation[j]
                        * Math.pow(correlation[i % FACTORS], Math.abs(i - j) / (double) FACTORS);
            }
        }
        List<TermFilter.Covariance> prior = IntStream.range(0, EXPIRIES)
                .mapToObj(e -> new TermFilter.Covariance(block(whole, e, e), block(whole, e, Math.max(0, e - 1))))
                .toList();
        List<NormalEquations> evidence = new ArrayList<>();
        double[] mean = new double[size];
        double squares = 0;
        double cost = 0;
        for (int e = 0; e < EXPIRIES; e++) {
            evidence.add(new NormalEquations(FACTORS));
            // The middle expiry has no quotes, and hears of both its neighbours'.
            for (int quote = 0; e != 1 && quote < 4; quote++) {
                double[] loadings = random.doubles(FACTORS, -1, 1).toArray();
                double value = random.nextGaussian();
                double noise = random.nextDouble(0.01, 1);
                evidence.get(e).add(loadings, value, 1 / noise);
                double[] row = new double[size];
                System.arraycopy(loadings, 0, row, e * FACTORS, FACTORS);
                double[] gain = Arrays.stream(whole)
                        .mapToDouble(line -> Vectors.dot(line, row))
                        .toArray();
                double variance = noise + Vectors.dot(gain, row);
                double surprise = value - Vectors.dot(mean, row);
                Vectors.add(mean, surprise / variance, gain);
                for (int i = 0; i < size; i++) {
                    Vectors.add(whole[i], -gain[i] / variance, gain);
                }
                squares += value * value / noise;
                cost += surprise * surprise / variance + Math.log(variance / noise);
            }
        }

        TermFilter filter = new TermFilter(
                prior,
                evidence.stream()
                        .map(one -> new Evidence(
                                one.matrix().get(0, 0) > 0 ? 4 : 0, one.matrix().rows(), one.right(), 0, 0))
                        .toList());
        TermFilter.Posterior posterior = filter.smooth();

        assertThat(squares - filter.explained() + filter.complexity()).isCloseTo(cost, within(1e-8));
        for (int e = 0; e < EXPIRIES; e++) {
            assertThat(posterior.means().get(e))
                    .containsExactly(Arrays.copyOfRange(mean, e * FACTORS, (e + 1) * FACTORS), within(1e-9));
            assertThat(posterior.covariances().get(e).own().rows())
                    .containsExactly(block(whole, e, e).rows(), within(1e-9));
            if (e > 0) {
                assertThat(posterior.covariances().get(e).link().rows())
                        .containsExactly(block(whole, e, e - 1).rows(), within(1e-9));
            }
        }
    }

    private static SmallMatrix block(double[][] whole, int row, int column) {
        return SmallMatrix.ofRows(IntStream.range(0, FACTORS * FACTORS)
                .mapToDouble(i -> whole[row * FACTORS + i / FACTORS][column * FACTORS + i % FACTORS])
                .toArray());
    }
}
