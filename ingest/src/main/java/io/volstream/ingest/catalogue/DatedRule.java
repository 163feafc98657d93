package io.volstream.ingest.catalogue;

import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A contract's last day by the rule of its month, as in {@code days -15, back 1; from 2016-03: month -1, back 1}. */
final class DatedRule {
    private static final Pattern FROM = Pattern.compile("from +(\\d{4}-\\d\\d) *:(.*)");
    private static final YearMonth ALWAYS = YearMonth.of(Year.MIN_VALUE, 1);

    private final NavigableMap<YearMonth, DayRule> byFirstMonth = new TreeMap<>();

    /** Takes the rule of the future's last day, if there is one, for a step that keeps clear of it. */
    DatedRule(String text, Holidays holidays, @Nullable DatedRule lastTrade) {
        for (String part : text.toLowerCase(Locale.ROOT).split(";", -1)) {
            Matcher dated = FROM.matcher(part.strip());
            YearMonth first = dated.matches() ? YearMonth.parse(dated.group(1)) : ALWAYS;
            if (byFirstMonth.ceilingKey(first) != null) {
                throw new IllegalArgumentException(
                        "a rule after ';' must say from which later month it holds, as in 'from 2016-03: back 3'");
            }
            byFirstMonth.put(
                    first, new DayRule(Words.list(dated.matches() ? dated.group(2) : part), holidays, lastTrade));
        }
    }

    /** Returns the last day of a month's contract, unless the month is before every rule. */
    Optional<LocalDate> find(YearMonth month, int week) {
        return Optional.ofNullable(byFirstMonth.floorEntry(month))
                .map(Map.Entry::getValue)
                .map(rule -> rule.apply(month, week));
    }

    /**
     * Returns the last day of a month's options on a product.
     *
     * @throws IllegalArgumentException if the month is before every rule
     */
    LocalDate expiry(String product, YearMonth month, int week) {
        return find(month, week)
                .orElseThrow(
                        () -> new IllegalArgumentException("the file gives no expiry date, and the catalogue's rule"
                                + " for " + product + " holds from " + byFirstMonth.firstKey() + ", not for " + month));
    }
}
