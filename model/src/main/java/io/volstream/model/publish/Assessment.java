package io.volstream.model.publish;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Outcomes;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.filter.FilteredSurface;
import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A fit beside its quotes. An expiry is degraded if its smile and errors would mislead, and the family if that is so of its
 * front future or of most of its expiries.
 */
public final class Assessment {
    /** The share of an expiry's standing quotes that a sound fit may miss. COMEX's settlements hold arbitrage in up to a fifth. */
    private static final double MANY = 0.25;

    /** So many bad quotes are no accident. Old quotes cannot outvote them, if they are most of the new. */
    private static final int SEVERAL = 3;

    /** The outcomes of a price that no volatility gives. */
    private static final Set<QuoteOutcome> IMPOSSIBLE = Set.of(
            QuoteOutcome.INVALID,
            QuoteOutcome.CROSSED,
            QuoteOutcome.BELOW_INTRINSIC,
            QuoteOutcome.ABOVE_MAXIMUM,
            QuoteOutcome.WRONG_UNIT);

    private final FilteredSurface filtered;
    private final Outcomes outcomes;
    private final List<BitSet> outliers = new ArrayList<>();
    private final List<ExpiryVerdict> verdicts = new ArrayList<>();
    private final FitSummary summary;

    /** The expiries that have no smile since their prices are in a wrong unit. */
    private final List<OptionChain> refused = new ArrayList<>();

    /** By what is wrong, the expiries of which it is. */
    private final Map<String, List<CleanSmile>> faults = new LinkedHashMap<>();

    /**
     * Judges a fit.
     *
     * @param standing the quotes
     * @param guesses by contract, the sentence on a future that had to be guessed
     */
    public Assessment(
            PriceSurface standing,
            FilteredSurface filtered,
            FamilyFit fit,
            SigmaBounds bounds,
            Map<String, String> guesses) {
        this.filtered = filtered;
        Outcomes judged = filtered.outcomes();
        Residuals.Figures all = new Residuals.Figures();
        Residuals.Figures quoted = new Residuals.Figures();
        for (int s = 0; s < filtered.rows().size(); s++) {
            FilteredSurface.Row row = filtered.rows().get(s);
            Residuals residuals =
                    new Residuals(row, fit.prices().get(s), fit.noise().get(s), bounds);
            judged = judged.with(row.smile().chain(), residuals.verdicts);
            outliers.add(residuals.outliers);
            all.add(residuals.all.count, residuals.all.inside, residuals.all.squares);
            quoted.add(residuals.standing.count, residuals.standing.inside, residuals.standing.squares);
            Tally tally = new Tally(row.smile().chain(), standing, judged);
            boolean sound = true;
            for (String fault : List.of(
                    residuals.binding,
                    tally.fault(residuals.carriedMisses, residuals.strikes),
                    guesses.getOrDefault(row.smile().contract(), ""),
                    fit.unresolved().get(s) ? "its local volatility is too jagged to be solved" : "",
                    fit.converged() ? "" : "the fit ran out of iterations")) {
                if (!fault.isEmpty()) {
                    faults.computeIfAbsent(fault, key -> new ArrayList<>()).add(row.smile());
                    sound = false;
                }
            }
            verdicts.add(new ExpiryVerdict(
                    tally.quality(row.thin(), sound ? Status.OK : Status.DEGRADED), residuals.misfit()));
        }
        outcomes = judged;
        BitSet fitted = new BitSet();
        filtered.rows().stream()
                .mapToInt(row -> row.smile().chain())
                .filter(c -> c >= 0)
                .forEach(fitted::set);
        for (int c = fitted.nextClearBit(0); c < judged.chains(); c = fitted.nextClearBit(c + 1)) {
            if (List.of(judged.of(c)).contains(QuoteOutcome.WRONG_UNIT)) {
                refused.add(standing.chains().get(c));
            }
        }
        Residuals.Figures figures = quoted.count > 0 ? quoted : all;
        int count = Math.max(1, figures.count);
        summary = FitSummary.of(
                1e4 * Math.sqrt(figures.squares / count),
                (double) figures.inside / count,
                fit.iterations(),
                outcomes.counts());
    }

    /** The outcomes of one expiry's standing quotes. */
    private final class Tally {
        private final Map<QuoteOutcome, Integer> impossible = new EnumMap<>(QuoteOutcome.class);
        private double lowest = Double.POSITIVE_INFINITY;
        private double highest = Double.NEGATIVE_INFINITY;
        private final Set<OptionType> types = EnumSet.noneOf(OptionType.class);
        private int used;
        private int missed;
        private int newUsed;
        private int newMissed;

        Tally(int c, PriceSurface standing, Outcomes judged) {
            List<OptionQuote> quotes =
                    c < 0 ? List.of() : standing.chains().get(c).quotes();
            BitSet fresh = c < 0 ? new BitSet() : filtered.newQuotes(c);
            for (int q = 0; q < quotes.size(); q++) {
                QuoteOutcome outcome = judged.of(c, q);
                int isNew = fresh.get(q) ? 1 : 0;
                types.add(quotes.get(q).type());
                if (outcome == QuoteOutcome.USED) {
                    used++;
                    newUsed += isNew;
                    double strike = quotes.get(q).strike();
                    lowest = strike < lowest ? strike : lowest;
                    highest = strike > highest ? strike : highest;
                } else if (outcome == QuoteOutcome.OUTLIER) {
                    missed++;
                    newMissed += isNew;
                } else if (IMPOSSIBLE.contains(outcome)) {
                    impossible.merge(outcome, 1, Integer::sum);
                }
            }
        }

        /** On a sparse feed one stray quote is all that stands, and says nothing against the many strikes that are carried. */
        String fault(int carriedMisses, int strikes) {
            double stray = Math.min(SEVERAL - 1, MANY * strikes);
            if (missed + carriedMisses > Math.max(stray, MANY * (missed + used))
                    || (newMissed >= SEVERAL && newMissed > newUsed)) {
                return "many prices are outliers";
            }
            if (used == 0) {
                int count =
                        impossible.values().stream().mapToInt(Integer::intValue).sum();
                return count > stray ? unusable(impossible) + ", so the last surface is carried" : "";
            }
            // With both types, parity checks the future, and the prices in the money are not needed.
            int below = types.size() == 1 ? impossible.getOrDefault(QuoteOutcome.BELOW_INTRINSIC, 0) : 0;
            if (below >= SEVERAL && below > MANY * (below + used)) {
                return "many prices are below intrinsic, as if the future or the rate were wrong";
            }
            return impossible.containsKey(QuoteOutcome.WRONG_UNIT) ? QuoteOutcome.WRONG_UNIT.description() : "";
        }

        ExpiryQuality quality(boolean thin, Status status) {
            return used == 0
                    ? ExpiryQuality.of(Source.CARRIED, status, 0, List.of(), null)
                    : ExpiryQuality.of(
                            thin ? Source.THIN : Source.QUOTED, status, used, List.of(lowest, highest), null);
        }
    }

    /** Returns the outcomes of the cleaning and the filter, and the outliers that the fit has shown. */
    public Outcomes outcomes() {
        return outcomes;
    }

    /** Returns by smile the prices that are wrong. */
    public List<BitSet> outliers() {
        return outliers;
    }

    /** Returns the verdict on each smile. */
    public List<ExpiryVerdict> verdicts() {
        return verdicts;
    }

    /** Returns the figures of the standing quotes, or of the carried ones if none stands. */
    public FitSummary summary() {
        return summary;
    }

    /** Returns the family's status. An expiry that has left for no fault of its quotes degrades it too. */
    public Status status() {
        CleanSmile front = filtered.rows().get(0).smile();
        boolean atFront = faults.values().stream()
                        .flatMap(List::stream)
                        .anyMatch(smile -> smile.contract().equals(front.contract()))
                || refused.stream().anyMatch(chain -> chain.expiry().isBefore(front.expiry()));
        long degraded = verdicts.stream()
                .filter(verdict -> verdict.quality().status() != Status.OK)
                .count();
        return atFront
                        || 2 * degraded > verdicts.size()
                        || !filtered.outOfRange().isEmpty()
                ? Status.DEGRADED
                : Status.OK;
    }

    /** Returns a sentence on each kind of fault, which names the first expiry that has it unless all do. */
    public List<String> remarks() {
        List<String> remarks = new ArrayList<>();
        faults.forEach((fault, smiles) -> remarks.add(
                smiles.size() == verdicts.size()
                        ? fault
                        : named(smiles.get(0).contract(), smiles.get(0).expiry(), smiles.size()) + fault));
        if (!refused.isEmpty()) {
            remarks.add(named(refused.get(0).contract(), refused.get(0).expiry(), refused.size())
                    + QuoteOutcome.WRONG_UNIT.description() + ", so there is no smile");
        }
        filtered.outOfRange().forEach(contract -> remarks.add(outOfRange(contract)));
        filtered.findRateRemark().ifPresent(remarks::add);
        return remarks;
    }

    private static String named(String contract, Instant expiry, int expiries) {
        return contract + " " + expiry + (expiries > 1 ? " and " + (expiries - 1) + " more: " : ": ");
    }

    /** Returns why a surface cannot be fitted: it has no smile, or most of its prices are new and no volatility gives any of them. */
    public static Optional<String> findWhyUnusable(FilteredSurface filtered) {
        Map<QuoteOutcome, Integer> counts = filtered.outcomes().counts();
        boolean nonsense = !counts.isEmpty()
                && IMPOSSIBLE.containsAll(counts.keySet())
                && 2L * counts.values().stream().mapToInt(Integer::intValue).sum()
                        > filtered.surface().quotes();
        if (!filtered.rows().isEmpty() && !nonsense) {
            return Optional.empty();
        }
        return Optional.of(
                counts.isEmpty() && !filtered.outOfRange().isEmpty()
                        ? outOfRange(filtered.outOfRange().iterator().next())
                        : unusable(counts));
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
