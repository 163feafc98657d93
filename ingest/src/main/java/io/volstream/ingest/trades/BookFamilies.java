package io.volstream.ingest.trades;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.text.Cells;
import io.volstream.model.family.Family;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The families that a book is priced on, one for each product, and which of them a trade belongs to. */
public final class BookFamilies {
    private final Map<String, Family> families = new TreeMap<>();
    private final Map<String, TradeCalendar> calendars = new TreeMap<>();

    /** Takes the families of different products. */
    public BookFamilies(Collection<Family> families, Catalogue catalogue) {
        families.forEach(family -> this.families.put(family.product(), family));
        families.forEach(family -> calendars.put(family.product(), TradeCalendar.of(family, catalogue)));
    }

    /**
     * Returns the family of a trade with a product and a contract, either of which may be empty.
     *
     * @throws IllegalArgumentException unless exactly one fits
     */
    Family of(String product, String contract) {
        if (!product.isEmpty()) {
            return only(family -> families.containsKey(product)
                            ? family.product().equals(product)
                            : family.product().equalsIgnoreCase(product))
                    .orElseThrow(() -> Cells.fault(
                            "product", product, "has no family here; the products are " + families.keySet()));
        }
        return only(family -> true)
                .or(() -> only(family -> family.currentLevel().expiries().stream()
                        .anyMatch(expiry -> expiry.contract().equals(contract))))
                .or(() -> only(family ->
                        contract.matches(Pattern.quote(family.product()) + "[" + Product.MONTH_CODES + "]\\d{1,4}")))
                .orElseThrow(() -> new IllegalArgumentException("the trade does not show which of " + families.keySet()
                        + " it is on; add a product column, or give --product"));
    }

    private Optional<Family> only(Predicate<Family> fits) {
        List<Family> fitting = families.values().stream().filter(fits).toList();
        return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
    }

    TradeCalendar calendar(Family family) {
        return Objects.requireNonNull(calendars.get(family.product()));
    }
}
