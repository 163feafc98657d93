package io.volstream.risk;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One number of a report. Text that does not apply is empty.
 *
 * @param book the book's name
 * @param product the product; empty for the value at risk of a book with several
 * @param measure what it measures
 * @param contract the future
 * @param expiry a vega's expiry; otherwise null
 * @param bucket a vega's delta, a scenario's name, a P&amp;L's cause, the second future of a pair, or a confidence
 * @param value the number; NaN if there is none
 * @param smileError of a value, the standard error that the smiles' errors leave in it; otherwise NaN
 * @param sequence that of the product's family; 0 if the row has no product
 * @param status how far it can be relied on
 */
public record RiskRow(
        String book,
        String product,
        Measure measure,
        String contract,
        @Nullable Instant expiry,
        String bucket,
        double value,
        double smileError,
        long sequence,
        RiskStatus status) {}
