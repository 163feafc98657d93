package io.volstream.model.pricing;

import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.montecarlo.Basket;
import io.volstream.model.pricing.montecarlo.BasketOption;
import io.volstream.model.pricing.montecarlo.BasketSimulation;
import io.volstream.model.pricing.montecarlo.Sampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Positions bound to a surface, with the options on each basket gathered so that they share their paths. */
final class BoundBook {
    /** At most so many share a simulation, which bounds the memory of their adjoints. */
    private static final int MOST_SHARING = 64;

    /** Says which account, if any, is told of how many units of a position. */
    record Booking(double units, @Nullable Account account) {
        static final Booking NONE = new Booking(0, null);
    }

    private final List<Position> positions;
    private final Payoffs binder;
    private final @Nullable Payoff[] payoffs;
    private final String[] problems;
    private final List<List<Integer>> simulations = new ArrayList<>();

    BoundBook(List<Position> positions, Payoffs binder) {
        this.positions = List.copyOf(positions);
        this.binder = binder;
        payoffs = new Payoff[positions.size()];
        problems = new String[payoffs.length];
        Map<Basket, List<Integer>> baskets = new LinkedHashMap<>();
        for (int i = 0; i < payoffs.length; i++) {
            try {
                payoffs[i] = binder.of(this.positions.get(i).instrument());
                problems[i] = "";
            } catch (IllegalArgumentException e) {
                problems[i] = String.valueOf(e.getMessage());
            }
            if (payoffs[i] instanceof BasketOption option) {
                baskets.computeIfAbsent(option.basket(), basket -> new ArrayList<>())
                        .add(i);
            }
        }
        for (List<Integer> sharing : baskets.values()) {
            for (int from = 0; from < sharing.size(); from += MOST_SHARING) {
                simulations.add(sharing.subList(from, Math.min(from + MOST_SHARING, sharing.size())));
            }
        }
    }

    /** Returns why a position cannot be priced; empty if it can. */
    String problem(int index) {
        return problems[index];
    }

    /** Returns the futures whose volatility moves a position's price. */
    List<Payoff.Leg> legs(int index) {
        Payoff payoff = payoffs[index];
        return payoff == null ? List.of() : payoff.legs();
    }

    /** Returns, without doing it, the work of the prices before any further paths. */
    double work(Sampling sampling) {
        double work = 0;
        for (Payoff payoff : payoffs) {
            work += payoff == null ? 0 : payoff.work();
        }
        for (List<Integer> sharing : simulations) {
            work += BasketSimulation.work(option(sharing.get(0)).basket(), sharing.size(), sampling);
        }
        return work;
    }

    /**
     * Prices the positions, and tells accounts what they are exposed to.
     *
     * @param spare the further work that may go into smaller standard errors
     */
    BookValue price(Sampling sampling, double spare, IntFunction<Booking> bookings) {
        Payoff.Estimate[] prices = new Payoff.Estimate[payoffs.length];
        Arrays.fill(prices, new Payoff.Estimate(Double.NaN, 0));
        for (int i = 0; i < payoffs.length; i++) {
            if (payoffs[i] instanceof Payoff.Deterministic alone) {
                Booking booking = bookings.apply(i);
                prices[i] = new Payoff.Estimate(alone.price(booking.units, booking.account), 0);
            }
        }
        for (List<Integer> sharing : simulations) {
            List<BasketSimulation.Order> orders = new ArrayList<>();
            for (int i : sharing) {
                Booking booking = bookings.apply(i);
                orders.add(new BasketSimulation.Order(option(i), booking.units, booking.account));
            }
            List<Payoff.Estimate> found = BasketSimulation.price(
                    orders, binder.market(), binder.europeans(), sampling, spare / simulations.size());
            for (int k = 0; k < sharing.size(); k++) {
                prices[sharing.get(k)] = found.get(k);
            }
        }
        List<PositionValue> values = new ArrayList<>();
        for (int i = 0; i < prices.length; i++) {
            values.add(new PositionValue(positions.get(i), prices[i].value(), prices[i].stdError(), problems[i]));
        }
        return new BookValue(values);
    }

    /** Returns a position's payoff if it is a spread that is simulated. */
    Optional<BasketOption> findSimulatedSpread(int index) {
        return payoffs[index] instanceof BasketOption option && option.isSpread()
                ? Optional.of(option)
                : Optional.empty();
    }

    private BasketOption option(int index) {
        return (BasketOption) Objects.requireNonNull(payoffs[index]);
    }
}
