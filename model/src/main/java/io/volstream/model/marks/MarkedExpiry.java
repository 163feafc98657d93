package io.volstream.model.marks;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Mark;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.kernel.statistics.Ranks;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.publish.SmileSampler;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One expiry's marks in one update: which of them are met, and the sheet that meets them. Not thread-safe. */
final class MarkedExpiry {
    private static final String BUTTERFLY = "it would be an arbitrage against the expiry's other marks, or very nearly";

    /** More than any smile needs. It bounds the work of an update. */
    private static final int MOST_MARKS = 40;

    /** So many marks are tried as the one at fault, each at the cost of a fit. */
    private static final int MOST_TRIED = 5;

    /** A new mark within this many standard deviations of an older one replaces it, as one at 80 does one at the money of 80.1. */
    private static final double SAME_PLACE = 0.1;

    /** Relative errors of volatility: at a mark, and what a borrowed shape adds for each standard deviation away from one. */
    private static final double LEAST_ERROR = 0.0012;

    private static final double SHAPE_ERROR = 0.02;

    /** With nothing quoted the shape is flat, and a usual smile has moved this much by then. */
    private static final double FLAT_ERROR = 0.1;

    private final Backdrop backdrop;
    private final Held held;
    private final List<Mark> standing = new ArrayList<>();
    private final List<Mark> fresh = new ArrayList<>();
    private final List<Mark> refused = new ArrayList<>();
    private final List<Mark> newlyRefused = new ArrayList<>();

    /** Standing marks that have drifted into an arbitrage with each other. They are tried again by the next update. */
    private final List<Mark> suspended = new ArrayList<>();

    private @Nullable MarkedShape shape;
    private @Nullable MarkedSlice slice;
    private boolean overtaken;

    MarkedExpiry(Held held, Backdrop backdrop, List<Decision> decisions, Instant asOf) {
        this.held = held;
        this.backdrop = backdrop;
        held.marks()
                .forEach(mark -> (mark.state() == Mark.State.REFUSED ? refused : standing)
                        .add(Marking.withMarket(mark, backdrop)));
        List<Mark> american = new ArrayList<>();
        for (Decision decision : decisions) {
            Mark mark = Marking.resolved(decision, backdrop, asOf);
            if (!Double.isNaN(mark.price())
                    && Objects.requireNonNull(decision.option()).style() == ExerciseStyle.AMERICAN) {
                american.add(mark);
            }
            refused.removeIf(other -> Marking.samePlace(mark, other));
            if (mark.state() == Mark.State.REFUSED) {
                refuse(mark, mark.reason());
                continue;
            }
            fresh.removeIf(other -> Marking.samePlace(mark, other));
            fresh.add(mark);
            if (active().size() > MOST_MARKS) {
                refuse(mark, "an expiry may have " + MOST_MARKS + " marks");
            }
        }
        solve();
        if (slice != null && expiry().discount() < 1 && fresh.stream().anyMatch(american::contains)) {
            Family alone = Family.of(
                    "",
                    0,
                    asOf,
                    0,
                    List.of(Level.of(expiry().future(), asOf, List.of(expiry().withSheet(0)), List.of(sheet()))));
            fresh.replaceAll(mark -> american.contains(mark) ? Marking.withEarlyExercise(mark, alone) : mark);
            solve();
        }
    }

    private void refuse(Mark mark, String reason) {
        fresh.remove(mark);
        newlyRefused.add(Marking.refused(mark, reason));
        refused.add(Marking.refused(mark, reason));
        if (refused.size() > MOST_MARKS) {
            refused.remove(0);
        }
    }

    /** Returns the marks that are not replaced by a new one, in time order. */
    private List<Mark> inForce() {
        return Stream.concat(
                        standing.stream().filter(old -> fresh.stream().noneMatch(mark -> replaces(mark, old))),
                        fresh.stream())
                .toList();
    }

    private List<Mark> active() {
        return inForce().stream().filter(mark -> !suspended.contains(mark)).toList();
    }

    private boolean replaces(Mark mark, Mark old) {
        Pin pin = backdrop.pin(mark);
        boolean bothStruck = Double.isFinite(mark.strike() + old.strike());
        return Marking.samePlace(mark, old)
                || (!bothStruck && Math.abs(pin.y() - backdrop.pin(old).y()) < SAME_PLACE * pin.stdev());
    }

    /** New marks are judged together, since half of a new smile may be an arbitrage against half of the old. The oddest leaves first. */
    private void solve() {
        standing.stream()
                .filter(mark -> !Double.isFinite(
                                backdrop.pin(mark).y() + backdrop.pin(mark).stdev())
                        && !suspended.contains(mark))
                .forEach(suspended::add);
        slice = null;
        for (List<Mark> marks = active(); !marks.isEmpty(); marks = active()) {
            shape = shapeOf(marks);
            slice = findSlice(marks).orElse(null);
            if (slice != null) {
                return;
            }
            if (fresh.isEmpty()) {
                suspended.add(culprit(marks, marks));
            } else {
                refuse(culprit(fresh, marks), marks.size() > 1 ? BUTTERFLY : "no smile of the market's shape meets it");
            }
        }
    }

    private MarkedShape shapeOf(List<Mark> marks) {
        List<Pin> pins = marks.stream()
                .map(backdrop::pin)
                .sorted(Comparator.comparingDouble(Pin::y))
                .toList();
        return new MarkedShape(
                Objects.requireNonNullElse(backdrop.smile(), y -> pins.get(0).stdev()), pins);
    }

    private Optional<MarkedSlice> findSlice(List<Mark> marks) {
        List<Pin> priced = priced(marks);
        return Pin.areFreeOfArbitrage(priced)
                ? MarkedSlice.find(expiry().tau(), shapeOf(marks), priced)
                : Optional.empty();
    }

    /** Returns the oddest of some suspects without which the other marks can be met, or else the oddest. Of two that are as odd, the later. */
    private Mark culprit(List<Mark> suspects, List<Mark> marks) {
        MarkedShape asked = shapeOf(marks);
        double usual = Ranks.median(
                marks.stream().map(backdrop::pin).mapToDouble(asked::excess).toArray());
        List<Mark> oddest = new ArrayList<>(suspects);
        oddest.sort(Comparator.comparingDouble(mark -> (float) Math.abs(asked.excess(backdrop.pin(mark)) - usual)));
        Collections.reverse(oddest);
        return oddest.stream()
                .limit(oddest.size() > 1 ? MOST_TRIED : 0)
                .filter(mark -> findSlice(marks.stream()
                                .filter(other -> !other.equals(mark))
                                .toList())
                        .isPresent())
                .findFirst()
                .orElse(oddest.get(0));
    }

    private List<Pin> priced(List<Mark> marks) {
        return marks.stream()
                .map(backdrop::pin)
                .filter(Pin::hasTimeValue)
                .sorted(Comparator.comparingDouble(Pin::y))
                .toList();
    }

    /**
     * Holds the marks against another expiry of the same future, whose options must be worth more if it is later. New marks
     * that fail are refused; older ones stand, and the market has then left them behind.
     *
     * @param smile its standard deviation by log-moneyness
     * @return whether any were refused
     */
    boolean checkCalendar(Expiry other, DoubleUnaryOperator smile) {
        MarkedSlice own = slice;
        if (own == null) {
            return false;
        }
        double sign = Math.signum(other.tau() - expiry().tau());
        boolean crosses = DoubleStream.concat(
                        DoubleStream.of(0),
                        active().stream()
                                .map(backdrop::pin)
                                .filter(Pin::hasTimeValue)
                                .mapToDouble(Pin::y))
                .anyMatch(y -> sign * Math.log(own.stdev(y) / smile.applyAsDouble(y)) > LEAST_ERROR);
        if (!crosses || fresh.isEmpty()) {
            overtaken |= crosses;
            return false;
        }
        List.copyOf(fresh)
                .forEach(mark -> refuse(
                        mark,
                        "it would be a calendar arbitrage against " + Marking.name(other.contract(), other.expiry())));
        solve();
        return true;
    }

    Expiry expiry() {
        return backdrop.expiry();
    }

    boolean isMarked() {
        return slice != null;
    }

    boolean hasNewMarks() {
        return !fresh.isEmpty();
    }

    /** Returns the standard deviation at a log-moneyness, if it is marked. */
    double stdev(double y) {
        return Objects.requireNonNull(slice).stdev(y);
    }

    /** Returns the marks of this update that are refused. */
    List<Mark> newlyRefused() {
        return newlyRefused;
    }

    /** Returns what is to be kept, given the level's expiries. */
    Held held(List<Expiry> listed) {
        Expiry own = expiry();
        Optional<Expiry> anchor = Backdrop.nearest(
                listed.stream()
                        .filter(other -> !other.contract().equals(own.contract()))
                        .toList(),
                own.tau());
        return new Held(
                        held.contract(),
                        held.expiry(),
                        backdrop.isListed() ? Backdrop.rateOf(own) : held.rate(),
                        own.future(),
                        anchor.map(Expiry::contract).orElse(""),
                        anchor.map(Expiry::future).orElse(Double.NaN),
                        List.of())
                .withMarks(Stream.concat(inForce().stream(), refused.stream())
                        .sorted(Comparator.comparing(Mark::time))
                        .toList());
    }

    /** Returns the marks as a family lists them. */
    List<Mark> listed() {
        return Stream.concat(inForce().stream(), refused.stream())
                .sorted(Comparator.comparing(Mark::time))
                .map(mark -> Marking.listed(
                        suspended.contains(mark)
                                ? Marking.refused(
                                        mark,
                                        "as the future now stands, no smile meets it and the expiry's other marks")
                                : mark,
                        backdrop,
                        overtaken))
                .toList();
    }

    /** Returns the sheet that meets the marks. */
    Sheet sheet() {
        // Local volatility is about twice as steep as implied.
        return Objects.requireNonNull(slice).sheet(y -> 2 * error(y));
    }

    /** Returns the expiry on that sheet, at some index. */
    Expiry published(int sheet, List<Mark> listed, boolean failed) {
        Expiry expiry = expiry().withSheet(sheet);
        double gap = listed.stream()
                .filter(mark -> mark.state() == Mark.State.LEFT_BEHIND)
                .mapToDouble(mark -> Math.abs(Math.log(mark.marketVol() / mark.vol())))
                .map(one -> Double.isNaN(one) ? 0 : one)
                .max()
                .orElse(Double.NaN);
        BlackSmile smile = SmileSampler.of(
                expiry,
                Objects.requireNonNull(slice)::price,
                (y, stdev) -> Math.hypot(error(y), Double.isNaN(gap) ? 0 : gap));
        Status status = failed ? Status.FAILED : Double.isNaN(gap) && suspended.isEmpty() ? Status.OK : Status.DEGRADED;
        Optional<ExpiryQuality> quoted = expiry.findQuality();
        return expiry.withQuality(ExpiryQuality.of(
                Source.MARKED,
                status,
                quoted.map(ExpiryQuality::quotes).orElse(0),
                quoted.map(ExpiryQuality::quotedStrikes).orElse(List.of()),
                smile));
    }

    private double error(double y) {
        MarkedShape asked = Objects.requireNonNull(shape);
        return Math.hypot(
                LEAST_ERROR,
                (backdrop.smile() == null ? FLAT_ERROR : SHAPE_ERROR) * asked.distance(y) / asked.applyAsDouble(0));
    }
}
