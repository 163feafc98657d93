package io.volstream.model.pricing.montecarlo;

import static io.volstream.model.pricing.montecarlo.QuasiNormals.PATHS;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Weighted paths of the first one or two of a basket's motions, as a standard normal number for each step.
 *
 * <p>Each is a Brownian bridge in the variance that it drives, so the best of the quasi-random dimensions go where they
 * matter. The very first is the direction that moves the basket (Glasserman, Heidelberger and Shahabuddin, 1999). It is
 * drawn from a wider normal distribution, so that far strikes get paths too.
 */
final class BrownianBatch {
    private static final double WIDENING = 1.6;

    /** The steps from one index to before another, which are parted at a third. */
    private record Split(int from, int at, int to) {}

    private final List<Split> splits = new ArrayList<>();
    /** For each motion and split, the share of the variance that comes before it. */
    private final double[][] shares;

    private final double[][][] normals;
    private final double[] weights = new double[PATHS];

    /** Takes for each motion the variance that it drives in each step, and the step at which to part them first. */
    BrownianBatch(List<double[]> variances, int firstSplit) {
        int steps = variances.get(0).length;
        Deque<Split> open = new ArrayDeque<>();
        open.add(new Split(0, firstSplit > 0 && firstSplit < steps - 1 ? firstSplit : steps / 2, steps));
        while (!open.isEmpty()) {
            Split split = open.remove();
            if (split.to - split.from > 1) {
                splits.add(split);
                open.add(new Split(split.at, (split.at + split.to) / 2, split.to));
                open.add(new Split(split.from, (split.from + split.at) / 2, split.at));
            }
        }
        normals = new double[variances.size()][steps][PATHS];
        shares = new double[variances.size()][splits.size()];
        for (int motion = 0; motion < shares.length; motion++) {
            double[] until = new double[steps + 1];
            for (int step = 0; step < steps; step++) {
                until[step + 1] = until[step] + variances.get(motion)[step];
            }
            for (int k = 0; k < splits.size(); k++) {
                Split split = splits.get(k);
                double whole = until[split.to] - until[split.from];
                shares[motion][k] = whole > 0 ? (until[split.at] - until[split.from]) / whole : 0.5;
            }
        }
    }

    void draw(QuasiNormals source) {
        double[] first = normals[0][0];
        source.nextExactly(first);
        for (int path = 0; path < PATHS; path++) {
            weights[path] = WIDENING * Math.exp((1 - WIDENING * WIDENING) * first[path] * first[path] / 2) / PATHS;
            first[path] *= WIDENING;
        }
        for (int motion = 1; motion < normals.length; motion++) {
            source.next(normals[motion][0]);
        }
        for (int k = 0; k < splits.size(); k++) {
            Split split = splits.get(k);
            for (int motion = 0; motion < normals.length; motion++) {
                source.next(normals[motion][split.at]);
                part(normals[motion][split.from], normals[motion][split.at], shares[motion][k]);
            }
        }
    }

    /** Turns the number of a whole interval and a new one into those of its two parts. */
    private static void part(double[] whole, double[] fresh, double share) {
        double before = Math.sqrt(share);
        double after = Math.sqrt(1 - share);
        for (int path = 0; path < PATHS; path++) {
            double sum = whole[path];
            double other = fresh[path];
            whole[path] = before * sum + after * other;
            fresh[path] = after * sum - before * other;
        }
    }

    int motions() {
        return normals.length;
    }

    double[] normals(int motion, int step) {
        return normals[motion][step];
    }

    /** Returns each path's weight in the batch's estimate of a mean. */
    double[] weights() {
        return weights;
    }
}
