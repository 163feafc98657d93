package io.volstream.model.kernel.black;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.numbers.gamma.Erfcx;
import org.junit.jupiter.api.Test;

class MillsTest {
    @Test
    void itIsTheLibrarysRatioOnAndOffTheTable() {
        for (double d = -3; d < 9; d += 0.0013) {
            assertThat(Mills.ratio(d))
                    .as("at %s", d)
                    .isCloseTo(Math.sqrt(Math.PI / 2) * Erfcx.value(d / Math.sqrt(2)), withinPercentage(5e-13));
        }
    }
}
