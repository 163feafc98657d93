package io.volstream.model.pricing;

import io.volstream.model.curve.ImpliedSpread;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.LinearPayoff;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.montecarlo.Basket;
import io.volstream.model.pricing.montecarlo.BasketOption;
import io.volstream.model.pricing.pde.AmericanPayoff;
import io.volstream.model.pricing.pde.BarrierPayoff;
import io.volstream.model.pricing.pde.EuropeanPayoff;
import io.volstream.model.pricing.pde.Europeans;
import io.volstream.model.pricing.pde.ImpliedSpreadPayoff;
import io.volstream.model.pricing.pde.OptionTerms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Binds instruments to the futures of a surface, or says why they cannot be priced on it. */
final class Payoffs {
    private static final int MAX_FIXINGS = 10_000;

    /** A barrier's adjoint keeps some 100 kB for each. */
    private static final int MAX_LOOKS = 1_500;

    /** A last trading day may have been given as a date, so a trade on that day is taken whatever its time. */
    private static final Duration LAST_DAY = Duration.ofHours(20);

    /** A future ends within weeks of its usual options. A quarter of a year later it has surely gone. */
    private static final double LONGEST_AFTER_OPTIONS = 0.25;

    private final Underlyings market;
    private final Europeans europeans;
    private final UnaryOperator<Underlying> view;
    private final double elapsed;

    /** The open fixings of an average, and what those that are known add to it. */
    private record Mean(Basket open, double known) {}

    /**
     * Binds to a market as a scenario sees it.
     *
     * @param view gives each future as it is in the scenario
     * @param elapsed the years that have passed in it, from which payoffs are discounted
     */
    Payoffs(Underlyings market, Europeans europeans, UnaryOperator<Underlying> view, double elapsed) {
        this.market = market;
        this.europeans = europeans;
        this.view = view;
        this.elapsed = elapsed;
    }

    Underlyings market() {
        return market;
    }

    Europeans europeans() {
        return europeans;
    }

    /** Throws {@link IllegalArgumentException} with the cause if an instrument cannot be priced. */
    Payoff of(Instrument instrument) {
        if (!(instrument instanceof Instrument.Expiring expiring)) {
            Underlying future = view.apply(market.get(instrument.contract(), Underlyings.MAX_TAU));
            return new LinearPayoff(future.future() - instrument.strike(), List.of(Exposure.linear(future, 1)));
        }
        double tau = market.tau(expiring.expiry());
        if (tau < 0) {
            throw new IllegalArgumentException("it expired at " + expiring.expiry() + ", before the surface's time, "
                    + market.level().asOf());
        }
        if (instrument instanceof Instrument.European option) {
            return EuropeanPayoff.of(europeans, terms(option.type(), option, tau));
        } else if (instrument instanceof Instrument.American option) {
            return AmericanPayoff.of(europeans, terms(option.type(), option, tau));
        } else if (instrument instanceof Instrument.Digital option) {
            return EuropeanPayoff.digital(europeans, terms(option.type(), option, tau));
        } else if (instrument instanceof Instrument.Barrier option) {
            return barrier(option, terms(option.type(), option, tau));
        }
        double discount = discount(market.get("", tau), tau);
        if (instrument instanceof Instrument.Spread option) {
            return spread(option, tau, discount);
        }
        Mean mean = mean(instrument);
        return instrument instanceof Instrument.Asian option
                ? BasketOption.of(option.type(), mean.open, option.strike() - mean.known, discount)
                : mean.open.swap(instrument.strike() - mean.known, discount);
    }

    private double discount(Underlying future, double tau) {
        double discount = market.discount(future, tau);
        return elapsed == 0 ? discount : tau <= elapsed ? 1 : discount / market.discount(elapsed);
    }

    private OptionTerms terms(OptionType type, Instrument.Expiring option, double tau) {
        String contract = option.contract().isEmpty() ? optionsFuture(option.expiry()) : option.contract();
        Underlying future = trading(contract, option.expiry());
        return new OptionTerms(type, view.apply(future), option.strike(), tau, discount(future, tau));
    }

    private Payoff barrier(Instrument.Barrier option, OptionTerms terms) {
        Instrument.Knock knock = option.knock();
        for (Fixing fixing : option.fixings()) {
            if (!fixing.contract().isEmpty()
                    && !fixing.contract().equals(terms.future().contract())) {
                throw new IllegalArgumentException("a barrier watches its own future, "
                        + terms.future().contract() + ", and not " + fixing.contract());
            }
        }
        if (option.fixings().stream().anyMatch(fixing -> knock.reached(fixing.price(), option.barrier()))) {
            return BarrierPayoff.decided(europeans, terms, !knock.out());
        }
        double[] looks = open(option, MAX_LOOKS).stream()
                .mapToDouble(fixing -> market.tau(fixing.time()))
                .toArray();
        return looks.length == 0 && !option.fixings().isEmpty()
                ? BarrierPayoff.decided(europeans, terms, knock.out())
                : BarrierPayoff.of(
                        europeans, terms, new BarrierPayoff.Barrier(option.barrier(), knock.up(), knock.out(), looks));
    }

    private Payoff spread(Instrument.Spread option, double tau, double discount) {
        Curve curve = market.findCurve()
                .orElseThrow(() -> new IllegalArgumentException("a spread needs the futures' correlations, and this"
                        + " family has none; calibrate it again, by the tuned method"));
        Underlying first = view.apply(trading(option.contract(), option.expiry()));
        Underlying second = view.apply(trading(option.contract2(), option.expiry()));
        double[] fixing = {tau};
        Basket basket = new Basket(List.of(new Basket.Leg(first, fixing, 1), new Basket.Leg(second, fixing, -1)));
        Payoff simulated = BasketOption.of(option.type(), basket, option.strike(), discount);
        if (simulated instanceof LinearPayoff) {
            return simulated;
        }
        OptionTerms terms = new OptionTerms(option.type(), first, option.strike(), tau, discount);
        return ImpliedSpread.find(curve, first.contract(), second.contract(), tau)
                .<Payoff>map(implied -> new ImpliedSpreadPayoff(europeans, terms, second, implied))
                .orElse(simulated);
    }

    /** Returns the fixings that are still to come, in time order. */
    private List<Fixing> open(Instrument instrument, int most) {
        if (instrument.fixings().size() > most) {
            throw new IllegalArgumentException("it has more than " + most + " fixings");
        }
        List<Fixing> open = instrument.fixings().stream()
                .filter(fixing -> !fixing.fixed())
                .sorted(Comparator.comparing(Fixing::time))
                .toList();
        if (!open.isEmpty() && open.get(0).time().isBefore(market.level().asOf())) {
            throw new IllegalArgumentException("the fixing at " + open.get(0).time() + " is past and needs its price");
        }
        return open;
    }

    private Mean mean(Instrument average) {
        Map<String, List<Instant>> byContract = new LinkedHashMap<>();
        for (Fixing fixing : open(average, MAX_FIXINGS)) {
            String named = fixing.contract().isEmpty() ? average.contract() : fixing.contract();
            String contract = named.isEmpty()
                    ? front(fixing.time())
                    : named.equals(Fixing.SPOT) ? market.get(named, 0).contract() : named;
            byContract.computeIfAbsent(contract, key -> new ArrayList<>()).add(fixing.time());
        }
        int count = average.fixings().size();
        List<Basket.Leg> legs = new ArrayList<>();
        // A future follows one sheet along a path: that of its last fixing.
        byContract.forEach((contract, times) -> legs.add(new Basket.Leg(
                view.apply(trading(contract, times.get(times.size() - 1))),
                times.stream().mapToDouble(market::tau).sorted().toArray(),
                1.0 / count)));
        double known = average.fixings().stream()
                .filter(Fixing::fixed)
                .mapToDouble(Fixing::price)
                .sum();
        return new Mean(new Basket(legs), known / count);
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
