package io.volstream.model.pricing.montecarlo;

import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.pde.Europeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prices options on one basket on the same paths. No result depends on which other options share them. */
public final class BasketSimulation {
    /** The work of a step of one future's path, with its two walks, and of an option's look at one fixing. */
    private static final double WORK_PER_STEP = 1;

    private static final double WORK_PER_FIXING = 0.1;

    /** Each leg's correlation with each other costs so much of a step. */
    private static final double WORK_PER_PAIR = 0.03;

    /** The room for one step of one future, and its share of the loadings, is worth so many paths. */
    private static final double PATHS_PER_SETUP = 2000;

    /** So many units of an option, and the account, if any, that is told of them. Those of one account are swept together. */
    public record Order(
            BasketOption option, double units, @Nullable Account account) {}

    private final BasketPaths paths;
    private final @Nullable SpreadHedge hedge;
    private final Sampling sampling;
    private final long seed;
    private final List<Tally> tallies = new ArrayList<>();
    private final Map<Account, PathAdjoint> adjoints = new LinkedHashMap<>();
    private final double[] room = new double[QuasiNormals.PATHS];

    private BasketSimulation(List<Order> orders, Underlyings market, Europeans europeans, Sampling sampling) {
        Basket basket = orders.get(0).option.basket();
        this.sampling = sampling;
        // Months differ in their errors, which then offset each other in a book.
        seed = 31 * sampling.seed()
                + basket.legs()
                        .get(basket.legs().size() - 1)
                        .future()
                        .contract()
                        .hashCode();
        paths = new BasketPaths(basket, market);
        hedge = basket.isSpread() ? new SpreadHedge(basket, paths) : null;
        for (Order order : orders) {
            EuropeanControl control = new EuropeanControl(order.option, paths);
            tallies.add(new Tally(control, control.known(europeans)));
            if (order.account != null) {
                adjoints.computeIfAbsent(order.account, account -> new PathAdjoint(basket, paths))
                        .hold(control, order.units);
            }
        }
    }

    /** Returns, without doing it, the work of pricing so many options on a basket, before any further paths. */
    public static double work(Basket basket, int options, Sampling sampling) {
        double paths = (double) sampling.replicates() * sampling.batches() * QuasiNormals.PATHS;
        return (paths + PATHS_PER_SETUP) * workOfPath(basket, options);
    }

    private static double workOfPath(Basket basket, int options) {
        int legs = basket.legs().size();
        double fixings =
                basket.legs().stream().mapToInt(leg -> leg.fixings().length).sum();
        return WORK_PER_STEP * (legs * PathTimes.steps(basket) + fixings)
                + WORK_PER_PAIR * legs * legs * (PathTimes.steps(basket) + fixings / 2)
                + WORK_PER_FIXING * options * fixings;
    }

    /**
     * Returns the price of each of some options on the same basket, and tells their accounts what they are exposed to.
     *
     * @param spare the further work that may go into smaller standard errors
     */
    public static List<Payoff.Estimate> price(
            List<Order> orders, Underlyings market, Europeans europeans, Sampling sampling, double spare) {
        Basket basket = orders.get(0).option.basket();
        BasketSimulation simulation = new BasketSimulation(orders, market, europeans, sampling);
        int batches = sampling.batches();
        simulation.run(simulation.tallies, 0, batches, List.copyOf(simulation.adjoints.values()));
        simulation.adjoints.forEach((account, adjoint) -> adjoint.report(account));
        double round = (double) sampling.replicates() * QuasiNormals.PATHS * workOfPath(basket, orders.size());
        simulation.refine(batches, (int) Math.min(sampling.mostBatches(basket), batches + spare / round));
        return simulation.tallies.stream().map(Tally::estimate).toList();
    }

    /** Adds paths by halves and thirds, which keeps Sobol's points even, for the options that still need them. */
    private void refine(int done, int most) {
        List<Tally> open = tallies;
        for (int batches = done; batches < most; ) {
            open = open.stream().filter(Tally::wantsMore).toList();
            if (open.isEmpty()) {
                return;
            }
            int next = Math.min(batches + Math.max(Integer.highestOneBit(batches) / 2, 1), most);
            run(open, batches, next, List.of());
            batches = next;
        }
    }

    private void run(List<Tally> open, int from, int to, List<PathAdjoint> sweeps) {
        // The Greeks of an average that needs one walk are nearly all its control's, so half the paths do for the rest.
        int swept = paths.levels().size() == 1 ? sampling.replicates() / 2 : sampling.replicates();
        for (int batch = from; batch < to; batch++) {
            for (int replicate = 0; replicate < sampling.replicates(); replicate++) {
                paths.draw(new QuasiNormals(seed, replicate, batch));
                if (hedge != null) {
                    hedge.read();
                }
                for (Tally tally : open) {
                    tally.sums[replicate] += tally.control.rest(room, hedge);
                    tally.batches = batch + 1;
                }
                for (int k = 0; replicate < swept && k < sweeps.size(); k++) {
                    sweeps.get(k).addBatch(1.0 / swept / (to - from));
                }
            }
        }
    }

    /** One option's sums over the batches of each replicate. */
    private final class Tally {
        private final EuropeanControl control;
        private final double known;
        private final double[] sums = new double[sampling.replicates()];
        private int batches;

        Tally(EuropeanControl control, double known) {
            this.control = control;
            this.known = known;
        }

        Payoff.Estimate estimate() {
            double mean = Arrays.stream(sums).sum() / sums.length;
            double squares =
                    Arrays.stream(sums).map(sum -> (sum - mean) * (sum - mean)).sum();
            BasketOption option = control.option();
            double intrinsic = option.type().intrinsic(option.basket().forward(), option.strike());
            return new Payoff.Estimate(
                    option.discount() * (intrinsic + Math.max(known + mean / batches, 0)),
                    option.discount() * Math.sqrt(squares / sums.length / (sums.length - 1)) / batches);
        }

        boolean wantsMore() {
            Payoff.Estimate price = estimate();
            return price.stdError() > Sampling.smallError(control.option().basket(), price.value());
        }
    }
}
