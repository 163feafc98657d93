package io.volstream.model.packed;

import static io.volstream.model.packed.Decimals.same;

import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.VolatilityQuote;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes or reads a run of quotes, each by what sets it apart from a like one that the reader has. Its future and its time are told
 * apart from those of the quote before it in the run. Not thread-safe, and one object serves one run in one direction.
 */
public final class QuoteChanges {
    /** What the first quote is like. */
    public static final OptionQuote NONE = OptionQuote.ofPrice(OptionType.CALL, ExerciseStyle.AMERICAN, 0, Double.NaN);

    private static final List<ExerciseStyle> STYLES =
            List.of(ExerciseStyle.AMERICAN, ExerciseStyle.EUROPEAN, ExerciseStyle.MARGINED);

    // The fields that can differ. The usual ones come first, so that a caller's code for them takes one byte.
    private static final int PRICE = 1;
    private static final int STRIKE = 2;
    private static final int BID = 4;
    private static final int ASK = 8;
    private static final int TYPE = 16;
    private static final int FUTURE = 32;
    private static final int TIME = 64;
    private static final int STYLE = 128;
    private static final int TICK = 256;
    private static final int VOLATILITY = 512;

    private static final VolatilityQuote NO_VOLATILITY = VolatilityQuote.of(Double.NaN);

    private final Decimals strikes = new Decimals();
    private final Decimals prices = new Decimals();
    private final Decimals futures = new Decimals();
    private final Decimals others = new Decimals();
    private double future = Double.NaN;
    private @Nullable Instant time;

    /** Returns a bit for each field that {@link #write} would write. The caller keeps them for the reader. */
    public int differences(OptionQuote quote, OptionQuote like) {
        return (same(quote.price(), like.price()) ? 0 : PRICE)
                | (same(quote.strike(), like.strike()) ? 0 : STRIKE)
                | (same(quote.bid(), like.bid()) ? 0 : BID)
                | (same(quote.ask(), like.ask()) ? 0 : ASK)
                | (quote.type() == like.type() ? 0 : TYPE)
                | (same(quote.future(), future) ? 0 : FUTURE)
                | (Objects.equals(quote.time(), time) ? 0 : TIME)
                | (quote.style() == like.style() ? 0 : STYLE)
                | (same(quote.tick(), like.tick()) ? 0 : TICK)
                | (Objects.equals(quote.volatility(), like.volatility()) ? 0 : VOLATILITY);
    }

    /** Returns whether a quote equals a like one, given their {@link #differences}. */
    static boolean isSame(OptionQuote quote, OptionQuote like, int differences) {
        return (differences & ~(FUTURE | TIME)) == 0
                && same(quote.future(), like.future())
                && Objects.equals(quote.time(), like.time());
    }

    /** Writes the fields that differ. */
    public void write(OptionQuote quote, OptionQuote like, int differences, Packer out) {
        if ((differences & STRIKE) != 0) {
            strikes.write(quote.strike(), like.strike(), out);
        }
        if ((differences & BID) != 0) {
            prices.write(quote.bid(), like.bid(), out);
        }
        if ((differences & ASK) != 0) {
            prices.write(quote.ask(), like.ask(), out);
        }
        if ((differences & PRICE) != 0) {
            prices.write(quote.price(), like.price(), out);
        }
        if (differences >= FUTURE) {
            writeRest(quote, like, differences, out);
        }
    }

    private void writeRest(OptionQuote quote, OptionQuote like, int differences, Packer out) {
        if ((differences & FUTURE) != 0) {
            futures.write(quote.future(), future, out);
            future = quote.future();
        }
        if ((differences & TIME) != 0) {
            out.time(quote.time(), time);
            time = quote.time();
        }
        if ((differences & STYLE) != 0) {
            out.unsigned(STYLES.indexOf(quote.style()));
        }
        if ((differences & TICK) != 0) {
            others.write(quote.tick(), like.tick(), out);
        }
        if ((differences & VOLATILITY) != 0) {
            write(quote.volatility(), Objects.requireNonNullElse(like.volatility(), NO_VOLATILITY), out);
        }
    }

    private void write(@Nullable VolatilityQuote vols, VolatilityQuote like, Packer out) {
        out.unsigned(vols == null ? 0 : 1);
        if (vols != null) {
            others.write(vols.bid(), like.bid(), out);
            others.write(vols.ask(), like.ask(), out);
            others.write(vols.vol(), like.vol(), out);
            others.write(vols.delta(), like.delta(), out);
            others.write(vols.moneyness(), like.moneyness(), out);
        }
    }

    /** Reads a quote, given the same like one and their differences. */
    public OptionQuote read(OptionQuote like, int differences, Unpacker in) {
        double strike = (differences & STRIKE) == 0 ? like.strike() : strikes.read(like.strike(), in);
        double bid = (differences & BID) == 0 ? like.bid() : prices.read(like.bid(), in);
        double ask = (differences & ASK) == 0 ? like.ask() : prices.read(like.ask(), in);
        double price = (differences & PRICE) == 0 ? like.price() : prices.read(like.price(), in);
        future = (differences & FUTURE) == 0 ? future : futures.read(future, in);
        time = (differences & TIME) == 0 ? time : in.time(time);
        boolean call = (like.type() == OptionType.CALL) == ((differences & TYPE) == 0);
        return new OptionQuote(
                call ? OptionType.CALL : OptionType.PUT,
                (differences & STYLE) == 0 ? like.style() : STYLES.get((int) in.unsigned()),
                strike,
                bid,
                ask,
                price,
                (differences & TICK) == 0 ? like.tick() : others.read(like.tick(), in),
                future,
                time,
                (differences & VOLATILITY) == 0
                        ? like.volatility()
                        : read(Objects.requireNonNullElse(like.volatility(), NO_VOLATILITY), in));
    }

    private @Nullable VolatilityQuote read(VolatilityQuote like, Unpacker in) {
        return in.unsigned() == 0
                ? null
                : new VolatilityQuote(
                        others.read(like.bid(), in),
                        others.read(like.ask(), in),
                        others.read(like.vol(), in),
                        others.read(like.delta(), in),
                        others.read(like.moneyness(), in));
    }
}
