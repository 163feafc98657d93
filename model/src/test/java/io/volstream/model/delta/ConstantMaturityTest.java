package io.volstream.model.delta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.delta.DeltaSmile.Pillar;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class ConstantMaturityTest {
    /** The start of a Monday. */
    private static final Instant NOW = Instant.parse("2024-03-04T00:00:00Z");

    private static Expiry expiry(String contract, int days, double future, double vol) {
        return expiry(contract, days, future, vol, 0, Source.QUOTED, Status.OK);
    }

    /** Its smile is a straight line in strike, and its error a hundredth of its volatility at the money. */
    private static Expiry expiry(
            String contract, int days, double future, double vol, double slope, Source source, Status status) {
        double[] strikes = {future / 4, future, 3 * future};
        BlackSmile smile = BlackSmile.of(
                strikes,
                DoubleStream.of(strikes).map(k -> vol + slope * (k - future)).toArray(),
                new double[] {vol / 100, vol / 100, vol / 100});
        return Expiry.of(contract, NOW.plus(Duration.ofDays(days)), days / 365.0, future, 1, 0, 0)
                .withQuality(ExpiryQuality.of(source, status, 9, List.of(), smile));
    }

    private static Family family(TradingClock clock, Expiry... expiries) {
        Sheet sheet = new Sheet(TimeInterpolation.STEP, List.of(Slice.of(1, new double[] {0}, new double[] {0.25})));
        Level level = Level.of(80, NOW, List.of(expiries), List.of(sheet)).withCalendar(clock.calendar());
        return Family.of("CL", 1, NOW, 0, List.of(level));
    }

    private static TenorSmile at(double days, Expiry... expiries) {
        return new ConstantMaturity(family(TradingClock.ALWAYS_OPEN, expiries)).at(days / 365);
    }

    @Test
    void theShortCutToTheMoneyGivesWhatTheWholeSmileDoes() {
        Expiry[] listed = {expiry("K", 20, 80, 0.4), expiry("M", 100, 76, 0.3), expiry("Z", 400, 70, 0.25)};

        AtmByTenor atm = AtmByTenor.of(family(TradingClock.ALWAYS_OPEN, listed));

        assertThat(atm.days30()).isEqualTo((float) at(30, listed).vol(Pillar.ATM));
        assertThat(atm.year()).isEqualTo((float) at(365, listed).vol(Pillar.ATM));
    }

    @Test
    void totalVarianceAndTheFutureAreLinearBetweenTwoFutures() {
        TenorSmile smile = at(30, expiry("K", 20, 80, 0.4), expiry("M", 60, 76, 0.3));

        double vol = Math.sqrt((0.75 * 0.16 * 20 + 0.25 * 0.09 * 60) / 30);
        assertThat(smile.vols().values()).allSatisfy(one -> assertThat(one).isCloseTo(vol, within(1e-7)));
        assertThat(smile.error(Pillar.ATM)).isCloseTo(vol / 100, within(1e-8));
        assertThat(smile.future()).isCloseTo(79, within(1e-12));
        assertThat(smile.extrapolated()).isFalse();
    }

    @Test
    void aSeasonWithLessTotalVarianceThanTheOneBeforeIsReachedWithoutAStep() {
        Expiry[] gas = {expiry("H", 50, 3, 0.8), expiry("J", 80, 2.5, 0.4), expiry("K", 110, 2.6, 0.35)};

        for (double days : new double[] {80 - 1e-4, 80, 80 + 1e-4}) {
            assertThat(at(days, gas).vol(Pillar.ATM)).isCloseTo(0.4, within(1e-5));
        }
        assertThat(at(65, gas).vol(Pillar.ATM)).isBetween(0.4, 0.8);
    }

    @Test
    void aWeekendAddsNextToNoVariance() {
        // Each trading day has the same variance, and a closed day a twentieth of it.
        double daily = 0.3 * 0.3 / 261;
        Expiry friday = expiry("K", 4, 80, Math.sqrt(4 * daily * 365 / 4));
        Expiry wednesday = expiry("K", 9, 80, Math.sqrt(7.1 * daily * 365 / 9));
        ConstantMaturity smiles = new ConstantMaturity(family(TradingClock.WEEKDAYS, friday, wednesday));

        double[][] tradingDays = {{3, 3}, {5, 5}, {7, 5.1}, {8, 6.1}, {13, 10.15}};
        for (double[] days : tradingDays) {
            assertThat(Math.pow(smiles.at(days[0] / 365).vol(Pillar.ATM), 2) * days[0] / 365 / daily)
                    .isCloseTo(days[1], within(1e-5));
            assertThat(smiles.at(days[0] / 365).tradingDays()).isCloseTo(days[1], within(1e-9));
        }
    }

    @Test
    void aShortDatedOptionOnAFarFutureIsLeftOut() {
        Expiry[] corn = {
            expiry("N", 20, 400, 0.3),
            expiry("Z", 28, 440, 0.1),
            expiry("Z", 50, 440, 0.1),
            expiry("U", 50, 410, 0.3),
            expiry("Z", 140, 440, 0.2)
        };

        assertThat(at(30, corn).vol(Pillar.ATM)).isCloseTo(0.3, within(1e-7));
        assertThat(at(30, corn).far().contract()).isEqualTo("U");
        assertThat(at(60, corn).near().contract()).isEqualTo("U");
    }

    @Test
    void aTenorFarOutsideTheListedExpiriesIsNotOk() {
        Expiry[] listed = {expiry("K", 40, 80, 0.4), expiry("M", 70, 76, 0.3)};

        assertThat(DoubleStream.of(7, 30, 40, 90, 365)
                        .mapToObj(days -> at(days, listed))
                        .map(smile -> smile.extrapolated() + " " + smile.status() + " " + smile.future()))
                .containsExactly(
                        "true DEGRADED 80.0", "true OK 80.0", "false OK 80.0", "true OK 76.0", "true DEGRADED 76.0");
        assertThat(AtmByTenor.of(family(TradingClock.ALWAYS_OPEN, listed)))
                .isEqualTo(new AtmByTenor(0.4f, 0.3f, Float.NaN, Float.NaN));
    }

    @Test
    void aDoubtfulExpiryIsToldOfUnlessItCountsForNextToNothing() {
        Expiry dying = expiry("K", 1, 80, 0.5, 0, Source.THIN, Status.DEGRADED);
        Expiry next = expiry("M", 32, 79, 0.3);

        assertThat(at(7, dying, next)).matches(one -> one.status() == Status.DEGRADED && one.source() == Source.THIN);
        assertThat(at(30, dying, next)).matches(one -> one.status() == Status.OK && one.source() == Source.QUOTED);
        Family failed = family(TradingClock.ALWAYS_OPEN, next).withStatus(Status.FAILED);
        assertThat(new ConstantMaturity(failed).at(0.08).status()).isEqualTo(Status.FAILED);
    }

    @Test
    void aPillarOfAPublishedSmileHasItsDelta() {
        Expiry skewed = expiry("K", 90, 80, 0.4, -0.002, Source.QUOTED, Status.OK);
        DeltaSmile smile = DeltaSmile.published(VolatilitySurface.of(family(TradingClock.ALWAYS_OPEN, skewed)), skewed);

        for (Pillar pillar : List.of(Pillar.PUT10, Pillar.CALL25)) {
            DeltaSmile.Point point = smile.at(pillar);
            double stdev = point.vol() * Math.sqrt(90 / 365.0);
            assertThat(point.vol()).isCloseTo(0.4 - 0.002 * (point.strike() - 80), within(1e-7));
            assertThat(new NormalDistribution()
                            .cumulativeProbability(Math.log(80 / point.strike()) / stdev + stdev / 2))
                    .isCloseTo(pillar == Pillar.PUT10 ? 0.9 : 0.25, within(1e-9));
        }
    }

    @Test
    void aFamilyOfAnEarlierReleaseIsReadFromItsSheetAndHasNoErrors() {
        TenorSmile smile = at(
                30,
                expiry("K", 20, 80, 0.4).withQuality(null),
                expiry("M", 60, 76, 0.3).withQuality(null));

        assertThat(smile.vols().values()).allSatisfy(vol -> assertThat(vol).isCloseTo(0.25, within(1e-4)));
        assertThat(smile.errors().values()).allMatch(error -> error.isNaN());
        assertThat(smile.source()).isEqualTo(Source.UNKNOWN);
    }
}
