package io.volstream.calibrator;

import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.packed.PriceChanges;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.EventBytes;
import io.volstream.schemas.store.QuoteBytes;
import io.volstream.schemas.store.StoredFormat;
import java.io.DataInput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The price surfaces that a product has been fitted to since its state was last stored.
 *
 * <p>An update changes every number of the state, and those do not compress. The changes of its prices take a hundredth of the room, and give
 * the same state again, bit for bit.
 */
final class SurfaceJournal {
    private static final StoredFormat FORMAT = new StoredFormat("journal of surfaces", 3);
    private static final String NAME = "surface/";
    private static final long NO_TIME = Long.MIN_VALUE;

    private final String product;
    private final Entries entries;
    private int size;
    private @Nullable PriceSurface last;

    SurfaceJournal(String product, Entries entries) {
        this.product = product;
        this.entries = entries;
    }

    int size() {
        return size;
    }

    /** Counts what the store holds, and returns the sequence of its last family if it holds any. */
    OptionalLong open() {
        OptionalLong sequence = OptionalLong.empty();
        size = 0;
        for (byte[] next = entries.find(NAME + 0); next != null; next = entries.find(NAME + ++size)) {
            sequence = OptionalLong.of(FORMAT.read(product, next, (in, version) -> in.readLong()));
        }
        return sequence;
    }

    /** Returns the names of its entries. */
    List<String> names() {
        return IntStream.range(0, size).mapToObj(place -> NAME + place).toList();
    }

    /** Hands on the surfaces in order. They are read singly, since all together may not fit the heap. */
    void forEach(Consumer<PriceSurface> reader) {
        last = null;
        for (int place = 0; place < size; place++) {
            PriceSurface next =
                    FORMAT.read(product, Objects.requireNonNull(entries.find(NAME + place)), (in, version) -> {
                        in.readLong();
                        PriceSurface surface =
                                version < 3 ? readWhole(in) : PriceChanges.read(StoredFormat.readBytes(in), last);
                        return version < 2
                                ? surface
                                : surface.withSpreads(EventBytes.readSpreads(product, in))
                                        .withDecisions(EventBytes.readDecisions(product, in));
                    });
            last = next;
            reader.accept(next);
        }
    }

    /** Adds a surface to a journal that is empty, or that this object has written or read. */
    void append(long sequence, PriceSurface surface) {
        entries.put(NAME + size++, FORMAT.write(out -> {
            out.writeLong(sequence);
            StoredFormat.writeBytes(PriceChanges.write(surface, last), out);
            EventBytes.write(surface.spreads(), surface.decisions(), out);
        }));
        last = surface;
    }

    void clear() {
        last = null;
        while (size > 0) {
            entries.delete(NAME + --size);
        }
    }

    /** Before version 3 each surface was whole. */
    private PriceSurface readWhole(DataInput in) throws IOException {
        Instant asOf = Instant.ofEpochMilli(in.readLong());
        List<FuturePrice> futures = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            futures.add(new FuturePrice(in.readUTF(), in.readDouble(), in.readDouble(), readTime(in), readTime(in)));
        }
        List<OptionChain> chains = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            chains.add(new OptionChain(
                    in.readUTF(),
                    Instant.ofEpochMilli(in.readLong()),
                    in.readDouble(),
                    in.readDouble(),
                    readQuotes(in)));
        }
        return PriceSurface.of(product, asOf, futures, chains);
    }

    private static List<OptionQuote> readQuotes(DataInput in) throws IOException {
        List<OptionQuote> quotes = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            OptionQuote quote = QuoteBytes.read(in);
            Instant time = readTime(in);
            quotes.add(time == null ? quote : quote.withTime(time));
        }
        return quotes;
    }

    private static @Nullable Instant readTime(DataInput in) throws IOException {
        long time = in.readLong();
        return time == NO_TIME ? null : Instant.ofEpochMilli(time);
    }
}
