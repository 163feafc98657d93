package io.volstream.cli.markets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real settlements, in which a few prices near one expiry's money are sent again wrongly while all the others stand. */
class WrongPricesTest {
    private static final Calibrator CALIBRATOR = Calibrator.of(CalibrationSettings.defaults());

    private record Day(Snapshot snapshot, List<OptionChain> chains) {
        static Day of(String file, String product) throws IOException {
            Snapshot day = Snapshot.read(SharedData.path("market/tidy/" + file)).stream()
                    .filter(one -> one.product().equals(product))
                    .findFirst()
                    .orElseThrow();
            List<OptionChain> chains = new ArrayList<>();
            day.chains()
                    .forEach((series, quotes) -> chains.add(OptionChain.of(
                            series.contract(),
                            series.expiry(),
                            day.futures().get(series.contract()),
                            0.008,
                            quotes.stream()
                                    .map(quote -> OptionQuote.ofPrice(
                                                    quote.type(), ExerciseStyle.AMERICAN, quote.strike(), quote.price())
                                            .withTime(day.time()))
                                    .toList())));
            chains.sort(Comparator.comparing(OptionChain::expiry));
            return new Day(day, chains.subList(0, Math.min(26, chains.size())));
        }

        /** Returns the surface some minutes on, when an expiry's nearest options out of the money are sent at a multiple of their prices. */
        PriceSurface resent(int minutes, int e, int count, double factor) {
            Instant time = snapshot.time().plusSeconds(60L * minutes);
            OptionChain chain = chains.get(e);
            List<OptionQuote> nearest = chain.quotes().stream()
                    .filter(quote -> (quote.strike() >= chain.future()) == (quote.type() == OptionType.CALL))
                    .sorted(Comparator.comparingDouble(quote -> Math.abs(quote.strike() - chain.future())))
                    .limit(count)
                    .toList();
            List<OptionChain> all = new ArrayList<>(chains);
            all.set(
                    e,
                    chain.withQuotes(chain.quotes().stream()
                            .map(quote -> nearest.contains(quote)
                                    ? OptionQuote.ofPrice(
                                                    quote.type(), quote.style(), quote.strike(), factor * quote.price())
                                            .withTime(time)
                                    : quote)
                            .toList()));
            return PriceSurface.of(
                    snapshot.product(),
                    time,
                    all.stream()
                            .map(one ->
                                    FuturePrice.of(one.contract(), one.future()).withTime(time))
                            .distinct()
                            .toList(),
                    all);
        }

        Update first() {
            return CALIBRATOR.update(CalibrationState.empty(), resent(0, 0, 0, 1));
        }
    }

    private static Expiry expiry(Update update, int e) {
        return family(update).currentLevel().expiries().get(e);
    }

    private static Family family(Update update) {
        return update.findFamily().orElseThrow();
    }

    /** Returns the largest gap between two smiles of an expiry within 1.2 deviations of the money, over their errors. */
    private static double errorsApart(Update first, Update later, int e) {
        Expiry expiry = expiry(first, e);
        BlackSmile was = expiry.quality().smile();
        BlackSmile is = expiry(later, e).quality().smile();
        double worst = 0;
        for (double z = -1.2; z < 1.25; z += 0.3) {
            double strike = expiry.future() * Math.exp(z * atTheMoney(first, e) * Math.sqrt(expiry.tau()));
            worst = Math.max(
                    worst,
                    Math.abs(is.volAt(strike) - was.volAt(strike))
                            / Math.hypot(is.errorAt(strike), was.errorAt(strike)));
        }
        return worst;
    }

    private static double atTheMoney(Update update, int e) {
        return expiry(update, e).quality().smile().volAt(expiry(update, e).future());
    }

    @ParameterizedTest
    @CsvSource({"wti-one-day.csv, CL, 22, 2", "gas-2020-05.csv, NG, 19, 2", "grains-2020.csv, ZS, 7, 3"})
    void anExpiryThatFallsBelowItsNeighbourAndComesBackIsWhereItWas(String file, String product, int e, int count)
            throws IOException {
        Day day = Day.of(file, product);
        Update first = day.first();
        Update wrong = CALIBRATOR.update(first.state(), day.resent(1, e, count, 0.85));
        Update mended = CALIBRATOR.update(wrong.state(), day.resent(3, e, count, 1));
        assertThat(atTheMoney(wrong, e)).isLessThan(0.91 * atTheMoney(first, e));
        assertThat(atTheMoney(mended, e)).isCloseTo(atTheMoney(first, e), withinPercentage(1));
        assertThat(errorsApart(first, mended, e)).isLessThan(2);
    }

    /** Four prices 30% too low are a butterfly's arbitrage, which the fit meets by a local volatility of nearly 0 at one knot. */
    @Test
    void aKinkThatNoGridFollowsIsNamedAndHardlyMovesTheNextExpiry() throws IOException {
        Day day = Day.of("gas-2020-05.csv", "NG");
        Update first = day.first();
        Update later = CALIBRATOR.update(first.state(), day.resent(1, 4, 4, 0.7));
        assertThat(family(later).message()).contains("too jagged");
        assertThat(expiry(later, 4).quality().status()).isEqualTo(Status.DEGRADED);
        assertThat(atTheMoney(later, 5)).isCloseTo(atTheMoney(first, 5), withinPercentage(2));
    }

    @Test
    void silentExpiriesThatAreTakenToHaveJumpedTooSayThatTheyMayNotHave() throws IOException {
        Day day = Day.of("gas-2020-05.csv", "NG");
        Update first = day.first();
        Update later = CALIBRATOR.update(first.state(), day.resent(1, 10, 8, 1.2));
        assertThat(atTheMoney(later, 11)).isGreaterThan(1.1 * atTheMoney(first, 11));
        assertThat(errorsApart(first, later, 11)).isLessThan(2);
    }

    @Test
    void anExpiryWhosePricesAreNotRoundedLeavesTheOthersTheirTick() throws IOException {
        Day day = Day.of("wti-one-day.csv", "CL");
        Day front = new Day(day.snapshot(), day.chains().subList(0, 7));
        Family unrounded = family(CALIBRATOR.update(CalibrationState.empty(), front.resent(0, 1, 1000, 1.00123)));
        assertThat(unrounded.fit().quotes().get(QuoteOutcome.UPPER_BOUND))
                .isEqualTo(family(front.first()).fit().quotes().get(QuoteOutcome.UPPER_BOUND));
    }
}
