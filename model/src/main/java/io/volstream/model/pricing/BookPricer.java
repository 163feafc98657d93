package io.volstream.model.pricing;

import io.volstream.model.family.Family;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Values many positions on one family at once. A position that cannot be priced is reported, and the rest are given. */
public final class BookPricer {
    private final Family family;
    private final Pricer pricer;

    private BookPricer(Family family, Pricer pricer) {
        this.family = family;
        this.pricer = pricer;
    }

    /** Returns a pricer on a family's current level. */
    public static BookPricer of(Family family) {
        return new BookPricer(family, Pricer.of(family).withPaths(4096));
    }

    /** Returns this pricer with a fixed number of paths. */
    public BookPricer withPaths(int paths) {
        return new BookPricer(family, pricer.withPaths(paths));
    }

    /** Returns this pricer with another seed for its paths. */
    public BookPricer withSeed(long seed) {
        return new BookPricer(family, pricer.withSeed(seed));
    }

    /** Returns this pricer with a limit on the work of each call, as {@link Pricer#withWorkLimit} has. */
    public BookPricer withWorkLimit(long steps) {
        return new BookPricer(family, pricer.withWorkLimit(steps));
    }

    /** Returns each position's value. */
    public BookValue value(List<Position> positions) {
        List<PositionValue> values = new ArrayList<>();
        for (Position position : positions) {
            try {
                Price price = pricer.price(trade(position));
                values.add(new PositionValue(position, price.value(), price.stdError(), ""));
            } catch (IllegalArgumentException e) {
                values.add(new PositionValue(position, Double.NaN, 0, String.valueOf(e.getMessage())));
            }
        }
        return new BookValue(values);
    }

    /** Returns each position's value, and the Greeks of them all. */
    public BookRisk risk(List<Position> positions) {
        return risk(positions, family.currentLevel().asOf().plus(Duration.ofDays(1)));
    }

    /** Returns the same with a theta that runs until some time. */
    public BookRisk risk(List<Position> positions, Instant thetaUntil) {
        throw new UnsupportedOperationException("Greeks in Black's terms are not built yet");
    }

    private static Trade trade(Position position) {
        String id = position.id();
        if (position.instrument() instanceof Instrument.European o) {
            return Trade.european(id, o.type(), o.contract(), o.strike(), o.expiry());
        } else if (position.instrument() instanceof Instrument.American o) {
            return Trade.american(id, o.type(), o.contract(), o.strike(), o.expiry());
        } else if (position.instrument() instanceof Instrument.Asian o) {
            return Trade.asian(id, o.type(), o.contract(), o.strike(), o.expiry(), o.fixings());
        } else if (position.instrument() instanceof Instrument.Spread o) {
            return Trade.spread(id, o.type(), o.contract(), o.contract2(), o.strike(), o.expiry());
        }
        throw new IllegalArgumentException("its kind cannot be priced yet");
    }
}
