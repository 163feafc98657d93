package io.volstream.research.reproduce;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.kernel.american.EarlyExercise;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One real chain in the terms in which fits to it are judged. Prices are European, undiscounted and over the observed
 * future, whatever a method makes of that future.
 */
final class MarketChain {
    private static final int LEFT_OUT_EVERY = 3;
    private static final double LEAST_DELTA_DISTANCE = 2.054;
    private static final int LEAST_TICKS = 5;

    private final OptionChain chain;
    private final double tau;
    private final double future;
    private final double shift;
    private final Set<Double> leftOut = new HashSet<>();
    private final List<Point> points = new ArrayList<>();

    /**
     * One quote.
     *
     * @param stdev its implied volatility times the root of tau, or NaN
     * @param call the call's price that it implies
     * @param liquid whether it is between 2 and 98 delta, with 5 ticks of time value or more
     */
    record Point(OptionQuote quote, double y, double stdev, double call, boolean liquid) {}

    /** Reads a chain against a future, with the shift that the market needs. */
    MarketChain(OptionChain chain, double tau, double future, double shift) {
        this.chain = chain;
        this.tau = tau;
        this.future = future;
        this.shift = shift;
        leftOut.addAll(strikesLeftOut(chain));
        EarlyExercise exercise = EarlyExercise.of(chain.rate() * tau);
        for (OptionQuote quote : chain.quotes()) {
            double price =
                    quote.bid() > 0 && quote.ask() >= quote.bid() ? (quote.bid() + quote.ask()) / 2 : quote.price();
            if (price > 0 && Double.isFinite(price) && quote.strike() + shift > 0) {
                points.add(point(quote, price / (future + shift), exercise));
            }
        }
        points.sort(Comparator.comparingDouble(Point::y));
    }

    private Point point(OptionQuote quote, double price, EarlyExercise exercise) {
        double strike = (quote.strike() + shift) / (future + shift);
        double y = Math.log(strike);
        double intrinsic = quote.type().intrinsic(1, strike);
        double discount = quote.style() == ExerciseStyle.MARGINED ? 1 : Math.exp(-chain.rate() * tau);
        boolean american = quote.style() == ExerciseStyle.AMERICAN;
        double stdev = american
                ? exercise.impliedStdev(quote.type(), y, price)
                : Black.impliedStdev(y, price / discount - intrinsic);
        double timeValue = stdev > 0 ? Black.otmPrice(y, stdev) : (american ? price : price / discount) - intrinsic;
        boolean liquid = Math.abs(stdev / 2 - y / stdev) <= LEAST_DELTA_DISTANCE
                && !(timeValue * (future + shift) < LEAST_TICKS * quote.tick());
        return new Point(quote, y, stdev, timeValue + OptionType.CALL.intrinsic(1, strike), liquid);
    }

    /** Returns every third strike, but neither of the outermost. */
    private static Set<Double> strikesLeftOut(OptionChain chain) {
        double[] strikes = chain.quotes().stream()
                .mapToDouble(OptionQuote::strike)
                .distinct()
                .sorted()
                .toArray();
        return IntStream.range(1, strikes.length - 1)
                .filter(k -> k % LEFT_OUT_EVERY == 1)
                .mapToObj(k -> strikes[k])
                .collect(Collectors.toSet());
    }

    /** Returns a chain without the quotes at the strikes that are left out. */
    static OptionChain thinned(OptionChain chain) {
        Set<Double> strikes = strikesLeftOut(chain);
        return withOnly(chain, quote -> !strikes.contains(quote.strike()));
    }

    static OptionChain withOnly(OptionChain chain, Predicate<OptionQuote> kept) {
        return chain.withQuotes(chain.quotes().stream().filter(kept).toList());
    }

    OptionChain chain() {
        return chain;
    }

    double tau() {
        return tau;
    }

    List<Point> calls() {
        return points.stream()
                .filter(point -> point.quote().type() == OptionType.CALL)
                .toList();
    }

    /**
     * Returns the liquid quotes at the strikes that are left out, or else kept. Where both calls and puts are quoted, only
     * those out of the money count: a small error in the rate passes for time value in the others.
     */
    List<Point> liquid(boolean ofThoseLeftOut) {
        boolean bothTypes =
                points.stream().map(point -> point.quote().type()).distinct().count() > 1;
        return points.stream()
                .filter(point ->
                        point.liquid() && leftOut.contains(point.quote().strike()) == ofThoseLeftOut)
                .filter(point -> !bothTypes || (point.quote().type() == OptionType.CALL) == (point.y() >= 0))
                .toList();
    }

    /** Returns the call's price by log-moneyness under a level; its intrinsic value if the level lacks this expiry. */
    DoubleUnaryOperator callsUnder(Level level) {
        if (findExpiry(level, chain).isEmpty()) {
            return y -> OptionType.CALL.intrinsic(1, Math.exp(y));
        }
        Smile smile = VolatilitySurface.of(level).smile(chain.contract(), chain.expiry());
        return y -> smile.price(OptionType.CALL, (future + shift) * Math.exp(y) - shift)
                / (smile.discount() * (future + shift));
    }

    /** Returns the implied standard deviation by log-moneyness under a level; 0 where it gives no time value. */
    DoubleUnaryOperator stdevsUnder(Level level) {
        DoubleUnaryOperator calls = callsUnder(level);
        return y -> {
            double stdev = Black.impliedStdev(y, calls.applyAsDouble(y) - OptionType.CALL.intrinsic(1, Math.exp(y)));
            return stdev > 0 ? stdev : 0;
        };
    }

    static Optional<Expiry> findExpiry(Level level, OptionChain chain) {
        return level.expiries().stream()
                .filter(expiry -> expiry.contract().equals(chain.contract())
                        && expiry.expiry().equals(chain.expiry()))
                .findFirst();
    }
}
