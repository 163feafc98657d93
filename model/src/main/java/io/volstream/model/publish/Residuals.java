package io.volstream.model.publish;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Verdict;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.filter.FilteredSurface;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.kernel.statistics.Significance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** One expiry's prices beside the fit's: which of them it misses, and how closely it meets the rest. */
final class Residuals {
    /** A price is met within this many ticks or half-spreads: a settlement is rounded, and so was the future that it was made from. */
    private static final double TOLERANCES = 1.5;

    /** A missed price whose volatility is within this factor of a bound on sigma, or beyond it, is missed for that. */
    private static final double NEAR_BOUND = 1.25;

    /** The observations that are wrong. */
    final BitSet outliers = new BitSet();

    /** The new quotes that are missed. */
    final List<Verdict> verdicts = new ArrayList<>();

    /** The number of the earlier quotes that still stand, and are missed. */
    int carriedMisses;

    /** The number of the strikes whose quotes, new or carried, the smile rests on. */
    int strikes;

    /** The sentence on a bound on sigma that a price is missed for, or nothing. */
    String binding = "";

    /** Of the liquid prices that are met: all, and those whose quotes stand. */
    final Figures all = new Figures();

    final Figures standing = new Figures();

    private double excess;

    /** A sum of errors of volatility. */
    static final class Figures {
        int count;
        int inside;
        double squares;

        void add(int moreCount, int moreInside, double moreSquares) {
            count += moreCount;
            inside += moreInside;
            squares += moreSquares;
        }
    }

    Residuals(FilteredSurface.Row row, double[] prices, double[] noises, SigmaBounds bounds) {
        CleanSmile smile = row.smile();
        for (int i = 0; i < prices.length; i++) {
            Observation one = smile.observations().get(i);
            if (!Double.isFinite(prices[i])) {
                throw new ArithmeticException("a price of " + smile.contract() + " is not finite");
            }
            if (one.kind() == Observation.Kind.BORROWED) {
                continue;
            }
            strikes++;
            double noise = noises[i] / one.share();
            double error = prices[i] - one.quoted();
            outliers.set(i, isMissed(one, prices[i] - one.price(), noise));
            if (isMissed(one, error, noise)) {
                noteMiss(one, error, one.stdev() / Math.sqrt(smile.tau()), bounds);
                carriedMisses += one.source() < 0 && row.standing().get(i) ? 1 : 0;
            } else if (one.isLiquid()) {
                int inside =
                        Math.abs(error) <= (one.tolerance() > 0 ? one.tolerance() + 2 * one.staleness() : 2 * noise)
                                ? 1
                                : 0;
                double square = error * error / (one.vega() * one.vega() * smile.tau());
                all.add(1, inside, square);
                if (row.standing().get(i)) {
                    standing.add(1, inside, square);
                }
                double known = one.noise() * one.noise() + one.staleness() * one.staleness();
                excess += (error * error - known) / Math.pow(one.vega() * one.stdev(), 2);
            }
        }
    }

    /** A new bid and ask are firm: however noisy their neighbours are, their own noise is no more than half their spread. */
    private static boolean isMissed(Observation one, double error, double noise) {
        double size = one.kind() == Observation.Kind.BOUND ? error : Math.abs(error);
        boolean firm = one.kind() == Observation.Kind.MID && one.source() >= 0 && one.tolerance() > 0;
        return size > Significance.OUTLIER * (firm ? Math.min(noise, one.tolerance() + one.staleness()) : noise)
                && size > TOLERANCES * one.tolerance()
                && size > Significance.UNTRADEABLE * one.vega() * (one.stdev() > 0 ? one.stdev() : 0);
    }

    private void noteMiss(Observation one, double error, double volatility, SigmaBounds bounds) {
        if (volatility < NEAR_BOUND * bounds.min() && error > 0) {
            binding = "the lower bound on sigma, " + bounds.min() + ", binds";
        } else if (NEAR_BOUND * volatility > bounds.max() && error < 0) {
            binding = "the upper bound on sigma, " + bounds.max() + ", binds";
        }
        if (one.source() >= 0) {
            verdicts.add(new Verdict(one.source(), QuoteOutcome.OUTLIER));
        }
    }

    /** Returns the variance by which the fit misses log volatility, beyond the quotes' own noise. */
    double misfit() {
        return Math.max(0, excess / Math.max(1, all.count));
    }
}
