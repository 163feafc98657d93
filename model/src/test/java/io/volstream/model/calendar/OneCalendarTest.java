package io.volstream.model.calendar;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Price;
import io.volstream.model.pricing.Pricer;
import io.volstream.model.pricing.Trade;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.PlainBlack;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A simulated market whose future moves by 1.5% on each trading day, and in which Monday 7 September is a holiday. */
class OneCalendarTest {
    private static final double DAILY = 0.015;
    private static final LocalDate HOLIDAY = LocalDate.parse("2026-09-07");
    private static final CalibrationSettings UNKNOWN = CalibrationSettings.defaults();
    private static final CalibrationSettings STATED = UNKNOWN.withTradingDays(OneCalendarTest::isOpen);

    private CalibrationState state = CalibrationState.empty();

    private static boolean isOpen(LocalDate day) {
        return day.getDayOfWeek().getValue() < 6 && !day.equals(HOLIDAY);
    }

    private static Instant at(String day) {
        return Instant.parse("2026-" + (day.contains("T") ? day : day + "T18") + ":00:00Z");
    }

    private static double variance(Instant from, Instant to) {
        return Stream.iterate(from, time -> time.isBefore(to), time -> time.plus(Duration.ofHours(1)))
                .mapToDouble(time -> isOpen(LocalDate.ofInstant(time, ZoneOffset.UTC)) ? 1 : 0.05)
                .map(weight -> weight * DAILY * DAILY / 24)
                .sum();
    }

    private static OptionChain chain(String now, double future, String expiry) {
        double stdev = Math.sqrt(variance(at(now), at(expiry)));
        List<OptionQuote> quotes = IntStream.rangeClosed(-8, 8)
                .mapToObj(i -> {
                    OptionType type = i < 0 ? PUT : CALL;
                    double strike = Math.rint(1000 * Math.exp(0.3 * i * stdev)) / 10;
                    double price = PlainBlack.price(type, future, strike, stdev);
                    return OptionQuote.ofPrice(type, ExerciseStyle.EUROPEAN, strike, price)
                            .withTime(at(now));
                })
                .toList();
        return OptionChain.of("V26", at(expiry), future, 0, quotes);
    }

    private Family update(CalibrationSettings settings, String now, OptionChain... chains) {
        PriceSurface surface = PriceSurface.of("X", at(now), List.of(chains));
        List<FuturePrice> futures = surface.futures().stream()
                .map(future -> future.withTime(chains[0].quotes().get(0).time()))
                .toList();
        Update update = Calibrator.of(settings).update(state, surface.withFutures(futures));
        state = update.state();
        return update.findFamily().orElseThrow();
    }

    private static Family withoutCalendar(Family family) {
        return family.withLevels(List.of(family.currentLevel().withCalendar(null)), 0);
    }

    private static double call(Family family, String expiry) {
        return Pricer.of(family)
                .price(Trade.european("t", CALL, "V26", 100, at(expiry)))
                .value();
    }

    @ParameterizedTest
    @CsvSource({
        "08-07, 08-14, 08-10", // over a weekend
        "08-05, 08-12, 08-07", // up to one
        "09-04, 09-25, 09-08", // over a holiday
        "08-08, 08-21, 08-11", // from a Saturday
        "08-07, 08-10, 08-14", // beyond an expiry that is mostly weekend
        "08-03, 08-05, 08-10" // beyond one that has none
    })
    void anUnlistedExpiryHasTheVarianceOfItsTradingDays(String now, String listed, String unlisted) {
        Family family = update(STATED, now, chain(now, 100, listed));

        double right = PlainBlack.price(CALL, 100, 100, Math.sqrt(variance(at(now), at(unlisted))));
        assertThat(call(family, unlisted)).isCloseTo(right, withinPercentage(0.5));
    }

    @Test
    void aReaderThatKnowsNoCalendarAgreesAtEveryListedExpiryOfAnyFuture() {
        OptionChain far = chain("08-07", 100, "10-27");
        Family family = update(
                STATED,
                "08-07",
                chain("08-07", 100, "08-10"),
                chain("08-07", 100, "08-21"),
                OptionChain.of("Z26", far.expiry(), 100, 0, far.quotes()));

        for (String expiry : List.of("08-10", "08-21")) {
            for (String contract : List.of("V26", "Z26")) {
                Trade trade = Trade.european("t", PUT, contract, 99, at(expiry));
                assertThat(Pricer.of(withoutCalendar(family)).price(trade).value())
                        .isCloseTo(Pricer.of(family).price(trade).value(), withinPercentage(1e-6));
            }
        }
    }

    @Test
    void anAsianOverAWeekendIsThatOfTheTradingDays() {
        Family family = update(STATED, "08-07", chain("08-07", 100, "08-21"));
        List<Instant> days = List.of(at("08-10"), at("08-11"), at("08-12"));
        double ofMean = 0;
        for (Instant one : days) {
            for (Instant other : days) {
                ofMean += variance(at("08-07"), one.isBefore(other) ? one : other) / 9;
            }
        }

        Price price = Pricer.of(family)
                .price(Trade.asian(
                        "t",
                        CALL,
                        "V26",
                        100,
                        at("08-12"),
                        days.stream().map(Fixing::at).toList()));

        assertThat(price.value()).isCloseTo(PlainBlack.price(CALL, 100, 100, Math.sqrt(ofMean)), withinPercentage(0.5));
    }

    @Test
    void atSpotCarriesALevelOverAHolidayAsTheFilterDoes() {
        OptionChain standing = chain("09-04", 100, "09-11");
        Family friday = update(STATED, "09-04", standing);
        Family tuesday = update(STATED, "09-08T01", chain("09-08T01", 100, "11-20"));

        double carried = VolatilitySurface.atSpot(friday, 100, at("09-08T01"))
                .smile(at("09-11"))
                .price(CALL, 100);

        assertThat(carried).isCloseTo(call(tuesday, "09-11"), withinPercentage(0.5));
    }

    @Test
    void aRateOrOneLatePriceAtTheWeekendLeavesTheCalendar() {
        OptionChain friday = chain("08-07", 100, "09-25");
        List<Level> levels = new ArrayList<>();
        levels.add(update(STATED, "08-07", friday).currentLevel());
        for (String time : List.of("08-08T14", "08-08T15", "08-09T09")) {
            OptionChain rate = OptionChain.of("V26", friday.expiry(), 100, 1e-4 * levels.size(), friday.quotes());
            levels.add(update(STATED, time, rate).currentLevel());
        }
        levels.add(update(STATED, "08-09T10", friday.withFuture(100.02)).currentLevel());
        levels.add(update(STATED, "08-10", chain("08-10", 100.5, "09-25")).currentLevel());
        levels.add(update(STATED, "08-15T13", chain("08-14", 100.7, "09-25")).currentLevel());

        assertThat(levels).allSatisfy(level -> {
            assertThat(level.calendar().holidays()).containsExactly(HOLIDAY);
            assertThat(level.response().tradingDays()).isPositive();
        });
    }

    @Test
    void tradingAtTheWeekendOverrulesTheCalendarUntilAWeekendIsQuiet() {
        update(STATED, "08-07", chain("08-07", 100, "09-25"));
        update(STATED, "08-08T14", chain("08-08T14", 100.2, "09-25"));
        update(STATED, "08-08T15", chain("08-08T15", 100.1, "09-25"));

        assertThat(update(STATED, "08-14", chain("08-14", 100.4, "09-25"))
                        .currentLevel()
                        .calendar())
                .isNull();
        assertThat(update(STATED, "08-17", chain("08-17", 100.3, "09-25"))
                        .currentLevel()
                        .calendar())
                .isNotNull();
    }

    @Test
    void anUnknownProductLearnsItsWeekendThoughRatesTickInIt() {
        OptionChain friday = chain("08-07", 100, "09-25");
        assertThat(update(UNKNOWN, "08-07", friday).currentLevel().calendar()).isNull();
        update(UNKNOWN, "08-08T14", OptionChain.of("V26", friday.expiry(), 100, 1e-4, friday.quotes()));

        Level monday = update(UNKNOWN, "08-10", chain("08-10", 100.4, "09-25")).currentLevel();

        assertThat(monday.calendar()).isEqualTo(TradingClock.WEEKDAYS.calendar());
    }
}
