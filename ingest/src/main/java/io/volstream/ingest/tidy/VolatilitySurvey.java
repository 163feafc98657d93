package io.volstream.ingest.tidy;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Learns from a first pass over a table which columns of volatility, delta and moneyness it uses, and in what unit. */
final class VolatilitySurvey {
    private static final int SAMPLED = 10_000;

    /** Bare numbers are in percent if most are over this: even WTI in April 2020 was mostly under 500%. */
    private static final double LARGEST_FRACTION = 5;

    private final Map<Column, List<String>> samples = new EnumMap<>(Column.class);
    private boolean priced;
    private final Set<Column> wholeNumbers = EnumSet.copyOf(VolatilityCells.VOLS);

    void see(Function<Column, String> row, Survey notation) {
        boolean quoted = VolatilityCells.quotesVolatility(row);
        priced |= !quoted && !Cells.isFuture(row.apply(Column.TYPE)) && VolatilityCells.has(row, Column.STRIKE);
        // A mark of 45 beside the prices of other rows is no volume.
        wholeNumbers.removeIf(column -> VolatilityCells.has(row, column)
                && (!Numbers.isCount(row.apply(column)) || (quoted && QuoteSurvey.isDecision(row))));
        if (quoted && !Cells.isFuture(row.apply(Column.TYPE))) {
            VolatilityCells.VOLS.forEach(column -> sample(column, row, notation));
            if (VolatilityCells.isRelative(row)) {
                VolatilityCells.PLACES.forEach(column -> sample(column, row, notation));
            }
        }
    }

    private void sample(Column column, Function<Column, String> row, Survey notation) {
        if (VolatilityCells.has(row, column)) {
            String cell = column == Column.DELTA ? VolatilityCells.bareDelta(row.apply(column)) : row.apply(column);
            notation.number(cell.replaceFirst(" ?%$", ""));
            List<String> sample = samples.computeIfAbsent(column, key -> new ArrayList<>());
            if (sample.size() < SAMPLED) {
                sample.add(cell);
            }
        }
    }

    /** Forgets a column that holds only whole numbers beside prices, as one of volumes does. */
    void forgetIfVolume(Column column) {
        if (priced && wholeNumbers.contains(column)) {
            samples.remove(column);
        }
    }

    /** Returns whether some row needs a column. */
    boolean uses(Column column) {
        return samples.containsKey(column);
    }

    /**
     * Returns the reader, given the columns whose names say that they are in percent.
     *
     * @throws IllegalArgumentException if the moneyness is plainly of another kind
     */
    VolatilityCells cells(Notation notation, Predicate<Column> named) {
        Set<Column> percent = EnumSet.noneOf(Column.class);
        samples.forEach((column, sample) -> {
            double[] bare = QuoteSurvey.sorted(sample, notation.numbers());
            if (column == Column.MONEYNESS) {
                requireRatios(sample, notation.numbers());
            }
            long large = Arrays.stream(bare)
                    .filter(value -> Math.abs(value)
                            > (VolatilityCells.VOLS.contains(column) || column == Column.MONEYNESS
                                    ? LARGEST_FRACTION
                                    : 1))
                    .count();
            if (named.test(column)) {
                percent.add(column);
            } else if (2 * large
                    > Arrays.stream(bare).filter(value -> value != 0).count()) {
                percent.add(column);
                if (column != Column.DELTA) {
                    notation.doubts()
                            .tell("percent " + column, () -> "the column " + column.key() + " is read as percentages");
                }
            }
        });
        return new VolatilityCells(notation.numbers(), percent);
    }

    /** Were its negative rows alone left out, the rest of a moneyness around 0 would pass for very low strikes. */
    private static void requireRatios(List<String> sample, Numbers numbers) {
        double[] all = QuoteSurvey.sorted(
                sample.stream().map(cell -> cell.replaceFirst(" ?%$", "")).toList(), numbers);
        if (all.length > 0 && all[0] <= 0) {
            throw new IllegalArgumentException("moneyness is the strike over the future, as in 0.9 or 110%, and"
                    + " cannot be 0 or less; name a column of its logarithms 'log moneyness'");
        }
    }
}
