package io.volstream.model.filter;

import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.futures.FuturesFilter;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The quotes of a surface that have not been read before, and the moment of each future at which they were made. */
final class NewQuotes {
    /**
     * The moment of a future's latest new quote.
     *
     * @param time the quote's time in milliseconds
     * @param future the tick that stood then, or NaN
     */
    record Moment(long time, double future) {}

    /** The surface, in which each chain has the future of its moment. */
    final PriceSurface surface;

    final List<BitSet> fresh = new ArrayList<>();
    final Map<String, Moment> moments = new HashMap<>();

    /** The index of each chain. */
    final Map<ChainKey, Integer> indices = new HashMap<>();

    /** The chains that have a carried smile. */
    final BitSet carried = new BitSet();

    private final List<ReadQuotes> read = new ArrayList<>();
    private final List<long[]> fingerprints = new ArrayList<>();
    private final List<int[]> places = new ArrayList<>();

    /** By chain, the time in milliseconds of its newest quote that has one. */
    private final long[] newestOf;

    /** And that of its oldest quote. */
    final long[] oldestOf;

    NewQuotes(PriceSurface standing, FilterState before) {
        Set<ChainKey> withSmile = before.smiles.stream().map(SmileEstimate::key).collect(Collectors.toSet());
        newestOf = new long[standing.chains().size()];
        oldestOf = new long[newestOf.length];
        for (OptionChain chain : standing.chains()) {
            // Quotes that have made no smile yet may do so now, with a future or with more of their kind.
            boolean known = withSmile.contains(ChainKey.of(chain));
            ReadQuotes earlier =
                    known ? before.read.getOrDefault(ChainKey.of(chain), ReadQuotes.NONE) : ReadQuotes.NONE;
            int[] place = new int[chain.quotes().size()];
            BitSet own = new BitSet();
            Moment latest = moments.get(chain.contract());
            long[] keys = new long[place.length];
            long newest = Long.MIN_VALUE;
            long oldest = Long.MAX_VALUE;
            for (int q = 0, guess = 0; q < place.length; q++) {
                OptionQuote quote = chain.quotes().get(q);
                Instant stamp = quote.time();
                long time = timeOf(quote, standing.asOf());
                oldest = Math.min(oldest, time);
                // A quote without a time is always new.
                place[q] = -1;
                if (stamp != null) {
                    keys[q] = ReadQuotes.fingerprint(quote);
                    place[q] = earlier.indexOf(keys[q], stamp.toEpochMilli(), guess);
                    newest = Math.max(newest, stamp.toEpochMilli());
                }
                if (place[q] >= 0) {
                    guess = place[q] + 1;
                    continue;
                }
                own.set(q);
                if (latest == null || time > latest.time) {
                    latest = new Moment(
                            time,
                            SurfaceCleaner.futureRatio(quote, chain, before.shift) == 1
                                    ? chain.future()
                                    : quote.future());
                    moments.put(chain.contract(), latest);
                }
            }
            newestOf[fresh.size()] = newest;
            oldestOf[fresh.size()] = oldest;
            indices.put(ChainKey.of(chain), fresh.size());
            carried.set(fresh.size(), known);
            fresh.add(own);
            read.add(earlier);
            places.add(place);
            fingerprints.add(keys);
        }
        surface = standing.withChains(
                standing.chains().stream().map(this::atItsMoment).toList());
    }

    private OptionChain atItsMoment(OptionChain chain) {
        Moment moment = moments.get(chain.contract());
        return moment == null || Double.isNaN(moment.future) || moment.future == chain.future()
                ? chain
                : chain.withFuture(moment.future);
    }

    /** Returns an expiry's standing quotes. */
    List<OptionQuote> standing(ChainKey key) {
        Integer index = indices.get(key);
        return index == null ? List.of() : surface.chains().get(index).quotes();
    }

    /** Returns whether a future's new quotes speak of its present price. */
    boolean areCurrent(String contract, FuturesFilter futures) {
        Moment moment = moments.get(contract);
        return moment != null && futures.isCurrent(contract, moment.time, moment.future);
    }

    /** Returns a quote's time in milliseconds. None is later than its surface. */
    static long timeOf(OptionQuote quote, Instant asOf) {
        Instant time = quote.time();
        return Math.min(asOf.toEpochMilli(), time == null ? Long.MAX_VALUE : time.toEpochMilli());
    }

    /** Returns each quote's outcome: that of the cleaning if it is new, and otherwise the one that it had. */
    Outcomes withEarlier(Outcomes cleaned) {
        List<QuoteOutcome[]> all = new ArrayList<>();
        for (int c = 0; c < places.size(); c++) {
            QuoteOutcome[] outcomes = new QuoteOutcome[places.get(c).length];
            for (int q = 0; q < outcomes.length; q++) {
                int place = places.get(c)[q];
                outcomes[q] = place < 0 ? cleaned.of(c, q) : read.get(c).outcome(place);
            }
            all.add(outcomes);
        }
        return Outcomes.of(all);
    }

    /** Returns the future that each quote of a chain was read against, given that of its moment. */
    double[] futures(int c, double atMoment, double shift) {
        OptionChain chain = surface.chains().get(c);
        double[] futures = new double[places.get(c).length];
        for (int q = 0; q < futures.length; q++) {
            int place = places.get(c)[q];
            futures[q] = place < 0
                    ? (atMoment + shift)
                                    * SurfaceCleaner.futureRatio(chain.quotes().get(q), chain, shift)
                            - shift
                    : read.get(c).future(place);
        }
        return futures;
    }

    /** Returns what is to be remembered of a chain's quotes, but for those that are to be read again. */
    ReadQuotes read(int c, QuoteOutcome[] outcomes, double[] futures, BitSet again) {
        long[] keys = fingerprints.get(c).clone();
        long newest = newestOf[c];

        for (int q = again.nextSetBit(0); q >= 0; q = again.nextSetBit(q + 1)) {
            keys[q] = 0;
        }
        return newest == Long.MIN_VALUE ? ReadQuotes.NONE : new ReadQuotes(newest, keys, outcomes, futures);
    }
}
