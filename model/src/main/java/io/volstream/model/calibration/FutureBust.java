package io.volstream.model.calibration;

import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Takes a future's wrong prices out of past surfaces.
 *
 * <p>Every option of a future is read against its price, so to forget the right prices too would spoil sound quotes. An
 * earlier price therefore stays if it stood to the neighbouring future as the right one does.
 */
final class FutureBust {
    /** By what share of the price a right one may differ, beside a neighbour and with none. */
    private static final double TOLERANCE = 0.01;

    private static final double TOLERANCE_ALONE = 0.05;

    /** A book holds a future's price for this long. */
    private static final Duration STANDS = Duration.ofHours(6);

    /** One of the future's prices, and the neighbour's when it was first seen: 0 if there is no neighbour. */
    private record Print(FuturePrice tick, Instant time, double neighbour) {
        double basis() {
            return tick.price() - neighbour;
        }
    }

    private final Decision bust;
    private final List<Print> prints = new ArrayList<>();

    /** What stands in for each wrong print, if anything does. */
    private final Map<Print, Optional<FuturePrice>> wrong = new LinkedHashMap<>();

    FutureBust(Decision bust, List<PriceSurface> past, PriceSurface now) {
        this.bust = bust;
        List<PriceSurface> all = Stream.concat(past.stream(), Stream.of(now)).toList();
        String neighbour = neighbour(past, now);
        ToDoubleFunction<PriceSurface> beside = surface -> neighbour.isEmpty()
                ? 0
                : find(surface, neighbour).map(FuturePrice::price).orElse(Double.NaN);
        for (PriceSurface surface : past) {
            find(surface, bust.contract())
                    .map(tick -> new Print(tick, timeOf(tick, surface), beside.applyAsDouble(surface)))
                    .filter(print -> !print.time.isAfter(bust.time())
                            && (prints.isEmpty() || !isOf(prints.get(prints.size() - 1), print.tick, print.time)))
                    .ifPresent(prints::add);
        }
        if (!prints.isEmpty()) {
            PriceSurface then = all.stream()
                    .filter(surface -> !surface.asOf().isBefore(bust.time()))
                    .findFirst()
                    .orElse(now);
            double besideThen = beside.applyAsDouble(then);
            judge(Double.isNaN(besideThen) ? prints.get(prints.size() - 1).neighbour : besideThen, neighbour.isEmpty());
        }
    }

    /** Returns the nearest future that is not itself busted, or an empty name. */
    private String neighbour(List<PriceSurface> past, PriceSurface now) {
        for (int s = past.size() - 1; s >= 0; s--) {
            List<String> names =
                    past.get(s).futures().stream().map(FuturePrice::contract).toList();
            int own = names.indexOf(bust.contract());
            if (own >= 0) {
                return names.stream()
                        .filter(name -> now.decisions().stream()
                                .noneMatch(other -> other.expiry() == null
                                        && other.contract().equals(name)))
                        .min(Comparator.comparingInt(name -> Math.abs(names.indexOf(name) - own)))
                        .orElse("");
            }
        }
        return "";
    }

    /** With no right price, the first print stands in for one if the last has plainly left both it and the neighbour. Otherwise all are wrong. */
    private void judge(double neighbour, boolean alone) {
        Print first = prints.get(0);
        Print last = prints.get(prints.size() - 1);
        boolean given = !Double.isNaN(bust.future());
        double right = given ? bust.future() - neighbour : first.basis();
        double widest = (alone ? TOLERANCE_ALONE : TOLERANCE) * Math.abs(given ? bust.future() : first.tick.price());
        double worst = prints.stream()
                .mapToDouble(print -> Math.abs(print.basis() - right))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        boolean known = given || (!alone && Math.abs(last.basis()) - Math.abs(right) > widest);
        Print kept = null;
        for (Print print : prints) {
            if (known
                    && Math.abs(print.basis() - right) <= Math.min(widest, worst / 2)
                    && !(given && print.time.equals(bust.time()))) {
                kept = print;
                continue;
            }
            boolean stands =
                    kept != null && Duration.between(kept.time, print.time).compareTo(STANDS) < 0;
            boolean corrected =
                    given && (print.time.equals(bust.time()) || (!stands && print.tick.price() == last.tick.price()));
            wrong.put(
                    print,
                    corrected
                            ? Optional.of(print.tick.withPrice(bust.future()))
                            : stands ? Optional.ofNullable(kept).map(Print::tick) : Optional.empty());
        }
    }

    private static Optional<FuturePrice> find(PriceSurface surface, String contract) {
        return surface.futures().stream()
                .filter(future -> future.contract().equals(contract))
                .findFirst();
    }

    private static Instant timeOf(FuturePrice tick, PriceSurface surface) {
        return Objects.requireNonNullElse(tick.time(), surface.asOf());
    }

    private static boolean isOf(Print print, FuturePrice tick, Instant time) {
        return print.tick.price() == tick.price() && print.time.equals(time);
    }

    /** Returns whether the wrong prices may have begun before these surfaces. */
    boolean mayReachFurther() {
        return prints.isEmpty() || wrong.containsKey(prints.get(0));
    }

    /** Returns a surface without the wrong prices. */
    PriceSurface applyTo(PriceSurface surface) {
        List<FuturePrice> futures = surface.futures().stream()
                .flatMap(tick -> wrong.entrySet().stream()
                        .filter(one -> tick.contract().equals(bust.contract())
                                && isOf(one.getKey(), tick, timeOf(tick, surface)))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(Optional.of(tick))
                        .stream())
                .toList();
        return surface.withFutures(futures)
                .withChains(surface.chains().stream()
                        .map(chain -> !chain.contract().equals(bust.contract())
                                ? chain
                                : chain.withFuture(mended(chain.future(), surface.asOf()))
                                        .withQuotes(chain.quotes().stream()
                                                .map(quote -> quote.withFuture(mended(
                                                        quote.future(),
                                                        Objects.requireNonNullElse(quote.time(), surface.asOf()))))
                                                .toList()))
                        .toList());
    }

    /** Returns what stands in for a price that stood at a time. */
    private double mended(double price, Instant time) {
        Print stood = null;
        for (Print print : prints) {
            stood = print.tick.price() == price && (stood == null || !print.time.isAfter(time)) ? print : stood;
        }
        Optional<FuturePrice> other = wrong.get(stood);
        return other == null ? price : other.map(FuturePrice::price).orElse(Double.NaN);
    }
}
