package io.volstream.model.calibration;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.Verdict;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.filter.Restated;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A fit beside its quotes: which of them it misses, and how closely it meets the rest. */
final class Assessment {
    /** An outlier is this many standard deviations from the model, and this many ticks or half-spreads. */
    private static final double DEVIATIONS = 4;

    private static final double TOLERANCES = 1.5;

    /** A bid and ask are missed from this many half-spreads on, however noisy their neighbours are. */
    private static final double SPREADS = 4;

    /** The share of the new quotes that a sound fit may miss: settlements and trades have a few wild ones in a hundred. */
    private static final double MANY = 0.1;

    /** An expiry counts as missed when most of its new quotes are, and at least this many. */
    private static final int SEVERAL = 3;

    /** A missed price whose volatility is within this factor of a bound on sigma, or beyond it, is missed for that. */
    private static final double NEAR_BOUND = 1.25;

    /** The outcomes of a price that no volatility gives. */
    private static final Set<QuoteOutcome> IMPOSSIBLE = Set.of(
            QuoteOutcome.INVALID, QuoteOutcome.CROSSED, QuoteOutcome.BELOW_INTRINSIC, QuoteOutcome.ABOVE_MAXIMUM);

    /** Those of the cleaning, and the outliers that the fit has shown. */
    final Outcomes outcomes;

    /** By smile, the prices that are wrong. */
    final List<BitSet> outliers = new ArrayList<>();

    final FitSummary summary;

    private final Restated restated;
    private final boolean converged;

    private final Set<String> binding = new TreeSet<>();

    Assessment(Restated restated, FamilyFit fit, SigmaBounds bounds) {
        CleanSurface surface = restated.surface();
        this.restated = restated;
        converged = fit.converged();
        Outcomes judged = restated.outcomes();
        double squares = 0;
        int liquid = 0;
        int inside = 0;
        for (int s = 0; s < surface.smiles().size(); s++) {
            CleanSmile smile = surface.smiles().get(s);
            List<Verdict> verdicts = new ArrayList<>();
            outliers.add(new BitSet());
            for (int i = 0; i < smile.observations().size(); i++) {
                Observation one = smile.observations().get(i);
                double model = fit.prices().get(s)[i];
                if (!Double.isFinite(model)) {
                    throw new ArithmeticException("a price of " + smile.contract() + " is not finite");
                }
                double noise = fit.noise().get(s)[i] / one.share();
                double error = model - one.quoted();
                outliers.get(s).set(i, isMissed(one, model - one.price(), noise));
                if (isMissed(one, error, noise)) {
                    double volatility = one.stdev() / Math.sqrt(smile.tau());
                    if (volatility < NEAR_BOUND * bounds.min() && error > 0) {
                        binding.add("the lower bound on sigma, " + bounds.min() + ", binds");
                    } else if (NEAR_BOUND * volatility > bounds.max() && error < 0) {
                        binding.add("the upper bound on sigma, " + bounds.max() + ", binds");
                    }
                    if (one.source() >= 0) {
                        verdicts.add(new Verdict(one.source(), QuoteOutcome.OUTLIER));
                    }
                } else if (one.isLiquid()) {
                    squares += error * error / (one.vega() * one.vega() * smile.tau());
                    inside += Math.abs(error) <= (one.tolerance() > 0 ? one.tolerance() + 2 * one.drift() : 2 * noise)
                            ? 1
                            : 0;
                    liquid++;
                }
            }
            judged = judged.with(smile.chain(), verdicts);
        }
        outcomes = judged;
        summary = FitSummary.of(
                1e4 * Math.sqrt(squares / Math.max(1, liquid)),
                (double) inside / Math.max(1, liquid),
                fit.iterations(),
                outcomes.counts());
    }

    private static boolean isMissed(Observation one, double error, double noise) {
        double size = one.kind() == Observation.Kind.BOUND ? error : Math.abs(error);
        boolean firm = one.kind() == Observation.Kind.MID && one.source() >= 0 && one.tolerance() > 0;
        return (size > DEVIATIONS * noise && size > TOLERANCES * one.tolerance())
                || (firm
                        && size > SPREADS * one.tolerance()
                        && size > DEVIATIONS * one.drift()
                        && size > 0.01 * one.vega() * one.stdev());
    }

    /** Returns what degrades the fit; nothing if it is sound. Only new quotes count: old ones cannot outvote them. */
    List<String> faults(PriceSurface standing) {
        List<String> faults = new ArrayList<>(binding);
        Map<QuoteOutcome, Integer> all = new EnumMap<>(QuoteOutcome.class);
        List<String> missedExpiries = new ArrayList<>();
        for (int c = 0; c < outcomes.chains(); c++) {
            OptionChain chain = standing.chains().get(c);
            int used = 0;
            int missed = 0;
            for (int q = 0; q < chain.quotes().size(); q++) {
                QuoteOutcome outcome = outcomes.of(c, q);
                if (restated.isNew(c, q)) {
                    used += outcome == QuoteOutcome.USED ? 1 : 0;
                    missed += outcome == QuoteOutcome.OUTLIER ? 1 : 0;
                    if (IMPOSSIBLE.contains(outcome)) {
                        all.merge(outcome, 1, Integer::sum);
                    }
                }
            }
            all.merge(QuoteOutcome.USED, used, Integer::sum);
            all.merge(QuoteOutcome.OUTLIER, missed, Integer::sum);
            if (missed >= SEVERAL && missed > used) {
                missedExpiries.add(chain.contract() + " " + chain.expiry());
            }
        }
        int missed = all.getOrDefault(QuoteOutcome.OUTLIER, 0);
        int fitted = missed + all.getOrDefault(QuoteOutcome.USED, 0);
        all.keySet().retainAll(IMPOSSIBLE);
        if (missed > MANY * fitted) {
            faults.add(missed + " of " + fitted + " new prices are outliers");
        } else if (!missedExpiries.isEmpty()) {
            faults.add("most new prices of " + missedExpiries.get(0) + " are outliers");
        } else if (fitted == 0 && !all.isEmpty()) {
            faults.add(unusable(all) + ", so the last surface is carried");
        }
        restated.outOfRange().forEach(contract -> faults.add(outOfRange(contract)));
        if (!converged) {
            faults.add("the fit ran out of iterations");
        }
        return faults;
    }

    /** Returns whether the standing quotes are most of a surface, and yet all are prices that no volatility gives. */
    static boolean isNonsense(Restated restated) {
        Map<QuoteOutcome, Integer> counts = restated.outcomes().counts();
        return IMPOSSIBLE.containsAll(counts.keySet())
                && 2 * counts.values().stream().mapToInt(Integer::intValue).sum()
                        > restated.surface().size();
    }

    /** Returns why a surface has no smile. */
    static String unusable(Map<QuoteOutcome, Integer> counts, Restated restated) {
        return restated.outOfRange().stream()
                .findFirst()
                .filter(contract -> counts.isEmpty())
                .map(Assessment::outOfRange)
                .orElse(unusable(counts));
    }

    private static String outOfRange(String contract) {
        return "the future " + contract + " has fallen out of the model's range";
    }

    private static String unusable(Map<QuoteOutcome, Integer> counts) {
        if (counts.isEmpty()) {
            return "there are no option quotes";
        }
        return counts.entrySet().stream()
                .map(count -> count.getKey().description() + ": " + count.getValue())
                .collect(Collectors.joining(", ", "no quote gives a volatility (", ")"));
    }
}
