package io.volstream.model.pricing;

import io.volstream.model.family.Family;
import java.util.ArrayList;
import java.util.List;

/**
 * Prices trades on a family, at its current level. Immutable and thread-safe; the same call gives the same numbers.
 *
 * <p>A trade that cannot be priced, such as one that has expired or names an unknown future, throws {@link
 * IllegalArgumentException} with its id and the cause. {@link BookPricer} reports it and goes on, and takes more kinds.
 */
public final class Pricer {
    private final BookPricer pricer;

    private Pricer(BookPricer pricer) {
        this.pricer = pricer;
    }

    /**
     * Returns a pricer with no limit on its work. An Asian or a spread gets 4,096 paths from the seed 1, and its
     * price up to 524,288 or 32,768 until the standard error is 0.1% or 0.4% of it.
     */
    public static Pricer of(Family family) {
        return new Pricer(BookPricer.of(family));
    }

    /** Returns this pricer with a fixed number of paths, at least 4,096 and rounded up to a multiple of that. */
    public Pricer withPaths(int paths) {
        return new Pricer(pricer.withPaths(paths));
    }

    /** Returns this pricer with another seed for its paths. */
    public Pricer withSeed(long seed) {
        return new Pricer(pricer.withSeed(seed));
    }

    /**
     * Returns this pricer with a limit on the work of each call. A call that needs more throws {@link
     * WorkLimitException} before it prices anything. Simulated trades share what is left of half of it for extra paths.
     *
     * @param steps the limit, in steps of one Monte Carlo path or their like; a core does some 100 million a second
     */
    public Pricer withWorkLimit(long steps) {
        return new Pricer(pricer.withWorkLimit(steps));
    }

    /** Throws as {@link #price} would if a trade cannot be priced, without the work of pricing it. */
    public void check(Trade trade) {
        sound(List.of(trade));
    }

    /** Throws as {@link #value(List)} would, or a ladder of so many spots, without the work of pricing. */
    public void check(List<Trade> book, int spots) {
        BoundBook bound = pricer.bind(sound(book));
        pricer.affordGreeks(bound);
        pricer.affordLadder(bound, spots);
    }

    /** Returns the price of one unit of a trade. */
    public Price price(Trade trade) {
        PositionValue value =
                pricer.refinedValue(sound(List.of(trade))).positions().get(0);
        return new Price(value.price(), value.stdError());
    }

    /** Returns the price and sensitivities of one unit of a trade. */
    public Valuation value(Trade trade) {
        return value(List.of(trade)).get(0);
    }

    /** Returns the valuation of each trade, all within one work limit. */
    public List<Valuation> value(List<Trade> book) {
        List<Valuation> valuations = new ArrayList<>();
        for (PositionGreeks greeks : pricer.greeks(sound(book))) {
            valuations.add(new Valuation(
                    book.get(valuations.size()),
                    greeks.value().price(),
                    greeks.value().stdError(),
                    greeks.delta(),
                    greeks.familyDelta(),
                    greeks.localDelta(),
                    greeks.gamma(),
                    greeks.vega(),
                    greeks.byExpiry(),
                    greeks.reliability()));
        }
        return valuations;
    }

    /** Returns a book's value at each of some spots, with the futures moving in parallel, all within one work limit. */
    public List<Rung> ladder(List<Trade> book, double... spots) {
        return ladder(book, CurveMove.PARALLEL, spots);
    }

    /** Returns a book's value at each of some spots, all within one work limit. */
    public List<Rung> ladder(List<Trade> book, CurveMove move, double... spots) {
        return pricer.ladder(sound(book), move, spots);
    }

    /** Returns trades as positions, unless one of them cannot be priced. */
    private List<Position> sound(List<Trade> book) {
        List<Position> positions = book.stream().map(Position::of).toList();
        for (Position position : positions) {
            String problem = pricer.problem(position.instrument());
            if (!problem.isEmpty()) {
                throw new IllegalArgumentException("trade " + position.id() + ": " + problem);
            }
        }
        return positions;
    }
}
