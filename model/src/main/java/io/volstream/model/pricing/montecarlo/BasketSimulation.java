package io.volstream.model.pricing.montecarlo;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.vanilla.PricingGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Simulates one side of an option on a basket in several scenarios, on the same Brownian paths.
 *
 * <p>Each path is stepped twice, finely and coarsely, and the two payoffs are extrapolated to cancel the error of the
 * steps (Talay and Tubaro, 1990).
 */
final class BasketSimulation {
    private static final int PATHS = BrownianBatch.PATHS;

    private final Basket basket;
    private final OptionType side;
    private final double strike;
    private final EuropeanControl control;
    private final Drivers drivers;
    private final BrownianBatch brownian;
    private final SplittableRandom random;
    /** For each half of the present step, the increments of the independent motions, the basket's first. */
    private final double[][][] independent;

    private final double[][] own = new double[2][PATHS];

    BasketSimulation(
            Basket basket, OptionType side, double strike, EuropeanControl control, Drivers drivers, long seed) {
        this.basket = basket;
        this.side = side;
        this.strike = strike;
        this.control = control;
        this.drivers = drivers;
        brownian = new BrownianBatch(PricingGrid.halved(drivers.times()), drivers.influenceOfHalves(), seed);
        random = new SplittableRandom(seed).split();
        independent = new double[2][1 + basket.legs().size()][PATHS];
    }

    /** Returns a run of some scenarios, the published one first, given each one's expected sum. Runs share one sequence of batches. */
    Run run(List<List<Underlying>> scenarios, double[] forwards) {
        return new Run(scenarios, forwards);
    }

    /** Draws the independent motions over half a step. Twin paths are opposite in all but the basket's. */
    private void draw(int step, int half, int count) {
        double root = Math.sqrt((drivers.times()[step + 1] - drivers.times()[step]) / 2);
        independent[half][0] = brownian.increments(2 * step + half);
        for (int k = 1; k < count; k++) {
            double[] increments = independent[half][k];
            for (int path = 0; path < PATHS / 2; path++) {
                increments[path] = root * random.nextGaussian();
                increments[path + PATHS / 2] = -increments[path];
            }
        }
    }

    private static void mix(double[] loadings, double[][] motions, double[] sums) {
        Arrays.fill(sums, 0);
        for (int k = 0; k < loadings.length; k++) {
            double loading = loadings[k];
            double[] increments = motions[k];
            for (int path = 0; loading != 0 && path < PATHS; path++) {
                sums[path] += loading * increments[path];
            }
        }
    }

    /** Where one leg of one scenario finds its moves, and their weight in the sum. */
    private record Term(FuturePaths.Readings readings, double weight) {}

    /** Some scenarios, with one set of paths for each volatility that they give a leg. */
    final class Run {
        private final List<Map<Underlying.Volatility, FuturePaths>> byLeg = new ArrayList<>();
        private final List<List<Term>> terms = new ArrayList<>();
        private final List<FuturePaths.Readings> controls = new ArrayList<>();
        private final double[] forwards;

        private Run(List<List<Underlying>> scenarios, double[] forwards) {
            this.forwards = forwards;
            basket.legs().forEach(leg -> byLeg.add(new LinkedHashMap<>()));
            for (List<Underlying> scenario : scenarios) {
                terms.add(IntStream.range(0, scenario.size())
                        .mapToObj(leg -> term(scenario.get(leg), leg))
                        .toList());
            }
            for (EuropeanControl.Option option : control.options()) {
                controls.add(
                        paths(scenarios.get(0).get(option.leg()), option.leg()).readAt(new double[] {option.time()}));
            }
        }

        private Term term(Underlying underlying, int index) {
            Basket.Leg leg = basket.legs().get(index);
            return new Term(paths(underlying, index).readAt(leg.fixings()), underlying.scale() * leg.weight());
        }

        private FuturePaths paths(Underlying underlying, int leg) {
            double horizon = basket.legs().get(leg).horizon();
            return byLeg.get(leg)
                    .computeIfAbsent(underlying.volatility(), key -> new FuturePaths(underlying, drivers, horizon));
        }

        /** Draws a batch, and adds its estimate of each scenario's undiscounted payoff. */
        void addBatchTo(List<BatchMeans> means) {
            brownian.next();
            byLeg.forEach(paths -> paths.values().forEach(FuturePaths::restart));
            for (int step = 0; step < drivers.times().length - 1; step++) {
                advance(step);
            }
            double controlError = 2 * controlPayoff(true) - controlPayoff(false) - control.expected();
            for (int s = 0; s < terms.size(); s++) {
                means.get(s).add(2 * payoff(s, true) - payoff(s, false), controlError);
            }
        }

        private void advance(int step) {
            int[] legs = drivers.step(step).legs();
            double[][] loadings = drivers.step(step).loadings();
            draw(step, 0, loadings[0].length);
            draw(step, 1, loadings[0].length);
            for (int i = 0; i < legs.length; i++) {
                mix(loadings[i], independent[0], own[0]);
                mix(loadings[i], independent[1], own[1]);
                for (FuturePaths paths : byLeg.get(legs[i]).values()) {
                    paths.advance(step, own[0], own[1]);
                }
            }
        }

        private double controlPayoff(boolean fine) {
            double[] weights = brownian.weights();
            double sum = 0;
            for (FuturePaths.Readings readings : controls) {
                double[] moves = readings.moves(fine);
                for (int path = 0; path < PATHS; path++) {
                    sum += weights[path] * control.payoff(moves[path]);
                }
            }
            return sum;
        }

        private double payoff(int scenario, boolean fine) {
            double[] sums = new double[PATHS];
            Arrays.fill(sums, forwards[scenario]);
            for (Term term : terms.get(scenario)) {
                double[] moves = term.readings.moves(fine);
                for (int path = 0; path < PATHS; path++) {
                    sums[path] += term.weight * moves[path];
                }
            }
            double[] weights = brownian.weights();
            double payoff = 0;
            for (int path = 0; path < PATHS; path++) {
                payoff += weights[path] * side.intrinsic(sums[path], strike);
            }
            return payoff;
        }
    }
}
