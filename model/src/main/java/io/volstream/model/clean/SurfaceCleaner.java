package io.volstream.model.clean;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.futures.FutureAdjustment;
import io.volstream.model.futures.FutureBelief;
import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.futures.FutureQuote;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a price surface into normalised European prices. Immutable. */
public final class SurfaceCleaner {
    /** An expiry leaves this many years, five minutes, before its time: what is left of its prices is rounding. */
    public static final double CUT_OFF = 5 / (365 * 24 * 60.0);

    private final double relativeNoise;
    private final OptionalDouble futureNoise;
    private final AmericanConversion.Factory conversions;
    private final OptionalDouble statedShift;

    /** Makes a cleaner for the stated noise of single prices (0 if none) and of futures. */
    public SurfaceCleaner(double relativeNoise, OptionalDouble futureNoise, AmericanConversion.Factory conversions) {
        this(relativeNoise, futureNoise, conversions, OptionalDouble.empty());
    }

    private SurfaceCleaner(
            double relativeNoise,
            OptionalDouble futureNoise,
            AmericanConversion.Factory conversions,
            OptionalDouble statedShift) {
        this.relativeNoise = relativeNoise;
        this.futureNoise = futureNoise;
        this.conversions = conversions;
        this.statedShift = statedShift;
    }

    /** Returns this cleaner with the shift that the user has set, or with none set, so that the prices choose. */
    public SurfaceCleaner withShift(OptionalDouble shift) {
        return new SurfaceCleaner(relativeNoise, futureNoise, conversions, shift);
    }

    /** Cleans all of a surface that has no past, whose chains are distinct and in time order. */
    public Cleaned clean(PriceSurface surface) {
        List<BitSet> all = new ArrayList<>();
        for (OptionChain chain : surface.chains()) {
            all.add(new BitSet());
            all.get(all.size() - 1).set(0, chain.quotes().size());
        }
        return start(surface, new CleaningContext(all, new BitSet(), Map.of(), 0, false, TickSizes.UNKNOWN))
                .against(Map.of());
    }

    /** Reads a surface whose chains are distinct and in time order, as far as its ticks, shift and futures. */
    public Cleaning start(PriceSurface surface, CleaningContext past) {
        TickSizes ticks = past.ticks().next(surface);
        Outcomes outcomes = Outcomes.allUsed(surface);
        List<ChainTerms> chains = new ArrayList<>();
        for (int c = 0; c < surface.chains().size(); c++) {
            OptionChain chain = surface.chains().get(c);
            double tau = YearFraction.between(surface.asOf(), chain.expiry());
            if (tau >= CUT_OFF && isInRange(chain.rate(), tau)) {
                Sifted<Reading> readings = Reading.of(chain, ticks);
                BitSet fresh = past.fresh().get(c);
                Sifted<Reading> inUnit = UnitCheck.apply(chain, readings.kept(), fresh, tau);
                chains.add(new ChainTerms(c, chain, tau, inUnit.kept(), fresh, conversions));
                outcomes = outcomes.with(c, readings.verdicts()).with(c, inUnit.verdicts());
            } else {
                QuoteOutcome reason = tau < CUT_OFF ? QuoteOutcome.EXPIRED : QuoteOutcome.OUT_OF_RANGE;
                outcomes = outcomes.with(
                        c, Verdict.onAll(IntStream.range(0, chain.quotes().size()), reason));
            }
        }
        List<Parity.Pairs> pairs = chains.stream().map(Parity.Pairs::new).toList();
        double[] rough = new double[chains.size()];
        Arrays.setAll(rough, c -> roughFuture(chains.get(c).chain, pairs.get(c), past));
        double shift = statedShift.orElseGet(
                () -> Math.max(past.holdsShift() ? past.shift() : 0, ShiftRule.of(chains, rough, past.shift())));

        Map<String, FutureQuote> implied = new HashMap<>();
        for (int c = 0; c < chains.size(); c++) {
            String contract = chains.get(c).chain.contract();
            FutureQuote parity = impliedFuture(
                    chains.get(c), pairs.get(c), shift, past.beliefs().get(contract));
            if (parity != null) {
                implied.merge(contract, parity, FutureQuote::pooledWith);
            }
        }

        List<Cleaning.Chain> usable = new ArrayList<>();
        List<String> overruled = new ArrayList<>();
        for (ChainTerms terms : chains) {
            if (terms.readings.isEmpty()) {
                continue;
            }
            String contract = terms.chain.contract();
            FutureEstimate future = FutureAdjustment.of(
                    terms.chain.future(), past.beliefs().get(contract), implied.get(contract), shift, futureNoise);
            if (future == null || future.value() + shift <= 0) {
                QuoteOutcome reason = future == null ? QuoteOutcome.NO_FUTURE : QuoteOutcome.OUT_OF_RANGE;
                outcomes = outcomes.with(
                        terms.index, Verdict.onAll(terms.readings.stream().mapToInt(Reading::source), reason));
                continue;
            }
            if (FutureAdjustment.overrules(future, shift) && !overruled.contains(contract)) {
                overruled.add(contract);
            }
            usable.add(new Cleaning.Chain(
                    terms,
                    future,
                    futureNoise.isPresent() ? future.error() : 0,
                    past.carried().get(terms.index)));
        }
        return new Cleaning(
                new Cleaned(
                        new CleanSurface(surface.asOf(), shift, relativeNoise, List.of()),
                        outcomes,
                        overruled,
                        ticks,
                        ImpliedRate.findDisagreement(chains, pairs)),
                usable);
    }

    private static double roughFuture(OptionChain chain, Parity.Pairs pairs, CleaningContext past) {
        FutureBelief belief = past.beliefs().get(chain.contract());
        double known = belief == null ? chain.future() : belief.expected().price();
        return pairs.size() >= Parity.CONVINCING || !Double.isFinite(known) ? pairs.rough() : known;
    }

    private @Nullable FutureQuote impliedFuture(
            ChainTerms terms, Parity.Pairs pairs, double shift, @Nullable FutureBelief belief) {
        boolean observed = Double.isFinite(terms.chain.future());
        boolean few = pairs.size() < Parity.CONVINCING;
        if (observed && few) {
            return belief == null ? WingParity.againstTick(terms, shift) : null;
        }
        FutureQuote parity = pairs.refine(shift, relativeNoise, belief == null ? 0 : belief.parityNoise());
        if (parity == null) {
            return observed ? null : WingParity.implied(terms, shift);
        }
        if (!few || belief == null) {
            return parity;
        }
        // One wrong price would spoil so few pairs, so they count only if the wings or the past bear them out.
        FutureQuote wings = WingParity.implied(terms, shift);
        return parity.agreesWith(wings == null ? belief.expected() : wings) ? parity : wings;
    }

    /** Returns whether a rate leaves anything of a price over some years. */
    public static boolean isInRange(double rate, double tau) {
        return Math.abs(rate * tau) < 10;
    }

    /** Returns the rate by which a chain's prices are discounted: none if they are all margined. */
    public static double discountRate(OptionChain chain) {
        for (OptionQuote quote : chain.quotes()) {
            if (quote.style() != ExerciseStyle.MARGINED) {
                return chain.rate();
            }
        }
        return 0;
    }

    /** Returns the stated relative noise of observed futures, if any. */
    public OptionalDouble futureNoise() {
        return futureNoise;
    }

    /** Returns a reader of the volatilities of a chain's quotes, at its calibrated future. */
    public QuoteVolatility volatilities(OptionChain chain, Expiry expiry) {
        return new QuoteVolatility(
                new ChainTerms(0, chain, expiry.tau(), List.of(), new BitSet(), conversions), expiry);
    }

    /**
     * Returns the future that stood when a quote arrived over its chain's, both shifted. It is 1 if either is unknown,
     * or if they differ by half or more, as when one is a bad tick.
     */
    public static double futureRatio(OptionQuote quote, OptionChain chain, double shift) {
        double ratio = (quote.future() + shift) / (chain.future() + shift);
        return ratio > 0.5 && ratio < 2 ? ratio : 1;
    }
}
