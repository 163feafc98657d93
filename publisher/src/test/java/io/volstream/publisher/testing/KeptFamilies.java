package io.volstream.publisher.testing;

import io.volstream.model.family.Family;
import io.volstream.publisher.http.ServiceAccess;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A service's past, in memory. */
public class KeptFamilies implements ServiceAccess {
    public final List<Family> families = new CopyOnWriteArrayList<>();

    /** By their families' sequences. */
    public final Map<Long, QuoteFits> quotes = new ConcurrentHashMap<>();

    @Override
    public Optional<Family> findFamily(String product, String at, Consumer<String> warning) {
        Instant time = Instant.parse(at.contains("T") ? at : at + "T23:59:59Z");
        return families.stream()
                .filter(family ->
                        family.product().equals(product) && !family.asOf().isAfter(time))
                .reduce((earlier, later) -> later);
    }

    @Override
    public void readFamilies(String product, Range range, Consumer<String> warning, Consumer<Family> visitor) {
        families.stream().filter(family -> family.product().equals(product)).forEach(visitor);
    }

    @Override
    public QuoteFits quotesOf(Family family) {
        return Optional.ofNullable(quotes.get(family.sequence()))
                .orElseThrow(() -> new Gone("its quotes have been deleted"));
    }

    @Override
    public SettingsInForce settings(String product) {
        throw new Unavailable("it keeps only families");
    }

    @Override
    public Accepted post(byte[] rows, boolean close) {
        throw new Unavailable("it keeps only families");
    }
}
