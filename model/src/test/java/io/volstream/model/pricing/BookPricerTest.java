package io.volstream.model.pricing;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static io.volstream.model.pricing.Families.NOW;
import static io.volstream.model.pricing.Families.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BookPricerTest {
    private static final double DAY = 1 / 365.0;

    /** A at 80 for half a year and B at 76 for one, with a flat 40% and a rate of 5%. */
    private static final BookPricer FLAT = BookPricer.of(Families.of(0, Families.level(80, 0.4)));

    private interface Formula {
        double price(double future, double sigma, double elapsed);
    }

    private static BookRisk risk(BookPricer pricer, Instrument instrument) {
        return pricer.risk(List.of(Position.of("t", instrument, 1)));
    }

    private static double vega(BookRisk risk) {
        return risk.vegas().stream().mapToDouble(BookRisk.Vega::vega).sum();
    }

    /** Holds an instrument on B to bumps of a formula. */
    private static void agrees(Instrument instrument, Formula formula, double percent, double gammaPercent) {
        BookRisk risk = risk(FLAT, instrument);
        double price = formula.price(76, 0.4, 0);
        double up = formula.price(76.5, 0.4, 0);
        double down = formula.price(75.5, 0.4, 0);

        assertThat(risk.value().total()).as("price").isCloseTo(price, withinPercentage(percent / 4));
        assertThat(risk.futures()).extracting(BookRisk.FutureRisk::contract).containsExactly("B");
        assertThat(risk.futures().get(0).delta()).as("delta").isCloseTo(up - down, withinPercentage(percent));
        assertThat(risk.futures().get(0).gamma())
                .as("gamma")
                .isCloseTo(4 * (up - 2 * price + down), withinPercentage(gammaPercent));
        assertThat(vega(risk))
                .as("vega")
                .isCloseTo(formula.price(76, 0.405, 0) - formula.price(76, 0.395, 0), withinPercentage(percent));
        double theta = formula.price(76, 0.4, DAY) - price;
        assertThat(risk.theta()).as("theta").isCloseTo(theta, withinPercentage(percent));
    }

    @ParameterizedTest
    @CsvSource({"CALL, 85, 1", "PUT, 60, 1", "CALL, 70, 0.7", "PUT, 74, 0.1"})
    void onAFlatSmileEuropeansAndDigitalsHaveBlacksGreeks(OptionType type, double strike, double tau) {
        agrees(
                new Instrument.European(type, "B", strike, at(tau)),
                (future, sigma, elapsed) -> Math.exp(-0.05 * (tau - elapsed))
                        * PlainBlack.price(type, future, strike, sigma * Math.sqrt(tau - elapsed)),
                0.5,
                0.2);
        agrees(
                new Instrument.Digital(type, "B", strike, at(tau)),
                (future, sigma, elapsed) -> {
                    double stdev = sigma * Math.sqrt(tau - elapsed);
                    return Math.exp(-0.05 * (tau - elapsed))
                            * PlainBlack.cdf(type.sign() * (Math.log(future / strike) / stdev - stdev / 2));
                },
                1,
                1);
    }

    @Test
    void anAmericanHasTheGreeksOfATree() {
        BookRisk risk = risk(FLAT, new Instrument.American(PUT, "B", 90, at(1)));
        Formula tree = (future, sigma, elapsed) ->
                PlainTree.american(PUT, future, 90, sigma * Math.sqrt(1 - elapsed), 0.05 * (1 - elapsed), 1000);
        double up = tree.price(78, 0.4, 0);
        double down = tree.price(74, 0.4, 0);

        assertThat(risk.futures().get(0).delta()).isCloseTo((up - down) / 4, withinPercentage(0.2));
        assertThat(risk.futures().get(0).gamma())
                .isCloseTo((up - 2 * tree.price(76, 0.4, 0) + down) / 4, withinPercentage(1));
        assertThat(vega(risk))
                .isCloseTo((tree.price(76, 0.41, 0) - tree.price(76, 0.39, 0)) / 2, withinPercentage(0.3));
        assertThat(risk.theta()).isCloseTo(tree.price(76, 0.4, DAY) - tree.price(76, 0.4, 0), withinPercentage(1));

        BookRisk exercised = risk(FLAT, new Instrument.American(PUT, "B", 200, at(1)));
        assertThat(List.of(
                        exercised.value().total(),
                        exercised.futures().get(0).delta(),
                        vega(exercised),
                        exercised.theta()))
                .containsExactly(124.0, -1.0, 0.0, 0.0);
    }

    /** The value of a payoff where it outlives a barrier, from the density by reflection. */
    private static double knockedOut(DoubleUnaryOperator payoff, double future, double barrier, double stdev) {
        double edge = Math.log(barrier / future);
        double far = -Math.signum(edge) * 9 * stdev;
        DoubleUnaryOperator density =
                y -> Math.exp(-Math.pow(y / stdev + stdev / 2, 2) / 2) / stdev / Math.sqrt(2 * Math.PI);
        int points = 40_000;
        double sum = 0;
        for (int i = 0; i < points; i++) {
            double y = edge + (far - edge) * (i + 0.5) / points;
            sum += payoff.applyAsDouble(future * Math.exp(y))
                    * (density.applyAsDouble(y) - Math.exp(-edge) * density.applyAsDouble(y - 2 * edge));
        }
        return sum * Math.abs(far - edge) / points;
    }

    @ParameterizedTest
    @CsvSource({
        "CALL, 80, 100, UP_AND_OUT, 1",
        "CALL, 80, 100, UP_AND_IN, 0.7",
        "PUT, 80, 90, UP_AND_OUT, 0.1",
        "PUT, 70, 95, UP_AND_IN, 1",
        "CALL, 76, 73, DOWN_AND_OUT, 1",
        "CALL, 60, 60, DOWN_AND_IN, 0.7",
        "PUT, 80, 55, DOWN_AND_OUT, 1",
        "PUT, 70, 60, DOWN_AND_IN, 0.1"
    })
    void onAFlatSmileABarrierHasItsClosedForm(
            OptionType type, double strike, double barrier, Instrument.Knock knock, double tau) {
        agrees(
                new Instrument.Barrier(type, "B", strike, at(tau), barrier, knock, List.of()),
                (future, sigma, elapsed) -> {
                    double stdev = sigma * Math.sqrt(tau - elapsed);
                    double out = knockedOut(price -> type.intrinsic(price, strike), future, barrier, stdev);
                    return Math.exp(-0.05 * (tau - elapsed))
                            * (knock.out() ? out : PlainBlack.price(type, future, strike, stdev) - out);
                },
                1,
                2);
    }

    @ParameterizedTest
    @CsvSource({"4", "60"})
    void aBarrierThatIsWatchedOnFixingsAgreesWithQuadrature(int looks) {
        // The density on cells that end at the barrier, convolved from look to look.
        int cells = 500;
        double edge = Math.log(95 / 76.0);
        double width = 0.003;
        double step = 0.4 * Math.sqrt(0.25 / looks);
        DoubleUnaryOperator move =
                y -> width * Math.exp(-Math.pow(y / step + step / 2, 2) / 2) / step / Math.sqrt(2 * Math.PI);
        double[] kernel = new double[2 * cells];
        Arrays.setAll(kernel, k -> move.applyAsDouble((cells - k) * width));
        double[] mass = new double[cells];
        Arrays.setAll(mass, i -> move.applyAsDouble(edge - (i + 0.5) * width));
        for (int look = 1; look < looks; look++) {
            double[] before = mass.clone();
            for (int i = 0; i < cells; i++) {
                mass[i] = 0;
                for (int j = 0; j < cells; j++) {
                    mass[i] += before[j] * kernel[cells + i - j];
                }
            }
        }
        double sum = 0;
        for (int i = 0; i < cells; i++) {
            sum += mass[i] * CALL.intrinsic(76 * Math.exp(edge - (i + 0.5) * width), 75);
        }
        Instrument option = new Instrument.Barrier(
                CALL, "B", 75, at(0.25), 95, Instrument.Knock.UP_AND_OUT, Families.fixings(0, 0.25, looks));

        assertThat(price(option)).isCloseTo(Math.exp(-0.0125) * sum, withinPercentage(0.1));
    }

    private static double price(Instrument instrument) {
        return FLAT.value(List.of(Position.of("t", instrument, 1)))
                .positions()
                .get(0)
                .price();
    }

    @Test
    void aBarrierThatIsDecidedIsTheEuropeanOrNothing() {
        double european = price(new Instrument.European(PUT, "B", 80, at(1)));
        List<Fixing> reached = List.of(Fixing.past(at(-0.1), 60), Fixing.at(at(0.5)));
        List<Fixing> missed = List.of(Fixing.past(at(-0.1), 60.01));
        for (Instrument.Knock knock : List.of(Instrument.Knock.DOWN_AND_IN, Instrument.Knock.DOWN_AND_OUT)) {
            Instrument.Barrier option = new Instrument.Barrier(PUT, "B", 80, at(1), 60, knock, List.of());
            double ifReached = knock.out() ? 0 : european;

            assertThat(price(option.withFixings(reached))).isEqualTo(ifReached);
            assertThat(price(option.withFixings(missed))).isEqualTo(european - ifReached);
            assertThat(price(new Instrument.Barrier(PUT, "B", 80, at(1), 76, knock, List.of())))
                    .isEqualTo(ifReached);
            assertThat(price(new Instrument.Barrier(PUT, "B", 80, at(1), -5, knock, List.of())))
                    .isCloseTo(european - ifReached, within(1e-3));
            assertThat(FLAT.problem(option.withFixings(List.of(Fixing.at(at(-0.1))))))
                    .contains("is past");
        }
    }

    @Test
    void anAsianHasTheGreeksOfItsOwnPrices() {
        List<Fixing> fixings = Families.fixings(0, 20 * DAY, 20);
        agrees(
                new Instrument.Asian(CALL, "B", 77, at(20 * DAY), fixings),
                (future, sigma, elapsed) -> {
                    // A lognormal with the mean's two moments, which over 20 days is within 0.2%.
                    double second = 0;
                    for (int i = 1; i <= 20; i++) {
                        for (int j = 1; j <= 20; j++) {
                            second += Math.exp(sigma * sigma * (Math.min(i, j) * DAY - elapsed)) / 400;
                        }
                    }
                    return Math.exp(-0.05 * (20 * DAY - elapsed))
                            * PlainBlack.price(CALL, future, 77, Math.sqrt(Math.log(second)));
                },
                2,
                5);
    }

    @Test
    void futuresAndSwapsAreLinearAndOnlySwapsAreDiscounted() {
        List<Fixing> fixings =
                List.of(Fixing.past(at(-0.1), 90), Fixing.at(at(0.4)), Fixing.at(at(0.6)), Fixing.at(at(0.7)));
        BookRisk risk = FLAT.risk(List.of(
                new Position("f", "", new Instrument.Future("A", 83), -2, 1000),
                Position.of("s", new Instrument.Swap("", 75, at(0.8), fixings), 100)));
        double discount = Math.exp(-0.04);
        double swap = 100 * discount * ((90 + 80 + 76 + 76) / 4.0 - 75);

        assertThat(risk.value().total()).isCloseTo(6000 + swap, within(1e-6));
        assertThat(risk.futures().get(0).delta()).isCloseTo(-2000 + 25 * discount, within(1e-6));
        assertThat(risk.futures().get(1).delta()).isCloseTo(50 * discount, within(1e-6));
        assertThat(risk.theta()).isCloseTo(swap * Math.expm1(0.05 * DAY), within(1e-6));
        assertThat(risk.vegas()).isEmpty();
    }

    @Test
    void underASkewAEuropeansVegaFallsOnThePillarsAroundItsStrike() {
        Sheet sheet = Families.skewed(TimeInterpolation.STEP);
        Family family = Families.of(
                0,
                Level.of(
                        80,
                        NOW,
                        List.of(Families.expiry("A", 0.25, 80, 0, 0, 0), Families.expiry("A", 1, 80, 0, 0, 0)),
                        List.of(sheet)));
        BookPricer pricer = BookPricer.of(family);
        double vol = VolatilitySurface.of(family).smile(1).blackVol(72);
        DoubleBinaryOperator black = (future, sigma) -> PlainBlack.price(PUT, future, 72, sigma);
        BookRisk listed = risk(pricer, new Instrument.European(PUT, "A", 72, at(1)));

        assertThat(listed.futures().get(0).delta())
                .isCloseTo(black.applyAsDouble(80.5, vol) - black.applyAsDouble(79.5, vol), withinPercentage(0.05));
        assertThat(vega(listed))
                .isCloseTo(
                        black.applyAsDouble(80, vol + 0.005) - black.applyAsDouble(80, vol - 0.005),
                        withinPercentage(0.05));
        assertThat(listed.vegas())
                .filteredOn(vega -> Math.abs(vega.vega()) > 0.02 * vega(listed))
                .extracting(BookRisk.Vega::bucket)
                .containsExactly(DeltaBucket.PUT25, DeltaBucket.ATM);

        // A barrier out of reach leaves the same European, but its Greeks come from the adjoint and the tangents.
        BookRisk solved =
                risk(pricer, new Instrument.Barrier(PUT, "A", 72, at(1), 1e6, Instrument.Knock.UP_AND_OUT, List.of()));
        assertThat(solved.futures().get(0).delta())
                .isCloseTo(listed.futures().get(0).delta(), withinPercentage(0.3));
        assertThat(solved.futures().get(0).gamma())
                .isCloseTo(listed.futures().get(0).gamma(), withinPercentage(3));
        assertThat(solved.theta()).isCloseTo(listed.theta(), withinPercentage(1));
        for (int i = 0; i < 10; i++) {
            assertThat(solved.vegas().get(i).vega())
                    .isCloseTo(i < 5 ? 0 : listed.vegas().get(i - 5).vega(), within(0.03 * vega(listed)));
        }
    }

    @Test
    void vegaIsRightAtAVeryLowVolatility() {
        Family quiet = Families.single(Families.flat(0.003), 95, 0, 0);
        double right = 0.01 * 95 * Math.sqrt(3 / (2 * Math.PI));

        assertThat(Pricer.of(quiet)
                        .value(Trade.european("t", CALL, "A", 95, at(3)))
                        .vega())
                .isCloseTo(right, withinPercentage(0.05));
        assertThat(vega(risk(BookPricer.of(quiet), new Instrument.European(CALL, "A", 95, at(2.5)))))
                .isCloseTo(right * Math.sqrt(2.5 / 3), withinPercentage(0.3));
    }

    @Test
    void aPriceDoesNotDependOnTheRestOfTheBookAndAFailureSpoilsNothing() {
        List<Position> book = new ArrayList<>();
        for (double strike : new double[] {70, 80, 95}) {
            book.add(Position.of(
                    "a", new Instrument.Asian(CALL, "", strike, at(0.6), Families.fixings(0.4, 0.6, 6)), strike - 85));
            book.add(Position.of("e", new Instrument.European(PUT, "A", strike, at(strike / 200)), 3));
        }
        book.add(Position.of("old", new Instrument.European(PUT, "A", 80, at(-0.1)), 1));
        BookRisk all = FLAT.risk(book);
        List<BookRisk> each = book.stream()
                .map(one ->
                        BookPricer.of(Families.of(0, Families.level(80, 0.4))).risk(List.of(one)))
                .toList();

        assertThat(all.value().positions())
                .isEqualTo(
                        each.stream().map(one -> one.value().positions().get(0)).toList());
        assertThat(all.value().failures())
                .singleElement()
                .satisfies(old -> assertThat(old.problem()).contains("expired"));
        assertThat(vega(all))
                .isCloseTo(each.stream().mapToDouble(BookPricerTest::vega).sum(), within(1e-9));
        assertThat(all.theta())
                .isCloseTo(each.stream().mapToDouble(BookRisk::theta).sum(), within(1e-9));
    }

    @Test
    void extremeInstrumentsHaveFiniteGreeks() {
        BookPricer shifted = BookPricer.of(Families.single(Families.skewed(TimeInterpolation.LINEAR), -10, 0.05, 90));
        for (double level : new double[] {-100, -10, -10 + 1e-9, 0, 1e9}) {
            for (double tau : new double[] {0, 1e-7, 0.002, 0.3}) {
                List<Fixing> fixings = List.of(Fixing.at(NOW), Fixing.at(at(tau)));
                for (Instrument instrument : List.of(
                        new Instrument.Digital(CALL, "A", level, at(tau)),
                        new Instrument.American(CALL, "A", level, at(tau)),
                        new Instrument.Asian(PUT, "A", level, at(tau), fixings),
                        new Instrument.Barrier(PUT, "A", level, at(tau), level, Instrument.Knock.UP_AND_OUT, List.of()),
                        new Instrument.Barrier(PUT, "A", 0, at(tau), level, Instrument.Knock.DOWN_AND_IN, fixings))) {
                    BookRisk risk = risk(shifted, instrument);
                    BookRisk.FutureRisk future = risk.futures().get(0);

                    assertThat(risk.value().positions().get(0).price())
                            .as("%s", instrument)
                            .isBetween(0.0, 2e9);
                    assertThat(future.delta() + future.gamma() + vega(risk) + risk.theta())
                            .as("%s", instrument)
                            .isFinite();
                }
            }
        }
    }
}
