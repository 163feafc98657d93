package io.volstream.ops.service;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.trades.TradeCalendar;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.Instrument;
import io.volstream.publisher.http.SettlementCalendar;
import java.time.Instant;
import java.time.LocalDate;

/** Gives the web server the calendar of a trades file, so that a date means the same in both. */
public final class WebCalendar implements SettlementCalendar {
    private final TradeCalendar calendar;

    /** Makes the calendar of a family's product. */
    public WebCalendar(Family family, Catalogue catalogue) {
        calendar = TradeCalendar.of(family, catalogue);
    }

    @Override
    public Instant closeOn(LocalDate day, String contract) {
        return calendar.closeOn(day, contract);
    }

    @Override
    public boolean isBusinessDay(LocalDate day) {
        return calendar.isBusinessDay(day);
    }

    @Override
    public String front(LocalDate day) {
        return calendar.front(day);
    }

    @Override
    public Instrument complete(Instrument trade) {
        return calendar.complete(trade);
    }
}
