package io.volstream.model.pricing;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.montecarlo.BasketPayoff;
import io.volstream.model.pricing.montecarlo.Sampling;
import io.volstream.model.pricing.sheet.SheetTransforms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Prices trades on a family, at its current level. Immutable and thread-safe; the same call gives the same numbers.
 *
 * <p>A trade that cannot be priced, such as one that has expired or names an unknown future, throws {@link
 * IllegalArgumentException} with its id and the cause.
 */
public final class Pricer {
    private static final double FAMILY_BUMP = 0.01;

    private final Family family;
    private final VolatilitySurface surface;
    private final Sampling sampling;
    private final long workLimit;

    private Pricer(Family family, Sampling sampling, long workLimit) {
        this.family = family;
        this.surface = VolatilitySurface.of(family);
        this.sampling = sampling;
        this.workLimit = workLimit;
    }

    /**
     * Returns a pricer with no limit on its work. An Asian or a spread gets 8,192 paths from the seed 1, and its price up
     * to 524,288 until the standard error is 0.1% of it.
     */
    public static Pricer of(Family family) {
        return new Pricer(family, Sampling.DEFAULT, Long.MAX_VALUE);
    }

    /** Returns this pricer with a fixed number of paths, at least 4,096, rounded up to a multiple of 512. */
    public Pricer withPaths(int paths) {
        return new Pricer(family, sampling.withPaths(paths), workLimit);
    }

    /** Returns this pricer with another seed for its paths. */
    public Pricer withSeed(long seed) {
        return new Pricer(family, sampling.withSeed(seed), workLimit);
    }

    /**
     * Returns this pricer with a limit on the work of each call. A call that needs more throws {@link
     * WorkLimitException} before it prices anything. Simulated trades share what is left of half of it for extra paths.
     *
     * @param steps the limit, in steps of one Monte Carlo path or their like; a core does some 100 million a second
     */
    public Pricer withWorkLimit(long steps) {
        return new Pricer(family, sampling, steps);
    }

    /** Throws as {@link #price} would if a trade cannot be priced, without the work of pricing it. */
    public void check(Trade trade) {
        bind(List.of(trade));
    }

    /** Throws as {@link #value(List)} would, or a ladder of so many spots, without the work of pricing. */
    public void check(List<Trade> book, int spots) {
        List<Payoff> payoffs = bind(book);
        affordValues(payoffs);
        affordLadder(payoffs, spots);
    }

    /** Returns the price of one unit of a trade. */
    public Price price(Trade trade) {
        List<Payoff> one = bind(List.of(trade));
        double spare = afford(one, 1, 0, payoff -> payoff.work(1, 1));
        Payoff.Estimate price =
                one.get(0).prices(List.of(one.get(0).legs()), spare).get(0);
        return new Price(price.value(), price.stdError());
    }

    /** Returns the price and sensitivities of one unit of a trade, for up to nine times the work of its price. */
    public Valuation value(Trade trade) {
        return value(List.of(trade)).get(0);
    }

    /** Returns the valuation of each trade, all within one work limit. */
    public List<Valuation> value(List<Trade> book) {
        List<Payoff> payoffs = bind(book);
        double spare = affordValues(payoffs);
        VolatilitySurface higher = alongFamily(1);
        VolatilitySurface lower = alongFamily(-1);
        List<Valuation> valuations = new ArrayList<>();
        for (int i = 0; i < book.size(); i++) {
            Payoff payoff = payoffs.get(i);
            valuations.add(new Sensitivities(surface, payoff)
                    .value(book.get(i), legsOn(higher, payoff), legsOn(lower, payoff), spare));
        }
        return valuations;
    }

    private boolean movesAlongFamily() {
        return family.levels().size() > 1 || family.currentLevel().response() != null;
    }

    /** Returns the surface a small step up or down the family. */
    private VolatilitySurface alongFamily(int direction) {
        if (!movesAlongFamily()) {
            return surface;
        }
        Level level = surface.level();
        double least = level.expiries().stream()
                .mapToDouble(expiry -> expiry.future() + expiry.shift())
                .min()
                .orElseThrow();
        double size = Math.max(
                Math.abs(level.spot()), level.spot() + level.expiries().get(0).shift());
        return VolatilitySurface.atSpot(family, level.spot() + direction * Math.min(FAMILY_BUMP * size, least / 2));
    }

    /** Returns a book's value at each of some spots, with the futures moving in parallel, all within one work limit. */
    public List<Rung> ladder(List<Trade> book, double... spots) {
        return ladder(book, CurveMove.PARALLEL, spots);
    }

    /** Returns a book's value at each of some spots, all within one work limit. */
    public List<Rung> ladder(List<Trade> book, CurveMove move, double... spots) {
        List<Payoff> payoffs = bind(book);
        double spare = affordLadder(payoffs, spots.length);
        List<Rung> rungs = new ArrayList<>();
        for (double spot : spots) {
            VolatilitySurface moved = VolatilitySurface.atSpot(family, spot, move);
            double held = 0;
            double along = 0;
            for (int i = 0; i < book.size(); i++) {
                List<Underlying> published = payoffs.get(i).legs();
                List<Underlying> legs = legsOn(moved, payoffs.get(i));
                List<Underlying> heldLegs = IntStream.range(0, legs.size())
                        .mapToObj(leg -> legs.get(leg).withVolatilityOf(published.get(leg)))
                        .toList();
                List<Payoff.Estimate> prices = payoffs.get(i).prices(List.of(heldLegs, legs), spare);
                held += book.get(i).quantity() * prices.get(0).value();
                along += book.get(i).quantity() * prices.get(1).value();
            }
            rungs.add(new Rung(spot, held, along, moved.extrapolated()));
        }
        return rungs;
    }

    private List<Payoff> bind(List<Trade> book) {
        return book.stream()
                .map(new Payoffs(surface.underlyings(), sampling)::of)
                .toList();
    }

    private static List<Underlying> legsOn(VolatilitySurface other, Payoff payoff) {
        return payoff.legs().stream()
                .map(leg -> other.underlyings().get(leg.contract(), leg.expiry().tau()))
                .toList();
    }

    private double affordValues(List<Payoff> payoffs) {
        boolean alongFamily = movesAlongFamily();
        return afford(payoffs, 1, alongFamily ? 2 : 0, payoff -> Sensitivities.work(payoff, alongFamily));
    }

    private double affordLadder(List<Payoff> payoffs, int spots) {
        return spots == 0 ? 0 : afford(payoffs, spots, spots, payoff -> payoff.work(2, 2));
    }

    /**
     * Throws if pricing each payoff so many times, on so many blends of levels, exceeds the limit. Otherwise returns
     * the work that each simulation may add for a smaller error.
     */
    private double afford(List<Payoff> payoffs, int times, int blends, ToDoubleFunction<Payoff> work) {
        if (workLimit == Long.MAX_VALUE) {
            return Double.POSITIVE_INFINITY;
        }
        double total = blends
                * surface.level().sheets().stream()
                        .mapToDouble(SheetTransforms::work)
                        .sum();
        for (Payoff payoff : payoffs) {
            total += times * work.applyAsDouble(payoff);
            if (total > workLimit) {
                break;
            }
        }
        if (total > workLimit) {
            throw new WorkLimitException(workLimit);
        }
        long simulated = payoffs.stream().filter(BasketPayoff.class::isInstance).count();
        return Math.max(workLimit / 2.0 - total, 0) / times / Math.max(simulated, 1);
    }
}
