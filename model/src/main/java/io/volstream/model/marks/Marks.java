package io.volstream.model.marks;

import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Mark;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A product's marks, from one update to the next. Immutable. */
public final class Marks implements Part {
    /** Those of a product with none. */
    public static final Marks NONE = new Marks(List.of());

    /** More than the longest real curve has. It bounds the work of an update. */
    private static final int MOST_EXPIRIES = 200;

    /** A refused mark is listed for this long, unless it is replaced or released. */
    private static final Duration REFUSAL_AGE = Duration.ofDays(1);

    /**
     * What the marks have done in one update.
     *
     * @param marks those that the next update starts from
     * @param family the family with them; if there was none, one of the marks alone with the sequence 0, or still none
     * @param refusals a sentence on each of this update's decisions that was not done
     */
    public record Applied(Marks marks, @Nullable Family family, List<String> refusals) {}

    /** An expiry's marks so far, and the new ones. */
    private record Asked(Held held, List<Decision> decisions) {}

    private final List<Held> expiries;

    private Marks(List<Held> expiries) {
        this.expiries = expiries;
    }

    /** Returns whether there are none. */
    public boolean isEmpty() {
        return expiries.isEmpty();
    }

    /**
     * Takes a surface's marks and releases, and puts all marks on its family.
     *
     * @param futures those of the surface's futures that are believed
     */
    public Applied apply(PriceSurface surface, List<FuturePrice> futures, @Nullable Family family) {
        List<String> refusals = new ArrayList<>();
        List<Expiry> listed = family == null ? List.of() : family.currentLevel().expiries();
        Instant asOf = family == null ? surface.asOf() : family.currentLevel().asOf();
        List<MarkedExpiry> marked = new ArrayList<>();
        List<Held> kept = new ArrayList<>();
        List<Mark> unplaced = new ArrayList<>();
        for (Asked asked : asked(surface, refusals)) {
            Backdrop backdrop;
            try {
                backdrop = Backdrop.of(asked.held, family, asOf, futures);
            } catch (IllegalArgumentException e) {
                String reason = String.valueOf(e.getMessage());
                List<Mark> fresh = asked.decisions.stream()
                        .map(decision -> Marking.refused(Marking.asGiven(decision, asked.held.expiry()), reason))
                        .toList();
                fresh.forEach(mark -> refusals.add(sentence(mark)));
                Held held = asked.held.withMarks(Stream.concat(
                                asked.held.marks().stream()
                                        .filter(old -> old.state() != Mark.State.REFUSED || fresh.isEmpty()),
                                fresh.stream())
                        .toList());
                kept.add(held);
                held.marks()
                        .forEach(mark -> unplaced.add(
                                mark.state() == Mark.State.REFUSED ? mark : Marking.refused(mark, reason)));
                continue;
            }
            marked.add(new MarkedExpiry(asked.held, backdrop, asked.decisions, asOf));
        }
        checkCalendars(marked, family);
        for (MarkedExpiry expiry : marked) {
            expiry.newlyRefused().forEach(mark -> refusals.add(sentence(mark)));
            kept.add(expiry.held(listed));
        }
        kept.sort(Comparator.comparing(Held::expiry).thenComparing(Held::contract));
        return new Applied(
                kept.isEmpty() ? NONE : new Marks(List.copyOf(kept)),
                MarkedFamily.of(surface, futures, family, marked, unplaced),
                refusals);
    }

    static String sentence(Mark mark) {
        return Marking.name(mark) + " is refused, since " + mark.reason();
    }

    /** Returns each expiry that still has marks after the surface's releases, or is to get some. */
    private List<Asked> asked(PriceSurface surface, List<String> refusals) {
        Instant now = surface.asOf();
        List<Asked> all = new ArrayList<>();
        for (Held held : expiries) {
            List<Mark> marks = held.marks().stream()
                    .filter(mark -> mark.state() != Mark.State.REFUSED
                            || mark.time().plus(REFUSAL_AGE).isAfter(now))
                    .toList();
            if (!marks.isEmpty() && !hasExpired(held.expiry(), now)) {
                all.add(new Asked(held.withMarks(marks), new ArrayList<>()));
            }
        }
        for (Decision decision : surface.decisions()) {
            ExpiryTime stated = decision.expiry();
            if (stated == null || decision.action() == Decision.Action.BUST) {
                continue;
            }
            Instant expiry = stated.at(decision.time());
            Predicate<Asked> named = asked -> asked.held.isOf(decision.contract(), expiry);
            if (decision.action() == Decision.Action.RELEASE) {
                if (!all.removeIf(named)) {
                    refusals.add("the release of " + Marking.name(decision.contract(), expiry) + " finds no marks");
                }
                continue;
            }
            if (all.stream().noneMatch(named)) {
                if (hasExpired(expiry, now) || all.size() >= MOST_EXPIRIES) {
                    refusals.add(sentence(Marking.refused(
                            Marking.asGiven(decision, expiry),
                            hasExpired(expiry, now)
                                    ? "it has expired or is about to"
                                    : "a product may have " + MOST_EXPIRIES + " marked expiries")));
                    continue;
                }
                all.add(new Asked(
                        Held.of(decision.contract(), expiry).withRate(rate(decision, surface)), new ArrayList<>()));
            }
            all.stream().filter(named).findFirst().orElseThrow().decisions.add(decision);
        }
        return all;
    }

    private static boolean hasExpired(Instant expiry, Instant now) {
        return YearFraction.between(now, expiry) < SurfaceCleaner.CUT_OFF;
    }

    private static double rate(Decision mark, PriceSurface surface) {
        return Objects.requireNonNull(mark.option()).style() == ExerciseStyle.MARGINED
                ? 0
                : surface.chains().stream()
                        .filter(chain -> mark.isAbout(chain.contract(), "", chain.expiry()))
                        .mapToDouble(OptionChain::rate)
                        .findFirst()
                        .orElse(Double.NaN);
    }

    /** The expiries with new marks go first, and again after each refusal, so that no older mark is blamed for them. */
    private static void checkCalendars(List<MarkedExpiry> marked, @Nullable Family family) {
        boolean again = true;
        while (again) {
            again = marked.stream()
                    .filter(MarkedExpiry::hasNewMarks)
                    .anyMatch(one -> checkCalendar(one, marked, family));
        }
        marked.stream().filter(one -> !one.hasNewMarks()).forEach(one -> checkCalendar(one, marked, family));
    }

    /** Only expiries of one future bound each other. Returns whether any mark was refused. */
    private static boolean checkCalendar(MarkedExpiry one, List<MarkedExpiry> marked, @Nullable Family family) {
        Predicate<Expiry> sibling =
                other -> other.contract().equals(one.expiry().contract())
                        && other.tau() != one.expiry().tau();
        List<MarkedExpiry> others = marked.stream()
                .filter(other -> other.isMarked() && sibling.test(other.expiry()))
                .toList();
        return others.stream().anyMatch(other -> one.checkCalendar(other.expiry(), other::stdev))
                || (family != null
                        && family.currentLevel().expiries().stream()
                                .filter(sibling)
                                .filter(quoted -> others.stream()
                                        .noneMatch(other -> other.expiry().tau() == quoted.tau()))
                                .anyMatch(quoted -> one.checkCalendar(
                                        quoted,
                                        Backdrop.smileOf(
                                                VolatilitySurface.of(family.currentLevel()),
                                                quoted.contract(),
                                                quoted.tau(),
                                                quoted.tau()))));
    }

    @Override
    public void write(Encoder out) {
        out.list(expiries, held -> held.write(out));
    }

    /** Reads what {@link #write} wrote. */
    public static Marks read(Decoder in) {
        return new Marks(in.list(() -> Held.read(in)));
    }
}
