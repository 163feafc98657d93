package io.volstream.model.fit.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainTree;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TrinomialConversionTest {
    @Test
    void pricesMatchAConvergedTreeAndInvert() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 40; trial++) {
            OptionType type = random.nextBoolean() ? OptionType.CALL : OptionType.PUT;
            double stdev = random.nextDouble(0.03, 0.7);
            double y = type.sign() * stdev * random.nextDouble(-1, 4);
            double rate = random.nextDouble(0.001, 0.05);
            TrinomialConversion conversion = new TrinomialConversion(rate);

            double price = conversion.price(type, y, stdev);

            assertThat(price)
                    .isCloseTo(
                            PlainTree.american(type, 1, Math.exp(y), stdev, rate, 500),
                            within(0.03 * rate * price + 1e-6));
            assertThat(conversion.impliedStdev(type, y, price)).isCloseTo(stdev, within(1e-7));
        }
    }

    @Test
    void pricesOutsideTheirBoundsHaveNoVolatility() {
        TrinomialConversion conversion = new TrinomialConversion(0.03);

        assertThat(conversion.impliedStdev(OptionType.CALL, -0.5, 1 - Math.exp(-0.5)))
                .isNaN();
        assertThat(conversion.impliedStdev(OptionType.CALL, 0.1, 1.2)).isNaN();
        assertThat(conversion.impliedStdev(OptionType.PUT, 0.1, Double.NaN)).isNaN();
    }
}
