package io.volstream.model.market;

import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.SpreadTick;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/**
 * All that is quoted on one product at one moment.
 *
 * @param product the product's name
 * @param asOf the time of the last quote
 * @param futures the futures that still trade, with or without options, the front one first; may be empty
 * @param chains the option chains, in any order
 * @param spreads the standing quotes of calendar-spread options
 * @param decisions what people have decided since the last surface, in order. Each is given once, and its bust is already out of this surface
 */
public record PriceSurface(
        String product,
        Instant asOf,
        List<FuturePrice> futures,
        List<OptionChain> chains,
        List<SpreadTick> spreads,
        List<Decision> decisions) {
    /** The most chains that a surface may have. Gas, the longest real curve, has about 120. */
    public static final int MAX_CHAINS = 500;

    public PriceSurface {
        futures = List.copyOf(futures);
        chains = List.copyOf(chains);
        spreads = List.copyOf(spreads);
        decisions = List.copyOf(decisions);
    }

    /** Makes a surface without spread options and decisions. */
    public PriceSurface(String product, Instant asOf, List<FuturePrice> futures, List<OptionChain> chains) {
        this(product, asOf, futures, chains, List.of(), List.of());
    }

    /** Returns a surface whose futures are those of its chains, in order of expiry. */
    public static PriceSurface of(String product, Instant asOf, List<OptionChain> chains) {
        List<FuturePrice> futures = chains.stream()
                .filter(chain -> Double.isFinite(chain.future()))
                .sorted(Comparator.comparing(OptionChain::expiry))
                .map(chain -> FuturePrice.of(chain.contract(), chain.future()))
                .distinct()
                .toList();
        return of(product, asOf, futures, chains);
    }

    /** Returns a surface with its futures, the front one first. */
    public static PriceSurface of(String product, Instant asOf, List<FuturePrice> futures, List<OptionChain> chains) {
        return new PriceSurface(product, asOf, futures, chains, List.of(), List.of());
    }

    /** Returns a copy with other futures. */
    public PriceSurface withFutures(List<FuturePrice> futures) {
        return new PriceSurface(product, asOf, futures, chains, spreads, decisions);
    }

    /** Returns a copy with other chains. */
    public PriceSurface withChains(List<OptionChain> chains) {
        return new PriceSurface(product, asOf, futures, chains, spreads, decisions);
    }

    /** Returns a copy with other quotes of spread options. */
    public PriceSurface withSpreads(List<SpreadTick> spreads) {
        return new PriceSurface(product, asOf, futures, chains, spreads, decisions);
    }

    /** Returns a copy with other decisions. */
    public PriceSurface withDecisions(List<Decision> decisions) {
        return new PriceSurface(product, asOf, futures, chains, spreads, decisions);
    }
}
