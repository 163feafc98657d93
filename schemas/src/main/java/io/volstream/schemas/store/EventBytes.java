package io.volstream.schemas.store;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Expiries, spread options and decisions as bytes, without their product. This is part of the format of both stores. */
public final class EventBytes {
    private static final List<Decision.Action> ACTIONS =
            List.of(Decision.Action.BUST, Decision.Action.MARK, Decision.Action.RELEASE);

    private EventBytes() {}

    /** Writes some spread options and decisions. */
    public static void write(Collection<SpreadTick> spreads, List<Decision> decisions, DataOutput out)
            throws IOException {
        out.writeInt(spreads.size());
        for (SpreadTick spread : spreads) {
            write(spread, out);
        }
        out.writeInt(decisions.size());
        for (Decision decision : decisions) {
            write(decision, out);
        }
    }

    /** Reads the spread options of such a pair of lists. */
    public static List<SpreadTick> readSpreads(String product, DataInput in) throws IOException {
        List<SpreadTick> spreads = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            spreads.add(readSpread(product, in));
        }
        return spreads;
    }

    /** Reads the decisions that follow them. */
    public static List<Decision> readDecisions(String product, DataInput in) throws IOException {
        List<Decision> decisions = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            decisions.add(readDecision(product, in));
        }
        return decisions;
    }

    /** Writes a spread option. */
    public static void write(SpreadTick spread, DataOutput out) throws IOException {
        out.writeLong(spread.time().toEpochMilli());
        out.writeUTF(spread.contract());
        out.writeUTF(spread.contract2());
        write(spread.expiry(), out);
        QuoteBytes.write(spread.quote(), out);
    }

    /** Reads a spread option. */
    public static SpreadTick readSpread(String product, DataInput in) throws IOException {
        return new SpreadTick(
                product,
                Instant.ofEpochMilli(in.readLong()),
                in.readUTF(),
                in.readUTF(),
                readExpiry(in),
                QuoteBytes.read(in));
    }

    /** Writes a decision. */
    public static void write(Decision decision, DataOutput out) throws IOException {
        out.writeLong(decision.time().toEpochMilli());
        out.writeByte(ACTIONS.indexOf(decision.action()));
        out.writeUTF(decision.contract());
        out.writeUTF(decision.contract2());
        ExpiryTime expiry = decision.expiry();
        out.writeBoolean(expiry != null);
        if (expiry != null) {
            write(expiry, out);
        }
        OptionQuote option = decision.option();
        out.writeBoolean(option != null);
        if (option != null) {
            QuoteBytes.write(option, out);
        }
        out.writeDouble(decision.future());
        out.writeUTF(decision.note());
    }

    /** Reads a decision. */
    public static Decision readDecision(String product, DataInput in) throws IOException {
        return new Decision(
                product,
                Instant.ofEpochMilli(in.readLong()),
                ACTIONS.get(in.readByte()),
                in.readUTF(),
                in.readUTF(),
                in.readBoolean() ? readExpiry(in) : null,
                in.readBoolean() ? QuoteBytes.read(in) : null,
                in.readDouble(),
                in.readUTF());
    }

    /** Writes an expiry. */
    public static void write(ExpiryTime expiry, DataOutput out) throws IOException {
        out.writeBoolean(expiry instanceof ExpiryTime.At);
        out.writeLong(
                expiry instanceof ExpiryTime.At at
                        ? at.instant().toEpochMilli()
                        : ((ExpiryTime.On) expiry).date().toEpochDay());
    }

    /** Reads an expiry. */
    public static ExpiryTime readExpiry(DataInput in) throws IOException {
        return in.readBoolean()
                ? new ExpiryTime.At(Instant.ofEpochMilli(in.readLong()))
                : new ExpiryTime.On(LocalDate.ofEpochDay(in.readLong()));
    }
}
