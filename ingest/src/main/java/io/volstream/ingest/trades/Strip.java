package io.volstream.ingest.trades;

import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.text.Cells;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns a row with a {@code strip} into a row for each month: of averaging, or else of the contracts. */
final class Strip {
    private static final String COLUMN = "strip";
    private static final int MOST_MONTHS = 360;
    private static final Pattern PERIOD = Pattern.compile("(\\d{4})(?:-(0[1-9]|1[0-2])|-?[Qq]([1-4]))?");

    private Strip() {}

    /** Returns the months of a month, a quarter or a year, or from one such to another. */
    static List<YearMonth> months(String cell) {
        String[] ends = cell.split("\\s*\\.\\.\\s*", 2);
        YearMonth first = end(cell, ends[0], false);
        long count = first.until(end(cell, ends[ends.length - 1], true), ChronoUnit.MONTHS) + 1;
        if (count < 1 || count > MOST_MONTHS) {
            throw Cells.fault(
                    COLUMN, cell, "must end on or after its start, and within " + MOST_MONTHS / 12 + " years");
        }
        return Stream.iterate(first, month -> month.plusMonths(1)).limit(count).toList();
    }

    private static YearMonth end(String cell, String period, boolean last) {
        Matcher parts = PERIOD.matcher(period);
        if (!parts.matches()) {
            throw Cells.fault(COLUMN, cell, "is not months such as 2025-01..2025-06, 2025-Q1 or 2025");
        }
        int year = Integer.parseInt(parts.group(1));
        if (parts.group(2) != null) {
            return YearMonth.of(year, Integer.parseInt(parts.group(2)));
        }
        return parts.group(3) != null
                ? YearMonth.of(year, 3 * Integer.parseInt(parts.group(3)) - (last ? 0 : 2))
                : YearMonth.of(year, last ? 12 : 1);
    }

    /** Returns the row of one month, or nothing if that has ended. */
    static Optional<TradeRow> month(TradeRow row, YearMonth month, TradeCalendar calendar) {
        if (row.kind() == TradeRow.Kind.SPREAD) {
            throw new IllegalArgumentException("a spread cannot be a strip; give each pair of futures a row");
        }
        if (row.has(TradeColumn.EXPIRY) || row.has(TradeColumn.FIXINGS)) {
            throw new IllegalArgumentException("a strip's months give its expiries and fixings, so leave those empty");
        }
        if (row.kind().averages()) {
            LocalDate last = month.atEndOfMonth();
            while (!calendar.isBusinessDay(last) && last.getDayOfMonth() > 1) {
                last = last.minusDays(1);
            }
            return unlessOver(row.with(Map.of(TradeColumn.FIXINGS, month.toString())), last, "", calendar);
        }
        if (row.has(TradeColumn.CONTRACT)) {
            throw new IllegalArgumentException("a strip's months give its contracts, so leave that empty");
        }
        Product product = calendar.findProduct()
                .orElseThrow(() -> new IllegalArgumentException(
                        "a strip of futures or of their options needs its product in the catalogue"));
        boolean future = row.kind() == TradeRow.Kind.FUTURE;
        if (future && !product.underlying(month).equals(month)) {
            return Optional.empty();
        }
        String contract = calendar.contract(product, product.underlying(month));
        LocalDate end =
                future ? product.findLastTrade(month).orElse(month.atEndOfMonth()) : product.optionExpiry(month);
        return unlessOver(
                row.with(Map.of(TradeColumn.CONTRACT, contract, TradeColumn.EXPIRY, end.toString())),
                end,
                contract,
                calendar);
    }

    private static Optional<TradeRow> unlessOver(TradeRow row, LocalDate end, String contract, TradeCalendar calendar) {
        return calendar.closeOn(end, contract).isBefore(calendar.now()) ? Optional.empty() : Optional.of(row);
    }
}
