package io.volstream.model.pricing.spot;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.sheet.SheetTransforms;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The level at any spot of a family that is not carried, as in the paper.
 *
 * <p>Levels differ in age, expiries, knots and sheets, so like is blended with like: each expiry looks only at the
 * levels that have it, with the same shift, and reads their sheets at the same dates rather than the same tau. Expiries
 * that draw on the same two sheets share a blended one, which has the slices and knots of both and so is exact.
 */
public final class SpotBlend {
    /** Slices of two levels that lie within this many years, about 3 s, are of the same date. */
    static final double SAME_DATE = 1e-7;

    private final Family family;
    private final double spot;
    private final Level moved;
    private final List<Expiry> expiries = new ArrayList<>();
    private final List<Pair> pairs = new ArrayList<>();
    private boolean levelBelow;
    private boolean levelAbove;

    private record Source(int level, int sheet) {}

    private record Pair(Source below, Source above) {}

    /** Takes the current level with its expiries at their new time and futures. */
    public SpotBlend(Family family, Level moved) {
        this.family = family;
        this.moved = moved;
        spot = moved.spot();
        for (Expiry expiry : moved.expiries()) {
            Pair pair = neighbours(expiry);
            if (!pairs.contains(pair)) {
                pairs.add(pair);
            }
            expiries.add(expiry.withSheet(pairs.indexOf(pair)));
        }
    }

    public Level level() {
        return moved.withExpiries(expiries)
                .withSheets(pairs.stream().map(this::blend).toList());
    }

    /** Returns whether no expiry at all has a level on one side of the spot. */
    public boolean extrapolated() {
        return !(levelBelow && levelAbove);
    }

    private Pair neighbours(Expiry expiry) {
        Source own = new Source(family.current(), expiry.sheet());
        Source below = null;
        Source above = null;
        for (int i = 0; i < family.levels().size(); i++) {
            Level level = family.levels().get(i);
            Source source = i == family.current() ? own : findLike(i, expiry, sheet(own));
            if (source != null && level.spot() <= spot) {
                below = source;
                levelBelow = true;
            }
            if (source != null && level.spot() >= spot && above == null) {
                above = source;
                levelAbove = true;
            }
        }
        Source lower = below != null ? below : Objects.requireNonNullElse(above, own);
        return new Pair(lower, Objects.requireNonNullElse(above, lower));
    }

    private @Nullable Source findLike(int index, Expiry expiry, Sheet sheet) {
        Level level = family.levels().get(index);
        for (Expiry other : level.expiries()) {
            if (other.expiry().equals(expiry.expiry())
                    && other.contract().equals(expiry.contract())
                    && other.shift() == expiry.shift()
                    && level.sheets().get(other.sheet()).timeInterpolation() == sheet.timeInterpolation()) {
                return new Source(index, other.sheet());
            }
        }
        return null;
    }

    private Sheet blend(Pair pair) {
        double low = level(pair.below).spot();
        double high = level(pair.above).spot();
        double weight = high > low ? (spot - low) / (high - low) : 0;
        TimeInterpolation kind = sheet(pair.below).timeInterpolation();
        List<Slice> slices = new ArrayList<>();
        double previous = 0;
        for (double tau : times(pair, kind)) {
            double t = kind == TimeInterpolation.STEP ? (previous + tau) / 2 : tau;
            Slice below = SheetTransforms.sliceAt(sheet(pair.below), t + age(level(pair.below)));
            Slice above = SheetTransforms.sliceAt(sheet(pair.above), t + age(level(pair.above)));
            slices.add(SheetTransforms.mix(tau, below, above, weight));
            previous = tau;
        }
        return new Sheet(kind, slices);
    }

    /** Returns the times of both sheets' slices that are still to come. A linear sheet also needs its value now. */
    private List<Double> times(Pair pair, TimeInterpolation kind) {
        double[] all = Stream.of(pair.below, pair.above)
                .flatMapToDouble(source ->
                        sheet(source).slices().stream().mapToDouble(slice -> slice.tau() - age(level(source))))
                .sorted()
                .toArray();
        List<Double> times = new ArrayList<>();
        double last = 0;
        for (double tau : all) {
            if (tau > last + SAME_DATE) {
                times.add(tau);
                last = tau;
            }
        }
        if (kind == TimeInterpolation.LINEAR || times.isEmpty()) {
            times.add(0, 0.0);
        }
        return times;
    }

    private double age(Level level) {
        return YearFraction.between(level.asOf(), moved.asOf());
    }

    private Level level(Source source) {
        return family.levels().get(source.level);
    }

    private Sheet sheet(Source source) {
        return level(source).sheets().get(source.sheet);
    }
}
