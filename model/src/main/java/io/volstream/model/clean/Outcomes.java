package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What became of every quote of a price surface, by chain and quote. Immutable. */
public final class Outcomes {
    /** The account of a surface that was never cleaned. */
    public static final Outcomes NONE = new Outcomes(List.of());

    private final List<QuoteOutcome[]> byChain;

    private Outcomes(List<QuoteOutcome[]> byChain) {
        this.byChain = byChain;
    }

    /** Returns the outcomes of a surface all of whose quotes were used. */
    static Outcomes allUsed(PriceSurface surface) {
        List<QuoteOutcome[]> byChain = new ArrayList<>();
        for (OptionChain chain : surface.chains()) {
            QuoteOutcome[] outcomes = new QuoteOutcome[chain.quotes().size()];
            Arrays.fill(outcomes, QuoteOutcome.USED);
            byChain.add(outcomes);
        }
        return new Outcomes(byChain);
    }

    /** Returns these outcomes after some verdicts on one chain's quotes, of which the later win. */
    public Outcomes with(int chain, List<Verdict> verdicts) {
        if (verdicts.isEmpty()) {
            return this;
        }
        QuoteOutcome[] own = byChain.get(chain).clone();
        verdicts.forEach(verdict -> own[verdict.source()] = verdict.outcome());
        List<QuoteOutcome[]> changed = new ArrayList<>(byChain);
        changed.set(chain, own);
        return new Outcomes(changed);
    }

    /** Returns the outcomes that are given by chain and quote. The arrays are not copied. */
    public static Outcomes of(List<QuoteOutcome[]> byChain) {
        return new Outcomes(List.copyOf(byChain));
    }

    /** Returns the number of chains. */
    public int chains() {
        return byChain.size();
    }

    /** Returns one quote's outcome. */
    public QuoteOutcome of(int chain, int quote) {
        return byChain.get(chain)[quote];
    }

    /** Returns how many quotes had each outcome that any had. */
    @SuppressWarnings("EnumOrdinal") // Ordinals index an array in memory, and are never stored.
    public Map<QuoteOutcome, Integer> counts() {
        QuoteOutcome[] kinds = QuoteOutcome.values();
        int[] tally = new int[kinds.length];
        for (QuoteOutcome[] chain : byChain) {
            for (QuoteOutcome outcome : chain) {
                tally[outcome.ordinal()]++;
            }
        }
        Map<QuoteOutcome, Integer> counts = new EnumMap<>(QuoteOutcome.class);
        for (int k = 0; k < kinds.length; k++) {
            if (tally[k] > 0) {
                counts.put(kinds[k], tally[k]);
            }
        }
        return counts;
    }

    /** Returns a copy of one chain's outcomes. */
    public QuoteOutcome[] of(int chain) {
        return byChain.get(chain).clone();
    }
}
