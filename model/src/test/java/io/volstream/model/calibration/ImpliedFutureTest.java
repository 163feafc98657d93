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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A feed whose futures are absent or wrong, on a skewed smile. */
class ImpliedFutureTest {
    private static final Curves CURVE = new Curves(List.of(Duration.ofDays(200)), 0.35, -0.25);
    private static final Instant NOW = Curves.NOW;
    private static final Instant TOMORROW = NOW.plus(Duration.ofDays(1));

    private static OptionQuote price(Instant time, OptionType type, double z, double mistake) {
        double price = CURVE.settlement(0, time, type, z, Curves.FUTURE) + mistake;
        return OptionQuote.ofPrice(type, ExerciseStyle.EUROPEAN, CURVE.strike(0, z), price)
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

    /** The puts stay below the opening future and the calls above it, so the nearest of one kind go into the money. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void volatilitiesStayWhileTheFutureWandersFromWhereThePutsEnd(long seed) {
        Curves curve = new Curves(Curves.of(5, 30, 60, 100, 200, 400).lives(), 0.35, -0.2);
        Random random = new Random(seed);
        Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
        CalibrationState state = CalibrationState.empty();
        DoubleSummaryStatistics misses = new DoubleSummaryStatistics();
        double move = 0;

        for (int second = 0; second < 200; second++) {
            move = Math.max(-0.06, Math.min(0.06, move + 0.004 * random.nextGaussian()));
            Update update =
                    calibrator.update(state, wandered(curve, NOW.plusSeconds(second), Curves.FUTURE * Math.exp(move)));
            state = update.state();
            for (int e = 0; e < curve.lives().size(); e++) {
                misses.accept(Math.abs(curve.ratio(update.findFamily().orElseThrow(), e, 0) - 1));
            }
        }

        assertThat(misses.getAverage()).isLessThan(0.002);
    }

    @ParameterizedTest
    @ValueSource(doubles = {8, 60, 76, 84, 100, 800})
    void aWrongTickOfAnySizeYieldsToTheWings(double tick) {
        OptionChain chain = wandered(CURVE, NOW, Curves.FUTURE).chains().get(0).withFuture(tick);

        Family family = Runs.family(PriceSurface.of("SIMULATED", NOW, List.of(chain)));

        assertThat(future(family)).isCloseTo(Curves.FUTURE, within(1.0));
    }

    private static PriceSurface wandered(Curves curve, Instant time, double future) {
        List<OptionChain> chains = new ArrayList<>();
        for (int e = 0; e < curve.lives().size(); e++) {
            List<OptionQuote> quotes = new ArrayList<>();
            for (int i = -16; i <= 16; i++) {
                OptionType type = i < 0 ? PUT : CALL;
                double strike = curve.strike(e, i / 8.0);
                double price = curve.settlement(e, time, type, i / 8.0, future);
                quotes.add(OptionQuote.ofPrice(type, ExerciseStyle.EUROPEAN, strike, price));
            }
            chains.add(OptionChain.of("F" + e, curve.expiry(e), Double.NaN, 0, quotes));
        }
        return PriceSurface.of("SIMULATED", time, List.of(), chains);
    }
}
