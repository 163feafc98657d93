package io.volstream.publisher.http;

import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Instrument;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the times and fixings of one request, by a product's calendar. */
final class Schedule {
    private static final int MAX_DAYS = 100_000;

    private final SettlementCalendar calendar;
    private int days;

    Schedule(SettlementCalendar calendar) {
        this.calendar = calendar;
    }

    /** Reads an instant, or a date on which a contract settles. */
    Instant time(String name, String text, String contract) {
        LocalDate day = day(name, text);
        return text.contains("T") ? OffsetDateTime.parse(text).toInstant() : calendar.closeOn(day, contract);
    }

    Instrument complete(Instrument trade) {
        return calendar.complete(trade);
    }

    /** Reads an Asian's fixings. One that is listed by itself replaces the same day of a period, as to give its price. */
    List<Fixing> fixings(JsonField field, String contract) {
        Map<Instant, Fixing> ofPeriods = new HashMap<>();
        Map<Instant, Fixing> singles = new HashMap<>();
        for (JsonField item : field.list(MAX_DAYS, each -> each)) {
            if (item.node().isTextual() && item.text().matches("\\d{4}-\\d\\d|.*\\.\\..*")) {
                period(item).forEach(day -> add(ofPeriods, item, open(item, day.toString(), contract)));
            } else {
                count(1);
                add(
                        singles,
                        item,
                        item.node().isTextual() ? open(item, item.text(), contract) : described(item, contract));
            }
        }
        Map<Instant, Fixing> all = new TreeMap<>(ofPeriods);
        all.putAll(singles);
        return List.copyOf(all.values());
    }

    private Fixing described(JsonField item, String ofTrade) {
        item.object("time", "contract", "price");
        String named = item.get("contract").or(JsonField::text, "");
        Fixing open = open(item.get("time"), item.get("time").text(), named.isEmpty() ? ofTrade : named);
        return new Fixing(open.time(), open.contract(), item.get("price").or(JsonField::number, Double.NaN));
    }

    private Fixing open(JsonField place, String text, String contract) {
        return Fixing.at(time(place.path(), text, contract))
                .withContract(contract.isEmpty() ? calendar.front(day(place.path(), text)) : contract);
    }

    private List<LocalDate> period(JsonField item) {
        String text = item.text();
        int dots = text.indexOf("..");
        LocalDate first = day(item.path(), dots < 0 ? text + "-01" : text.substring(0, dots));
        LocalDate last = dots < 0 ? YearMonth.from(first).atEndOfMonth() : day(item.path(), text.substring(dots + 2));
        count((int) Math.max(last.toEpochDay() - first.toEpochDay() + 1, 0));
        List<LocalDate> open = last.isBefore(first)
                ? List.of()
                : first.datesUntil(last.plusDays(1))
                        .filter(calendar::isBusinessDay)
                        .toList();
        if (open.isEmpty()) {
            throw item.isNot("a period with a business day");
        }
        return open;
    }

    private void count(int more) {
        days += more;
        if (days > MAX_DAYS) {
            throw HttpFailure.badRequest("the fixings of all trades may cover at most " + MAX_DAYS + " days");
        }
    }

    private static void add(Map<Instant, Fixing> fixings, JsonField place, Fixing fixing) {
        if (fixings.put(fixing.time(), fixing) != null) {
            throw HttpFailure.badRequest(place.path() + " repeats the fixing at " + fixing.time());
        }
    }

    /** Returns the day that a date or an instant is written with. */
    private static LocalDate day(String name, String text) {
        try {
            if (text.matches("[12]\\d{3}-.*")) {
                return text.contains("T") ? OffsetDateTime.parse(text).toLocalDate() : LocalDate.parse(text);
            }
        } catch (DateTimeParseException e) {
            // It is refused below, as is a year that no calendar reaches.
        }
        throw HttpFailure.badRequest(name + " must be like 2024-04-17 or 2024-04-17T18:30:00Z, not '" + text + "'");
    }
}
