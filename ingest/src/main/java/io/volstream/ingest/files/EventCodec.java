package io.volstream.ingest.files;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.store.EventBytes;
import io.volstream.schemas.store.QuoteBytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/** Writes events to a scratch file and reads them back exactly. Nothing in this form outlives the process. */
@SuppressWarnings("EnumOrdinal")
final class EventCodec {
    private static final MarketEvent.Kind[] KINDS = MarketEvent.Kind.values();

    private EventCodec() {}

    static void write(DataOutput out, LogEntry entry) throws IOException {
        write(out, entry.event());
        out.writeInt(entry.source());
        out.writeLong(entry.line());
    }

    static LogEntry read(DataInput in) throws IOException {
        return new LogEntry(readEvent(in), in.readInt(), in.readLong());
    }

    private static void write(DataOutput out, MarketEvent event) throws IOException {
        out.writeUTF(event.product());
        out.writeLong(event.time().toEpochMilli());
        out.writeByte(event.kind().ordinal());
        switch (event.kind()) {
            case OPTION -> {
                MarketEvent.OptionTick option = (MarketEvent.OptionTick) event;
                out.writeUTF(option.contract());
                EventBytes.write(option.expiry(), out);
                QuoteBytes.write(option.quote(), out);
            }
            case FUTURE -> {
                MarketEvent.FutureTick future = (MarketEvent.FutureTick) event;
                out.writeUTF(future.contract());
                ExpiryTime lastTrade = future.lastTrade();
                out.writeBoolean(lastTrade != null);
                if (lastTrade != null) {
                    EventBytes.write(lastTrade, out);
                }
                out.writeDouble(future.price());
                out.writeDouble(future.bid());
                out.writeDouble(future.ask());
            }
            case RATE -> {
                MarketEvent.RateTick rate = (MarketEvent.RateTick) event;
                out.writeDouble(rate.tenor());
                out.writeDouble(rate.rate());
            }
            case SPREAD -> EventBytes.write((MarketEvent.SpreadTick) event, out);
            case DECISION -> EventBytes.write((MarketEvent.Decision) event, out);
            case HEARTBEAT -> {}
        }
    }

    private static MarketEvent readEvent(DataInput in) throws IOException {
        String product = in.readUTF();
        Instant time = Instant.ofEpochMilli(in.readLong());
        return switch (KINDS[in.readByte()]) {
            case OPTION ->
                new MarketEvent.OptionTick(product, time, in.readUTF(), EventBytes.readExpiry(in), QuoteBytes.read(in));
            case FUTURE ->
                new MarketEvent.FutureTick(
                        product,
                        time,
                        in.readUTF(),
                        in.readBoolean() ? EventBytes.readExpiry(in) : null,
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble());
            case RATE -> new MarketEvent.RateTick(product, time, in.readDouble(), in.readDouble());
            case SPREAD -> EventBytes.readSpread(product, in);
            case DECISION -> EventBytes.readDecision(product, in);
            case HEARTBEAT -> new MarketEvent.Heartbeat(product, time);
        };
    }
}
