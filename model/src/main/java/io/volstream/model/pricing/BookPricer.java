package io.volstream.model.pricing;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.Family;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.montecarlo.BasketOption;
import io.volstream.model.pricing.montecarlo.Sampling;
import io.volstream.model.pricing.pde.Europeans;
import io.volstream.model.pricing.sheet.SheetTransforms;
import io.volstream.model.pricing.tangent.SmileTangents;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/**
 * Values many positions on a family at once, at its current level. A position that cannot be priced is reported, and the
 * rest are given. Thread-safe; the same call gives the same numbers, and a price does not depend on the rest of the book.
 *
 * <p>It keeps its solves of the family, some megabytes for each sheet that is used, so keep one for all calls on a family.
 */
public final class BookPricer {
    /** The work of the Greeks over that of the prices. */
    private static final double GREEKS = 4;

    /** The work of one expiry's tangents. */
    private static final double WORK_PER_EXPIRY = 300_000;

    private static final int LONGEST_CLOSURE_DAYS = 14;

    private final Family family;
    private final VolatilitySurface surface;
    private final Sampling quick;
    private final Sampling refined;
    private final long workLimit;
    private final Solves solves;

    /** What does not depend on the paths or the limit. */
    private record Solves(Europeans europeans, Map<Double, SmileTangents> tangents) {}

    private BookPricer(
            Family family, VolatilitySurface surface, Sampling quick, Sampling refined, long workLimit, Solves solves) {
        this.family = family;
        this.surface = surface;
        this.quick = quick;
        this.refined = refined;
        this.workLimit = workLimit;
        this.solves = solves;
    }

    /** Returns a pricer with no limit on its work, and with paths from the seed 1. */
    public static BookPricer of(Family family) {
        return new BookPricer(
                family,
                VolatilitySurface.of(family),
                Sampling.QUICK,
                Sampling.REFINED,
                Long.MAX_VALUE,
                new Solves(new Europeans(), new ConcurrentHashMap<>()));
    }

    /** Returns this pricer with a fixed number of paths for every call, at least 4,096 and rounded up to a multiple of that. */
    public BookPricer withPaths(int paths) {
        return new BookPricer(family, surface, quick.withPaths(paths), refined.withPaths(paths), workLimit, solves);
    }

    /** Returns this pricer with another seed for its paths. */
    public BookPricer withSeed(long seed) {
        return new BookPricer(family, surface, quick.withSeed(seed), refined.withSeed(seed), workLimit, solves);
    }

    /** Returns this pricer with a limit on the work of each call, as {@link Pricer#withWorkLimit} has. */
    public BookPricer withWorkLimit(long steps) {
        return new BookPricer(family, surface, quick, refined, steps, solves);
    }

    /** Returns why an instrument cannot be priced, without the work of pricing it; empty if it can. */
    public String problem(Instrument instrument) {
        return bind(List.of(Position.of("", instrument, 1))).problem(0);
    }

    /**
     * Returns each position's value, quickly. An Asian or a spread gets 2,048 paths, and they are the same on any
     * family, so the difference between two families has little noise.
     */
    public BookValue value(List<Position> positions) {
        BoundBook book = bind(positions);
        afford(book.work(quick));
        return book.price(quick, 0, i -> BoundBook.Booking.NONE);
    }

    /** Returns each position's value as {@link #value} does, and the Greeks of them all in Black's terms. */
    public BookRisk risk(List<Position> positions) {
        return risk(positions, nextTradingDay());
    }

    /** Returns the same with a theta that runs until some time. If that is the family's own, theta is 0 and costs nothing. */
    public BookRisk risk(List<Position> positions, Instant thetaUntil) {
        double elapsed = YearFraction.between(surface.level().asOf(), thetaUntil);
        if (!(elapsed >= 0 && elapsed <= Underlyings.MAX_TAU)) {
            throw new IllegalArgumentException("theta must run from the family's time, "
                    + surface.level().asOf() + ", to a later one, not to " + thetaUntil);
        }
        BoundBook book = bind(positions);
        afford(GREEKS * book.work(quick)
                + WORK_PER_EXPIRY * surface.level().expiries().size());
        SmileTangents tangents = solves.tangents.computeIfAbsent(
                elapsed, key -> new SmileTangents(surface.underlyings(), solves.europeans, key));
        BlackAccount account = new BlackAccount(surface.underlyings(), solves.europeans, tangents, elapsed);
        BookValue value =
                book.price(quick, 0, i -> new BoundBook.Booking(positions.get(i).units(), account));
        PriceSupport support = new PriceSupport(surface);
        for (int i = 0; i < positions.size(); i++) {
            book.legs(i).forEach(support::add);
        }
        return account.close(value, elapsed == 0 ? 0 : agedChange(book, value, elapsed), support);
    }

    /** Returns the change of a book's value when some years pass with each future's volatility at the money held. */
    private double agedChange(BoundBook book, BookValue value, double elapsed) {
        List<Position> repriced = new ArrayList<>();
        double spreads = 0;
        for (int i = 0; i < value.positions().size(); i++) {
            PositionValue one = value.positions().get(i);
            BasketOption spread = book.findSimulatedSpread(i).orElse(null);
            if (spread == null) {
                repriced.add(one.position());
            } else {
                double discount = spread.basket().legs().get(0).fixings()[0] <= elapsed
                        ? 1
                        : spread.discount() / surface.underlyings().discount(elapsed);
                spreads += one.position().units() * discount * spread.aged(one.price(), elapsed);
            }
        }
        BookValue aged = bind(repriced, future -> future.aged(elapsed), elapsed, solves.europeans)
                .price(quick, 0, i -> BoundBook.Booking.NONE);
        return aged.total() + spreads - value.total();
    }

    /** Returns the same time of day on the next day that the level's calendar has open. */
    private Instant nextTradingDay() {
        TradingClock clock = TradingClock.of(surface.level());
        Instant next = surface.level().asOf().plus(Duration.ofDays(1));
        for (int closed = 0; closed < LONGEST_CLOSURE_DAYS; closed++) {
            Instant midnight = next.truncatedTo(ChronoUnit.DAYS);
            if (clock.days(midnight, midnight.plus(Duration.ofDays(1))) > 1 - 1e-9) {
                break;
            }
            next = next.plus(Duration.ofDays(1));
        }
        return next;
    }

    /**
     * Returns each position's price with its own Greeks in the model's terms. An Asian or a spread gets 4,096
     * paths, and its price more, as {@link Pricer#of} says.
     */
    public List<PositionGreeks> greeks(List<Position> positions) {
        BoundBook book = bind(positions);
        double spare = affordGreeks(book);
        SheetBumps bumps = new SheetBumps(family, surface);
        List<ModelAccount> accounts = positions.stream()
                .map(position -> new ModelAccount(surface, solves.europeans, bumps))
                .toList();
        BookValue values = book.price(refined, spare, i -> new BoundBook.Booking(1, accounts.get(i)));
        List<PositionGreeks> greeks = new ArrayList<>();
        for (PositionValue value : values.positions()) {
            int i = greeks.size();
            greeks.add(value.priced() ? accounts.get(i).close(value, book.legs(i)) : PositionGreeks.failed(value));
        }
        return greeks;
    }

    /** Returns the value of the positions that can be priced at each of some spots, with the paths of {@link #greeks}. */
    public List<Rung> ladder(List<Position> positions, CurveMove move, double... spots) {
        double spare = affordLadder(bind(positions), spots.length);
        List<Rung> rungs = new ArrayList<>();
        for (double spot : spots) {
            VolatilitySurface moved = VolatilitySurface.atSpot(family, spot, move);
            BoundBook held =
                    bind(positions, future -> moved.counterpart(future).withVolatilityOf(future), 0, solves.europeans);
            BoundBook along = bind(positions, moved::counterpart, 0, new Europeans());
            rungs.add(new Rung(spot, total(held, spare), total(along, spare), moved.extrapolated()));
        }
        return rungs;
    }

    /** A position that only the move makes fail would drop out of one rung in silence. */
    private double total(BoundBook book, double spare) {
        BookValue value = book.price(refined, spare, i -> BoundBook.Booking.NONE);
        for (PositionValue failure : value.failures()) {
            if (problem(failure.position().instrument()).isEmpty()) {
                throw new IllegalArgumentException(failure.problem());
            }
        }
        return value.total();
    }

    /** Returns the prices of {@link #greeks} alone. */
    BookValue refinedValue(List<Position> positions) {
        BoundBook book = bind(positions);
        return book.price(refined, afford(book.work(refined)), i -> BoundBook.Booking.NONE);
    }

    BoundBook bind(List<Position> positions) {
        return bind(positions, UnaryOperator.identity(), 0, solves.europeans);
    }

    private BoundBook bind(
            List<Position> positions, UnaryOperator<Underlying> view, double elapsed, Europeans europeans) {
        return new BoundBook(positions, new Payoffs(surface.underlyings(), europeans, view, elapsed));
    }

    double affordGreeks(BoundBook book) {
        return afford(GREEKS * book.work(refined) + 2 * workOfMove());
    }

    double affordLadder(BoundBook book, int spots) {
        return spots == 0 ? 0 : afford(spots * (2 * book.work(refined) + workOfMove())) / (2 * spots);
    }

    private double workOfMove() {
        return surface.level().sheets().stream()
                .mapToDouble(SheetTransforms::work)
                .sum();
    }

    /** Throws if some work exceeds the limit, and otherwise returns what it leaves of half of that for further paths. */
    private double afford(double work) {
        if (workLimit == Long.MAX_VALUE) {
            return Double.POSITIVE_INFINITY;
        }
        if (work > workLimit) {
            throw new WorkLimitException(workLimit);
        }
        return Math.max(workLimit / 2.0 - work, 0);
    }
}
