package io.volstream.model.pricing.montecarlo;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.sheet.SheetTransforms;
import io.volstream.model.pricing.vanilla.VanillaPayoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An Asian or a spread option, priced by Monte Carlo.
 *
 * <p>Only the side that is out of the money is simulated; the other follows by parity, since futures have no drift.
 * The standard error comes from independent batches of paths.
 */
public final class BasketPayoff implements Payoff {
    /** The work of drawing both halves of a coarse step, for the basket's own Brownian motion. */
    private static final int STEPS_PER_DRAW = 3;

    /** That of one future's three steps, two fine and one coarse, and of reading it on both paths. */
    private static final int STEPS_PER_STEP = 3;

    private static final int STEPS_PER_FIXING = 4;
    /** Futures whose moves cancel further than this are bumped as if they did not, which keeps above rounding. */
    private static final double LEAST_NARROWNESS = 0.01;

    private final OptionType type;
    private final double strike;
    private final Basket basket;
    private final Underlyings market;
    private final double discount;
    private final Sampling sampling;
    private final double[] steps;
    private @Nullable Drivers drivers;

    public BasketPayoff(
            OptionType type, double strike, Basket basket, Underlyings market, double discount, Sampling sampling) {
        this.type = type;
        this.strike = strike;
        this.basket = basket;
        this.market = market;
        this.discount = discount;
        this.sampling = sampling;
        steps = PathTimes.of(basket);
    }

    @Override
    public List<Underlying> legs() {
        return basket.underlyings();
    }

    @Override
    public double horizon(int leg) {
        return basket.legs().get(leg).horizon();
    }

    /** A spread comes into the money at any level of its futures, so theirs is that of the money. */
    @Override
    public double moneyness(int leg) {
        return basket.isSpread() ? 0 : Math.log1p(Math.max((strike - basket.forward(legs())) / basket.exposure(), -1));
    }

    @Override
    public double impliedStdev(int leg, Underlying standIn, double price) {
        return VanillaPayoff.impliedStdev(standIn, horizon(leg), moneyness(leg));
    }

    @Override
    public double narrowness() {
        return basket.isSpread() && steps.length > 1 ? Math.max(drivers().narrowness(), LEAST_NARROWNESS) : 1;
    }

    private Drivers drivers() {
        if (drivers == null) {
            drivers = new Drivers(basket, market, steps);
        }
        return drivers;
    }

    @Override
    public double work(int scenarios, int volatilities) {
        double work = EuropeanControl.work(basket) + sampling.batches() * workOfBatch(scenarios, volatilities);
        for (Underlying leg : legs()) {
            work += volatilities * SheetTransforms.work(leg.sheet());
        }
        return work;
    }

    private double workOfBatch(int scenarios, int volatilities) {
        int count = basket.legs().size();
        double perPath = (double) STEPS_PER_DRAW * steps.length + scenarios * (1 + count / 4.0);
        for (Basket.Leg leg : basket.legs()) {
            int own = Arrays.binarySearch(steps, leg.horizon());
            double reading = leg.underlying().stepwise() ? 1 : 2;
            perPath += volatilities * (STEPS_PER_STEP * reading * own + STEPS_PER_FIXING * leg.fixings().length);
            // A leg draws about one number a step, and mixes in those of the others.
            perPath += count > 1 ? own * (1 + count / 20.0) : 0;
        }
        return BrownianBatch.PATHS * perPath;
    }

    @Override
    public List<Estimate> prices(List<List<Underlying>> scenarios, double spare) {
        double[] forwards = scenarios.stream().mapToDouble(basket::forward).toArray();
        if (steps.length == 1) {
            return Arrays.stream(forwards)
                    .mapToObj(forward -> price(forward, 0, 0))
                    .toList();
        }
        OptionType side = forwards[0] > strike ? OptionType.PUT : OptionType.CALL;
        EuropeanControl control = new EuropeanControl(basket, side, strike - forwards[0]);
        BasketSimulation simulation = new BasketSimulation(basket, side, strike, control, drivers(), sampling.seed());
        // A book holds all its payoffs at once, and a long average's loadings are large.
        drivers = null;
        BasketSimulation.Run all = simulation.run(scenarios, forwards);
        List<BatchMeans> means =
                Stream.generate(BatchMeans::new).limit(scenarios.size()).toList();
        for (int batch = 0; batch < sampling.batches(); batch++) {
            all.addBatchTo(means);
        }

        // Further paths go to the first scenario alone. The others move with it, which keeps their differences.
        BatchMeans first = means.get(0);
        double early = first.plainMean();
        double parity = type.intrinsic(forwards[0], strike);
        BasketSimulation.Run one = simulation.run(scenarios.subList(0, 1), forwards);
        double affordable = spare / workOfBatch(1, 1);
        for (int more = 1; more <= affordable && sampling.wantsMore(first, parity + first.mean()); more++) {
            one.addBatchTo(means);
        }
        List<Estimate> prices = new ArrayList<>();
        for (int s = 0; s < scenarios.size(); s++) {
            double mean = first.mean() + (s == 0 ? 0 : means.get(s).plainMean() - early);
            prices.add(price(
                    forwards[s],
                    mean - side.intrinsic(forwards[s], strike),
                    means.get(s).stdError()));
        }
        return prices;
    }

    private Estimate price(double forward, double timeValue, double stdError) {
        return new Estimate(discount * (type.intrinsic(forward, strike) + Math.max(timeValue, 0)), discount * stdError);
    }
}
