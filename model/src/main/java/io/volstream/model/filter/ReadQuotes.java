package io.volstream.model.filter;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.VolatilityQuote;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The standing quotes of one chain that have been read, so that each counts once however long it stands. Immutable. */
@SuppressWarnings("EnumOrdinal") // The released outcomes keep their order.
final class ReadQuotes {
    static final ReadQuotes NONE = new ReadQuotes(Long.MIN_VALUE, new long[0], new QuoteOutcome[0], new double[0]);

    private static final List<QuoteOutcome> OUTCOMES = List.of(QuoteOutcome.values());

    /** The time of the newest quote, in milliseconds. */
    private final long newest;

    /** Each quote's fingerprint; 0 for one that is to be read again. */
    private final long[] keys;

    private final QuoteOutcome[] outcomes;
    private final double[] futures;

    /** Remembers each quote's outcome and the future that it was read against. */
    ReadQuotes(long newest, long[] keys, QuoteOutcome[] outcomes, double[] futures) {
        this.newest = newest;
        this.keys = keys;
        this.outcomes = outcomes;
        this.futures = futures;
    }

    /** The future, and all that follows from it, is left out: a late tick of it makes no new quote. */
    static long fingerprint(OptionQuote quote) {
        long hash = Objects.requireNonNull(quote.time()).toEpochMilli() * 8
                + 2L * quote.style().ordinal();
        VolatilityQuote vols = quote.volatility();
        if (vols != null) {
            long place = vols.isRelative() ? mix(mix(hash, vols.delta()), vols.moneyness()) : mix(hash, quote.strike());
            return mix(mix(mix(mix(place, vols.bid()), vols.ask()), vols.vol()), 1) | 1;
        }
        hash += quote.type().ordinal();
        return mix(mix(mix(mix(mix(hash, quote.strike()), quote.bid()), quote.ask()), quote.price()), 0) | 1;
    }

    private static long mix(long hash, double value) {
        long product = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
        return (product ^ (product >>> 29)) * 0xBF58476D1CE4E5B9L + Double.doubleToLongBits(value);
    }

    /** Returns the index under which a quote of some time was read, or -1 if it is new. A chain keeps its order, so a guess is mostly right. */
    int indexOf(long fingerprint, long time, int guess) {
        for (int n = 0; time <= newest && n < keys.length; n++) {
            int at = guess + n < keys.length ? guess + n : guess + n - keys.length;
            if (keys[at] == fingerprint) {
                return at;
            }
        }
        return -1;
    }

    QuoteOutcome outcome(int index) {
        return outcomes[index];
    }

    double future(int index) {
        return futures[index];
    }

    void write(Encoder out) {
        out.count(newest).list(Arrays.stream(keys).boxed().toList(), out::count);
        out.list(List.of(outcomes), outcome -> out.small(outcome.ordinal())).numbers(futures);
    }

    static ReadQuotes read(Decoder in) {
        return new ReadQuotes(
                in.count(),
                in.list(in::count).stream().mapToLong(Long::longValue).toArray(),
                in.list(() -> OUTCOMES.get(in.small())).toArray(QuoteOutcome[]::new),
                in.numbers());
    }
}
