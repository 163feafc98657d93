package io.volstream.model.fit.paper;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.fit.mesh.PriorSurface;
import io.volstream.model.fit.mesh.SigmaBounds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paper's calibration. As there, every update fits the whole family afresh, starting from the prior. */
public final class PaperMethod implements FamilyMethod {
    /** The paper stops at a misfit of 0.011 under noise of 0.01, and at this one on exact prices. */
    private static final double LEAST_TOLERANCE = 2.55e-3;

    private static final double TOLERANCE_OVER_NOISE = 1.1;
    private static final int MOST_STEPS = 300;
    private static final int MOST_ALTERNATIONS = 10;
    /** A longer descent would bend the surface to the error that is left in the futures. */
    private static final int STEPS_IN_ALTERNATION = 25;
    /** The alternation has reached its fixed point once no future moves by more than this, relatively. */
    private static final double SETTLED = 1e-4;
    /** The root mean square of the paper's normalised calls, which turns a tolerance into the noise of a price. */
    private static final double TYPICAL_CALL = 0.2;
    /** Unknowns span the strikes, up to this log-moneyness. */
    private static final double WIDEST_MESH = 1;

    private final SurfaceCleaner cleaner;
    private final double tolerance;
    private final @Nullable FuturesStep futures;
    private final Function<CleanSurface, PriorSurface> priors;
    private final SigmaBounds bounds;
    private final PaperWeights weights;

    /**
     * Makes the method. It alternates with the futures only if their noise, alpha4 or alpha5 is given.
     *
     * @param noise the relative noise of single prices, or 0
     * @param futureNoise how far a future may be off, relatively; 0 holds futures fixed
     */
    public PaperMethod(
            double noise,
            OptionalDouble futureNoise,
            Function<CleanSurface, PriorSurface> priors,
            SigmaBounds bounds,
            PaperWeights weights) {
        this.cleaner = new SurfaceCleaner(noise, futureNoise, TrinomialConversion::new);
        this.tolerance = Math.max(LEAST_TOLERANCE, TOLERANCE_OVER_NOISE * noise);
        boolean adjusts = futureNoise.isPresent()
                ? futureNoise.getAsDouble() > 0
                : weights.payoff().isPresent() || weights.future().isPresent();
        // The paper's weight of 1 would hold a future that is 5% off so far from its options that they could not be
        // fitted.
        double weight = adjusts && futureNoise.isPresent()
                ? Math.pow(tolerance * TYPICAL_CALL / futureNoise.getAsDouble(), 2)
                : 0;
        this.futures = adjusts
                ? new FuturesStep(
                        weights.payoff().orElse(weight), weights.future().orElse(weight))
                : null;
        this.priors = priors;
        this.bounds = bounds;
        this.weights = weights;
    }

    /** Returns the reader of this method's stored fits. */
    public static LevelFit.Reader reader() {
        return PaperFit::read;
    }

    @Override
    public SurfaceCleaner cleaner() {
        return cleaner;
    }

    @Override
    public FamilyFit update(List<SpotLevel> levels, int current, @Nullable SpotLevel latest) {
        int knots = knots(levels);
        List<CallMisfit> misfits = levels.stream()
                .map(level -> new CallMisfit(level.quotes(), knots))
                .toList();
        List<double[]> a0 = misfits.stream()
                .map(level -> level.mesh.sample(priors.apply(level.quotes), level.quotes))
                .toList();
        GradientDescent descent = new GradientDescent(misfits, a0, weights, bounds, tolerance);
        for (int round = 0; round < MOST_ALTERNATIONS && adjustFutures(misfits) > SETTLED; round++) {
            descent.approach(STEPS_IN_ALTERNATION);
        }
        if (descent.iterations() > 0) {
            // What the surface took on to make up for wrong futures would stay in its wings, which no gradient reaches.
            descent.restart();
        }
        boolean converged = descent.run(MOST_STEPS);
        List<LevelFit> fits = IntStream.range(0, levels.size())
                .<LevelFit>mapToObj(l -> new PaperFit(knots, descent.unknowns(l), misfits.get(l).moves))
                .toList();
        CallMisfit own = misfits.get(current);
        List<double[]> prices =
                IntStream.range(0, own.moves.length).mapToObj(own::prices).toList();
        return new FamilyFit(fits, prices, noise(own), descent.iterations(), converged, new BitSet());
    }

    private double adjustFutures(List<CallMisfit> misfits) {
        return futures == null
                ? 0
                : misfits.stream().mapToDouble(futures::adjust).max().orElse(0);
    }

    private static int knots(List<SpotLevel> levels) {
        double widest = levels.stream()
                .flatMap(level -> level.quotes().smiles().stream())
                .flatMap(smile -> smile.observations().stream())
                .mapToDouble(one -> Math.abs(one.y()))
                .max()
                .orElse(0);
        return 1 + 2 * (int) Math.max(1, Math.round(Math.min(widest, WIDEST_MESH) / CrankNicolson.DY));
    }

    /** Unweighted squares ascribe one noise to all of an expiry's prices; to that each price's own is added. */
    private static List<double[]> noise(CallMisfit level) {
        List<double[]> noise = new ArrayList<>();
        for (int s = 0; s < level.moves.length; s++) {
            CleanSmile smile = level.quotes.smiles().get(s);
            double common = Math.sqrt(
                    level.ofSmile(s, level.moves[s]) / smile.observations().size());
            noise.add(smile.observations().stream()
                    .mapToDouble(one -> common + one.noise() + level.quotes.relativeNoise() * one.price())
                    .toArray());
        }
        return noise;
    }
}
