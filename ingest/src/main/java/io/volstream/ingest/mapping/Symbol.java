package io.volstream.ingest.mapping;

import io.volstream.ingest.text.Stamps;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Optional;

/** The parts of an instrument's symbol in capitals, each empty if it has none. The strike has a decimal point. */
public record Symbol(String product, String type, String strike, String year, String month, String day) {
    /** The letters of January to December in contract names. */
    public static final String MONTH_CODES = "FGHJKMNQUVXZ";
    /** The symbol of a table that has none. */
    public static final Symbol NONE = new Symbol("", "", "", "", "", "");

    /** Returns the month, if it has one. A year of one or two digits is the first from last year on that ends in them. */
    public Optional<YearMonth> findMonth(LocalDate today) {
        if (month.isEmpty()) {
            return Optional.empty();
        }
        int earliest = today.getYear() - 1;
        int digits = Integer.parseInt(year);
        int number = month.length() == 1
                ? MONTH_CODES.indexOf(month) + 1
                : month.length() == 2
                        ? Integer.parseInt(month)
                        : Stamps.month(month).getValue();
        return Optional.of(YearMonth.of(
                year.length() == 4
                        ? digits
                        : earliest + Math.floorMod(digits - earliest, year.length() == 1 ? 10 : 100),
                number));
    }

    /** Returns the day of expiry, if it has one. */
    public Optional<LocalDate> findDay(LocalDate today) {
        return findMonth(today).filter(of -> !day.isEmpty()).map(of -> {
            if (!of.isValidDay(Integer.parseInt(day))) {
                throw new IllegalArgumentException("the symbol's day " + day + " is not one of " + of);
            }
            return of.atDay(Integer.parseInt(day));
        });
    }
}
