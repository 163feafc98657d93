package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a product keeps through a change of settings, and the bounds on it. */
class MemoryTest {
    private static final Instant NOW = Curves.NOW;
    private static final Curves CURVE = Curves.of(30, 60, 90);
    private static final Instant LATER = NOW.plus(Duration.ofHours(7));

    /** Six hours in which volatility falls as the futures rise, which teaches a response. */
    private static CalibrationState taught() {
        List<PriceSurface> hours = new ArrayList<>();
        for (int hour = 0; hour < 6; hour++) {
            Instant time = NOW.plus(Duration.ofHours(hour));
            double up = hour % 2;
            List<OptionChain> chains = IntStream.range(0, 3)
                    .mapToObj(e -> CURVE.chain(e, time, 1 - 0.02 * up))
                    .toList();
            hours.add(PriceSurface.of(
                    "SIMULATED",
                    time,
                    chains.stream().map(chain -> dearer(chain, 1 + 0.01 * up)).toList()));
        }
        return Runs.last(CalibrationSettings.defaults(), hours).state();
    }

    private static OptionChain dearer(OptionChain chain, double factor) {
        return chain.withFuture(factor * chain.future())
                .withQuotes(chain.quotes().stream()
                        .map(one -> OptionQuote.ofBidAsk(
                                one.type(), one.style(), factor * one.strike(), factor * one.bid(), factor * one.ask()))
                        .toList());
    }

    private static Family front(CalibrationSettings settings, CalibrationState state, double rate) {
        OptionChain chain = CURVE.chain(0, LATER, 1);
        return Calibrator.of(settings)
                .update(
                        state,
                        CURVE.surface(LATER, List.of(OptionChain.of("F0", chain.expiry(), 80, rate, chain.quotes()))))
                .findFamily()
                .orElseThrow();
    }

    @Test
    void quietExpiriesAndWhatWasLearntOutliveOtherSettingsAndTheLossOfTheLevels() {
        CalibrationState state = taught();
        Family same = front(CalibrationSettings.defaults(), state, 0);

        for (Family family : List.of(
                front(CalibrationSettings.defaults().withMaxLevels(3), state, 0),
                front(
                        CalibrationSettings.defaults(),
                        CalibrationState.restoreWithoutLevels(state.changesSince(CalibrationState.empty())),
                        0))) {
            assertThat(family.levels()).hasSize(1);
            assertThat(CURVE.ratio(family, 2, 0)).isCloseTo(CURVE.ratio(same, 2, 0), within(1e-3));
            assertThat(family.currentLevel().response())
                    .isEqualTo(same.currentLevel().response());
        }
        assertThat(same.currentLevel().response().level()
                        + same.currentLevel().response().front())
                .isNegative();
    }

    @Test
    void whatWasLearntOutlivesASpellWithoutCarrying() {
        CalibrationState state = taught();
        CalibrationState after = Calibrator.of(CalibrationSettings.defaults().withCarry(false))
                .update(state, CURVE.surface(LATER, List.of(CURVE.chain(0, LATER, 1))))
                .state();

        assertThat(after.knowledge.model().response())
                .isSameAs(state.knowledge.model().response());
    }

    @Test
    void aQuietExpiryIsDiscountedAtANewRate() {
        Expiry quiet = front(CalibrationSettings.defaults(), taught(), 0.05)
                .currentLevel()
                .expiries()
                .get(2);

        assertThat(quiet.discount()).isCloseTo(Math.exp(-0.05 * quiet.tau()), within(1e-9));
    }

    @Test
    void aDamagedSurfaceLeavesTheModel() {
        Map<String, byte[]> entries = new HashMap<>(taught().changesSince(CalibrationState.empty()));
        entries.get("carried")[20] ^= 1;

        Family family = front(CalibrationSettings.defaults(), CalibrationState.restoreWithoutLevels(entries), 0);

        assertThat(family.currentLevel().expiries()).hasSize(1);
        assertThat(family.currentLevel().response().level()
                        + family.currentLevel().response().front())
                .isNegative();
    }

    @Test
    void anExpiryWhoseTimeWandersStaysOneExpiry() {
        List<PriceSurface> surfaces = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            Instant time = NOW.plusSeconds(i);
            OptionChain chain = CURVE.chain(0, time, 1);
            surfaces.add(CURVE.surface(
                    time, List.of(OptionChain.of("F0", chain.expiry().plusSeconds(i), 80, 0, chain.quotes()))));
        }

        assertThat(Runs.level(surfaces.toArray(PriceSurface[]::new)).expiries()).hasSize(1);
    }

    @Test
    void quietExpiriesGiveWayToTheLimitStalestFirst() {
        Curves many = Curves.of(
                IntStream.range(0, 600).mapToDouble(day -> 30 + 3 * day).toArray());
        PriceSurface[] surfaces = IntStream.range(0, 3)
                .mapToObj(batch -> PriceSurface.of(
                        "SIMULATED",
                        NOW.plusSeconds(batch),
                        IntStream.range(200 * batch, 200 * batch + 200)
                                .mapToObj(e -> many.chain(e, NOW.plusSeconds(batch), 1, 0.0))
                                .toList()))
                .toArray(PriceSurface[]::new);

        List<Expiry> expiries = Runs.level(surfaces).expiries();

        assertThat(expiries).hasSize(PriceSurface.MAX_CHAINS);
        assertThat(expiries).filteredOn(expiry -> NOW.equals(expiry.quotedAt())).hasSize(100);
    }
}
