package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.statistics.Significance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Removes what the fit should not see: prices that are off by a multiple, and bounds that others imply.
 *
 * <p>Smaller errors are left to the fit's robust loss.
 */
final class OutlierFilter {
    /** The steepest slope of the implied standard deviation in y that an end of a smile is allowed. */
    private static final double STEEPEST = 0.5;

    private OutlierFilter() {}

    /** Returns the observations to fit, with a verdict on each outlier. */
    static Sifted<Observation> apply(List<Observation> all, double relativeNoise) {
        List<Verdict> verdicts = new ArrayList<>();
        BitSet outliers = new BitSet();
        List<Observation> priced = new ArrayList<>(all.size());
        for (Observation one : all) {
            if (one.stdev() > 0) {
                priced.add(one);
            }
        }
        for (int budget = priced.size() / 4; budget > 0; budget--) {
            int worst = worst(priced, Math.max(relativeNoise, 0.02));
            if (worst < 0) {
                break;
            }
            int source = priced.remove(worst).source();
            outliers.set(source);
            verdicts.add(new Verdict(source, QuoteOutcome.OUTLIER));
        }
        boolean[] implied = new boolean[all.size()];
        markImpliedBounds(all, 1, implied);
        markImpliedBounds(all, -1, implied);
        List<Observation> kept = new ArrayList<>(all.size());
        for (int i = 0; i < all.size(); i++) {
            if (!implied[i] && !outliers.get(all.get(i).source())) {
                kept.add(all.get(i));
            }
        }
        return new Sifted<>(kept, verdicts);
    }

    /** A call is worth less than any call below it, and a put less than any put above it. */
    private static void markImpliedBounds(List<Observation> all, int sign, boolean[] implied) {
        double tightest = Double.POSITIVE_INFINITY;
        for (int n = 0; n < all.size(); n++) {
            int i = sign > 0 ? n : all.size() - 1 - n;
            Observation one = all.get(i);
            if (one.sign() == sign && one.kind() == Observation.Kind.BOUND) {
                implied[i] = one.price() > 0.9 * tightest;
                tightest = implied[i] ? tightest : one.price();
            }
        }
    }

    private static int worst(List<Observation> priced, double relativeNoise) {
        int worst = -1;
        double largest = 0;
        for (int i = 0; i < priced.size(); i++) {
            Observation one = priced.get(i);
            // Of the volatilities that the neighbours allow, the nearest to its own. An end may lie well above them.
            boolean end = i == 0 || i == priced.size() - 1;
            Observation a = priced.get(i == 0 ? 1 : i - 1);
            Observation b = priced.get(i == 0 ? 2 : i == priced.size() - 1 ? i - 2 : i + 1);
            double room = end ? STEEPEST * Math.abs(one.y() - a.y()) : 0;
            double low = Math.max(Math.min(a.stdev(), b.stdev()) - room, 0.5 * Math.min(a.stdev(), b.stdev()));
            double allowed = Math.max(low, Math.min(Math.max(a.stdev(), b.stdev()) + room, one.stdev()));
            double gap = Math.abs(one.stdev() - allowed) / Math.min(allowed, one.stdev());
            if (gap > 0.08 && gap > largest) {
                double expected = Black.otmPrice(one.y(), allowed);
                double actual = one.timeValue();
                boolean multiple = Math.max(actual, expected) > Significance.MULTIPLE * Math.min(actual, expected);
                if (multiple
                        && Math.abs(actual - expected)
                                > Significance.OUTLIER * (one.noise() + relativeNoise * one.price()) + 1e-7) {
                    worst = i;
                    largest = gap;
                }
            }
        }
        return worst;
    }
}
