package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.calendar.TradingDays;
import io.volstream.model.calendar.Weekends;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * The online step before the fit: predict, then correct. Immutable.
 *
 * <p>The last surface is carried to the new time and futures. The quotes that are new then move it, each counted once
 * and at its own time, and the strikes and expiries that have none move with them. What comes out is a whole surface
 * of prices, as if all had been quoted now.
 */
public final class Carrier {
    /** How often the quotes may be cleaned, each time against better futures. */
    private static final int MOST_CLEANINGS = 4;

    private final SurfaceCleaner cleaner;
    private final Function<CleanSurface, Map<String, Double>> locateFutures;
    private final Duration window;
    private final TradingDays tradingDays;

    /**
     * Makes a carrier.
     *
     * @param locateFutures finds by a first fit the doubtful futures of expiries that have no past
     * @param window how long a smile stays without a quote
     * @param tradingDays decides the product's calendar
     */
    public Carrier(
            SurfaceCleaner cleaner,
            Function<CleanSurface, Map<String, Double>> locateFutures,
            Duration window,
            TradingDays tradingDays) {
        this.cleaner = cleaner;
        this.locateFutures = locateFutures;
        this.window = window;
        this.tradingDays = tradingDays;
    }

    /** Returns the surface now, given the standing quotes in distinct chains and in time order. */
    public Restated restate(CarriedSurface last, PriceSurface standing) {
        Weekends weekends = weekends(last, standing);
        TradingClock clock = tradingDays.clock(weekends, standing.asOf());
        CarriedSurface before =
                Lessons.areDue(last.smiles, clock.days(last.asOf, standing.asOf())) ? last.afterLessons() : last;
        Reconciliation update =
                new Reconciliation(before, before.smilesAt(standing.asOf(), window), standing, clock, cleaner);
        Map<String, Double> futures = new HashMap<>();
        Reconciliation.Round round = update.round(futures, null);
        for (int count = 1; count < MOST_CLEANINGS; count++) {
            Map<String, Double> better = round.betterFutures(locateFutures);
            if (better.isEmpty()) {
                break;
            }
            futures.putAll(better);
            round = update.round(futures, round);
        }
        return new Restated(round, weekends, window);
    }

    /** The sign of trading is a new price of the front future, or in a feed without futures a new quote. */
    private Weekends weekends(CarriedSurface last, PriceSurface standing) {
        if (last.smiles.isEmpty() || standing.asOf().isBefore(last.asOf)) {
            return last.weekends();
        }
        if (standing.futures().isEmpty()) {
            boolean quoted = standing.chains().stream()
                    .flatMap(chain -> chain.quotes().stream())
                    .anyMatch(quote -> quote.time() == null || quote.time().isAfter(last.asOf));
            return quoted ? tradingDays.afterMove(last.weekends(), last.asOf, standing.asOf()) : last.weekends();
        }
        FuturePrice front = standing.futures().get(0);
        CarriedFuture known = last.futures.getOrDefault(front.contract(), CarriedFuture.UNKNOWN);
        return Math.abs(front.price() - known.observed()) > 0
                ? tradingDays.afterMove(last.weekends(), Instant.ofEpochMilli(known.tickedAt()), standing.asOf())
                : last.weekends();
    }
}
