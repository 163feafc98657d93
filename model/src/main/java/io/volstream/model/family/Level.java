package io.volstream.model.family;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The surface calibrated to the latest quotes seen at one spot level.
 *
 * @param spot the front future
 * @param asOf the time of the level's quotes, from which each {@code tau} counts
 * @param expiries the calibrated expiries, in time order
 * @param sheets the surfaces that the expiries refer to
 * @param response how the surface answers a move of the spot; only on the current level, and only if it is carried
 * @param calendar the days on which the market is closed; only on the current level, and only if it is known to close
 */
public record Level(
        double spot,
        Instant asOf,
        List<Expiry> expiries,
        List<Sheet> sheets,
        @Nullable SpotResponse response,
        @Nullable TradingCalendar calendar) {
    public Level {
        expiries = List.copyOf(expiries);
        sheets = List.copyOf(sheets);
    }

    /** Makes a level without a calendar. */
    public Level(
            double spot, Instant asOf, List<Expiry> expiries, List<Sheet> sheets, @Nullable SpotResponse response) {
        this(spot, asOf, expiries, sheets, response, null);
    }

    /** Makes a level without a response to the spot. */
    public Level(double spot, Instant asOf, List<Expiry> expiries, List<Sheet> sheets) {
        this(spot, asOf, expiries, sheets, null, null);
    }

    /** Returns a level. */
    public static Level of(double spot, Instant asOf, List<Expiry> expiries, List<Sheet> sheets) {
        return new Level(spot, asOf, expiries, sheets, null, null);
    }

    /** Returns a copy with another spot. */
    public Level withSpot(double spot) {
        return new Level(spot, asOf, expiries, sheets, response, calendar);
    }

    /** Returns a copy with another time. */
    public Level withAsOf(Instant asOf) {
        return new Level(spot, asOf, expiries, sheets, response, calendar);
    }

    /** Returns a copy with other expiries. */
    public Level withExpiries(List<Expiry> expiries) {
        return new Level(spot, asOf, expiries, sheets, response, calendar);
    }

    /** Returns a copy with other sheets. The expiries lose their smiles, which were those of the old ones. */
    public Level withSheets(List<Sheet> sheets) {
        List<Expiry> kept = sheets.equals(this.sheets)
                ? expiries
                : expiries.stream().map(Expiry::withoutSmile).toList();
        return new Level(spot, asOf, kept, sheets, response, calendar);
    }

    /** Returns when an expiry's options were last quoted. Since then its smile has been carried. */
    public Instant quotedAt(Expiry expiry) {
        return Objects.requireNonNullElse(expiry.quotedAt(), asOf);
    }

    /** Returns a copy with another response to the spot, or none. */
    public Level withResponse(@Nullable SpotResponse response) {
        return new Level(spot, asOf, expiries, sheets, response, calendar);
    }

    /** Returns a copy with another calendar; with null, one whose market never closes. */
    public Level withCalendar(@Nullable TradingCalendar calendar) {
        return new Level(spot, asOf, expiries, sheets, response, calendar);
    }
}
