package io.volstream.model.pricing;

import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.montecarlo.Basket;
import io.volstream.model.pricing.montecarlo.BasketPayoff;
import io.volstream.model.pricing.montecarlo.Sampling;
import io.volstream.model.pricing.vanilla.VanillaPayoff;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Binds trades to the futures of a surface, or says why they cannot be priced on it. */
final class Payoffs {
    private static final int MAX_FIXINGS = 10_000;

    /** A last trading day may have been given as a date, so a trade on that day is taken whatever its time. */
    private static final Duration LAST_DAY = Duration.ofHours(20);

    /** A future ends within weeks of its usual options. A quarter of a year later it has surely gone. */
    private static final double LONGEST_AFTER_OPTIONS = 0.25;

    private final Underlyings market;
    private final Sampling sampling;

    Payoffs(Underlyings market, Sampling sampling) {
        this.market = market;
        this.sampling = sampling;
    }

    Payoff of(Trade trade) {
        try {
            double tau = market.tau(trade.expiry());
            if (tau < 0) {
                throw new IllegalArgumentException("it expired at " + trade.expiry() + ", before the surface's time, "
                        + market.level().asOf());
            }
            return switch (trade.kind()) {
                case EUROPEAN, AMERICAN -> vanilla(trade, tau);
                case ASIAN -> basket(trade, mean(trade), tau);
                case SPREAD -> basket(trade, spread(trade, tau), tau);
            };
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("trade " + trade.id() + ": " + e.getMessage(), e);
        }
    }

    private Payoff vanilla(Trade trade, double tau) {
        String contract = trade.contract().isEmpty() ? optionsFuture(trade.expiry()) : trade.contract();
        Underlying underlying = trading(contract, trade.expiry());
        return new VanillaPayoff(
                trade.type(),
                trade.strike(),
                trade.kind() == Trade.Kind.AMERICAN,
                underlying,
                tau,
                market.discount(underlying, tau));
    }

    private Payoff basket(Trade trade, Basket basket, double tau) {
        return new BasketPayoff(
                trade.type(), trade.strike(), basket, market, market.discount(market.get("", tau), tau), sampling);
    }

    private Basket spread(Trade trade, double tau) {
        if (market.findCurve().isEmpty()) {
            throw new IllegalArgumentException("a spread needs the futures' correlations, and this family has none;"
                    + " calibrate it again, by the tuned method");
        }
        double[] fixing = {tau};
        return new Basket(
                List.of(
                        new Basket.Leg(trading(trade.contract(), trade.expiry()), fixing, 1),
                        new Basket.Leg(trading(trade.contract2(), trade.expiry()), fixing, -1)),
                0);
    }

    private Basket mean(Trade trade) {
        if (trade.fixings().size() > MAX_FIXINGS) {
            throw new IllegalArgumentException("it has more than " + MAX_FIXINGS + " fixings");
        }
        List<Fixing> open = trade.fixings().stream()
                .filter(fixing -> !fixing.fixed())
                .sorted(Comparator.comparing(Fixing::time))
                .toList();
        Map<String, List<Instant>> byContract = new LinkedHashMap<>();
        for (Fixing fixing : open) {
            if (fixing.time().isBefore(market.level().asOf())) {
                throw new IllegalArgumentException("the fixing at " + fixing.time() + " is past and needs its price");
            }
            String named = fixing.contract().isEmpty() ? trade.contract() : fixing.contract();
            String contract = named.isEmpty()
                    ? front(fixing.time())
                    : market.get(named, 0).contract();
            byContract.computeIfAbsent(contract, key -> new ArrayList<>()).add(fixing.time());
        }
        double weight = 1.0 / trade.fixings().size();
        List<Basket.Leg> legs = new ArrayList<>();
        // A future follows one sheet along a path: that of its last fixing.
        byContract.forEach((contract, times) -> legs.add(new Basket.Leg(
                trading(contract, times.get(times.size() - 1)),
                times.stream().mapToDouble(market::tau).sorted().toArray(),
                weight)));
        double known = trade.fixings().stream()
                .filter(Fixing::fixed)
                .mapToDouble(Fixing::price)
                .sum();
        return new Basket(legs, known / trade.fixings().size());
    }

    /** Returns the first future that still trades at a time, or that still has options if its last day is unknown. */
    private String front(Instant time) {
        double tau = market.tau(time);
        return market.futures().stream()
                .filter(future -> future.maturity() >= tau - Sheet.SAME_TIME || isOnLastDay(future, time))
                .map(CurveFuture::contract)
                .findFirst()
                .orElseGet(() -> nextWithOptions(time).contract());
    }

    private static boolean isOnLastDay(CurveFuture future, Instant time) {
        return future.lastTrade() != null && time.isBefore(future.lastTrade().plus(LAST_DAY));
    }

    /** Returns the future of an option that names none, unless a nearer one without options might be meant. */
    private String optionsFuture(Instant expiry) {
        Expiry next = nextWithOptions(expiry);
        CurveFuture front = market.findFuture(front(expiry)).orElse(null);
        if (front != null && !front.hasOptions() && !next.expiry().equals(expiry)) {
            throw new IllegalArgumentException("it needs a contract: at " + expiry + " the front future is "
                    + front.contract() + ", but the next options are on " + next.contract());
        }
        return next.contract();
    }

    private Expiry nextWithOptions(Instant time) {
        double tau = market.tau(time);
        Expiry next = market.get("", tau).expiry();
        if (tau > next.tau() + Sheet.SAME_TIME) {
            throw new IllegalArgumentException(
                    "the family has no front future at " + time + ", as its last expiry is " + next.expiry());
        }
        return next;
    }

    /** Returns a future that is read at a time, unless it has ended by then. */
    private Underlying trading(String contract, Instant time) {
        double tau = market.tau(time);
        Underlying underlying = market.get(contract, tau);
        CurveFuture future = market.findFuture(underlying.contract()).orElse(null);
        if (future == null || tau <= future.maturity() + Sheet.SAME_TIME || isOnLastDay(future, time)) {
            return underlying;
        }
        if (future.lastTrade() != null) {
            throw new IllegalArgumentException(
                    future.contract() + " stops trading at " + future.lastTrade() + ", before " + time);
        }
        boolean succeeded = market.futures().stream().anyMatch(other -> other.maturity() > future.maturity());
        if (succeeded && tau > future.maturity() + LONGEST_AFTER_OPTIONS) {
            throw new IllegalArgumentException("the options on " + future.contract() + " end at "
                    + YearFraction.after(market.level().asOf(), future.maturity()) + ", months before " + time
                    + "; if it still trades then, give its last trading day among the quotes");
        }
        return underlying;
    }
}
