package io.volstream.ingest.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.VolatilityQuote;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BookTest {
    private static final Instant START = Instant.parse("2024-03-01T19:30:00Z");
    private static final ExpiryTime APRIL = new ExpiryTime.At(Instant.parse("2024-04-17T18:30:00Z"));
    private static final ExpiryTime FAR = new ExpiryTime.At(Instant.parse("2100-01-01T00:00:00Z"));
    private static final double DAY = 86_400;

    static final class Output implements Book.Listener {
        final List<PriceSurface> surfaces = new ArrayList<>();
        final List<MarketEvent> rejected = new ArrayList<>();

        @Override
        public void surface(PriceSurface surface) {
            surfaces.add(surface);
        }

        @Override
        public void rejected(MarketEvent event, String reason) {
            rejected.add(event);
        }

        List<OptionQuote> quotes(int surface) {
            return surfaces.get(surface).chains().get(0).quotes();
        }
    }

    @Test
    void aQuoteByDeltaReplacesItsOwnKindAloneAndIsStored() {
        List<VolatilityQuote> sent = List.of(
                VolatilityQuote.of(0.31).atDelta(0.25),
                VolatilityQuote.of(0.33).atDelta(0.1),
                VolatilityQuote.of(0.30).atMoneyness(1),
                VolatilityQuote.of(0.32).atDelta(0.25));
        Book book = Book.of("CL", BookSettings.defaults());
        Output out = new Output();
        for (VolatilityQuote vols : sent) {
            OptionQuote quote = OptionQuote.ofVolatility(OptionType.CALL, ExerciseStyle.MARGINED, Double.NaN, vols);
            book.accept(new OptionTick("CL", START, "K", APRIL, quote), out);
        }
        Book.restore("CL", book.toBytes()).close(out);

        assertThat(out.quotes(0)).map(OptionQuote::volatility).containsExactlyInAnyOrderElementsOf(sent.subList(1, 4));
        assertThat(out.quotes(0)).allMatch(quote -> quote.style() == ExerciseStyle.MARGINED);
    }

    @Test
    void aDecisionThatIsLateOrAheadOfTheFeedIsTakenOnceAtTheProductsOwnTimeAndIsStored() {
        OptionQuote quote = OptionQuote.ofPrice(OptionType.CALL, ExerciseStyle.EUROPEAN, 80, 3);
        Decision ahead = Decision.of("CL", at(3_600), Decision.Action.RELEASE, "K", APRIL, null, "");
        Decision late = Decision.of("CL", at(-3_600), Decision.Action.BUST, "K", APRIL, quote.withFuture(79), "a note");
        Decision lateMark = Decision.of("CL", at(-3_600), Decision.Action.MARK, "K", APRIL, quote, "");
        SpreadTick spread = new SpreadTick("CL", at(0), "K", "M", APRIL, quote.withFuture(1));
        Book book = Book.of("CL", BookSettings.defaults());
        Output out = new Output();
        for (MarketEvent event : List.of(
                new OptionTick("CL", at(0), "K", APRIL, quote),
                spread,
                ahead,
                new OptionTick("CL", at(0), "M", APRIL, quote),
                late,
                lateMark)) {
            book.accept(event, out);
        }
        Book restored = Book.restore("CL", book.toBytes());
        restored.accept(new OptionTick("CL", at(5), "M", APRIL, quote), out);
        restored.close(out);

        assertThat(out.rejected).containsExactly(lateMark);
        assertThat(out.surfaces).map(PriceSurface::asOf).containsExactly(at(0), at(5));
        assertThat(out.surfaces).map(PriceSurface::decisions).containsExactly(List.of(ahead, late), List.of());
        assertThat(out.surfaces)
                .allMatch(surface -> surface.spreads().equals(List.of(spread))
                        && surface.chains().size() == 2);
    }

    static Instant at(double seconds) {
        return START.plusMillis(Math.round(seconds * 1000));
    }

    static MarketEvent future(double seconds, double price) {
        return new FutureTick("CL", at(seconds), "K", null, price);
    }

    static MarketEvent call(double seconds, double strike) {
        return call(seconds, "K", APRIL, strike);
    }

    static MarketEvent call(double seconds, String contract, ExpiryTime expiry, double strike) {
        return new OptionTick(
                "CL",
                at(seconds),
                contract,
                expiry,
                OptionQuote.ofPrice(OptionType.CALL, ExerciseStyle.AMERICAN, strike, 1.5));
    }

    static Output run(MarketEvent... events) {
        return run(BookSettings.defaults(), List.of(events));
    }

    static Output run(BookSettings settings, List<MarketEvent> events) {
        Output output = new Output();
        Book book = Book.of("CL", settings);
        events.forEach(event -> book.accept(event, output));
        book.close(output);
        return output;
    }

    @Test
    void gathersOneSurfaceAnInterval() {
        Output output = run(future(0, 80), call(0.2, 80), call(0.9, 81), call(1, 82));
        assertThat(output.surfaces).extracting(PriceSurface::asOf).containsExactly(at(0.9), at(1));
        assertThat(output.quotes(1)).hasSize(3);
    }

    @Property(tries = 30, seed = "1")
    void orderWithinOneTimestampDoesNotMatter(@ForAll long seed) {
        List<MarketEvent> events = new ArrayList<>(List.of(future(0, 80), call(0, 79), call(0, 80), call(0, 81)));
        events.addAll(List.of(future(5, 81), call(5, 79), call(5, 81), call(5, "M", FAR, 70)));
        Output sorted = run(BookSettings.defaults(), events);
        Collections.shuffle(events.subList(0, 4), new Random(seed));
        Collections.shuffle(events.subList(4, 8), new Random(seed));
        assertThat(run(BookSettings.defaults(), events).surfaces).isEqualTo(sorted.surfaces);
        assertThat(sorted.quotes(1)).extracting(OptionQuote::future).containsExactly(81.0, 80.0, 81.0);
    }

    @Test
    void aDelayedQuoteGetsTheFutureOfItsOwnTime() {
        Output output = run(future(0, 80), future(0.5, 81), call(0.2, 80));
        assertThat(output.quotes(0).get(0).future()).isEqualTo(80);
        assertThat(output.surfaces.get(0).chains().get(0).future()).isEqualTo(81);
    }

    @Test
    void aSweepStandsButYesterdayDoesNot() {
        Output output = run(future(0, 80), call(0, 80), call(300, 81), call(DAY, 82), call(DAY, 83));
        assertThat(output.quotes(1)).extracting(OptionQuote::strike).containsExactly(80.0, 81.0);
        assertThat(output.quotes(2)).extracting(OptionQuote::strike).containsExactly(82.0, 83.0);
        assertThat(output.quotes(2).get(0).future()).isNaN();
        assertThat(output.surfaces.get(2).futures()).isEmpty();
    }

    @Test
    void futuresAloneGiveSurfacesAlsoWhenNoQuoteStands() {
        Output output = run(future(0, 80), call(0, 80), future(30, 81), future(700, 82), future(701, 83));
        assertThat(output.surfaces).extracting(PriceSurface::asOf).containsExactly(at(0), at(30), at(700), at(701));
        assertThat(output.quotes(1)).extracting(OptionQuote::time).containsExactly(at(0));
        assertThat(output.surfaces.get(2).chains()).isEmpty();
        assertThat(output.surfaces.get(2).futures())
                .containsExactly(FuturePrice.of("K", 82).withTime(at(700)));
    }

    @Test
    void aLoneFutureOnANewDayGivesASurfaceButOneWeeksAheadDoesNot() {
        assertThat(run(future(0, 80), call(0, 80), future(3 * DAY, 81)).surfaces)
                .extracting(PriceSurface::asOf)
                .containsExactly(at(0), at(3 * DAY));
        assertThat(run(future(0, 80), call(0, 80), future(20 * DAY, 81)).surfaces)
                .extracting(PriceSurface::asOf)
                .containsExactly(at(0));
    }

    @Test
    void oneEventFromTheFutureIsRejectedAndChangesNothing() {
        for (double days : new double[] {0.1, 365, 75 * 365}) {
            MarketEvent bad = future(days * DAY, 90);
            for (int place = 0; place < 3; place++) {
                List<MarketEvent> good = List.of(future(0, 80), call(0, 80), call(0, 81), call(2, 82));
                List<MarketEvent> events = new ArrayList<>(good);
                events.add(place == 1 ? 3 : place, bad);
                Output output = run(BookSettings.defaults(), events);
                assertThat(output.rejected).containsExactly(bad);
                assertThat(output.surfaces).isEqualTo(run(BookSettings.defaults(), good).surfaces);
            }
        }
    }

    @Test
    void aGapOfMonthsPassesAndTheOldDaysAreThenLate() {
        MarketEvent late = call(0, "K", FAR, 80);
        Output output = run(future(0, 80), late, future(140 * DAY, 40), call(140 * DAY, "K", FAR, 40), late);
        assertThat(output.surfaces).hasSize(2);
        assertThat(output.rejected).containsExactly(late);
    }

    @Test
    void aHeartbeatClosesOnceAndOnlyWhatItFollowed() {
        Heartbeat beat = new Heartbeat("CL", at(0));
        Output output = run(future(0, 80), call(0, 80), beat, beat, call(1, 81), beat, call(1, 82));
        assertThat(output.surfaces).extracting(PriceSurface::asOf).containsExactly(at(0), at(1));
    }

    @Test
    void aBareDateKeepsItsFirstTimeOfDayAndThenExpires() {
        ExpiryTime day = new ExpiryTime.On(LocalDate.of(2024, 3, 2));
        Output output = run(
                future(0, 80), call(0, "K", day, 80), call(40, "K", day, 80), future(DAY, 80), call(DAY, "K", day, 80));
        assertThat(output.surfaces)
                .flatExtracting(PriceSurface::chains)
                .extracting(OptionChain::expiry)
                .containsExactly(at(DAY), at(DAY));
    }

    @Test
    void futuresComeFrontFirstAndFarExpiriesAreIgnored() {
        Output output = run(
                BookSettings.defaults().withMaxExpiry(Duration.ofDays(365)),
                List.of(
                        new FutureTick("CL", at(0), "A", null, 70),
                        call(0, "A", FAR, 70),
                        new FutureTick("CL", at(0), "Y", new ExpiryTime.On(LocalDate.of(2024, 2, 20)), 82),
                        new FutureTick("CL", at(0), "Z", new ExpiryTime.On(LocalDate.of(2024, 3, 20)), 81),
                        future(0, 80),
                        call(0, 80)));
        assertThat(output.surfaces.get(0).futures())
                .extracting(FuturePrice::contract)
                .containsExactly("Z", "K", "A");
        assertThat(output.surfaces.get(0).chains()).hasSize(1);
    }

    @Test
    void aCurveWinsOverTheFlatRate() {
        ExpiryTime year = new ExpiryTime.At(at(365 * DAY));
        Output output = run(
                BookSettings.defaults().withRate(0.5),
                List.of(
                        new RateTick("CL", at(-DAY), 0.5, 0.02),
                        new RateTick("CL", at(-DAY), 2.5, 0.06),
                        call(0, 80),
                        call(0, "K", year, 80)));
        assertThat(output.surfaces.get(0).chains().get(0).rate()).isEqualTo(0.02);
        assertThat(output.surfaces.get(0).chains().get(1).rate()).isCloseTo(0.03, within(1e-15));
    }

    @Test
    void aFullBookRejectsNewSeriesButUpdatesOldOnes() {
        List<MarketEvent> events = new ArrayList<>();
        IntStream.rangeClosed(0, 100_000).forEach(strike -> events.add(call(0, strike)));
        events.add(call(0, 5));
        assertThat(run(BookSettings.defaults(), events).rejected).containsExactly(call(0, 100_000));
    }

    @Test
    void theTicksOfManyFuturesAreBoundedTogether() {
        Book busy = Book.of("SIM", BookSettings.defaults().withInterval(Duration.ofHours(1)));
        Instant start = Instant.parse("2024-03-01T15:00:00Z");
        Book.Listener strict = new Book.Listener() {
            @Override
            public void surface(PriceSurface surface) {
                assertThat(surface.futures()).hasSize(5).allMatch(future -> future.price() == 80_000);
            }

            @Override
            public void rejected(MarketEvent event, String reason) {
                throw new AssertionError(reason);
            }
        };
        for (int tick = 1; tick <= 80_000; tick++) {
            for (int month = 0; month < 5; month++) {
                busy.accept(new MarketEvent.FutureTick("SIM", start.plusMillis(tick), "M" + month, null, tick), strict);
            }
        }
        busy.close(strict);

        assertThat(busy.market.contracts.values()).allMatch(contract -> contract.prices.size() == 60_000);
        assertThat(Book.restore("SIM", busy.toBytes()).heapBytes()).isEqualTo(busy.heapBytes());
    }
}
