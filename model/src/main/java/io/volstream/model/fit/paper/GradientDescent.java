package io.volstream.model.fit.paper;

import io.volstream.model.fit.mesh.SigmaBounds;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The paper's descent over a whole family, from the prior, in steps of min(2.5, J / (2 |grad J|^2)).
 *
 * <p>That rule ignores the penalty and can diverge, so a step is halved until the functional is below the highest of its
 * last ten values (Grippo, Lampariello and Lucidi, 1986). Each step is projected onto the bounds. Not thread-safe.
 */
final class GradientDescent {
    private static final double LONGEST_STEP = 2.5;
    private static final int MEMORY = 10;
    private static final int MOST_HALVINGS = 30;
    /** The misfit has stalled once as many steps as this have not lowered its least value by 1%. */
    private static final int PATIENCE = 30;

    private static final double PROGRESS = 0.99;

    private final List<CallMisfit> levels;
    private final List<double[]> priors;
    private final PaperWeights weights;
    private final double tolerance;
    private final double least;
    private final double most;
    private final double[] choices;
    private final double[] recent = new double[MEMORY];
    private double[][] a;
    private double misfit;
    private int iterations;

    /** Prepares a descent that stops once the normalised misfit R is below a tolerance. */
    GradientDescent(
            List<CallMisfit> levels,
            List<double[]> priors,
            PaperWeights weights,
            SigmaBounds bounds,
            double tolerance) {
        this.levels = levels;
        this.priors = priors;
        this.weights = weights;
        this.tolerance = tolerance;
        least = bounds.min() * bounds.min() / 2;
        most = bounds.max() * bounds.max() / 2;
        choices = weights.strikeChoices();
        restart();
    }

    /** Goes back to the prior. */
    void restart() {
        a = priors.stream()
                .map(prior -> Arrays.stream(prior).map(this::bounded).toArray())
                .toArray(double[][]::new);
        misfit = solve(a);
    }

    /**
     * Descends under each alpha2 in turn, so as to end on the largest that meets the tolerance: the discrepancy
     * principle. Returns false if the last of them was still making progress after its steps.
     */
    boolean run(int steps) {
        boolean stopped = true;
        for (double alpha2 : choices) {
            stopped = descend(alpha2, steps);
        }
        return stopped;
    }

    /** Takes a few steps under the largest alpha2. */
    void approach(int steps) {
        descend(choices[0], steps);
    }

    /** Ends on the closest fit that it has met, and returns whether that is within the tolerance or has stalled. */
    private boolean descend(double alpha2, int steps) {
        PaperPenalty penalty =
                new PaperPenalty(levels.stream().map(level -> level.mesh).toList(), priors, weights, alpha2);
        double goal = tolerance
                * tolerance
                * levels.stream().mapToDouble(CallMisfit::squaredNorm).sum();
        // The futures may have moved since the last solve.
        misfit = solve(a);
        Arrays.fill(recent, 0);
        double[][] best = a;
        double bestMisfit = misfit;
        double mark = misfit;
        int idle = 0;
        for (int k = 0; k < steps && misfit > goal && idle < PATIENCE; k++) {
            step(penalty);
            if (misfit < bestMisfit) {
                best = a;
                bestMisfit = misfit;
            }
            idle = misfit < PROGRESS * PROGRESS * mark ? 0 : idle + 1;
            mark = idle == 0 ? misfit : mark;
        }
        a = best;
        misfit = solve(a);
        return misfit <= goal || idle >= PATIENCE;
    }

    private void step(PaperPenalty penalty) {
        double[][] gradient = IntStream.range(0, a.length)
                .mapToObj(l -> levels.get(l).gradient(a[l]))
                .toArray(double[][]::new);
        double squares = Arrays.stream(gradient)
                .flatMapToDouble(Arrays::stream)
                .map(one -> one * one)
                .sum();
        recent[iterations++ % MEMORY] = misfit + penalty.addTo(a, gradient);
        double ceiling = Arrays.stream(recent).max().orElseThrow();
        double length = Math.min(LONGEST_STEP, misfit / (2 * squares));
        for (int halving = 0; halving < MOST_HALVINGS; halving++, length /= 2) {
            double[][] next = moved(gradient, length);
            double psi = penalty.at(next);
            double nextMisfit = psi < ceiling ? solve(next) : Double.POSITIVE_INFINITY;
            if (nextMisfit + psi < ceiling) {
                a = next;
                misfit = nextMisfit;
                return;
            }
        }
        misfit = solve(a);
    }

    private double[][] moved(double[][] gradient, double length) {
        double[][] next = new double[a.length][];
        for (int l = 0; l < a.length; l++) {
            next[l] = new double[a[l].length];
            for (int n = 0; n < a[l].length; n++) {
                next[l][n] = bounded(a[l][n] - length * gradient[l][n]);
            }
        }
        return next;
    }

    private double solve(double[][] at) {
        return IntStream.range(0, at.length)
                .mapToDouble(l -> levels.get(l).solve(at[l]))
                .sum();
    }

    private double bounded(double value) {
        return Math.max(least, Math.min(most, value));
    }

    double[] unknowns(int level) {
        return a[level];
    }

    int iterations() {
        return iterations;
    }
}
