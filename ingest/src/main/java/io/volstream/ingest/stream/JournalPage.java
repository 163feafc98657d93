package io.volstream.ingest.stream;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.packed.Decimals;
import io.volstream.model.packed.Packer;
import io.volstream.model.packed.QuoteChanges;
import io.volstream.model.packed.Unpacker;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.Standalone;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One product's records in a page of its book's journal. A future or an option is kept as what sets it apart from the one before it
 * on the page, which is about five bytes of a record's sixty. Other events are rare, and stay as they came. Not thread-safe.
 */
final class JournalPage {
    // What a record's first byte says of it.
    private static final int NEW_OFFSET = 1;
    private static final int NEW_APPEND_TIME = 2;
    private static final int NEW_TIME = 4;
    private static final int FROM_FILE = 8;
    private static final int CHAIN = 16;
    private static final int AS_IT_CAME = 32;

    // What an event's code says of it. The code's higher bits are an option's differences.
    private static final int FUTURE = 1;
    private static final int NEW_PLACE = 2;
    private static final int FLAGS = 2;

    private final Packer out = new Packer();
    private final QuoteChanges quotes = new QuoteChanges();
    private final Decimals prices = new Decimals();

    // The last of each.
    private long offset;
    private long appendedAt;
    private Instant time = Instant.EPOCH;
    private String contract = "";
    private @Nullable ExpiryTime expiry;
    private OptionQuote quote = QuoteChanges.NONE;
    private double price;

    /** Adds a record and the events in it, which share a time. */
    void add(JournalRecord record, List<MarketEvent> events) {
        MarketEvent first = events.get(0);
        boolean packed = first instanceof OptionTick || first instanceof FutureTick;
        int head = (record.offset() == offset + 1 ? 0 : NEW_OFFSET)
                | (record.appendedAt() == appendedAt ? 0 : NEW_APPEND_TIME)
                | (!packed || first.time().equals(time) ? 0 : NEW_TIME)
                | (record.fromFile() ? FROM_FILE : 0)
                | (events.size() == 1 ? 0 : CHAIN)
                | (packed ? 0 : AS_IT_CAME);
        out.unsigned(head);
        if ((head & NEW_OFFSET) != 0) {
            out.signed(record.offset() - offset);
        }
        if ((head & NEW_APPEND_TIME) != 0) {
            out.signed(record.appendedAt() - appendedAt);
        }
        offset = record.offset();
        appendedAt = record.appendedAt();
        if (!packed) {
            Standalone value = record.value();
            out.unsigned(value.revision()).unsigned(value.start()).bytes(value.bytes());
            return;
        }
        if ((head & NEW_TIME) != 0) {
            out.time(first.time(), time);
            time = first.time();
        }
        if ((head & CHAIN) != 0) {
            out.unsigned(events.size());
        }
        for (int i = 0; i < events.size(); i++) {
            if (events.get(i) instanceof OptionTick option) {
                write(option);
            } else {
                write((FutureTick) events.get(i));
            }
        }
    }

    private void write(OptionTick option) {
        int differences = quotes.differences(option.quote(), quote);
        writeCode(differences << FLAGS, option.contract(), option.expiry());
        quotes.write(option.quote(), quote, differences, out);
        quote = option.quote();
    }

    private void write(FutureTick future) {
        writeCode(FUTURE, future.contract(), future.lastTrade());
        prices.write(future.price(), price, out);
        price = future.price();
        prices.write(future.bid(), price, out);
        prices.write(future.ask(), price, out);
    }

    private void writeCode(int code, String name, @Nullable ExpiryTime end) {
        if (name.equals(contract) && Objects.equals(end, expiry)) {
            out.unsigned(code);
            return;
        }
        out.unsigned(code | NEW_PLACE).text(name);
        if (end instanceof ExpiryTime.On on) {
            out.unsigned(1).signed(on.date().toEpochDay());
        } else {
            out.unsigned(0).time(end instanceof ExpiryTime.At at ? at.instant() : null, null);
        }
        contract = name;
        expiry = end;
    }

    int size() {
        return out.size();
    }

    byte[] toBytes() {
        return out.toBytes();
    }

    /** Hands on the records of a product's page. */
    static void read(String product, byte[] page, AvroSerde<List<MarketEvent>> serde, Consumer<JournalRecord> reader) {
        JournalPage last = new JournalPage();
        for (Unpacker in = new Unpacker(page); in.hasMore(); ) {
            reader.accept(last.readRecord(product, serde, in));
        }
    }

    private JournalRecord readRecord(String product, AvroSerde<List<MarketEvent>> serde, Unpacker in) {
        long head = in.unsigned();
        offset += (head & NEW_OFFSET) == 0 ? 1 : in.signed();
        appendedAt += (head & NEW_APPEND_TIME) == 0 ? 0 : in.signed();
        Standalone value;
        if ((head & AS_IT_CAME) != 0) {
            int revision = (int) in.unsigned();
            int start = (int) in.unsigned();
            value = new Standalone(revision, in.bytes(), start);
        } else {
            time = (head & NEW_TIME) == 0 ? time : Objects.requireNonNull(in.time(time));
            List<MarketEvent> events = new ArrayList<>();
            for (long left = (head & CHAIN) == 0 ? 1 : in.unsigned(); left > 0; left--) {
                events.add(readEvent(product, in));
            }
            value = serde.standalone(events);
        }
        return new JournalRecord(offset, (head & FROM_FILE) != 0, appendedAt, value);
    }

    private MarketEvent readEvent(String product, Unpacker in) {
        int code = (int) in.unsigned();
        if ((code & NEW_PLACE) != 0) {
            contract = in.text();
            expiry = readExpiry(in);
        }
        if ((code & FUTURE) != 0) {
            price = prices.read(price, in);
            return new FutureTick(
                    product, time, contract, expiry, price, prices.read(price, in), prices.read(price, in));
        }
        quote = quotes.read(quote, code >> FLAGS, in);
        return new OptionTick(product, time, contract, Objects.requireNonNull(expiry), quote);
    }

    private static @Nullable ExpiryTime readExpiry(Unpacker in) {
        if (in.unsigned() == 1) {
            return new ExpiryTime.On(LocalDate.ofEpochDay(in.signed()));
        }
        Instant at = in.time(null);
        return at == null ? null : new ExpiryTime.At(at);
    }
}
