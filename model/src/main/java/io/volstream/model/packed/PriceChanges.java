package io.volstream.model.packed;

import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A surface's futures and options as bytes, given the surface before it. A quote that stands takes next to no room, and one whose
 * price has moved two or three bytes. Equal surfaces give equal bytes.
 */
public final class PriceChanges {
    // A chain's quotes are steps along those that it had before. A step's code is its kind plus KINDS times a count or
    // some differences.
    private static final int KEEP = 0;
    private static final int DROP = 1;
    private static final int CHANGE = 2;
    private static final int ADD = 3;
    private static final int KINDS = 4;

    /** A strike has a call and a put, in each of three styles at most. This bounds the search among quotes that have no strike. */
    private static final int MOST_AT_A_STRIKE = 6;

    private static final FuturePrice NO_FUTURE = FuturePrice.of("", Double.NaN);
    private static final OptionChain NO_CHAIN = OptionChain.of("", Instant.EPOCH, Double.NaN, Double.NaN, List.of());
    private static final PriceSurface NO_SURFACE = PriceSurface.of("", Instant.EPOCH, List.of(), List.of());

    private final PriceSurface before;
    private final QuoteChanges quotes = new QuoteChanges();
    private final Decimals prices = new Decimals();
    private final Decimals rates = new Decimals();

    private PriceChanges(@Nullable PriceSurface before) {
        this.before = Objects.requireNonNullElse(before, NO_SURFACE);
    }

    /** Returns a surface without its spread options and decisions, given the one before it. */
    public static byte[] write(PriceSurface surface, @Nullable PriceSurface before) {
        Packer out = new Packer();
        new PriceChanges(before).write(surface, out);
        return out.toBytes();
    }

    /** Reads what {@link #write} wrote, given the same surface before it. */
    public static PriceSurface read(byte[] bytes, @Nullable PriceSurface before) {
        return new PriceChanges(before).read(new Unpacker(bytes));
    }

    private void write(PriceSurface surface, Packer out) {
        out.text(surface.product()).time(surface.asOf(), before.asOf());
        out.unsigned(surface.futures().size());
        for (int place = 0; place < surface.futures().size(); place++) {
            write(surface.futures().get(place), futureAt(place), surface.asOf(), out);
        }
        out.unsigned(surface.chains().size());
        int next = 0;
        for (OptionChain chain : surface.chains()) {
            int place = placeOf(chain, next);
            OptionChain like = place < 0 ? NO_CHAIN : before.chains().get(place);
            if (place < 0) {
                out.unsigned(0).text(chain.contract()).time(chain.expiry(), surface.asOf());
            } else {
                out.unsigned(1L + place - next);
                next = place + 1;
            }
            prices.write(chain.future(), like.future(), out);
            rates.write(chain.rate(), like.rate(), out);
            write(chain.quotes(), like.quotes(), out);
        }
    }

    private PriceSurface read(Unpacker in) {
        String product = in.text();
        Instant asOf = Objects.requireNonNull(in.time(before.asOf()));
        List<FuturePrice> futures = new ArrayList<>();
        for (long left = in.unsigned(); left > 0; left--) {
            futures.add(read(futureAt(futures.size()), asOf, in));
        }
        List<OptionChain> chains = new ArrayList<>();
        int next = 0;
        for (long left = in.unsigned(); left > 0; left--) {
            int step = (int) in.unsigned();
            next += step;
            OptionChain like = step == 0
                    ? OptionChain.of(
                            in.text(), Objects.requireNonNull(in.time(asOf)), Double.NaN, Double.NaN, List.of())
                    : before.chains().get(next - 1);
            chains.add(OptionChain.of(
                    like.contract(),
                    like.expiry(),
                    prices.read(like.future(), in),
                    rates.read(like.rate(), in),
                    read(like.quotes(), in)));
        }
        return PriceSurface.of(product, asOf, futures, chains);
    }

    private FuturePrice futureAt(int place) {
        return place < before.futures().size() ? before.futures().get(place) : NO_FUTURE;
    }

    private void write(FuturePrice future, FuturePrice like, Instant asOf, Packer out) {
        boolean known =
                future.contract().equals(like.contract()) && Objects.equals(future.lastTrade(), like.lastTrade());
        out.unsigned(known ? 1 : 0);
        if (!known) {
            out.text(future.contract()).time(future.lastTrade(), asOf);
        }
        prices.write(future.price(), like.price(), out);
        prices.write(future.spread(), like.spread(), out);
        out.time(future.time(), asOf);
    }

    private FuturePrice read(FuturePrice like, Instant asOf, Unpacker in) {
        boolean known = in.unsigned() == 1;
        String contract = known ? like.contract() : in.text();
        Instant lastTrade = known ? like.lastTrade() : in.time(asOf);
        return new FuturePrice(
                contract, prices.read(like.price(), in), prices.read(like.spread(), in), in.time(asOf), lastTrade);
    }

    /** Returns where a chain was before, from some place on, or -1. */
    private int placeOf(OptionChain chain, int from) {
        for (int place = from; place < before.chains().size(); place++) {
            OptionChain earlier = before.chains().get(place);
            if (earlier.expiry().equals(chain.expiry()) && earlier.contract().equals(chain.contract())) {
                return place;
            }
        }
        return -1;
    }

    /** A book lists quotes by strike. Any other order is written as exactly, in more bytes. */
    @SuppressWarnings("ReferenceEquality") // It only spares the comparison.
    private void write(List<OptionQuote> now, List<OptionQuote> earlier, Packer out) {
        out.unsigned(now.size());
        OptionQuote previous = QuoteChanges.NONE;
        int next = 0;
        int kept = 0;
        for (int i = 0; i < now.size(); i++) {
            OptionQuote quote = now.get(i);
            int place = placeOf(quote, earlier, next);
            boolean known = place < earlier.size() && isSeries(earlier.get(place), quote);
            OptionQuote like = known ? earlier.get(place) : previous;
            int differences = known && like == quote ? 0 : quotes.differences(quote, like);
            boolean stands = known && QuoteChanges.isSame(quote, like, differences);
            if (kept > 0 && (place > next || !stands)) {
                step(KEEP, kept, out);
                kept = 0;
            }
            if (place > next) {
                step(DROP, place - next, out);
            }
            if (stands) {
                kept++;
            } else {
                step(known ? CHANGE : ADD, differences, out);
                quotes.write(quote, like, differences, out);
            }
            next = known ? place + 1 : place;
            previous = quote;
        }
        if (kept > 0) {
            step(KEEP, kept, out);
        }
    }

    /** Returns where a quote's series is among some, from a place on, or else where its strike would be. */
    private static int placeOf(OptionQuote quote, List<OptionQuote> earlier, int from) {
        int first = from;
        while (first < earlier.size() && earlier.get(first).strike() < quote.strike()) {
            first++;
        }
        int end = Math.min(earlier.size(), first + MOST_AT_A_STRIKE);
        for (int place = first; place < end; place++) {
            if (isSeries(earlier.get(place), quote)) {
                return place;
            }
        }
        return first;
    }

    private static boolean isSeries(OptionQuote one, OptionQuote other) {
        return one.type() == other.type() && Decimals.same(one.strike(), other.strike());
    }

    private static void step(int kind, int value, Packer out) {
        out.unsigned(kind + (long) KINDS * value);
    }

    private List<OptionQuote> read(List<OptionQuote> earlier, Unpacker in) {
        long count = in.unsigned();
        List<OptionQuote> now = new ArrayList<>();
        int next = 0;
        while (now.size() < count) {
            long code = in.unsigned();
            int value = (int) (code / KINDS);
            switch ((int) (code % KINDS)) {
                case KEEP -> {
                    now.addAll(earlier.subList(next, next + value));
                    next += value;
                }
                case DROP -> next += value;
                case CHANGE -> now.add(quotes.read(earlier.get(next++), value, in));
                default -> now.add(quotes.read(now.isEmpty() ? QuoteChanges.NONE : now.get(now.size() - 1), value, in));
            }
        }
        return now;
    }
}
