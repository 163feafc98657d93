package io.volstream.model.calibration;

import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.StoredQuotes;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The market as one update saw it: the usable prices, and the futures by which its level can be indexed. */
final class Snapshot implements Part {
    final long sequence;
    final CleanSurface quotes;

    /** The front future first. */
    final Map<String, Double> futures;

    Snapshot(long sequence, CleanSurface quotes, Map<String, Double> futures) {
        this.sequence = sequence;
        this.quotes = quotes;
        this.futures = futures;
    }

    /** Returns what is kept of a level that will never be fitted again. */
    Snapshot withoutPrices() {
        return new Snapshot(sequence, quotes.withoutPrices(), futures);
    }

    /** Returns the level of these prices, with the fit of earlier ones at its spot if it is to start from that. */
    SpotLevel level(@Nullable LevelFit earlier) {
        return new SpotLevel(sequence, front().getValue(), quotes, earlier);
    }

    Map.Entry<String, Double> front() {
        return futures.entrySet().iterator().next();
    }

    @Override
    public void write(Encoder out) {
        out.count(sequence);
        StoredQuotes.write(quotes, out);
        writePrices(futures, out);
    }

    static Snapshot read(Decoder in) {
        return new Snapshot(in.count(), StoredQuotes.read(in), readPrices(in));
    }

    private static void writePrices(Map<String, Double> prices, Encoder out) {
        out.list(
                List.copyOf(prices.entrySet()),
                price -> out.text(price.getKey()).number(price.getValue()));
    }

    private static Map<String, Double> readPrices(Decoder in) {
        Map<String, Double> prices = new LinkedHashMap<>();
        in.list(() -> Map.entry(in.text(), in.number())).forEach(price -> prices.put(price.getKey(), price.getValue()));
        return prices;
    }
}
