package io.volstream.model.marks;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Mark;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.black.ShiftedVolatility;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A marked expiry as the quotes alone would have it.
 *
 * @param expiry the level's own, or one that is made for it, whose sheet is then -1
 * @param smile the shifted standard deviation by log-moneyness: its own, a borrowed one, or null if nothing is quoted
 */
record Backdrop(Expiry expiry, @Nullable DoubleUnaryOperator smile) {
    /**
     * Finds an expiry in the family, if there is one, or makes it up from its future and its neighbours.
     *
     * @param futures the futures whose ticks are believed
     * @throws IllegalArgumentException with the reason, if the expiry cannot be had
     */
    static Backdrop of(Held held, @Nullable Family family, Instant asOf, List<FuturePrice> futures) {
        List<Expiry> listed = family == null ? List.of() : family.currentLevel().expiries();
        Expiry own = listed.stream()
                .filter(one -> held.isOf(one.contract(), one.expiry()))
                .findFirst()
                .orElse(null);
        if (family != null && own != null) {
            return new Backdrop(
                    own, smileOf(VolatilitySurface.of(family.currentLevel()), own.contract(), own.tau(), own.tau()));
        }
        double tau = YearFraction.between(asOf, held.expiry());
        Expiry nearest = nearest(listed, tau).orElse(null);
        double future = future(held, listed, futures);
        double shift = nearest == null ? 0 : nearest.shift();
        if (!(future + shift > 0)) {
            throw new IllegalArgumentException("the future " + held.contract()
                    + (Double.isNaN(future) ? " has no price" : " is out of the model's range"));
        }
        futures.stream()
                .filter(one -> one.contract().equals(held.contract()))
                .map(FuturePrice::lastTrade)
                .filter(Objects::nonNull)
                .findFirst()
                .filter(last -> last.isBefore(held.expiry()) && !ExpiryTime.areSame(last, held.expiry()))
                .ifPresent(last -> {
                    throw new IllegalArgumentException("the future " + held.contract() + " stops trading at " + last);
                });
        double rate = !Double.isNaN(held.rate()) ? held.rate() : nearest == null ? 0 : rateOf(nearest);
        Expiry made = Expiry.of(held.contract(), held.expiry(), tau, future, Math.exp(-rate * tau), shift, -1);
        if (family == null || nearest == null) {
            return new Backdrop(made, null);
        }
        VolatilitySurface surface = VolatilitySurface.of(family);
        return new Backdrop(
                made,
                surface.contracts().contains(held.contract())
                        ? smileOf(surface, held.contract(), tau, tau)
                        : smileOf(surface, nearest.contract(), nearest.tau(), tau));
    }

    static Optional<Expiry> nearest(List<Expiry> expiries, double tau) {
        return expiries.stream().min(Comparator.comparingDouble(expiry -> Math.abs(expiry.tau() - tau)));
    }

    static double rateOf(Expiry expiry) {
        return -Math.log(expiry.discount()) / expiry.tau();
    }

    private static double future(Held held, List<Expiry> listed, List<FuturePrice> futures) {
        Function<String, Optional<Double>> calibrated = contract -> listed.stream()
                .filter(one -> one.contract().equals(contract))
                .map(Expiry::future)
                .findFirst();
        return calibrated
                .apply(held.contract())
                .or(() -> futures.stream()
                        .filter(one -> one.contract().equals(held.contract()))
                        .map(FuturePrice::price)
                        .findFirst())
                .orElseGet(() -> held.future()
                        + calibrated
                                .apply(held.anchor())
                                .map(now -> now - held.anchorPrice())
                                .orElse(0.0));
    }

    /** Returns a future's smile at one time as that of another, with the same volatility at each delta. */
    static DoubleUnaryOperator smileOf(VolatilitySurface surface, String contract, double from, double to) {
        Smile smile = surface.smile(contract, from);
        return y -> smile.impliedVol(smile.strikeAt(y * Math.sqrt(from / to))) * Math.sqrt(to);
    }

    boolean isListed() {
        return expiry.sheet() >= 0;
    }

    /** Returns a mark's strike, which for one by delta or moneyness moves with the future. */
    double strike(Mark mark) {
        VolatilityQuote place = new VolatilityQuote(Double.NaN, Double.NaN, mark.vol(), mark.delta(), mark.moneyness());
        return place.isRelative()
                ? expiry.future() * place.moneynessAt(mark.vol() * Math.sqrt(expiry.tau()))
                : mark.strike();
    }

    /** Returns a mark in the sheet's terms, whose numbers are NaN where Black's model has no price for it. */
    Pin pin(Mark mark) {
        double strike = strike(mark);
        double scale = expiry.future() + expiry.shift();
        double y = Math.log((strike + expiry.shift()) / scale);
        double stdev = mark.vol() * Math.sqrt(expiry.tau());
        return new Pin(
                y,
                expiry.shift() == 0
                        ? stdev
                        : Black.impliedStdev(
                                y,
                                expiry.future() * Black.otmPrice(Math.log(strike / expiry.future()), stdev) / scale));
    }

    /** Returns Black's volatility that the quotes alone give at a mark, or NaN. */
    double marketVol(Mark mark) {
        double y = pin(mark).y();
        return smile == null || !Double.isFinite(y)
                ? Double.NaN
                : new ShiftedVolatility(expiry.future(), expiry.shift(), expiry.tau())
                        .black(strike(mark), smile.applyAsDouble(y) / Math.sqrt(expiry.tau()));
    }
}
