package io.volstream.model.fit.planning;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.fit.tikhonov.Noise;
import io.volstream.model.kernel.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Finds, for each expiry, the noise of single prices that makes its median residual an ordinary one. It is what no tick,
 * and no scatter from one trade to the next, accounts for: how far settlements and stale prices are from any smooth surface.
 *
 * <p>Of the single prices, the cheaper half tell the absolute noise and the dearer half the relative. An expiry with
 * few prices leans on the whole surface.
 */
final class NoiseEstimator {

    /** The paper's noisiest prices have this much. More is a fit that has failed, which must not pass for noise. */
    private static final double MOST_RELATIVE = 0.03;

    /** Clean prices are fitted nearly by least squares. The loss grows robust as wild ones pass this share. */
    private static final double MANY_WILD = 0.015;

    private static final double LONG_REACH = 6;
    private static final double SHORT_REACH = 2.5;

    /** The median size of an error in standard deviations, between the normal's and the uniform's. */
    private static final double MEDIAN_ERROR = 0.78;

    /** How many residuals of its own count as much, for an expiry, as those of the whole surface. */
    private static final double POOLING = 4;

    /** One price, and the variance that its residual shows beyond the model's own error. */
    private record Residual(Observation one, double variance) {
        /** A price that is finer than the listed tick may have been derived from one that was rounded to it. */
        double hiddenRounding() {
            return Math.sqrt(Math.max(0, one.tolerance() * one.tolerance() / 12 - one.noise() * one.noise()));
        }

        double beyond(double known) {
            return Math.sqrt(Math.max(0, variance - one.noise() * one.noise() - known * known));
        }
    }

    private interface Sample {
        double of(int smile, Residual residual);
    }

    private final List<List<Residual>> cheap = new ArrayList<>();
    private final List<List<Residual>> dear = new ArrayList<>();

    /** By smile, the share of its prices' degrees of freedom that the fit has left. */
    private final double[] free;

    private NoiseEstimator(List<CleanSmile> smiles, double[][] prices, double[] spent, double slack) {
        free = new double[smiles.size()];
        for (int s = 0; s < smiles.size(); s++) {
            List<Observation> observations = smiles.get(s).observations();
            free[s] = Math.max(
                    0.05,
                    1
                            - spent[s]
                                    / observations.stream()
                                            .filter(one -> one.kind() != Observation.Kind.BOUND)
                                            .count());
            List<Residual> singles = new ArrayList<>();

            for (int i = 0; i < observations.size(); i++) {
                Observation one = observations.get(i);
                double error = (prices[s][i] - one.price()) / MEDIAN_ERROR;
                double floor = Noise.floor(one, smiles.get(s), slack);
                if (one.kind() == Observation.Kind.SINGLE) {
                    singles.add(new Residual(
                            one,
                            (error * error / free[s] - floor * floor - one.staleness() * one.staleness())
                                    / (one.share() * one.share())));
                }
            }
            singles.sort(Comparator.comparingDouble(residual -> residual.one.price()));
            cheap.add(singles.subList(0, singles.size() / 2));
            dear.add(singles.subList(singles.size() / 2, singles.size()));
        }
    }

    /**
     * Returns each smile's noise.
     *
     * @param prices the model's prices, by smile and observation
     * @param spent the degrees of freedom that the fit has spent on each smile
     * @param stated the relative noise of single prices, if the user has given it
     */
    static Noise[] of(CleanSurface surface, double[][] prices, double[] spent, double slack, OptionalDouble stated) {
        List<CleanSmile> smiles = surface.smiles();
        NoiseEstimator estimate = new NoiseEstimator(smiles, prices, spent, slack);
        double[] rough = estimate.relative(new double[smiles.size()]);
        double[] absolute = estimate.medians(
                estimate.cheap, (s, r) -> Math.min(r.beyond(rough[s] * r.one.price()), r.hiddenRounding()), 1);
        double[] relative = estimate.relative(absolute);
        Noise[] noise = new Noise[smiles.size()];
        Arrays.setAll(
                noise,
                s -> new Noise(
                        stated.isPresent() ? 0 : absolute[s],
                        stated.orElse(relative[s]),
                        surface.spreadShare(),
                        SHORT_REACH));
        double wild = wildShare(smiles, prices, noise, slack) / MANY_WILD;
        double reach = SHORT_REACH + (LONG_REACH - SHORT_REACH) / (1 + wild * wild);
        return Arrays.stream(noise)
                .map(one -> new Noise(one.absolute(), one.relative(), one.spreadShare(), reach))
                .toArray(Noise[]::new);
    }

    /** Returns the noise to assume before any fit. */
    static Noise first(OptionalDouble stated) {
        return new Noise(0, stated.orElse(0), 1, SHORT_REACH);
    }

    private static double wildShare(List<CleanSmile> smiles, double[][] prices, Noise[] noise, double slack) {
        int wild = 0;
        int all = 0;
        for (int s = 0; s < smiles.size(); s++) {
            for (int i = 0; i < prices[s].length; i++, all++) {
                Observation one = smiles.get(s).observations().get(i);
                boolean far =
                        Math.abs(prices[s][i] - one.price()) > LONG_REACH * noise[s].of(one, smiles.get(s), slack);
                wild += far && one.kind() != Observation.Kind.BOUND ? 1 : 0;
            }
        }
        return (double) wild / all;
    }

    private double[] relative(double[] absolute) {
        return medians(dear, (s, r) -> r.beyond(absolute[s]) / Math.abs(r.one.price()), MOST_RELATIVE);
    }

    private double[] medians(List<List<Residual>> residuals, Sample sample, double most) {
        double[][] samples = new double[residuals.size()][];
        Arrays.setAll(
                samples,
                s -> residuals.get(s).stream()
                        .mapToDouble(residual -> sample.of(s, residual))
                        .toArray());
        double[] all = Arrays.stream(samples).flatMapToDouble(Arrays::stream).toArray();
        double pooled = all.length == 0 ? 0 : Math.min(most, Ranks.median(all));
        double[] medians = new double[samples.length];
        for (int s = 0; s < samples.length; s++) {
            double weight = samples[s].length * free[s];
            double own = weight > 0 ? Math.min(most, Ranks.median(samples[s])) : 0;
            medians[s] = (weight * own + POOLING * pooled) / (weight + POOLING);
        }
        return medians;
    }
}
