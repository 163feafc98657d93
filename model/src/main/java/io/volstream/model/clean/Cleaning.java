package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.futures.FutureEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A surface whose quotes are read and can be normalised, again and again as its futures become better known. Not thread-safe. */
public final class Cleaning {
    /**
     * A chain with new quotes.
     *
     * @param future what the ticks and parity say of its future
     * @param doubt how far that may be off, relatively, as far as the user has said so
     * @param carried whether its smile is known from before, so that one vague price is worth keeping
     */
    record Chain(ChainTerms terms, FutureEstimate future, double doubt, boolean carried) {}

    private record Normalised(
            @Nullable Double future, @Nullable CleanSmile smile, List<Verdict> verdicts) {}

    private final Cleaned read;
    private final List<Chain> chains;
    private final @Nullable Normalised[] last;

    /** Takes all of the result but its smiles and their verdicts. */
    Cleaning(Cleaned read, List<Chain> chains) {
        this.read = read;
        this.chains = chains;
        last = new Normalised[chains.size()];
    }

    /**
     * Normalises the quotes. A chain whose future is as in the last call keeps the very same smile.
     *
     * @param fitted futures that a first fit has found, by contract, by which to normalise instead
     */
    public Cleaned against(Map<String, Double> fitted) {
        Outcomes outcomes = read.outcomes();
        List<CleanSmile> smiles = new ArrayList<>();
        for (int c = 0; c < last.length; c++) {
            Chain chain = chains.get(c);
            Double better = fitted.get(chain.terms.chain.contract());
            Normalised own = last[c];
            if (own == null || !Objects.equals(own.future, better)) {
                own = normalise(chain, better);
                last[c] = own;
            }
            outcomes = outcomes.with(chain.terms.index, own.verdicts);
            if (own.smile != null) {
                smiles.add(own.smile);
            }
        }
        CleanSurface bare = read.surface();
        return new Cleaned(
                new CleanSurface(bare.asOf(), bare.shift(), bare.relativeNoise(), smiles),
                outcomes,
                read.overruled(),
                read.ticks(),
                read.rateRemark());
    }

    private Normalised normalise(Chain chain, @Nullable Double better) {
        double shift = read.surface().shift();
        double noise = read.surface().relativeNoise();
        ChainTerms terms = chain.terms;
        FutureEstimate future = better == null
                ? chain.future
                : new FutureEstimate(
                        chain.future.observed(),
                        better,
                        Math.log((chain.future.value() + shift) / (better + shift)),
                        chain.future.error());
        Sifted<Observation> normalised =
                new Normaliser(terms, future, shift, noise, better == null ? chain.doubt : 0).run();
        Sifted<Observation> filtered = OutlierFilter.apply(normalised.kept(), noise);
        List<Verdict> verdicts = new ArrayList<>(normalised.verdicts());
        verdicts.addAll(filtered.verdicts());
        List<Observation> kept = filtered.kept();
        RoughSmile outline = RoughSmile.of(kept, noise);
        if (kept.isEmpty() || (outline.size() == 0 && !chain.carried)) {
            IntStream priced = kept.stream()
                    .filter(one -> one.kind() != Observation.Kind.BOUND)
                    .mapToInt(Observation::source);
            verdicts.addAll(Verdict.onAll(priced, QuoteOutcome.NO_TIME_VALUE));
            return new Normalised(better, null, verdicts);
        }
        return new Normalised(
                better,
                new CleanSmile(
                        terms.index,
                        terms.chain.contract(),
                        terms.chain.expiry(),
                        terms.tau,
                        terms.discount(),
                        read.surface().asOf(),
                        future,
                        kept,
                        outline),
                verdicts);
    }
}
