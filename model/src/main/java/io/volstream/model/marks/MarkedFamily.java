package io.volstream.model.marks;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Mark;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each marked expiry a sheet of its own on the current level, so that no other expiry moves. */
final class MarkedFamily {
    private MarkedFamily() {}

    /** Returns a family with its marks; if there is none, one of the marks alone, or null if none of them is met. */
    static @Nullable Family of(
            PriceSurface surface,
            List<FuturePrice> futures,
            @Nullable Family family,
            List<MarkedExpiry> marked,
            List<Mark> unplaced) {
        List<Expiry> expiries = new ArrayList<>(
                family == null ? List.of() : family.currentLevel().expiries());
        List<Sheet> sheets = new ArrayList<>(
                family == null ? List.of() : family.currentLevel().sheets());
        List<Mark> marks = new ArrayList<>(unplaced);
        for (MarkedExpiry one : marked) {
            List<Mark> listed = one.listed();
            marks.addAll(listed);
            if (one.isMarked()) {
                int old = one.expiry().sheet();
                expiries.remove(one.expiry());
                boolean reused = old >= 0 && expiries.stream().noneMatch(other -> other.sheet() == old);
                if (reused) {
                    sheets.set(old, one.sheet());
                } else {
                    sheets.add(one.sheet());
                }
                expiries.add(one.published(
                        reused ? old : sheets.size() - 1, listed, family != null && family.status() == Status.FAILED));
            }
        }
        if (expiries.isEmpty()) {
            return null;
        }
        expiries.sort(Comparator.comparing(Expiry::expiry).thenComparing(Expiry::contract));
        marks.sort(Comparator.comparing(Mark::expiry).thenComparing(Mark::contract));
        if (family == null) {
            double spot = futures.isEmpty()
                    ? expiries.get(0).future()
                    : futures.get(0).price();
            return withRemarks(Family.of(
                            surface.product(),
                            0,
                            surface.asOf(),
                            0,
                            List.of(Level.of(spot, surface.asOf(), expiries, sheets)))
                    .withMarks(marks));
        }
        List<Level> levels = new ArrayList<>(family.levels());
        levels.set(family.current(), family.currentLevel().withSheets(sheets).withExpiries(expiries));
        return withRemarks(family.withLevels(levels, family.current())
                .withCurve(family.findCurve()
                        .map(curve -> withOptions(curve, expiries))
                        .orElse(null))
                .withMarks(marks));
    }

    /** The curve stays as the quotes made it. Only a future that marks alone give options is added or changed. */
    private static Curve withOptions(Curve curve, List<Expiry> expiries) {
        List<CurveFuture> futures = new ArrayList<>(curve.futures());
        for (Expiry expiry : expiries) {
            if (expiry.source() != Source.MARKED) {
                continue;
            }
            int place = IntStream.range(0, futures.size())
                    .filter(i -> futures.get(i).contract().equals(expiry.contract()))
                    .findFirst()
                    .orElse(-1);
            if (place < 0) {
                place = (int) futures.stream()
                        .filter(future -> future.maturity() <= expiry.tau())
                        .count();
                // It shares the residual of the future before it, and so changes no other correlation.
                futures.add(
                        place,
                        CurveFuture.of(
                                        expiry.contract(),
                                        null,
                                        expiry.tau(),
                                        expiry.future(),
                                        "",
                                        futures.get(Math.max(place - 1, 0)).scale(),
                                        place == 0 ? 0 : 1)
                                .withStretch(
                                        futures.get(Math.min(place, futures.size() - 1))
                                                .stretch(),
                                        1));
            } else {
                CurveFuture known = futures.get(place);
                futures.set(
                        place,
                        CurveFuture.of(
                                        known.contract(),
                                        known.lastTrade(),
                                        known.maturity(),
                                        known.price(),
                                        "",
                                        known.scale(),
                                        known.link())
                                .withStretch(known.stretch(), known.width()));
            }
        }
        return curve.withFutures(futures, curve.spreads());
    }

    private static Family withRemarks(Family family) {
        return family.withMessage(Stream.of(
                        family.message(),
                        remark(family, Mark.State.REFUSED, Marks::sentence),
                        remark(
                                family,
                                Mark.State.LEFT_BEHIND,
                                mark -> "the market has left " + Marking.name(mark) + " behind"))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; ")));
    }

    private static String remark(Family family, Mark.State state, Function<Mark, String> sentence) {
        List<Mark> marks =
                family.marks().stream().filter(mark -> mark.state() == state).toList();
        return marks.isEmpty()
                ? ""
                : sentence.apply(marks.get(0)) + (marks.size() > 1 ? " (and " + (marks.size() - 1) + " more)" : "");
    }
}
