package io.volstream.model.pricing;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static io.volstream.model.pricing.Families.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.curve.CurveHistory;
import io.volstream.model.curve.CurvePrior;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Season;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import io.volstream.model.testing.PlainLattice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurvePricingTest {
    private static final double RESIDUAL = 0.01;
    private static final double LINK = 0.8;

    /**
     * Flat smiles of 40% on A for half a year and 30% on B for one, which then mature. A future's loadings are 0.5 and
     * exp(-1.5 x), and the calendar's variance doubles after a quarter.
     */
    private static final Family FLAT = Families.of(
                    0,
                    Level.of(
                            80,
                            Families.NOW,
                            List.of(Families.expiry("A", 0.5, 80, 0.05, 0, 0), Families.expiry("B", 1, 78, 0.05, 0, 1)),
                            List.of(Families.flat(0.4), Families.flat(0.3))))
            .withCurve(Curve.of(
                    0,
                    List.of(0.0, 1.5),
                    List.of(List.of(0.5, 0.0), List.of(0.0, 1.0)),
                    RESIDUAL,
                    List.of(new Season(0.25, 0.1), new Season(1, 0.2)),
                    List.of(
                            CurveFuture.of("A", at(0.5), 0.5, 80, "", 1, 0),
                            CurveFuture.of("B", at(1), 1, 78, "", 1, LINK))));

    /** Skewed smiles on A, which has two expiries, on C and on D. B has no options. */
    private static final Family SKEWED = skewed();

    private static Family skewed() {
        Level level = Level.of(
                80,
                Families.NOW,
                List.of(
                        Families.expiry("A", 0.1, 80, 0.05, 0, 0),
                        Families.expiry("A", 0.25, 80, 0.05, 0, 0),
                        Families.expiry("C", 1, 76, 0.05, 0, 0),
                        Families.expiry("D", 3, 70, 0.05, 0, 0)),
                List.of(Families.skewed(TimeInterpolation.STEP)));
        List<FuturePrice> futures = List.of(
                FuturePrice.of("A", 80).withLastTrade(at(0.27)),
                FuturePrice.of("B", 78).withLastTrade(at(0.6)),
                FuturePrice.of("C", 76).withLastTrade(at(1.02)),
                FuturePrice.of("D", 70));
        CurvePrior prior = CurvePrior.neutral().withMaturityEffect(Map.of(0.5, 0.8, 1.0, 0.7, 2.0, 0.55));
        return Families.of(0, level).withCurve(CurveHistory.empty().curve(level, futures, prior));
    }

    private static double integral(DoubleUnaryOperator function, double to) {
        return IntStream.range(0, 20_000)
                        .mapToDouble(i -> function.applyAsDouble(to * (i + 0.5) / 20_000))
                        .sum()
                * to
                / 20_000;
    }

    /** Returns the volatility through time of one of FLAT's futures, from the model's definition. */
    private static DoubleUnaryOperator volatility(double maturity, double listed) {
        DoubleUnaryOperator shape = t -> (t < 0.25 ? 1 : 2) * (0.25 + Math.exp(-3 * (maturity - t)));
        double scale = listed * listed * maturity / integral(shape, maturity);
        return t -> Math.sqrt(scale * shape.applyAsDouble(t));
    }

    private static double correlation(double t) {
        double a = Math.exp(-1.5 * (0.5 - t));
        double b = Math.exp(-1.5 * (1 - t));
        return (1 - RESIDUAL) * (0.25 + a * b) / Math.sqrt((0.25 + a * a) * (0.25 + b * b)) + RESIDUAL * LINK;
    }

    @Test
    void europeansAtListedExpiriesKeepTheirPrices() {
        for (Expiry expiry : SKEWED.currentLevel().expiries()) {
            for (double strike : new double[] {55, 80, 110}) {
                Trade trade = Trade.european("t", CALL, expiry.contract(), strike, expiry.expiry());
                assertThat(Pricer.of(SKEWED).price(trade))
                        .isEqualTo(Pricer.of(SKEWED.withCurve(null)).price(trade));
            }
        }
    }

    @Test
    void anEarlyOptionHasTheVarianceOfTheSeasonsAndTheMaturityEffect() {
        DoubleUnaryOperator own = volatility(1, 0.3);
        for (double tau : new double[] {0.1, 0.4, 0.9}) {
            double stdev = Math.sqrt(integral(t -> Math.pow(own.applyAsDouble(t), 2), tau));
            assertThat(Pricer.of(FLAT)
                            .price(Trade.european("t", PUT, "B", 76, at(tau)))
                            .value())
                    .isCloseTo(Math.exp(-0.05 * tau) * PlainBlack.price(PUT, 78, 76, stdev), withinPercentage(0.02));
            assertThat(VolatilitySurface.of(FLAT).smile("B", tau).localVol(90))
                    .isCloseTo(own.applyAsDouble(tau), withinPercentage(0.001));
        }
    }

    /** Returns a future's own local volatility as a sheet with short steps, read through the public interface. */
    private static Sheet ownSheet(String contract, double tau, int steps) {
        VolatilitySurface surface = VolatilitySurface.of(SKEWED);
        double[] y =
                IntStream.rangeClosed(-200, 200).mapToDouble(i -> i / 100.0).toArray();
        List<Slice> slices = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            Smile smile = surface.smile(contract, tau * (step + 0.5) / steps);
            slices.add(Slice.of(
                    tau * (step + 1) / steps,
                    y,
                    DoubleStream.of(y).map(smile::strikeAt).map(smile::localVol).toArray()));
        }
        return new Sheet(TimeInterpolation.STEP, slices);
    }

    @Test
    void aFuturesOwnVolatilityRepricesItsListedExpiryAndAnAmerican() {
        Sheet own = ownSheet("C", 1, 200);
        Pricer pricer = Pricer.of(SKEWED);
        PlainDupire plain = PlainDupire.solve(own::sigma, 1, 0.1, 0.25);
        for (double strike : new double[] {60, 76, 95}) {
            assertThat(pricer.price(Trade.european("t", PUT, "C", strike, at(1)))
                            .value())
                    .isCloseTo(Math.exp(-0.05) * plain.price(PUT, 76, strike), withinPercentage(0.3));
        }
        // The premium for early exercise shows when the variance accrues.
        Trade american = Trade.american("t", PUT, "C", 95, at(1));
        double expected = PlainLattice.american(own, PUT, 76, 95, 1, 0.05);
        assertThat(pricer.price(american).value()).isCloseTo(expected, withinPercentage(0.05));
        assertThat(Pricer.of(SKEWED.withCurve(null)).price(american).value()).isGreaterThan(1.001 * expected);
    }

    @Test
    void aFutureWithoutOptionsLiesBetweenItsNeighboursAndSaysSo() {
        VolatilitySurface surface = VolatilitySurface.of(SKEWED);
        ToDoubleFunction<String> early = name ->
                surface.smile(name, 0.1).impliedVol(surface.smile(name, 0.1).future());

        assertThat(surface.contracts()).containsExactly("A", "B", "C", "D");
        assertThat(SKEWED.curve().futures()).extracting(CurveFuture::neighbour).containsExactly("", "C", "", "");
        assertThat(early.applyAsDouble("B")).isStrictlyBetween(early.applyAsDouble("C"), early.applyAsDouble("A"));
    }

    @Test
    void aSpreadStruckAtZeroAgreesWithMargrabesFormula() {
        DoubleUnaryOperator a = volatility(0.5, 0.4);
        DoubleUnaryOperator b = volatility(1, 0.3);
        double stdev = Math.sqrt(integral(
                t -> Math.pow(a.applyAsDouble(t), 2)
                        + Math.pow(b.applyAsDouble(t), 2)
                        - 2 * correlation(t) * a.applyAsDouble(t) * b.applyAsDouble(t),
                0.45));
        double d1 = Math.log(80 / 78.0) / stdev + stdev / 2;
        double discount = Math.exp(-0.05 * 0.45);

        Valuation call = Pricer.of(FLAT).value(Trade.spread("t", CALL, "A", "B", 0, at(0.45)));
        Price put = Pricer.of(FLAT).price(Trade.spread("t", PUT, "B", "A", 0, at(0.45)));

        assertThat(VolatilitySurface.of(FLAT).correlation("A", "B", 0.3)).isCloseTo(correlation(0.3), within(1e-12));
        assertThat(call.price()).isCloseTo(discount * PlainBlack.price(CALL, 80, 78, stdev), withinPercentage(0.3));
        assertThat(put.value()).isCloseTo(call.price(), withinPercentage(0.4));
        assertThat(call.byExpiry().get(0).delta()).isCloseTo(discount * PlainBlack.cdf(d1), within(0.005));
        assertThat(call.byExpiry().get(1).delta()).isCloseTo(-discount * PlainBlack.cdf(d1 - stdev), within(0.005));
    }

    @Test
    void aSpreadShowsItsOwnGammaAndItsExposureToCorrelationAsMargrabeHasThem() {
        DoubleUnaryOperator a = volatility(0.5, 0.4);
        DoubleUnaryOperator b = volatility(1, 0.3);
        double byCorrelation = -2 * integral(t -> a.applyAsDouble(t) * b.applyAsDouble(t), 0.45);
        double stdev = Math.sqrt(integral(
                t -> Math.pow(a.applyAsDouble(t), 2)
                        + Math.pow(b.applyAsDouble(t), 2)
                        - 2 * correlation(t) * a.applyAsDouble(t) * b.applyAsDouble(t),
                0.45));
        double d1 = Math.log(80 / 78.0) / stdev + stdev / 2;
        double vega = 1000 * Math.exp(-0.05 * 0.45) * 80 * Math.exp(-d1 * d1 / 2) / Math.sqrt(2 * Math.PI);
        List<Position> book = List.of(Position.of("t", new Instrument.Spread(CALL, "A", "B", 0, at(0.45)), 1000));

        BookRisk risk = BookPricer.of(FLAT).risk(book);

        assertThat(risk.futures().get(0).gamma()).isCloseTo(vega / (80 * 80 * stdev), withinPercentage(5));
        assertThat(risk.futures().get(1).gamma()).isCloseTo(vega / (78 * 78 * stdev), withinPercentage(5));
        assertThat(risk.spreads().get(0).crossGamma()).isCloseTo(-vega / (80 * 78 * stdev), withinPercentage(5));
        assertThat(risk.spreads().get(0).correlation())
                .isCloseTo(0.01 * vega * byCorrelation / (2 * stdev), withinPercentage(3));
        assertThat(1000 * BookPricer.of(FLAT).greeks(book).get(0).spreadGamma())
                .isCloseTo(vega / (80 * 78 * stdev), withinPercentage(5));
    }

    /** Steps some futures of SKEWED plainly, and returns a payoff's mean and its standard error. */
    private static Price plainly(List<String> names, double tau, int steps, ToDoubleFunction<double[][]> payoff) {
        VolatilitySurface surface = VolatilitySurface.of(SKEWED);
        int count = names.size();
        List<Sheet> sheets =
                names.stream().map(name -> ownSheet(name, tau, steps)).toList();
        double[][][] roots = new double[steps][count][count];
        for (int step = 0; step < steps; step++) {
            double[][] matrix = surface.correlations(names, tau * (step + 0.5) / steps);
            for (int i = 0; i < count; i++) {
                for (int j = 0; j <= i; j++) {
                    double rest = matrix[i][j];
                    for (int k = 0; k < j; k++) {
                        rest -= roots[step][i][k] * roots[step][j][k];
                    }
                    roots[step][i][j] = i == j ? Math.sqrt(rest) : rest / roots[step][j][j];
                }
            }
        }
        SplittableRandom random = new SplittableRandom(3);
        int paths = 60_000;
        double sum = 0;
        double squares = 0;
        double[][] y = new double[count][steps + 1];
        double[] normals = new double[count];
        for (int path = 0; path < paths; path++) {
            for (int step = 0; step < steps; step++) {
                for (int i = 0; i < count; i++) {
                    normals[i] = random.nextGaussian();
                    double shock = 0;
                    for (int k = 0; k <= i; k++) {
                        shock += roots[step][i][k] * normals[k];
                    }
                    double stdev = sheets.get(i).slices().get(step).sigmaAt(y[i][step]) * Math.sqrt(tau / steps);
                    y[i][step + 1] = y[i][step] + stdev * (shock - stdev / 2);
                }
            }
            double paid = payoff.applyAsDouble(y);
            sum += paid / paths;
            squares += paid * paid / paths;
        }
        double discount = Math.exp(-0.05 * tau);
        return new Price(discount * sum, discount * Math.sqrt((squares - sum * sum) / paths));
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 4})
    void aSpreadUnderSkewsAgreesWithAPlainSimulation(double strike) {
        Price plain = plainly(
                List.of("B", "C"),
                0.5,
                100,
                y -> Math.max(78 * Math.exp(y[0][100]) - 76 * Math.exp(y[1][100]) - strike, 0));

        assertThat(Pricer.of(SKEWED)
                        .withPaths(65_536)
                        .price(Trade.spread("t", CALL, "B", "C", strike, at(0.5)))
                        .value())
                .isCloseTo(plain.value(), within(3 * plain.stdError()));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aSpreadAtTheMoneyDecaysAsTheRootOfItsTimeOnAnyPaths(long seed) {
        BookRisk risk = BookPricer.of(SKEWED)
                .withSeed(seed)
                .risk(List.of(Position.of("t", new Instrument.Spread(CALL, "B", "C", 2, at(0.5)), 1)), at(0.01));
        Smile smile = VolatilitySurface.of(SKEWED).smile("B", at(0.01));

        assertThat(risk.theta())
                .isCloseTo(risk.value().total() * (Math.sqrt(0.98) / smile.discount() - 1), withinPercentage(0.1));
    }

    @Test
    void anAverageOverThreeFuturesAgreesWithAPlainSimulation() {
        // The front future is A for 2 of the 10 fixings, B for 4 and C for 4.
        DoubleBinaryOperator price = (leg, y) -> (80 - 2 * leg) * Math.exp(y);
        Price plain = plainly(List.of("A", "B", "C"), 1, 100, y -> {
            double mean = 0;
            for (int i = 1; i <= 10; i++) {
                int leg = i <= 2 ? 0 : i <= 6 ? 1 : 2;
                mean += price.applyAsDouble(leg, y[leg][10 * i]) / 10;
            }
            return Math.max(78 - mean, 0);
        });
        Trade trade = Trade.asian("t", PUT, "", 78, at(1), Families.fixings(0, 1, 10));

        assertThat(Pricer.of(SKEWED).price(trade).value()).isCloseTo(plain.value(), within(3 * plain.stdError()));
        assertThat(Pricer.of(SKEWED).withPaths(4096).value(trade).byExpiry())
                .extracting(ExpiryRisk::contract)
                .containsExactly("A", "B", "C");
    }

    @Test
    void inACorrelatedLadderAFarFutureMovesByItsRegressionOnTheFront() {
        double beta = correlation(0)
                * volatility(1, 0.3).applyAsDouble(0)
                / volatility(0.5, 0.4).applyAsDouble(0);
        List<Trade> forward = List.of(Trade.european("t", CALL, "B", 0, at(1)));
        double discount = Math.exp(-0.05);

        assertThat(beta).isBetween(0.5, 0.7);
        assertThat(Pricer.of(FLAT)
                        .ladder(forward, CurveMove.CORRELATED, 88)
                        .get(0)
                        .heldValue())
                .isCloseTo(discount * 78 * Math.pow(1.1, beta), withinPercentage(1e-4));
        assertThat(Pricer.of(FLAT).ladder(forward, 88).get(0).heldValue())
                .isCloseTo(discount * 78 * 1.1, withinPercentage(1e-9));
    }

    @Test
    void aSurfaceAtAnotherSpotAndTimeKeepsItsFuturesWithoutOptions() {
        VolatilitySurface later = VolatilitySurface.atSpot(SKEWED, 88, at(0.26));

        assertThat(later.findCurve().orElseThrow().futures())
                .extracting(CurveFuture::neighbour)
                .containsExactly("C", "C", "", "");
        assertThat(later.smile("B", 0.1).future()).isCloseTo(78 * 1.1, within(1e-9));
    }

    @Test
    void whatTheCurveCannotAnswerIsRefused() {
        Pricer pricer = Pricer.of(SKEWED);

        assertThatThrownBy(() -> pricer.check(Trade.european("t", CALL, "A", 80, at(0.3))))
                .hasMessageContaining("A stops trading");
        assertThatThrownBy(() -> pricer.check(Trade.spread("t", CALL, "C", "B", 0, at(0.7))))
                .hasMessageContaining("B stops trading");
        assertThatThrownBy(() -> pricer.check(Trade.european("t", CALL, "", 80, at(0.5))))
                .hasMessageContaining("needs a contract");
        assertThatThrownBy(() -> Pricer.of(SKEWED.withCurve(null)).check(Trade.spread("t", CALL, "A", "C", 0, at(0.1))))
                .hasMessageContaining("needs the futures' correlations");
    }

    @Test
    void spreadsAtTheirLimitsHaveFiniteValues() {
        for (double strike : new double[] {-1e6, 0, 2, 1e6}) {
            for (double tau : new double[] {0, 1e-7, 0.01}) {
                Valuation value =
                        Pricer.of(SKEWED).withPaths(4096).value(Trade.spread("t", CALL, "A", "B", strike, at(tau)));
                assertThat(value.price())
                        .isCloseTo(0.9998 * Math.max(2 - strike, 0), within(0.3 + 1e-3 * Math.abs(strike)));
                assertThat(value.byExpiry().get(0).delta()).isBetween(-0.001, 1.001);
                assertThat(value.gamma() + value.vega() + value.localDelta()).isFinite();
            }
        }
    }

    @Test
    void aBookOverTheLimitIsRefusedWithoutBeingPriced() {
        // Pricing up to this limit would take hours.
        Pricer pricer = Pricer.of(SKEWED).withPaths(100_000_000).withWorkLimit(1_000_000_000_000L);
        List<Trade> book = IntStream.range(0, 200)
                .mapToObj(i -> Trade.spread("t", CALL, "B", "C", 2, at(0.3 + 0.001 * i)))
                .toList();

        pricer.check(book.subList(0, 10), 0);
        assertThatThrownBy(() -> pricer.value(book)).isInstanceOf(WorkLimitException.class);
        assertThatThrownBy(() -> pricer.check(book.subList(0, 10), 101)).isInstanceOf(WorkLimitException.class);
    }
}
