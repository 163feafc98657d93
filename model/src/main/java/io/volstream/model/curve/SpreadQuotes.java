package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a product's calendar-spread options have said, pair by pair. Immutable. */
public final class SpreadQuotes implements Part {
    /** That of a product with none. */
    public static final SpreadQuotes NONE = new SpreadQuotes(List.of());

    /** Exchanges settle a worthless option at one tick, which says nothing of its volatility. */
    private static final double FEWEST_TICKS = 1.5;

    private record Pair(String near, String far) {}

    private final List<SpreadEstimate> estimates;

    private SpreadQuotes(List<SpreadEstimate> estimates) {
        this.estimates = estimates;
    }

    /** Returns whether no pair is known. */
    public boolean isEmpty() {
        return estimates.isEmpty();
    }

    /** Returns these without the pairs that a bust may have touched. Those of their quotes that stand are read again. */
    public SpreadQuotes without(Decision bust) {
        return kept(estimate -> bust.expiry() == null
                ? !List.of(estimate.near(), estimate.far()).contains(bust.contract())
                : !bust.isAbout(estimate.near(), estimate.far(), estimate.expiry())
                        && !bust.isAbout(estimate.far(), estimate.near(), estimate.expiry()));
    }

    /** Returns these without the pairs that have expired, or were last quoted longer ago than a window. */
    public SpreadQuotes within(Duration window, Instant now) {
        return kept(estimate -> estimate.expiry().isAfter(now)
                && Duration.between(estimate.quotedAt(), now).abs().compareTo(window) <= 0);
    }

    private SpreadQuotes kept(Predicate<SpreadEstimate> stays) {
        return estimates.stream().allMatch(stays)
                ? this
                : new SpreadQuotes(estimates.stream().filter(stays).toList());
    }

    /** Returns these with each pair that has a new quote fitted again, and tells of those that cannot be. */
    public SpreadQuotes after(List<SpreadTick> standing, SpreadMarket market, Consumer<String> faults) {
        List<String> names =
                market.curve().futures().stream().map(CurveFuture::contract).toList();
        Map<Pair, List<SpreadTick>> byPair = new LinkedHashMap<>();
        for (SpreadTick tick : standing) {
            if (tick.quote().hasPrice() && tick.expiry().at(tick.time()).isAfter(market.asOf())) {
                boolean inOrder = names.indexOf(tick.contract()) <= names.indexOf(tick.contract2());
                byPair.computeIfAbsent(
                                inOrder
                                        ? new Pair(tick.contract(), tick.contract2())
                                        : new Pair(tick.contract2(), tick.contract()),
                                pair -> new ArrayList<>())
                        .add(tick);
            }
        }
        Map<Pair, SpreadEstimate> next = new LinkedHashMap<>();
        estimates.forEach(estimate -> next.put(new Pair(estimate.near(), estimate.far()), estimate));
        byPair.forEach((pair, ticks) -> refit(
                        pair,
                        ticks,
                        next.get(pair),
                        market,
                        fault -> faults.accept(
                                "the options on " + pair.near + " less " + pair.far + " are left out, since " + fault))
                .ifPresent(estimate -> next.put(pair, estimate)));
        List<SpreadEstimate> all = List.copyOf(next.values());
        return all.equals(estimates) ? this : new SpreadQuotes(all);
    }

    /** One correlation cannot meet two expiries of a pair, so the later is fitted. */
    private static Optional<SpreadEstimate> refit(
            Pair pair,
            List<SpreadTick> all,
            @Nullable SpreadEstimate known,
            SpreadMarket market,
            Consumer<String> faults) {
        Instant expiry = all.stream()
                .map(tick -> tick.expiry().at(tick.time()))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        List<SpreadTick> ticks = all.stream()
                .filter(tick -> tick.expiry().at(tick.time()).equals(expiry))
                .toList();
        Instant newest = ticks.stream()
                .map(SpreadTick::time)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        if (known != null && !newest.isAfter(known.quotedAt()) && ticks.size() <= known.quotes()) {
            return Optional.empty();
        }
        double tau = YearFraction.between(market.asOf(), expiry);
        ImpliedSpread.Leg near = market.findLeg(pair.near, tau).orElse(null);
        ImpliedSpread.Leg far = market.findLeg(pair.far, tau).orElse(null);
        if (near == null || far == null) {
            faults.accept("the curve has no future " + (near == null ? pair.near : pair.far) + " until their expiry");
            return Optional.empty();
        }
        List<SpreadEstimate.Point> points = points(pair, ticks, near.future() - far.future(), market, tau);
        if (points.stream().noneMatch(SpreadEstimate.Point::isNearTheMoney)) {
            // Far from the money that is usual, and no fault.
            if (ticks.stream()
                    .anyMatch(tick -> timeValue(tick, pair, near.future() - far.future(), market, tau)
                            < -2 * tick.quote().tick())) {
                faults.accept("their prices are below intrinsic value");
            }
            return Optional.empty();
        }
        SpreadEstimate start = new SpreadEstimate(
                pair.near,
                pair.far,
                expiry,
                newest,
                ticks.size(),
                Double.NaN,
                known == null ? SpreadEstimate.USUAL : known.smile());
        Optional<SpreadEstimate> fitted = SpreadEstimate.fit(start, points, Math.sqrt(near.stdev() * far.stdev()));
        if (fitted.isEmpty()) {
            faults.accept("no correlation gives such prices; check their unit");
        }
        return fitted;
    }

    /** Returns each strike's mean time value, of calls and puts alike. */
    private static List<SpreadEstimate.Point> points(
            Pair pair, List<SpreadTick> ticks, double spread, SpreadMarket market, double tau) {
        Map<Double, Double> byDistance = ticks.stream()
                .filter(tick -> !(tick.quote().bid() > tick.quote().ask()))
                .filter(tick -> timeValue(tick, pair, spread, market, tau)
                        > (tick.quote().tick() > 0 ? FEWEST_TICKS * tick.quote().tick() : 0))
                .collect(Collectors.groupingBy(
                        tick -> sign(tick, pair) * (tick.quote().strike() - stood(tick, pair, spread, market)) + 0.0,
                        TreeMap::new,
                        Collectors.averagingDouble(tick -> timeValue(tick, pair, spread, market, tau))));
        return byDistance.entrySet().stream()
                .map(point -> new SpreadEstimate.Point(point.getKey(), point.getValue()))
                .toList();
    }

    private static double timeValue(SpreadTick tick, Pair pair, double spread, SpreadMarket market, double tau) {
        OptionQuote quote = tick.quote();
        double discount = quote.style() == ExerciseStyle.MARGINED ? 1 : market.discount(tau);
        return quote.middle() / discount - quote.type().intrinsic(stood(tick, pair, spread, market), quote.strike());
    }

    /** Returns the spread, in the quote's own order, that it is read against: the level's own for a quote of the level's time, so that the level reprices it. */
    private static double stood(SpreadTick tick, Pair pair, double spread, SpreadMarket market) {
        return tick.time().isBefore(market.asOf())
                        && Double.isFinite(tick.quote().future())
                ? tick.quote().future()
                : sign(tick, pair) * spread;
    }

    private static int sign(SpreadTick tick, Pair pair) {
        return tick.contract().equals(pair.near) ? 1 : -1;
    }

    /** Returns the market's curve with its correlations fitted to these. */
    public Curve fit(SpreadMarket market) {
        return new SpreadFit(market, estimates).curve();
    }

    @Override
    public void write(Encoder out) {
        out.list(estimates, estimate -> estimate.write(out));
    }

    /** Reads what {@link #write} wrote. */
    public static SpreadQuotes read(Decoder in) {
        return new SpreadQuotes(in.list(() -> SpreadEstimate.read(in)));
    }
}
