package io.volstream.model.pricing.montecarlo;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.pde.Europeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is simulated in place of an option on a basket: the call, less a hedge in the basket, and for an Asian less a call
 * on each fixing, hedged alike. The hedges are worth nothing and the calls' prices come from the PDE, so only the small
 * rest has noise, or an error of the steps.
 *
 * <p>Each fixing's call is as many of its own standard deviations from the money as the Asian is, and there are so many
 * that in a normal market the two would have the same price and vega. A spread has none, since its noise is not that of
 * its futures, but a {@link SpreadHedge}.
 */
final class EuropeanControl {
    /** The hedge is a logistic function of the strike's distance, about the call's delta but lighter in the tails. */
    private static final double HEDGE_STEEPNESS = 2.5;

    /** Gamma is a second difference over so many standard deviations, which costs it under 1%. */
    private static final double GAMMA_WIDTH = 0.3;

    private static final double FURTHEST = 30;

    /**
     * The call on one fixing.
     *
     * @param fixing its index in its leg
     * @param strike the future's growth at which it is struck
     * @param units how much of that growth it is on
     * @param width that of its second difference
     */
    record Call(int fixing, double strike, double units, double width, double tau, double sheetTime) {}

    private final BasketOption option;
    private final BasketPaths paths;
    private final double distance;
    private final double strike;
    private final double hedge;
    private final double width;
    private final List<List<Call>> calls = new ArrayList<>();

    EuropeanControl(BasketOption option, BasketPaths paths) {
        this.option = option;
        this.paths = paths;
        Basket basket = option.basket();
        double stdev = paths.stdev();
        double shifted = 0;
        double outright = 0;
        for (int l = 0; l < basket.legs().size(); l++) {
            Basket.Leg leg = basket.legs().get(l);
            for (double fixing : leg.fixings()) {
                shifted += leg.weight() * leg.future().scale();
                outright += leg.weight() * leg.future().scale() * paths.stdev(l, fixing);
            }
        }
        distance = option.strike() - basket.forward();
        strike = shifted + distance;
        width = GAMMA_WIDTH * stdev;
        boolean spread = basket.isSpread();
        double z = (spread ? distance : option.moneyness() * basket.exposure()) / stdev;
        hedge = 1 / (1 + Math.exp(HEDGE_STEEPNESS * z));
        for (int l = 0; l < basket.legs().size(); l++) {
            Basket.Leg leg = basket.legs().get(l);
            List<Call> own = new ArrayList<>();
            for (int i = 0; !spread && i < leg.fixings().length; i++) {
                double tau = leg.fixings()[i];
                double deviation = paths.stdev(l, tau);
                if (deviation > 0) {
                    own.add(new Call(
                            i,
                            Math.exp(Math.min(z * deviation, FURTHEST)),
                            leg.weight() * leg.future().scale() * stdev / outright,
                            GAMMA_WIDTH * deviation,
                            tau,
                            paths.sheetTime(l, tau)));
                }
            }
            calls.add(own);
        }
    }

    BasketOption option() {
        return option;
    }

    /** Returns the strike as {@link BasketPaths#sum} counts, with the shifts. */
    double strike() {
        return strike;
    }

    double hedge() {
        return hedge;
    }

    /** Returns the width of the basket's second difference. */
    double width() {
        return width;
    }

    List<Call> calls(int leg) {
        return calls.get(leg);
    }

    /** Returns the present batch's estimate of the rest, using some room for each path. */
    double rest(double[] room, @Nullable SpreadHedge dynamic) {
        Arrays.fill(room, 0);
        for (int level = 0; level < paths.levels().size(); level++) {
            double weight = paths.levels().get(level);
            Lanes.addCalls(room, weight, paths.sum(level), strike, hedge);
            if (dynamic != null) {
                dynamic.addGains(room, -weight, level, strike, hedge);
            }
            for (int leg = 0; leg < calls.size(); leg++) {
                FuturePaths future = paths.of(leg, level);
                for (Call call : calls.get(leg)) {
                    Lanes.addCalls(room, -weight * call.units, future.growth(call.fixing), call.strike, hedge);
                }
            }
        }
        return Lanes.dot(room, paths.weights());
    }

    /** Returns what turns the mean of the rest into the option's undiscounted time value. */
    double known(Europeans europeans) {
        double known = -hedged(-distance);
        for (int leg = 0; leg < calls.size(); leg++) {
            Underlying future = option.basket().legs().get(leg).future();
            for (Call call : calls.get(leg)) {
                double timeValue = europeans
                        .at(future.sheet(), call.sheetTime, Math.log(call.strike))
                        .timeValue();
                known += call.units * (timeValue + hedged(1 - call.strike));
            }
        }
        return known;
    }

    private double hedged(double gain) {
        return Math.max((1 - hedge) * gain, -hedge * gain);
    }

    /** Returns the calls on one leg that go with so many discounted units of the option. */
    List<EuropeanPart> europeans(int leg, double units) {
        Underlying future = option.basket().legs().get(leg).future();
        return calls.get(leg).stream()
                .map(call -> new EuropeanPart(
                        OptionType.CALL,
                        future.future() + future.scale() * (call.strike - 1),
                        call.tau,
                        call.sheetTime,
                        units * call.units / future.scale()))
                .toList();
    }

    /** Returns the derivative by one leg of the hedges, and for a put of parity. */
    double linearDelta(int index) {
        Basket.Leg leg = option.basket().legs().get(index);
        double delta = (hedge - (option.type() == OptionType.PUT ? 1 : 0)) * leg.weight() * leg.fixings().length;
        for (Call call : calls.get(index)) {
            delta -= hedge * call.units / leg.future().scale();
        }
        return delta;
    }
}
