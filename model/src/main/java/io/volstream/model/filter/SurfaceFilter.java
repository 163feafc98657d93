package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.calendar.TradingDays;
import io.volstream.model.calendar.Weekends;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.curve.CurvePrior;
import io.volstream.model.futures.FutureMoves;
import io.volstream.model.futures.FutureState;
import io.volstream.model.futures.FuturesFilter;
import io.volstream.model.futures.TickScreen;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.product.ProductModel;
import io.volstream.model.response.MarketMove;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The online step before the fit: predict, then correct. Immutable. docs/method.md has the equations.
 *
 * <p>The last surface is carried to the new time and futures. The quotes that are new then move it, each counted once
 * and at its own time, and the strikes and expiries that have none move with them. What comes out is a whole surface
 * of prices, as if all had been quoted now.
 */
public final class SurfaceFilter {
    private final SurfaceCleaner cleaner;
    private final Function<CleanSurface, Map<String, Double>> locateFutures;
    private final Options options;

    /**
     * What the user has set.
     *
     * @param window how long a smile stays without a quote
     * @param tradingDays decides the product's calendar
     * @param curvePrior what is known of the futures' moves before any is seen
     * @param borrows whether the fit is given prices where there are no quotes, as it is under the default prior
     */
    public record Options(Duration window, TradingDays tradingDays, CurvePrior curvePrior, boolean borrows) {}

    /** Makes a filter, given the way to find by a first fit the doubtful futures of expiries that have no past. */
    public SurfaceFilter(
            SurfaceCleaner cleaner, Function<CleanSurface, Map<String, Double>> locateFutures, Options options) {
        this.cleaner = cleaner;
        this.locateFutures = locateFutures;
        this.options = options;
    }

    /** Returns what is still of use to a surface. */
    public Knowledge relevant(Knowledge last, PriceSurface surface) {
        return last.withState(last.state().within(options.window, surface));
    }

    /** Holds back the futures' ticks that are not to be believed yet. */
    public TickScreen screen(Knowledge last, PriceSurface surface, Map<String, FuturePrice> doubted) {
        TradingClock clock = options.tradingDays.clock(last.model().weekends(), surface.asOf());
        return TickScreen.of(
                surface,
                last.state().futures,
                doubted,
                futureMoves(last, surface),
                clock.days(last.state().asOf, surface.asOf()));
    }

    /** Returns the surface now, given the {@link #relevant} past, and the standing quotes in distinct chains and in time order. */
    public FilteredSurface update(Knowledge last, PriceSurface standing) {
        Measurement measured = measure(last, standing);
        List<UpdatedSmile> smiles = UpdatedSmile.ofAll(measured, options.window);
        ProductModel model = ParameterLearning.afterUpdate(measured);
        return new FilteredSurface(measured, smiles, model, options.borrows);
    }

    /** Carries the past to the surface's time and futures, and reads the new quotes against it. */
    Measurement measure(Knowledge last, PriceSurface standing) {
        Weekends weekends = weekends(last, standing);
        TradingClock clock = options.tradingDays.clock(weekends, standing.asOf());
        double days = last.state().smiles.isEmpty() ? 0 : clock.days(last.state().asOf, standing.asOf());
        Knowledge before =
                ParameterLearning.beforeStep(last.withModel(last.model().withWeekends(weekends)), days);

        NewQuotes quotes = new NewQuotes(standing, before.state());
        FuturesFilter futures = afterTicks(before, standing, days);
        return new MeasurementUpdate(before, quotes, futures, clock, cleaner).converge(locateFutures);
    }

    private FuturesFilter afterTicks(Knowledge before, PriceSurface standing, double days) {
        FilterState state = before.state();
        return FuturesFilter.afterTicks(
                state.smiles.isEmpty() ? Map.of() : state.futures,
                standing,
                firstExpiries(state, standing),
                futureMoves(before, standing),
                days,
                state.shift,
                cleaner.futureNoise());
    }

    private static Map<String, Long> firstExpiries(FilterState state, PriceSurface surface) {
        Map<String, Long> expiries = new LinkedHashMap<>();
        Stream.concat(
                        state.smiles.stream().map(SmileEstimate::key),
                        surface.chains().stream().map(ChainKey::of))
                .forEach(key -> expiries.merge(key.contract(), key.expiry().toEpochMilli(), Math::min));
        return expiries;
    }

    /** A future's last expiry gives its volatility and its maturity: an earlier one may be all about one event. */
    private FutureMoves futureMoves(Knowledge known, PriceSurface surface) {
        FilterState state = known.state();
        Map<String, Double> daily = new HashMap<>();
        Map<String, Double> maturities = new HashMap<>();
        for (SmileEstimate smile : state.smiles) {
            double volatility = smile.shape().atTheMoney() / Math.sqrt(state.tau(smile));
            daily.put(smile.key().contract(), (smile.future() + state.shift) * volatility / MarketMove.ROOT_DAYS);
            maturities.put(smile.key().contract(), state.tau(smile));
        }
        for (FuturePrice future : surface.futures()) {
            if (future.lastTrade() != null) {
                maturities.put(future.contract(), YearFraction.between(surface.asOf(), future.lastTrade()));
            }
        }
        return new FutureMoves(daily, maturities, known.model().curve().correlations(options.curvePrior));
    }

    /** The sign of trading is a new price of the front future, or in a feed without futures a new quote. */
    private Weekends weekends(Knowledge last, PriceSurface standing) {
        FilterState state = last.state();
        Weekends seen = last.model().weekends();
        if (state.smiles.isEmpty()) {
            return seen;
        }
        if (standing.futures().isEmpty()) {
            boolean quoted = standing.chains().stream()
                    .flatMap(chain -> chain.quotes().stream())
                    .anyMatch(quote -> quote.time() == null || quote.time().isAfter(state.asOf));
            return quoted ? options.tradingDays.afterMove(seen, state.asOf, standing.asOf()) : seen;
        }
        FuturePrice front = standing.futures().get(0);
        FutureState known = state.futures.getOrDefault(front.contract(), FutureState.UNKNOWN);
        return Math.abs(front.price() - known.observed()) > 0
                ? options.tradingDays.afterMove(seen, Instant.ofEpochMilli(known.tickedAt()), standing.asOf())
                : seen;
    }
}
