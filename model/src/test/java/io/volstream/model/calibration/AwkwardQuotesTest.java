package io.volstream.model.calibration;

import static io.volstream.model.market.ExerciseStyle.AMERICAN;
import static io.volstream.model.market.ExerciseStyle.EUROPEAN;
import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static io.volstream.model.testing.SimulatedQuotes.NOW;
import static io.volstream.model.testing.SimulatedQuotes.chain;
import static io.volstream.model.testing.SimulatedQuotes.plus;
import static io.volstream.model.testing.SimulatedQuotes.prices;
import static io.volstream.model.testing.SimulatedQuotes.settled;
import static io.volstream.model.testing.SimulatedQuotes.surface;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainDupire;
import io.volstream.model.testing.PlainTree;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Input on which calibrators are known to go wrong. */
class AwkwardQuotesTest {
    private static final double HOUR = 1 / (365 * 24.0);

    private static Level level(Update update) {
        return update.findFamily().orElseThrow().currentLevel();
    }

    @Test
    void fallingVarianceOnOneFutureLeavesNoArbitrageAndNamesTheQuotes() {
        Update update = Runs.last(settled(surface(chain("F1", 0.25, 70, 0.35), chain("F1", 0.5, 70, 0.05))));
        Level level = level(update);

        assertThat(level.sheets()).hasSize(1);
        assertThat(prices(level, 1).otmPrice(0))
                .isGreaterThanOrEqualTo(prices(level, 0).otmPrice(0));
        assertThat(Runs.outcomesAt(update, 70)).contains(QuoteOutcome.OUTLIER);
        assertThat(update.findFamily().orElseThrow().status()).isEqualTo(Status.DEGRADED);
    }

    @Test
    void fallingVarianceAcrossTwoFuturesIsFitted() {
        Family family = Runs.family(surface(chain("F1", 0.25, 3, 0.8), chain("F2", 0.33, 2.5, 0.45)));

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(family.fit().rejected()).isZero();
        assertThat(prices(family.currentLevel(), 0).impliedVol(0)).isCloseTo(0.8, within(2e-4));
        assertThat(prices(family.currentLevel(), 1).impliedVol(0)).isCloseTo(0.45, within(2e-4));
    }

    private static OptionChain american(OptionQuote... more) {
        List<OptionQuote> quotes = new ArrayList<>(List.of(more));
        for (int strike = 22; strike <= 54; strike += 2) {
            OptionType type = strike < 35 ? PUT : CALL;
            double price = PlainTree.american(type, 35, strike, 0.4 * Math.sqrt(0.5), 0.025, 300);
            quotes.add(OptionQuote.ofPrice(type, AMERICAN, strike, Math.rint(100 * price) / 100));
        }
        return new OptionChain("F1", YearFraction.after(NOW, 0.5), 35, 0.05, quotes);
    }

    @ParameterizedTest
    @CsvSource({
        "65.00, NO_TIME_VALUE",
        "64.90, BELOW_INTRINSIC",
        "65.00000000000001, NO_TIME_VALUE",
        "64.99999999999999, NO_TIME_VALUE"
    })
    void aDeepAmericanPutAtOrBelowIntrinsicIsNamedAndTheRestFit(double price, QuoteOutcome outcome) {
        Update update = Runs.last(surface(american(OptionQuote.ofPrice(PUT, AMERICAN, 100, price))));

        assertThat(Runs.outcomesAt(update, 100)).containsExactly(outcome);
        assertThat(update.findFamily().orElseThrow().fit().count(QuoteOutcome.USED))
                .isEqualTo(17);
        assertThat(prices(level(update), 0).impliedVol(0)).isCloseTo(0.4, within(5e-4));
    }

    @Test
    void anUlpAboutIntrinsicChangesNothingAmongExactPrices() {
        for (double price : new double[] {Math.nextDown(30.0), 30, Math.nextUp(30.0)}) {
            Update update =
                    Runs.last(surface(plus(chain("F1", 0.1, 70, 0.3), OptionQuote.ofPrice(CALL, EUROPEAN, 40, price))));
            assertThat(Runs.outcomesAt(update, 40)).containsExactly(QuoteOutcome.NO_TIME_VALUE);
            assertThat(level(update)).isEqualTo(Runs.level(surface(chain("F1", 0.1, 70, 0.3))));
        }
    }

    @Test
    void anExpiryIsFittedInItsLastHoursAndThenLeaves() {
        PriceSurface quotes = surface(chain("F1", 4 * HOUR, 70, 0.4), chain("F2", 0.1, 70, 0.4));
        assertThat(70 * prices(Runs.level(quotes), 0).otmPrice(0)).isCloseTo(0.239, within(0.001));

        Family later = Runs.family(quotes, SimulatedQuotes.moved(quotes, 4 * 3600 - 60, 1));
        assertThat(later.status()).isEqualTo(Status.OK);
        assertThat(later.currentLevel().expiries()).extracting(Expiry::contract).containsExactly("F2");
        assertThat(later.fit().count(QuoteOutcome.EXPIRED)).isEqualTo(25);
    }

    @Test
    void oneSidedEmptyAndCrossedWingQuotesLeaveTheMoneyAlone() {
        OptionChain exact = chain("F1", 0.25, 70, 0.3);
        OptionChain live = SimulatedQuotes.withQuotes(
                exact,
                exact.quotes().stream()
                        .map(quote -> OptionQuote.ofBidAsk(
                                quote.type(),
                                EUROPEAN,
                                quote.strike(),
                                Math.floor(100 * quote.price()) / 100,
                                Math.ceil(100 * quote.price() + 1) / 100))
                        .toList());
        Update update = Runs.last(surface(plus(
                live,
                OptionQuote.ofBidAsk(CALL, EUROPEAN, 120, Double.NaN, 0.01),
                OptionQuote.ofBidAsk(CALL, EUROPEAN, 125, 0, 0),
                OptionQuote.ofBidAsk(CALL, EUROPEAN, 130, 0.05, 0.03))));

        assertThat(Runs.outcomesAt(update, 120)).containsExactly(QuoteOutcome.UPPER_BOUND);
        assertThat(Runs.outcomesAt(update, 125)).containsExactly(QuoteOutcome.NO_PRICE);
        assertThat(Runs.outcomesAt(update, 130)).containsExactly(QuoteOutcome.CROSSED);
        assertThat(prices(level(update), 0).impliedVol(0))
                .isCloseTo(prices(Runs.level(surface(live)), 0).impliedVol(0), within(1e-4));
    }

    /** Returns Bachelier's prices of the options out of the money, at strikes 2.5 apart. */
    private static OptionChain normal(String contract, double tau, double future, double stdev) {
        List<OptionQuote> quotes = new ArrayList<>();
        for (int step = (int) ((future - 2.4 * stdev) / 2.5); 2.5 * step < future + 2.4 * stdev; step++) {
            double d = Math.abs(2.5 * step - future) / stdev;
            double price =
                    stdev * (Math.exp(-d * d / 2) / Math.sqrt(2 * Math.PI) - d * Erfc.value(d / Math.sqrt(2)) / 2);
            quotes.add(OptionQuote.ofPrice(
                    2.5 * step < future ? PUT : CALL, EUROPEAN, 2.5 * step, Math.rint(100 * price) / 100));
        }
        return new OptionChain(contract, YearFraction.after(NOW, tau), future, 0, quotes);
    }

    @Test
    void negativeFuturesAndStrikesAreShifted() {
        PriceSurface quotes = surface(normal("F1", 0.01, -37.63, 12), normal("F2", 0.1, 20.43, 14));
        Update update = Runs.last(quotes);
        Level level = level(update);

        assertThat(level.spot()).isEqualTo(-37.63);
        assertThat(Runs.outcomesAt(update, -10)).containsOnly(QuoteOutcome.USED);
        assertThat(Runs.outcomesAt(update, 0)).containsOnly(QuoteOutcome.USED);
        for (int e = 0; e < 2; e++) {
            Expiry expiry = level.expiries().get(e);
            PlainDupire prices = prices(level, e);
            for (OptionQuote quote : quotes.chains().get(e).quotes()) {
                assertThat(prices.price(
                                quote.type(), expiry.future() + expiry.shift(), quote.strike() + expiry.shift()))
                        .isCloseTo(quote.price(), within(0.011));
            }
        }
    }

    @Test
    void aNegativeFrontFutureWithoutOptionsIsTheSpotAndNeedsNoShift() {
        OptionChain next = plus(
                chain("F2", 0.1, 20.43, 0.9),
                OptionQuote.ofPrice(PUT, EUROPEAN, -10, 0.01),
                OptionQuote.ofPrice(PUT, EUROPEAN, 0, 0.01));
        Update update = Runs.last(settled(new PriceSurface(
                "SIMULATED",
                NOW,
                List.of(new FuturePrice("F1", -37.63), new FuturePrice("F2", 20.43)),
                List.of(next))));

        assertThat(level(update).spot()).isEqualTo(-37.63);
        assertThat(level(update).expiries().get(0).shift()).isZero();
        assertThat(Runs.outcomesAt(update, -10)).containsExactly(QuoteOutcome.OUT_OF_RANGE);
    }

    @Test
    void twoExpiriesOnOneFutureWithTheSameStrikesStayApart() {
        double width = 0.35 * Math.sqrt(0.1);
        Level level = Runs.level(surface(
                chain("F1", 0.1, 70, 0.35),
                chain("F1", 0.2, 70, width, y -> PlainBlack.otmPrice(y, 0.3 * Math.sqrt(0.2)))));

        assertThat(level.expiries()).extracting(Expiry::sheet).containsExactly(0, 0);
        assertThat(level.expiries().get(1).future())
                .isEqualTo(level.expiries().get(0).future());
        assertThat(prices(level, 0).impliedVol(0)).isCloseTo(0.35, within(2e-4));
        assertThat(prices(level, 1).impliedVol(0)).isCloseTo(0.3, within(2e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 12, 19, 24})
    void aPriceTenTimesTooLargeIsAnOutlier(int index) {
        PriceSurface good = settled(SimulatedQuotes.exact(SimulatedQuotes::skewed, 70, 0.25));
        List<OptionQuote> quotes = new ArrayList<>(good.chains().get(0).quotes());
        OptionQuote bad = quotes.get(index);
        quotes.set(index, OptionQuote.ofPrice(bad.type(), EUROPEAN, bad.strike(), 10 * bad.price()));

        Update update =
                Runs.last(good, surface(SimulatedQuotes.withQuotes(good.chains().get(0), quotes)));

        assertThat(Runs.outcomesAt(update, bad.strike())).containsExactly(QuoteOutcome.OUTLIER);
        assertMovedLessThanATick(Runs.level(good), level(update));
    }

    @Test
    void aFutureTenTimesTooLargeForOneTickMakesNoLevel() {
        PriceSurface good = settled(SimulatedQuotes.exact(SimulatedQuotes::skewed, 70, 0.25, 0.5));
        OptionChain front = good.chains().get(0);
        PriceSurface bad = surface(
                new OptionChain("F1", front.expiry(), 700, 0, front.quotes()),
                good.chains().get(1));

        Family during = Runs.family(good, bad);

        assertThat(during.message()).isEqualTo("the future F1 is an outlier");
        assertThat(during.levels()).extracting(Level::spot).containsExactly(70.0);
        assertMovedLessThanATick(Runs.level(good), during.currentLevel());
        assertThat(Runs.family(good, bad, bad, good).levels()).hasSize(1);
    }

    @Test
    void aJumpThatASecondTickConfirmsIsBelieved() {
        PriceSurface before = surface(chain("F1", 0.25, 70, 0.3));
        assertThat(Runs.level(before, SimulatedQuotes.moved(before, 1, 4), SimulatedQuotes.moved(before, 2, 4.01))
                        .spot())
                .isEqualTo(70 * 4.01);
    }

    private static void assertMovedLessThanATick(Level before, Level after) {
        PlainDupire one = prices(before, 0);
        PlainDupire other = prices(after, 0);
        for (int strike = 50; strike <= 98; strike += 2) {
            assertThat(other.price(CALL, 70, strike)).isCloseTo(one.price(CALL, 70, strike), within(0.01));
        }
    }

    @Test
    void farWingsThatAreQuotedFlatAtAFewTicksDoNotDoubleTheKnots() {
        List<OptionChain> chains = new ArrayList<>();
        for (double tau : new double[] {0.05, 0.13, 0.21}) {
            List<OptionQuote> quotes = new ArrayList<>();
            for (double strike = 25; strike <= 130; strike += 0.5) {
                double y = Math.log(strike / 60);
                OptionType type = y < 0 ? OptionType.PUT : OptionType.CALL;
                double price = PlainBlack.price(type, 60, strike, (0.35 - 0.1 * y + 0.1 * y * y) * Math.sqrt(tau));
                quotes.add(OptionQuote.ofPrice(
                        type, ExerciseStyle.EUROPEAN, strike, Math.max(0.05, Math.rint(100 * price) / 100)));
            }
            chains.add(OptionChain.of("F" + tau, YearFraction.after(SimulatedQuotes.NOW, tau), 60, 0, quotes));
        }
        Level level = Runs.level(PriceSurface.of("SIMULATED", SimulatedQuotes.NOW, chains));
        assertThat(level.sheets().get(0).slices().get(0).y()).hasSize(SlicePlan.USUAL_KNOTS);
    }
}
