package io.volstream.risk;

import static io.volstream.risk.Markets.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.risk.Markets.Listed;
import io.volstream.risk.Scenario.Move;
import io.volstream.risk.shock.Close;
import io.volstream.risk.shock.Shocker;
import java.time.LocalDate;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

/** The shocked sheets are read back by the pricer, whose solver is not the one that fitted them. */
class ShockedFamilyTest {
    /** Two expiries, of 30 and 60 days, on one skewed sheet. */
    private static Family shared(String second, double shift, TimeInterpolation interpolation) {
        double[] y = {-0.4, -0.1, 0.05, 0.4};
        Sheet sheet = new Sheet(
                interpolation,
                List.of(
                        Slice.of(30 / 365.0, y, new double[] {0.6, 0.42, 0.33, 0.4}),
                        Slice.of(60 / 365.0, y, new double[] {0.5, 0.35, 0.3, 0.33})));
        List<Expiry> expiries = List.of(
                Expiry.of("A", at(30), 30 / 365.0, 80, 1, shift, 0),
                Expiry.of(second, at(60), 60 / 365.0, 80, 1, shift, 0));
        return Family.of("OIL", 1, at(0), 0, List.of(Level.of(80, at(0), expiries, List.of(sheet))));
    }

    private static Shocker.Result shock(Family family, Move... moves) {
        return new Shocker(family).apply(new ScenarioShock(Scenario.of("", moves), family), contract -> true);
    }

    private static Smile smile(Family family, int index) {
        Expiry expiry = family.currentLevel().expiries().get(index);
        return VolatilitySurface.of(family).smile(expiry.contract(), expiry.expiry());
    }

    private static void assertRaised(Family before, Family after, int index, double points) {
        Smile old = smile(before, index);
        Smile now = smile(after, index);
        for (double z = -1.5; z <= 1.5; z += 0.5) {
            double strike = now.strikeAt(z * now.impliedVol(now.future()) * Math.sqrt(now.tau()));
            assertThat(now.blackVol(strike)).isCloseTo(old.blackVol(strike) + points / 100, within(5e-4));
        }
    }

    @Property(tries = 24, seed = "7")
    void blacksVolatilityMovesByItsPointsAtEveryStrike(
            @ForAll @DoubleRange(min = -20, max = 20) double spot,
            @ForAll @DoubleRange(min = -8, max = 20) double points,
            @ForAll boolean oneFuture,
            @ForAll boolean shifted,
            @ForAll TimeInterpolation interpolation) {
        Family family = shared(oneFuture ? "A" : "B", shifted ? 10 : 0, interpolation);
        Shocker.Result shocked = shock(family, Move.of(spot, points));
        assertThat(smile(shocked.family(), 1).future()).isCloseTo(80 * (1 + spot / 100), within(1e-9));
        assertThat(shocked.misses().values()).allMatch(miss -> miss < 0.002);
        assertRaised(family, shocked.family(), 0, points);
        assertRaised(family, shocked.family(), 1, points);
    }

    @Test
    void aShockOfOneBasisPointIsNotLostInTheSolversError() {
        Family family = shared("B", 0, TimeInterpolation.STEP);
        Smile shocked = smile(shock(family, Move.of(0, 0.01)).family(), 1);
        for (double strike = 68; strike <= 92; strike += 4) {
            assertThat(shocked.blackVol(strike) - smile(family, 1).blackVol(strike))
                    .isCloseTo(1e-4, within(5e-6));
        }
    }

    @Test
    void anEarlierExpiryMayRiseAboveALaterOneOnlyOnAnotherFuture() {
        Move front = Move.of(0, 30).withExpiry(LocalDate.parse("2024-04-03"));
        Family apart = shared("B", 0, TimeInterpolation.STEP);
        Family shocked = shock(apart, front).family();
        assertRaised(apart, shocked, 0, 30);
        assertRaised(apart, shocked, 1, 0);

        Family together = shared("A", 0, TimeInterpolation.STEP);
        Shocker.Result calendar = shock(together, front);
        assertRaised(together, calendar.family(), 0, 30);
        assertThat(calendar.misses().get(together.currentLevel().expiries().get(1)))
                .isGreaterThan(0.2);
        // The nearest surface without arbitrage has no more variance than it must.
        assertThat(smile(calendar.family(), 1).blackVol(80) * Math.sqrt(2))
                .isCloseTo(smile(calendar.family(), 0).blackVol(80), within(0.005));
    }

    @Test
    void aDaysMoveOfSkewIsCarriedToTheSameDeltasOfAnotherFuture() {
        Family from = Markets.family("OIL", -100, new Listed("X", -40, 40, 0.3, -0.2));
        Family to = Markets.family("OIL", -99, new Listed("X", -40, 38, 0.36, -0.5));
        Family today = Markets.family("OIL", 0, new Listed("A", 60, 80, 0.3, -0.2));
        Family moved = new Shocker(today)
                .apply(Close.of(from).moveTo(Close.of(to)), contract -> true)
                .family();
        assertThat(smile(moved, 0).future()).isCloseTo(76, within(1e-9));
        for (double moneyness : new double[] {0.86, 0.93, 1, 1.1, 1.18}) {
            assertThat(smile(moved, 0).blackVol(76 * moneyness))
                    .isCloseTo(smile(to, 0).blackVol(38 * moneyness), within(1e-3));
        }
    }
}
