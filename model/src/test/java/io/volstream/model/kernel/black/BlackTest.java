package io.volstream.model.kernel.black;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.testing.PlainBlack;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlackTest {
    @Property(seed = "1")
    void pricesAgreeWithTheTextbookFormula(
            @ForAll @DoubleRange(min = -12, max = 12) @Scale(6) double distance,
            @ForAll @DoubleRange(min = 0.005, max = 10) @Scale(6) double stdev) {
        double y = distance * stdev;
        assertThat(Black.otmPrice(y, stdev)).isCloseTo(PlainBlack.otmPrice(y, stdev), withinPercentage(1e-7));
    }

    @Property(seed = "2")
    void vegaIsTheSlopeOfThePrice(
            @ForAll @DoubleRange(min = -6, max = 6) double distance,
            @ForAll @DoubleRange(min = 0.01, max = 4) double stdev) {
        double y = distance * stdev;
        double bump = 1e-5 * stdev;
        double slope = (Black.otmPrice(y, stdev + bump) - Black.otmPrice(y, stdev - bump)) / (2 * bump);
        assertThat(Black.vega(y, stdev)).isCloseTo(slope, withinPercentage(1e-4));
    }

    @Test
    void everyPriceBetweenTheBoundsIsInverted() {
        SplittableRandom random = new SplittableRandom(3);
        for (int i = 0; i < 100_000; i++) {
            double y = i % 50 == 0 ? 0 : Math.pow(10, random.nextDouble(-12, 2)) * (random.nextBoolean() ? 1 : -1);
            double small = Math.pow(10, -random.nextDouble(i % 3 == 0 ? 300 : 14));
            double price = Math.max(1e-300, Math.min(1, Math.exp(y)) * (i % 3 == 1 ? 1 - small : small));
            double back = Black.otmPrice(y, Black.impliedStdev(y, price));
            assertThat(back / price).as("y %s, price %s", y, price).isCloseTo(1, within(1e-8));
        }
    }

    @Property(seed = "4")
    void impliedStdevRecoversTwelveDigits(
            @ForAll @DoubleRange(min = -25, max = 25) @Scale(6) double distance,
            @ForAll @DoubleRange(min = 0.001, max = 4) @Scale(6) double stdev) {
        double y = distance * stdev;
        assertThat(Black.impliedStdev(y, Black.otmPrice(y, stdev)) / stdev).isCloseTo(1, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"0,0", "0,-1", "0,1", "-1,0.37", "1,NaN", "NaN,0.1", "Infinity,0.1", "-Infinity,0.1", "0,Infinity"})
    void pricesOutsideTheBoundsHaveNoStdev(double y, double price) {
        assertThat(Black.impliedStdev(y, price)).isNaN();
    }

    @Test
    void anOptionWithNoVarianceIsWorthNothing() {
        assertThat(Black.otmPrice(0, 0)).isZero();
        assertThat(Black.otmPrice(-0.1, 1e-200)).isZero();
    }

    @Test
    void deltaIsTheSlopeOfThePriceInTheFuture() {
        for (int sign : new int[] {1, -1}) {
            for (double y = -0.5; y < 0.6; y += 0.13) {
                double strike = Math.exp(y);
                DoubleUnaryOperator price = future ->
                        future * Black.otmPrice(Math.log(strike / future), 0.3) + Math.max(sign * (future - strike), 0);

                assertThat(Black.vega(y, 0.3) * Black.deltaOverVega(sign, y, 0.3))
                        .isCloseTo(
                                (price.applyAsDouble(1 + 1e-6) - price.applyAsDouble(1 - 1e-6)) / 2e-6, within(1e-8));
            }
        }
    }
}
