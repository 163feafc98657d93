package io.volstream.model.pricing;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static io.volstream.model.pricing.Families.NOW;
import static io.volstream.model.pricing.Families.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.curve.CurveHistory;
import io.volstream.model.curve.CurvePrior;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.testing.PlainBlack;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReliabilityTest {
    /** Gives an expiry the smile of its sheet, with one error at every strike. */
    private static Expiry known(Expiry expiry, Sheet sheet, Source source, Status status, double error) {
        Smile smile = VolatilitySurface.of(Level.of(80, NOW, List.of(expiry), List.of(sheet)))
                .smile(expiry.tau());
        double stdev = smile.blackVol(expiry.future()) * Math.sqrt(expiry.tau());
        double[] strikes = IntStream.rangeClosed(-8, 8)
                .mapToDouble(i -> expiry.future() * Math.exp(i * stdev / 4))
                .toArray();
        BlackSmile points = BlackSmile.of(
                strikes,
                Arrays.stream(strikes).map(smile::blackVol).toArray(),
                Arrays.stream(strikes).map(strike -> error).toArray());
        return expiry.withQuality(ExpiryQuality.of(source, status, 0, List.of(), points));
    }

    /** A has a sure expiry and then a thin one, B a degraded one, and C no options. */
    private static Family market(double errorOfB) {
        Sheet flat = Families.flat(0.3);
        Level level = Level.of(
                80,
                NOW,
                List.of(
                        known(Families.expiry("A", 0.1, 80, 0, 0, 0), flat, Source.QUOTED, Status.OK, 0.001),
                        known(Families.expiry("A", 0.3, 80, 0, 0, 0), flat, Source.THIN, Status.OK, 0.009),
                        known(Families.expiry("B", 0.5, 80, 0, 0, 0), flat, Source.QUOTED, Status.DEGRADED, errorOfB)),
                List.of(flat));
        List<FuturePrice> far = List.of(FuturePrice.of("C", 80).withLastTrade(at(1)));
        return Families.of(0, level).withCurve(CurveHistory.empty().curve(level, far, CurvePrior.neutral()));
    }

    private static Reliability of(Family family, Trade trade) {
        return Pricer.of(family).withPaths(4096).value(trade).reliability();
    }

    @ParameterizedTest
    @CsvSource({"0.25, 0, 80", "0.25, 0, 62", "1, 0, 115", "0.25, 60, 80", "1, 60, 45"})
    void aListedEuropeanIsInDoubtByBlacksVegaTimesItsSmilesError(double tau, double shift, double strike) {
        Sheet sheet = Families.skewed(TimeInterpolation.STEP);
        Expiry expiry = known(Families.expiry("A", tau, 80, 0.05, shift, 0), sheet, Source.QUOTED, Status.OK, 0.004);
        Family family = Families.of(0, Level.of(80, NOW, List.of(expiry), List.of(sheet)));
        Smile smile = VolatilitySurface.of(family).smile(tau);
        double vol = smile.blackVol(strike);
        double right = expiry.discount()
                * (PlainBlack.price(PUT, 80, strike, (vol + 0.002) * Math.sqrt(tau))
                        - PlainBlack.price(PUT, 80, strike, (vol - 0.002) * Math.sqrt(tau)));

        assertThat(smile.blackVolError(strike)).isCloseTo(0.004, withinPercentage(0.1));
        assertThat(of(family, Trade.european("t", PUT, "A", strike, at(tau))).smileError())
                .isCloseTo(right, withinPercentage(0.5));
    }

    @Test
    void aTimeBetweenTwoExpiriesRestsOnBothByTheirSharesOfItsVariance() {
        VolatilitySurface surface = VolatilitySurface.of(market(0.002));

        // The variance to 0.2 is half that to 0.1 and half that to 0.3, which are a quarter and three quarters of it.
        assertThat(surface.smile("A", 0.2).blackVolError(80))
                .isCloseTo(0.25 * 0.001 + 0.75 * 0.009, withinPercentage(1));
        assertThat(surface.smile("A", 0.2).restsOn()).extracting(Expiry::tau).containsExactly(0.1, 0.3);
        assertThat(List.of(
                        surface.smile("A", 0.05),
                        surface.smile("A", 0.1),
                        surface.smile("A", 0.2),
                        surface.smile("C", 0.2)))
                .extracting(smile -> smile.source() + " " + smile.status())
                .containsExactly("QUOTED OK", "QUOTED OK", "THIN OK", "THIN DEGRADED");
    }

    @Test
    void beyondASmileItsErrorGrowsWithTheDistance() {
        Smile smile = VolatilitySurface.of(market(0.002)).smile("B", 0.5);

        assertThat(smile.blackVolError(smile.strikeAt(-4 * 0.3 * Math.sqrt(0.5))))
                .isCloseTo(0.004, withinPercentage(1));
    }

    @Test
    void aPriceWithNoTimeValueIsInNoDoubt() {
        for (Trade trade : List.of(
                Trade.european("t", CALL, "A", -5, at(0.1)),
                Trade.european("t", PUT, "A", 900, at(0.1)),
                Trade.european("t", PUT, "A", 80, NOW),
                Trade.asian("t", CALL, "A", 0, at(0.1), Families.fixings(0, 0.1, 2)),
                Trade.asian("t", CALL, "A", 70, at(0.1), List.of(Fixing.past(NOW, 80))))) {
            assertThat(of(market(0.002), trade).smileError()).as("%s", trade).isBetween(0.0, 1e-9);
        }
    }

    @Test
    void anAsianIsInDoubtByItsVegaAndASpreadByBothOfItsLegs() {
        Valuation asian = Pricer.of(market(0.002))
                .withPaths(4096)
                .value(Trade.asian("t", CALL, "B", 82, at(0.5), Families.fixings(0.4, 0.5, 4)));
        assertThat(asian.reliability().smileError()).isCloseTo(0.2 * asian.vega(), withinPercentage(1));

        Trade spread = Trade.spread("t", CALL, "A", "B", 2, at(0.3));
        List<ExpiryRisk> legs =
                Pricer.of(market(0.009)).withPaths(4096).value(spread).byExpiry();
        Reliability both = of(market(0.009), spread);
        assertThat(legs.get(0).vega() * legs.get(1).vega())
                .as("the legs' vegas offset each other")
                .isNegative();
        assertThat(both.smileError())
                .isCloseTo(0.9 * Math.hypot(legs.get(0).vega(), legs.get(1).vega()), withinPercentage(1));
        assertThat(both.source() + " " + both.status()).isEqualTo("THIN DEGRADED");
    }

    @Test
    void withoutSmilesNothingIsClaimedAndAFailedFitOverrulesEveryExpiry() {
        Trade call = Trade.european("t", CALL, "A", 80, at(0.1));
        Reliability earlier = of(Families.threeLevels().withStatus(Status.DEGRADED), call);

        assertThat(earlier.smileError()).isNaN();
        assertThat(earlier.source() + " " + earlier.status()).isEqualTo("UNKNOWN DEGRADED");
        assertThat(of(market(0.002).withStatus(Status.DEGRADED), call).status()).isEqualTo(Status.OK);
        assertThat(of(market(0.002).withStatus(Status.FAILED), call).status()).isEqualTo(Status.FAILED);
        assertThat(VolatilitySurface.atSpot(market(0.002), 81).smile("A", 0.1).blackVolError(80))
                .isNaN();
    }
}
