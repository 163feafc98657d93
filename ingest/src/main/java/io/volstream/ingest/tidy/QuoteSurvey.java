package io.volstream.ingest.tidy;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Survey;
import io.volstream.model.market.ExerciseStyle;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Learns from a first pass over a table of quotes what no single row shows, and gives the reader for the second. */
public final class QuoteSurvey {
    private static final List<Column> NUMBERS =
            List.of(Column.STRIKE, Column.BID, Column.ASK, Column.PRICE, Column.FUTURE);
    /** Enough to tell one commodity's prices from another's. */
    private static final int SAMPLED_STRIKES = 1_000;

    /** A bound on memory, far beyond what books hold. */
    private static final int MAX_FUTURES = 100_000;

    private final Catalogue catalogue;
    private final Map<String, List<String>> strikes = new TreeMap<>();

    private final Set<String> futures = new HashSet<>();
    private final Predicate<Column> inPercent;
    final VolatilitySurvey volatilities = new VolatilitySurvey();

    /** Starts a survey, with a test of which columns have names that say that they are in percent. */
    public QuoteSurvey(Catalogue catalogue, Predicate<Column> inPercent) {
        this.inPercent = inPercent;
        this.catalogue = catalogue;
    }

    /** Takes account of a row, and shows its numbers and dates to the survey of the table's notation. */
    public void see(Function<Column, String> cells, Survey notation) {
        // Cells are kept, and one that is longer than any name or number tells nothing.
        Function<Column, String> row = cells.andThen(cell -> cell.length() > Cells.MAX_NAME_LENGTH ? "" : cell);
        notation.date(row.apply(Column.TIME));
        notation.date(row.apply(Column.EXPIRY));
        NUMBERS.forEach(column -> notation.number(row.apply(column)));
        volatilities.see(row, notation);
        if (futures.size() < MAX_FUTURES && Cells.isFuture(row.apply(Column.TYPE)) && !isDecision(row)) {
            futures.add(row.apply(Column.CONTRACT));
        }
        String strike = row.apply(Column.STRIKE);
        catalogue.findProduct(row.apply(Column.PRODUCT)).ifPresent(product -> {
            List<String> sample = strikes.computeIfAbsent(product.symbol(), symbol -> new ArrayList<>());
            if (!strike.isEmpty() && !VolatilityCells.has(row, Column.CONTRACT2) && sample.size() < SAMPLED_STRIKES) {
                sample.add(strike);
            }
        });
    }

    /**
     * Returns the reader, which does not take a product for the catalogue's if its strikes are plainly another's.
     *
     * @throws InputException if a column plainly holds something else than its name says
     */
    public QuoteRows reader(String file, Notation notation, @Nullable ExerciseStyle style) {
        Catalogue applicable = catalogue;
        for (Map.Entry<String, List<String>> sample : strikes.entrySet()) {
            Product product = catalogue.findProduct(sample.getKey()).orElseThrow();
            double[] sorted = Arrays.stream(sorted(sample.getValue(), notation.numbers()))
                    .filter(strike -> strike > 0)
                    .toArray();
            // Some listed strikes are far out, but never three quarters of them.
            if (4 * Arrays.stream(sorted).filter(product::couldTradeAt).count() < sorted.length) {
                double typical = sorted[sorted.length / 2];
                applicable = applicable.without(product);
                notation.doubts()
                        .tell(
                                "product " + product.symbol(),
                                () -> product.symbol() + " has strikes around "
                                        + BigDecimal.valueOf(typical)
                                                .stripTrailingZeros()
                                                .toPlainString() + ", so it is not the catalogue's "
                                        + product.description()
                                        + ", and takes neither its tick, its times nor its style");
            }
        }
        try {
            VolatilityCells cells = volatilities.cells(notation, inPercent);
            return new QuoteRows(new RowReader(applicable, notation, style, cells), cells, futures);
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
    }

    static boolean isDecision(Function<Column, String> row) {
        try {
            return RowReader.findAction(row.apply(Column.ACTION)).isPresent();
        } catch (IllegalArgumentException namedInTheSecondPass) {
            return false;
        }
    }

    /** Returns the plain numbers in some cells, in rising order. */
    static double[] sorted(List<String> cells, Numbers numbers) {
        return cells.stream()
                .mapToDouble(cell -> {
                    try {
                        return numbers.optional("", cell);
                    } catch (IllegalArgumentException namedInTheSecondPass) {
                        return Double.NaN;
                    }
                })
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
    }
}
