package io.volstream.ingest.catalogue;

import io.volstream.ingest.text.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The symbols of futures, or of options, in each scheme. An exchange is a scheme, that of its own reports, and so is
 * Globex, which the exchanges of CME Group share. OH is lean hogs in CME's reports, and heating oil on Globex.
 */
final class Symbols<T> {
    static final String GLOBEX = "globex";

    private static final Set<String> ON_GLOBEX = Set.of("nymex", "comex", "cbot", "cme");

    /** The scheme of a product with no exchange, whose symbols hold in every other. */
    private static final String ANY = "";

    /** A symbol's meaning in a scheme. A report's other symbols are only guesses at Globex's, and yield to its own. */
    private record Claim<T>(T listed, String scheme, boolean guess) {}

    private final Function<T, Product> productOf;
    private final boolean refusesRivals;

    /** The one defined last comes first. */
    private final Map<String, List<Claim<T>>> claims = new HashMap<>();

    /** Takes whether two products may not claim one symbol of one scheme. Where they may, the later has it. */
    Symbols(Function<T, Product> productOf, boolean refusesRivals) {
        this.productOf = productOf;
        this.refusesRivals = refusesRivals;
    }

    /** Adds a section's symbols, given what it lists in a week of the month, or for 0 if a symbol has no {@code ?}. */
    void add(Entries.Section entry, Product product, Function<Integer, T> inWeek) {
        List<String> others = entry.find("symbols", Words::list).orElse(List.of());
        add(entry, List.of(entry.name()), inWeek, product.exchange(), false);
        add(entry, others, inWeek, product.exchange(), false);
        Optional<List<String>> own = entry.find(GLOBEX, Words::list);
        if (own.isPresent()) {
            add(entry, own.get(), inWeek, GLOBEX, false);
        } else if (ON_GLOBEX.contains(product.exchange())) {
            add(entry, others, inWeek, GLOBEX, true);
            add(entry, List.of(entry.name()), inWeek, GLOBEX, false);
        }
    }

    private void add(
            Entries.Section entry, List<String> symbols, Function<Integer, T> inWeek, String scheme, boolean guess) {
        for (String written : symbols) {
            for (int week : written.contains("?") ? List.of(1, 2, 3, 4, 5) : List.of(0)) {
                String symbol = key(written.replace("?", Integer.toString(week)));
                Claim<T> claim = new Claim<>(inWeek.apply(week), scheme, guess);
                List<Claim<T>> earlier = claims.computeIfAbsent(symbol, unused -> new ArrayList<>());
                for (Claim<T> other : earlier) {
                    if (refusesRivals
                            && other.scheme().equals(scheme)
                            && !guess
                            && !other.guess()
                            && differ(claim, other)) {
                        throw entry.heading()
                                .fault(symbol + " is a symbol of both " + nameOf(other) + " and " + nameOf(claim)
                                        + (scheme.equals(ANY) ? "" : " on " + scheme.toUpperCase(Locale.ROOT))
                                        + (scheme.equals(GLOBEX) ? "; the key 'globex' gives either its own" : ""));
                    }
                }
                earlier.add(0, claim);
            }
        }
    }

    /** Returns what the exchanges' own reports list under a symbol, the one defined last first. */
    List<T> inReports(String symbol) {
        return claims.getOrDefault(key(symbol), List.of()).stream()
                .filter(claim -> !claim.scheme().equals(GLOBEX))
                .map(Claim::listed)
                .toList();
    }

    /**
     * Returns what a symbol means in some schemes.
     *
     * @throws IllegalArgumentException if it is one product in one of them and another in another
     */
    Optional<T> find(String symbol, Collection<String> schemes) {
        Claim<T> found = null;
        for (Claim<T> claim : claims.getOrDefault(key(symbol), List.of())) {
            if (claim.scheme().equals(ANY)) {
                return Optional.of(claim.listed());
            }
            if (!schemes.contains(claim.scheme())) {
                continue;
            }
            if (found == null || (found.guess() && !claim.guess())) {
                found = claim;
            } else if (found.guess() == claim.guess()
                    && differ(found, claim)
                    && (claim.guess() || !claim.scheme().equals(found.scheme()))) {
                throw Cells.fault(
                        "symbol",
                        symbol,
                        "may be " + nameOf(claim) + " or " + nameOf(found)
                                + "; give a mapping one exchange, or Globex");
            }
        }
        return Optional.ofNullable(found).map(Claim::listed);
    }

    private boolean differ(Claim<T> one, Claim<T> other) {
        return !nameOf(one).equals(nameOf(other));
    }

    private String nameOf(Claim<T> claim) {
        return productOf.apply(claim.listed()).symbol();
    }

    static String key(String name) {
        return Cells.plain(name).toUpperCase(Locale.ROOT);
    }
}
