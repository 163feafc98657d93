package io.volstream.ingest.units;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How an exchange prints the strikes of one symbol, with no decimal point to rely on. It has changed that over the years.
 *
 * @param symbol the options' symbol
 * @param divisor what the strikes have been divided by, on the catalogue's word
 * @param day the day of the report, in a file that may join several
 */
public record StrikeCode(
        String symbol, double divisor, @Nullable LocalDate day) {}
