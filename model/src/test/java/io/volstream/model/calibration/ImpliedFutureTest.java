package io.volstream.model.calibration;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Family;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A feed without futures, whose few strikes lie far apart on a skewed smile. */
class ImpliedFutureTest {
    private static final Curves CURVE = new Curves(List.of(Duration.ofDays(200)), 0.35, -0.25);
    private static final Instant NOW = Curves.NOW;
    private static final Instant TOMORROW = NOW.plus(Duration.ofDays(1));

    private static OptionQuote price(Instant time, OptionType type, double z, double mistake) {
        double stdev = CURVE.vol(z) * Math.sqrt(YearFraction.between(time, CURVE.expiry(0)));
        double price = PlainBlack.price(type, Curves.FUTURE, CURVE.strike(0, z), stdev) + mistake;
        return OptionQuote.ofPrice(type, ExerciseStyle.EUROPEAN, CURVE.strike(0, z), Math.rint(100 * price) / 100)
                .withTime(time);
    }

    private static PriceSurface surface(Instant time, OptionQuote... quotes) {
        return PriceSurface.of(
                "SIMULATED",
                time,
                List.of(),
                List.of(OptionChain.of("F0", CURVE.expiry(0), Double.NaN, 0, List.of(quotes))));
    }

    private static PriceSurface withOnePair(Instant time, double mistake) {
        return surface(
                time,
                price(time, PUT, -0.5, 0),
                price(time, CALL, 0.5, 0),
                price(time, CALL, 1, 0),
                price(time, PUT, 1, mistake));
    }

    private static double future(Family family) {
        return family.currentLevel().expiries().get(0).future();
    }

    @Test
    void aPairThatTheWingsBelieIsNotBelieved() {
        Family family = Runs.family(withOnePair(NOW, 0), withOnePair(TOMORROW, 15));

        assertThat(future(family)).isCloseTo(Curves.FUTURE, within(2.0));
    }
}
