package io.volstream.model.filter;

import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.futures.FutureState;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The surface that a product carries from one update to the next. Immutable. */
public final class FilterState implements Part {
    /** The state of a product that has had no quotes. */
    public static final FilterState EMPTY = new FilterState(Instant.EPOCH, 0, List.of(), Map.of(), Map.of());

    /** Expiries of one future that are nearer than this are one, whose time was stated in two ways. Dailies are a day apart. */
    private static final Duration SAME_EXPIRY = Duration.ofHours(12);

    final Instant asOf;
    final double shift;
    final List<SmileEstimate> smiles;
    final Map<String, FutureState> futures;
    final Map<ChainKey, ReadQuotes> read;

    FilterState(
            Instant asOf,
            double shift,
            List<SmileEstimate> smiles,
            Map<String, FutureState> futures,
            Map<ChainKey, ReadQuotes> read) {
        this.asOf = asOf;
        this.shift = shift;
        this.smiles = smiles;
        this.futures = futures;
        this.read = read;
    }

    /** Returns the state with only its shift, which is kept while it serves, and the futures by which ticks are screened. */
    public FilterState withoutSmiles() {
        return new FilterState(asOf, shift, List.of(), futures, Map.of());
    }

    /** Returns the futures' prices, the front one first. */
    public Map<String, Double> futures() {
        return prices(futures);
    }

    static Map<String, Double> prices(Map<String, FutureState> futures) {
        Map<String, Double> prices = new LinkedHashMap<>();
        futures.forEach((contract, future) -> prices.put(contract, future.price()));
        return prices;
    }

    /** Returns what is still of use to a surface. A state that is dated after it shows that the clock was put back. */
    FilterState within(Duration window, PriceSurface surface) {
        Instant now = surface.asOf();
        if (Duration.between(asOf, now).abs().compareTo(window) > 0) {
            return EMPTY;
        }
        NavigableSet<ChainKey> standing = new TreeSet<>();
        surface.chains().forEach(chain -> standing.add(ChainKey.of(chain)));
        // The limit on expiries holds for the quoted and the quiet together, of which the stalest give way.
        Set<ChainKey> quiet = smiles.stream()
                .filter(smile -> !standing.contains(smile.key()) && !isRestated(smile.key(), standing))
                .sorted(Comparator.comparing(SmileEstimate::quotedAt).reversed())
                .limit(Math.max(0, PriceSurface.MAX_CHAINS - standing.size()))
                .map(SmileEstimate::key)
                .collect(Collectors.toSet());
        List<SmileEstimate> kept = SmileEstimate.kept(
                smiles,
                smile -> !now.isBefore(asOf)
                        && (standing.contains(smile.key()) || quiet.contains(smile.key()))
                        && Duration.between(smile.quotedAt(), now).compareTo(window) <= 0
                        && YearFraction.between(now, smile.key().expiry()) >= SurfaceCleaner.CUT_OFF);
        return withSmiles(kept);
    }

    private static boolean isRestated(ChainKey key, NavigableSet<ChainKey> standing) {
        return standing
                .subSet(
                        new ChainKey(key.expiry().minus(SAME_EXPIRY), ""),
                        new ChainKey(key.expiry().plus(SAME_EXPIRY), ""))
                .stream()
                .anyMatch(other -> other.contract().equals(key.contract()));
    }

    /** Returns the state without the strikes, or the expiry, that a bust is about; this one if it has none of them. */
    public FilterState without(Decision bust) {
        List<SmileEstimate> rest = smiles.stream()
                .map(smile ->
                        bust.isAbout(smile.key().contract(), "", smile.key().expiry())
                                ? smile.without(bust.option())
                                : smile)
                .toList();
        return rest.equals(smiles) ? this : withSmiles(SmileEstimate.kept(rest, smile -> true));
    }

    /** Returns the state without a future and the smiles that were read against it. */
    public FilterState without(String contract) {
        Map<String, FutureState> rest = new LinkedHashMap<>(futures);
        rest.remove(contract);
        return new FilterState(
                asOf,
                shift,
                SmileEstimate.kept(smiles, smile -> !smile.key().contract().equals(contract)),
                rest,
                read);
    }

    FilterState withSmiles(List<SmileEstimate> others) {
        return new FilterState(asOf, shift, others, futures, read);
    }

    double tau(SmileEstimate smile) {
        return YearFraction.between(asOf, smile.key().expiry());
    }

    @Override
    public void write(Encoder out) {
        out.instant(asOf).number(shift);
        out.list(smiles, smile -> smile.write(out));
        out.list(List.copyOf(futures.entrySet()), future -> future.getValue().write(out.text(future.getKey())));
        out.list(List.copyOf(read.entrySet()), chain -> {
            chain.getKey().write(out);
            chain.getValue().write(out);
        });
    }

    /** Reads what {@link #write} wrote. */
    public static FilterState read(Decoder in) {
        return read(in.instant(), in.number(), in);
    }

    static FilterState read(Instant asOf, double shift, Decoder in) {
        return new FilterState(
                asOf,
                shift,
                in.list(() -> SmileEstimate.read(in)),
                inOrder(in.list(() -> Map.entry(in.text(), FutureState.read(in)))),
                inOrder(in.list(() -> Map.entry(ChainKey.read(in), ReadQuotes.read(in)))));
    }

    private static <K, V> Map<K, V> inOrder(List<Map.Entry<K, V>> entries) {
        Map<K, V> map = new LinkedHashMap<>();
        entries.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
        return map;
    }
}
