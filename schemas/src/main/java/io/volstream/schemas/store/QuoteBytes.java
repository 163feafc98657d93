package io.volstream.schemas.store;

import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.VolatilityQuote;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** An option's quote, without its time, as bytes. This is part of the format of both stores. */
public final class QuoteBytes {
    private static final List<ExerciseStyle> STYLES =
            List.of(ExerciseStyle.AMERICAN, ExerciseStyle.EUROPEAN, ExerciseStyle.MARGINED);

    /** Added to the first byte if volatilities follow the prices. */
    private static final int VOLATILITIES = 64;

    private QuoteBytes() {}

    /** Writes a quote. */
    public static void write(OptionQuote quote, DataOutput out) throws IOException {
        VolatilityQuote vols = quote.volatility();
        out.writeByte(2 * STYLES.indexOf(quote.style())
                + (quote.type() == OptionType.CALL ? 0 : 1)
                + (vols == null ? 0 : VOLATILITIES));
        write(out, quote.strike(), quote.bid(), quote.ask(), quote.price(), quote.tick(), quote.future());
        if (vols != null) {
            write(out, vols.bid(), vols.ask(), vols.vol(), vols.delta(), vols.moneyness());
        }
    }

    private static void write(DataOutput out, double... numbers) throws IOException {
        // One write, since a stream takes a lock for each.
        ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Double.BYTES);
        for (double number : numbers) {
            bytes.putLong(Double.doubleToLongBits(number));
        }
        out.write(bytes.array());
    }

    /** Reads a quote. */
    public static OptionQuote read(DataInput in) throws IOException {
        int kind = in.readUnsignedByte();
        return new OptionQuote(
                kind % 2 == 0 ? OptionType.CALL : OptionType.PUT,
                STYLES.get(kind % VOLATILITIES / 2),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                null,
                kind < VOLATILITIES
                        ? null
                        : new VolatilityQuote(
                                in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()));
    }
}
