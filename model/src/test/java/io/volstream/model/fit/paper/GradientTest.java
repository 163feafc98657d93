package io.volstream.model.fit.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GradientTest {
    private static final int KNOTS = 9;
    private static final double BUMP = 1e-6;

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aFlatVolatilityGivesBlacksPricesToTheGridsAccuracy() {
        double[] times =
                IntStream.rangeClosed(0, 50).mapToDouble(i -> i / 100.0).toArray();
        double[][] a = new double[times.length][CrankNicolson.NODES];
        Arrays.stream(a).forEach(row -> Arrays.fill(row, 0.08));

        double[] v = new CrankNicolson(times).solve(a)[50];

        for (double y = -0.6; y < 0.6; y += 0.07) {
            assertThat(Projection.at(y).of(v))
                    .isCloseTo(PlainBlack.price(OptionType.CALL, 1, Math.exp(y), 0.4 * Math.sqrt(0.5)), within(5e-4));
        }
    }

    @Test
    void theAdjointMatchesDifferencesOfTheMisfit() {
        CallMisfit misfit = new CallMisfit(Quotes.clean(Quotes.of(OptionType.PUT, Quotes.NOW, 80, 80)), KNOTS);
        Arrays.setAll(misfit.moves, s -> 0.01 * s);
        double[] a = random.doubles(misfit.mesh.size(), 0.02, 0.1).toArray();
        misfit.solve(a);

        double[] gradient = misfit.gradient(a);

        for (int n = 0; n < a.length; n++) {
            assertThat(gradient[n]).isCloseTo(difference(a, n, () -> misfit.solve(a)), within(1e-9));
        }
    }

    @Test
    void thePenaltysGradientMatchesDifferencesOnLevelsOfDifferentAges() {
        List<VolatilityMesh> meshes = Stream.of(Quotes.NOW, Quotes.NOW.plus(Duration.ofDays(9)))
                .map(asOf -> new VolatilityMesh(Quotes.clean(Quotes.of(OptionType.CALL, asOf, 80, 80)), KNOTS))
                .toList();
        int size = meshes.get(0).size();
        double[][] a = {random.doubles(size).toArray(), random.doubles(size).toArray()};
        OptionalDouble unset = OptionalDouble.empty();
        PaperPenalty penalty = new PaperPenalty(
                meshes,
                List.of(random.doubles(size).toArray(), random.doubles(size).toArray()),
                new PaperWeights(unset, unset, unset, unset, unset, unset),
                0.01);
        double[][] gradient = new double[2][size];

        penalty.addTo(a, gradient);

        for (int l = 0; l < a.length; l++) {
            for (int n = 0; n < size; n++) {
                assertThat(gradient[l][n])
                        .isCloseTo(difference(a[l], n, () -> penalty.addTo(a, new double[2][size])), within(1e-7));
            }
        }
    }

    private static double difference(double[] x, int n, DoubleSupplier function) {
        double held = x[n];
        x[n] = held + BUMP;
        double above = function.getAsDouble();
        x[n] = held - BUMP;
        double below = function.getAsDouble();
        x[n] = held;
        return (above - below) / (2 * BUMP);
    }
}
