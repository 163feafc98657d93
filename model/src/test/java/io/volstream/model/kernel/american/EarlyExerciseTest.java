package io.volstream.model.kernel.american;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainTree;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EarlyExerciseTest {
    @ParameterizedTest
    @CsvSource({
        "0.3, 0.02, 0.05", "0.05, 10, 0.1", "0.35, 1, 0.008", "0.4, 3, 0.05",
        "0.8, 10, 0.1", "3, 0.5, 0.1", "3, 10, 0.1", "3, 10, 0.001"
    })
    void outOfTheMoneyQuotesAreWithinABasisPointOfATree(double sigma, double tau, double rate) {
        double stdev = sigma * Math.sqrt(tau);
        // At a stdev near 10 a tree of 12,000 steps is itself still 3 bp off.
        int steps = stdev > 5 ? 48_000 : stdev > 2 ? 12_000 : 2000;
        for (double distance : stdev > 5 ? new double[] {0, 1.5} : new double[] {-2.5, -0.7, 0, 1.5}) {
            OptionType type = distance < 0 ? PUT : CALL;
            double y = distance * stdev;
            double tree = PlainTree.american(type, 1, Math.exp(y), stdev, rate * tau, steps);
            assertThat(EarlyExercise.of(rate * tau).impliedStdev(type, y, tree) / Math.sqrt(tau))
                    .isCloseTo(sigma, within(1e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.004", "0.3, 0.05", "0.6, 0.5", "2, 0.1"})
    void inTheMoneyPricesAgreeWithATree(double stdev, double rate) {
        for (double distance : new double[] {0.3, 1, 2, 3}) {
            double tree = PlainTree.american(CALL, 1, Math.exp(-distance * stdev), stdev, rate, 4000);
            assertThat(EarlyExercise.of(rate).price(CALL, -distance * stdev, stdev))
                    .isCloseTo(tree, within(1e-5));
        }
    }

    @Test
    void theStoredTablesAgreeWithTheIntegralEquation() {
        SplittableRandom random = new SplittableRandom(1);
        double worstBp = 0;
        double worstPrice = 0;
        for (int i = 0; i < 100; i++) {
            double tau = i % 2 == 0 ? random.nextDouble(0.01, 10) : Math.pow(10, random.nextDouble(-2.5, 1));
            double rate = tau * (i % 3 == 0 ? Math.pow(10, random.nextDouble(-3, -1)) : random.nextDouble(0.001, 0.1));
            double stdev = random.nextDouble(0.05, i % 5 < 2 ? 3 : 0.8) * Math.sqrt(tau);
            BoundarySolver solver = new BoundarySolver(rate, stdev);
            EarlyExercise exercise = EarlyExercise.of(rate);
            for (int j = 0; j < 20; j++) {
                double y = stdev * random.nextDouble(j < 15 ? 3 : 20);
                double miss = exercise.impliedStdev(CALL, y, solver.call(y)) - stdev;
                worstBp = Math.max(worstBp, 1e4 * Math.abs(miss) / Math.sqrt(tau));
                double inside = -solver.boundary() * random.nextDouble(1.1);
                worstPrice = Math.max(worstPrice, Math.abs(exercise.price(CALL, inside, stdev) - solver.call(inside)));
            }
        }
        assertThat(worstBp).isLessThan(0.1);
        assertThat(worstPrice).isLessThan(1e-6);
    }

    @Test
    void theStoredTablesAreWhatTheGeneratorWrites() throws IOException {
        FloatBuffer generated = ByteBuffer.wrap(TableGenerator.generate()).asFloatBuffer();
        FloatBuffer stored = Tables.load();
        assertThat(stored.remaining()).isEqualTo(generated.remaining());
        double worst = 0;
        while (stored.hasRemaining()) {
            float term = stored.get();
            // Another processor may round the last bit of a term the other way.
            worst = Math.max(worst, Math.abs(generated.get() - term) - Math.ulp(term));
        }
        assertThat(worst).isLessThan(1e-8);
    }

    @Test
    void pricesKeepTheirBoundsAndInvertWellBeyondTheTables() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 20_000; i++) {
            double rate = i % 10 == 0 ? -random.nextDouble(0.1) : Math.pow(10, random.nextDouble(-7, 1));
            double stdev = Math.pow(10, random.nextDouble(-3, rate > 1e-3 ? 1.3 : 0.8));
            double y = Math.min(stdev, 2) * random.nextDouble(-5, 5);
            OptionType type = random.nextBoolean() ? CALL : PUT;
            EarlyExercise exercise = EarlyExercise.of(rate);
            double price = exercise.price(type, y, stdev);
            double european = PlainBlack.price(type, 1, Math.exp(y), stdev);
            double floor = Math.max(1, Math.exp(-rate)) * type.intrinsic(1, Math.exp(y));
            String input = type + " at y " + y + ", stdev " + stdev + ", rate " + rate;
            assertThat(price / european)
                    .as(input)
                    .isBetween(Math.exp(-rate) - 1e-6, Math.max(1, Math.exp(-rate)) + 1e-6);
            if (price - floor > 1e-4 * price) {
                assertThat(exercise.impliedStdev(type, y, price)).as(input).isCloseTo(stdev, withinPercentage(0.01));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.02})
    void withoutAPositiveRateTheOptionIsEuropean(double rate) {
        assertThat(EarlyExercise.of(rate).price(PUT, 0.4, 0.3))
                .isCloseTo(Math.exp(-rate) * PlainBlack.price(PUT, 1, Math.exp(0.4), 0.3), within(1e-14));
    }

    @Test
    void pricesAtExerciseValueOrAboveTheMaximumHaveNoStdev() {
        EarlyExercise exercise = EarlyExercise.of(0.025);
        double y = Math.log(100 / 35.0);
        double value = 65 / 35.0;
        for (double price : new double[] {Math.nextDown(value), value, Math.nextUp(value), 64.9 / 35, 3, Double.NaN}) {
            assertThat(exercise.impliedStdev(PUT, y, price)).isNaN();
        }
        assertThat(exercise.impliedStdev(CALL, y, 0)).isNaN();
        assertThat(exercise.impliedStdev(CALL, y, 1)).isNaN();
    }
}
