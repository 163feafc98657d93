package io.volstream.model.calibration;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.VolatilityQuote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A surface's futures and options as bytes, in which all that the surface before it had too takes next to no room. */
final class PriceChanges {
    private static final int NEW = -1;
    private static final List<ExerciseStyle> STYLES =
            List.of(ExerciseStyle.AMERICAN, ExerciseStyle.EUROPEAN, ExerciseStyle.MARGINED);
    private static final int PUT = 4;
    private static final int VOLATILITIES = 8;
    private static final OptionChain NO_CHAIN = OptionChain.of("", Instant.EPOCH, Double.NaN, Double.NaN, List.of());

    private PriceChanges() {}

    /** Writes a surface, given the one before it. */
    static void write(PriceSurface surface, @Nullable PriceSurface before, Encoder out) {
        List<FuturePrice> futures = before == null ? List.of() : before.futures();
        List<OptionChain> chains = before == null ? List.of() : before.chains();
        out.text(surface.product()).instant(surface.asOf());
        writeList(
                surface.futures(),
                futures,
                Comparator.comparing(future -> Objects.requireNonNullElse(future.lastTrade(), Instant.MAX)),
                out,
                future -> {
                    out.text(future.contract()).number(future.price()).number(future.spread());
                    writeTime(future.time(), out);
                    writeTime(future.lastTrade(), out);
                });
        int[] next = {0};
        out.list(surface.chains(), chain -> {
            int place = next[0];
            while (place < chains.size()
                    && !(chains.get(place).expiry().equals(chain.expiry())
                            && chains.get(place).contract().equals(chain.contract()))) {
                place++;
            }
            boolean known = place < chains.size();
            next[0] = known ? place + 1 : next[0];
            out.integer(known ? place : NEW);
            if (!known) {
                out.text(chain.contract()).instant(chain.expiry());
            }
            out.number(chain.future()).number(chain.rate());
            writeList(
                    chain.quotes(),
                    (known ? chains.get(place) : NO_CHAIN).quotes(),
                    Comparator.comparingDouble(OptionQuote::strike),
                    out,
                    quote -> write(quote, out));
        });
    }

    /** Reads what {@link #write} wrote, given the same surface before it. */
    static PriceSurface read(@Nullable PriceSurface before, Decoder in) {
        return PriceSurface.of(
                in.text(),
                in.instant(),
                readList(
                        before == null ? List.of() : before.futures(),
                        in,
                        () -> new FuturePrice(in.text(), in.number(), in.number(), readTime(in), readTime(in))),
                in.list(() -> {
                    int place = in.integer();
                    OptionChain known = place == NEW || before == null
                            ? OptionChain.of(in.text(), in.instant(), 0, 0, List.of())
                            : before.chains().get(place);
                    return OptionChain.of(
                            known.contract(),
                            known.expiry(),
                            in.number(),
                            in.number(),
                            readList(known.quotes(), in, () -> readQuote(in)));
                }));
    }

    /** Writes runs of items that are new, or are those from some place in an earlier list. The order only speeds the search. */
    private static <T> void writeList(
            List<T> items, List<T> earlier, Comparator<T> order, Encoder out, Consumer<T> writer) {
        int[] places = new int[items.size()];
        for (int i = 0, from = 0; i < places.length; i++) {
            T item = items.get(i);
            places[i] = NEW;
            for (int j = from; j < earlier.size(); j++) {
                if (Objects.equals(earlier.get(j), item)) {
                    places[i] = j;
                    from = j + 1;
                    break;
                }
                int side = order.compare(earlier.get(j), item);
                if (side > 0) {
                    break;
                }
                from = side < 0 ? j + 1 : from;
            }
        }
        for (int start = 0, end = 1; start < places.length; start = end++) {
            while (end < places.length && places[end] == (places[start] == NEW ? NEW : places[start] + end - start)) {
                end++;
            }
            out.integer(end - start).integer(places[start]);
            if (places[start] == NEW) {
                items.subList(start, end).forEach(writer);
            }
        }
        out.integer(0);
    }

    private static <T> List<T> readList(List<T> earlier, Decoder in, Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        for (int count = in.integer(); count > 0; count = in.integer()) {
            int place = in.integer();
            for (int i = 0; i < count; i++) {
                items.add(place == NEW ? reader.get() : earlier.get(place + i));
            }
        }
        return items;
    }

    private static void write(OptionQuote quote, Encoder out) {
        VolatilityQuote vols = quote.volatility();
        out.small(STYLES.indexOf(quote.style())
                + (quote.type() == OptionType.PUT ? PUT : 0)
                + (vols == null ? 0 : VOLATILITIES));
        writeKnown(out, quote.strike(), quote.bid(), quote.ask(), quote.price(), quote.tick(), quote.future());
        writeTime(quote.time(), out);
        if (vols != null) {
            writeKnown(out, vols.bid(), vols.ask(), vols.vol(), vols.delta(), vols.moneyness());
        }
    }

    private static OptionQuote readQuote(Decoder in) {
        int kind = in.small();
        double[] prices = readKnown(in, 6);
        Instant time = readTime(in);
        double[] vols = kind < VOLATILITIES ? null : readKnown(in, 5);
        return new OptionQuote(
                (kind & PUT) == 0 ? OptionType.CALL : OptionType.PUT,
                STYLES.get(kind % PUT),
                prices[0],
                prices[1],
                prices[2],
                prices[3],
                prices[4],
                prices[5],
                time,
                vols == null ? null : new VolatilityQuote(vols[0], vols[1], vols[2], vols[3], vols[4]));
    }

    /** Writes a bit for each of some numbers, and those that are not NaN. */
    private static void writeKnown(Encoder out, double... numbers) {
        int known = 0;
        for (int i = 0; i < numbers.length; i++) {
            known |= Double.isNaN(numbers[i]) ? 0 : 1 << i;
        }
        out.small(known);
        for (double number : numbers) {
            if (!Double.isNaN(number)) {
                out.number(number);
            }
        }
    }

    private static double[] readKnown(Decoder in, int count) {
        int known = in.small();
        double[] numbers = new double[count];
        Arrays.setAll(numbers, i -> (known >> i & 1) == 0 ? Double.NaN : in.number());
        return numbers;
    }

    private static void writeTime(@Nullable Instant time, Encoder out) {
        out.small(time == null ? 0 : 1);
        if (time != null) {
            out.instant(time);
        }
    }

    private static @Nullable Instant readTime(Decoder in) {
        return in.small() == 0 ? null : in.instant();
    }
}
