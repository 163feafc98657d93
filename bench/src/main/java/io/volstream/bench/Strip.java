package io.volstream.bench;

import io.volstream.model.kernel.american.EarlyExercise;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One expiry's quotes with their clean volatilities, by rising strike.
 *
 * @param chain the contract, expiry, future and rate
 * @param tau the years to expiry
 * @param points the quotes
 */
record Strip(OptionChain chain, double tau, List<Point> points) {
    /** A quote, and sigma sqrt(tau) of the out-of-the-money quote on its strike. */
    record Point(OptionQuote quote, double stdev) {}

    /** Returns the quotes on every strike that has an out-of-the-money price with a volatility. */
    static Strip of(OptionChain chain, Instant asOf) {
        Strip empty = new Strip(chain, YearFraction.between(asOf, chain.expiry()), List.of());
        Map<Double, Double> stdevs = new HashMap<>();
        for (OptionQuote quote : chain.quotes()) {
            double stdev = empty.isOutOfTheMoney(quote) ? empty.stdev(quote) : Double.NaN;
            if (stdev > 0) {
                stdevs.putIfAbsent(quote.strike(), stdev);
            }
        }
        return empty.with(chain.quotes().stream()
                .map(quote -> new Point(quote, stdevs.getOrDefault(quote.strike(), Double.NaN)))
                .filter(point -> point.stdev > 0)
                .sorted(Comparator.comparingDouble(point -> point.quote.strike()))
                .toList());
    }

    private double stdev(OptionQuote quote) {
        double y = Math.log(quote.strike() / chain.future());
        double price = quote.price() / chain.future();
        return quote.style() == ExerciseStyle.AMERICAN
                ? EarlyExercise.of(chain.rate() * tau).impliedStdev(quote.type(), y, price)
                : Black.impliedStdev(y, price * Math.exp(chain.rate() * tau));
    }

    private boolean isOutOfTheMoney(OptionQuote quote) {
        return (quote.type() == OptionType.CALL) == (quote.strike() >= chain.future());
    }

    /** Returns one quote a strike, of those out of the money with at least 2 days, 2 delta and 5 ticks. */
    Strip liquid() {
        Map<Double, Point> liquid = new TreeMap<>();
        for (Point point : points) {
            OptionQuote quote = point.quote;
            double d1 = -Math.log(moneyness(point)) / point.stdev + point.stdev / 2;
            boolean twoDelta = quote.type().sign() * d1 >= -2.054;
            if (isOutOfTheMoney(quote) && days() >= 2 && twoDelta && !(quote.price() <= 4.5 * quote.tick())) {
                liquid.putIfAbsent(quote.strike(), point);
            }
        }
        return with(List.copyOf(liquid.values()));
    }

    /** Returns this many times the strikes, with volatilities linear between the old ones. */
    Strip denser(int times) {
        List<Point> dense = new ArrayList<>();
        for (int i = 0; i < times * points.size(); i++) {
            double place = (points.size() - 1.0) * i / (times * points.size() - 1);
            Point below = points.get((int) place);
            Point above = points.get((int) Math.ceil(place));
            double weight = place % 1;
            double strike = below.quote.strike() + weight * (above.quote.strike() - below.quote.strike());
            OptionType type = strike >= chain.future() ? OptionType.CALL : OptionType.PUT;
            dense.add(new Point(
                    OptionQuote.ofPrice(type, below.quote.style(), strike, Double.NaN)
                            .withTick(below.quote.tick()),
                    below.stdev + weight * (above.stdev - below.stdev)));
        }
        return with(dense);
    }

    /** Returns the quotes whose index passes a test. */
    Strip only(IntPredicate index) {
        return with(IntStream.range(0, points.size())
                .filter(index)
                .mapToObj(points::get)
                .toList());
    }

    double moneyness(Point point) {
        return point.quote.strike() / chain.future();
    }

    /** Returns the time to expiry as QuantLib counts it. */
    int days() {
        return (int) Math.round(365 * tau);
    }

    /** Returns the chain with these quotes alone. */
    OptionChain toChain() {
        return chain.withQuotes(points.stream().map(Point::quote).toList());
    }

    private Strip with(List<Point> others) {
        return new Strip(chain, tau, others);
    }
}
