package io.volstream.ingest.book;

import io.volstream.model.market.OptionQuote;
import io.volstream.schemas.store.EventBytes;
import io.volstream.schemas.store.QuoteBytes;
import io.volstream.schemas.store.StoredFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A book as bytes. */
final class BookFormat {
    private static final StoredFormat FORMAT = new StoredFormat("book", 3);

    private BookFormat() {}

    static byte[] write(Book book) {
        return FORMAT.write(out -> {
            BookSettings settings = book.settings();
            out.writeDouble(settings.rate());
            for (Duration duration : List.of(settings.interval(), settings.maxExpiry(), settings.quoteAge())) {
                out.writeLong(duration.toMillis());
            }
            out.writeLong(book.clock);
            out.writeLong(book.lastApplied);
            out.writeBoolean(book.open);
            out.writeInt(book.market.expiryTimes.size());
            for (Map.Entry<Long, Long> day : book.market.expiryTimes.entrySet()) {
                out.writeLong(day.getKey());
                out.writeLong(day.getValue());
            }
            out.writeInt(book.market.rates.size());
            for (Map.Entry<Double, Double> rate : book.market.rates.entrySet()) {
                out.writeDouble(rate.getKey());
                out.writeDouble(rate.getValue());
            }
            out.writeInt(book.market.contracts.size());
            for (Contract contract : new TreeMap<>(book.market.contracts).values()) {
                write(contract, out);
            }
            EventBytes.write(book.market.spreads.values(), book.market.decisions, out);
        });
    }

    private static void write(Contract contract, DataOutput out) throws IOException {
        out.writeUTF(contract.name);
        out.writeLong(contract.lastTrade);
        out.writeLong(contract.lastQuoteTime);
        out.writeDouble(contract.spread);
        out.writeInt(contract.prices.size());
        for (Map.Entry<Long, Double> price : contract.prices.entrySet()) {
            out.writeLong(price.getKey());
            out.writeDouble(price.getValue());
        }
        out.writeInt(contract.chains.size());
        for (Map.Entry<Long, Chain> chain : contract.chains.entrySet()) {
            out.writeLong(chain.getKey());
            out.writeInt(chain.getValue().size());
            for (Chain.Standing standing : chain.getValue().standing()) {
                QuoteBytes.write(standing.quote, out);
                out.writeLong(standing.time);
                out.writeLong(standing.futureTime);
            }
        }
    }

    static Book read(String product, byte[] bytes) {
        return FORMAT.read(product, bytes, (in, version) -> {
            BookSettings settings = new BookSettings(in.readDouble(), duration(in), duration(in), duration(in));
            Market market = new Market();
            Book book = new Book(product, settings, market);
            book.clock = in.readLong();
            book.lastApplied = in.readLong();
            book.open = in.readBoolean();
            for (int days = in.readInt(); days > 0; days--) {
                market.expiryTimes.put(in.readLong(), in.readLong());
            }
            for (int rates = in.readInt(); rates > 0; rates--) {
                market.rates.put(in.readDouble(), in.readDouble());
            }
            for (int contracts = in.readInt(); contracts > 0; contracts--) {
                readContract(in, version, market);
            }
            if (version > 2) {
                EventBytes.readSpreads(product, in).forEach(spread -> market.spreads.put(spread, spread));
                market.decisions.addAll(EventBytes.readDecisions(product, in));
            }
            return book;
        });
    }

    private static void readContract(DataInput in, int version, Market market) throws IOException {
        Contract contract = new Contract(in.readUTF());
        market.contracts.put(contract.name, contract);
        contract.lastTrade = in.readLong();
        contract.lastQuoteTime = in.readLong();
        contract.spread = version < 2 ? 0 : in.readDouble();
        for (int prices = in.readInt(); prices > 0; prices--) {
            contract.prices.put(in.readLong(), in.readDouble());
            market.prices++;
        }
        for (int chains = in.readInt(); chains > 0; chains--) {
            Chain chain = contract.chain(in.readLong());
            for (int quotes = in.readInt(); quotes > 0; quotes--) {
                OptionQuote quote = QuoteBytes.read(in);
                long time = in.readLong();
                chain.put(quote.withTime(Instant.ofEpochMilli(time)), time, in.readLong());
                market.quotes++;
            }
        }
    }

    private static Duration duration(DataInput in) throws IOException {
        return Duration.ofMillis(in.readLong());
    }
}
