package io.volstream.model.pricing.montecarlo;

import static io.volstream.model.pricing.montecarlo.QuasiNormals.PATHS;

import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The derivatives of some options on one basket together, by one backward sweep of each batch of paths. */
final class PathAdjoint {
    /** Futures whose correlation is as near 1 as this have no motion between them to differentiate by. */
    private static final double LEAST_INDEPENDENCE = 1e-9;

    /** So many discounted units of an option. */
    private record Holding(EuropeanControl control, double units) {}

    private final Basket basket;
    private final BasketPaths paths;
    private final List<Double> levels;
    private final List<Holding> holdings = new ArrayList<>();
    /** By level and leg. */
    private final double[][][][] byTable;

    /** For a spread, by leg, step and path; for an average, one row that is not read. */
    private final double[][][] byNormal;

    private final double[][] byFixing;
    private final double[] delta;
    private final double[] gamma;
    private final double[] byBasket = new double[PATHS];
    private final double[] room = new double[PATHS];
    private double crossGamma;
    private double byCorrelation;

    PathAdjoint(Basket basket, BasketPaths paths) {
        this.basket = basket;
        this.paths = paths;
        int count = basket.legs().size();
        // A spread's derivatives have far more noise than error of the steps, and extrapolation would double it.
        levels = basket.isSpread() ? List.of(1.0) : paths.levels();
        byTable = new double[levels.size()][count][][];
        byNormal = new double[count][][];
        int fixings = 0;
        for (int leg = 0; leg < count; leg++) {
            for (int level = 0; level < byTable.length; level++) {
                byTable[level][leg] = paths.of(leg, level).newGradient();
            }
            byNormal[leg] = new double[paths.of(leg, BasketPaths.FINE).steps()][];
            boolean kept = basket.isSpread();
            Arrays.setAll(byNormal[leg], step -> kept ? new double[PATHS] : room);
            fixings = Math.max(fixings, basket.legs().get(leg).fixings().length);
        }
        byFixing = new double[fixings][PATHS];
        delta = new double[count];
        gamma = new double[count];
    }

    void hold(EuropeanControl control, double units) {
        holdings.add(new Holding(control, units * control.option().discount()));
    }

    /** Adds the present batch, which has so large a share of all. */
    void addBatch(double share) {
        for (int level = 0; level < byTable.length; level++) {
            double weight = share * levels.get(level);
            Arrays.fill(byBasket, 0);
            for (Holding held : holdings) {
                Lanes.addCallSlopes(
                        byBasket, weight * held.units, paths.sum(level), held.control.strike(), held.control.hedge());
            }
            for (int leg = 0; leg < delta.length; leg++) {
                sweep(leg, level, weight);
            }
            if (basket.isSpread()) {
                addCorrelation(level);
            }
        }
        addGamma(share);
    }

    private void sweep(int index, int level, double weight) {
        Basket.Leg leg = basket.legs().get(index);
        FuturePaths future = paths.of(index, level);
        int fixings = leg.fixings().length;
        for (int i = 0; i < fixings; i++) {
            Lanes.set(byFixing[i], leg.weight() * leg.future().scale(), byBasket);
        }
        for (Holding held : holdings) {
            for (EuropeanControl.Call call : held.control.calls(index)) {
                Lanes.addCallSlopes(
                        byFixing[call.fixing()],
                        -weight * held.units * call.units(),
                        future.growth(call.fixing()),
                        call.strike(),
                        held.control.hedge());
            }
        }
        for (int i = 0; i < fixings; i++) {
            Lanes.multiply(byFixing[i], future.growth(i));
            delta[index] +=
                    Lanes.dot(byFixing[i], paths.weights()) / leg.future().scale();
            Lanes.multiply(byFixing[i], paths.weights());
        }
        future.reverse(byFixing, byTable[level][index], byNormal[index]);
    }

    /** A change of the correlation r moves each future's number by (the other's - r times its own) / (2 (1 - r^2)). */
    private void addCorrelation(int level) {
        for (int step = 0; step < paths.of(0, level).steps(); step++) {
            double r = paths.correlation(level, step);
            for (int leg = 0; leg < 2 && 1 - r * r > LEAST_INDEPENDENCE; leg++) {
                double[] byOwn = byNormal[leg][step];
                byCorrelation += (Lanes.dot(byOwn, paths.of(1 - leg, level).normals(step))
                                - r * Lanes.dot(byOwn, paths.of(leg, level).normals(step)))
                        / (2 * (1 - r * r));
            }
        }
    }

    /** Gamma takes the fine walk alone, as its noise is above the error of the steps. */
    private void addGamma(double share) {
        Arrays.fill(byBasket, 0);
        for (Holding held : holdings) {
            Lanes.addCallCurvatures(
                    byBasket,
                    share * held.units,
                    paths.sum(BasketPaths.FINE),
                    held.control.strike(),
                    held.control.width());
        }
        Lanes.multiply(byBasket, paths.weights());
        if (basket.isSpread()) {
            Lanes.set(room, -1, byBasket);
            Lanes.multiply(room, paths.of(0, BasketPaths.FINE).sum());
            crossGamma += Lanes.dot(room, paths.of(1, BasketPaths.FINE).sum());
        }
        Arrays.fill(room, 0);
        for (int leg = 0; leg < gamma.length; leg++) {
            Lanes.add(
                    room,
                    basket.legs().get(leg).weight(),
                    paths.of(leg, BasketPaths.FINE).sum());
        }
        Lanes.multiply(byBasket, room);
        for (int index = 0; index < gamma.length; index++) {
            Basket.Leg leg = basket.legs().get(index);
            gamma[index] += leg.weight()
                            * Lanes.dot(
                                    byBasket, paths.of(index, BasketPaths.FINE).sum())
                    - share * gammaOfControls(index) / Math.pow(leg.future().scale(), 2);
        }
    }

    private double gammaOfControls(int leg) {
        FuturePaths future = paths.of(leg, BasketPaths.FINE);
        double sum = 0;
        for (int k = 0; k < holdings.get(0).control.calls(leg).size(); k++) {
            double[] growth =
                    future.growth(holdings.get(0).control.calls(leg).get(k).fixing());
            Arrays.fill(room, 0);
            for (Holding held : holdings) {
                EuropeanControl.Call call = held.control.calls(leg).get(k);
                Lanes.addCallCurvatures(room, held.units * call.units(), growth, call.strike(), call.width());
            }
            Lanes.multiply(room, growth);
            Lanes.multiply(room, growth);
            sum += Lanes.dot(room, paths.weights());
        }
        return sum;
    }

    /** Tells an account of all the batches. */
    void report(Account account) {
        for (int index = 0; index < delta.length; index++) {
            List<EuropeanPart> europeans = new ArrayList<>();
            double linear = 0;
            for (Holding held : holdings) {
                europeans.addAll(held.control.europeans(index, held.units));
                linear += held.units * held.control.linearDelta(index);
            }
            List<SheetGradient> gradients = new ArrayList<>();
            for (int level = 0; level < byTable.length; level++) {
                gradients.add(paths.of(index, level).gradient(byTable[level][index]));
            }
            Basket.Leg leg = basket.legs().get(index);
            account.add(
                    1,
                    new Exposure(
                            leg.future(),
                            basket.isSpread() ? 0 : leg.horizon(),
                            europeans,
                            delta[index] + linear,
                            gamma[index],
                            gradients));
        }
        if (basket.isSpread()) {
            account.addSpread(
                    basket.legs().get(0).future(), basket.legs().get(1).future(), crossGamma, byCorrelation);
        }
    }
}
