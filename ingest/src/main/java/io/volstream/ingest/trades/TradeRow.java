package io.volstream.ingest.trades;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Instrument;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads the terms of one instrument from the cells of a row. A cell that its kind has no use for is refused. */
final class TradeRow {
    enum Kind {
        EUROPEAN,
        AMERICAN,
        ASIAN,
        SPREAD,
        FUTURE,
        SWAP,
        DIGITAL,
        BARRIER;

        boolean averages() {
            return this == ASIAN || this == SWAP;
        }
    }

    private final Function<TradeColumn, String> cells;
    private final TradeCalendar calendar;
    private final PastPrices.Series past;
    private final Notation notation;
    private final Kind kind;

    /** Takes the kind from its cell if the table has that column, and otherwise from the other cells. */
    TradeRow(
            Function<TradeColumn, String> cells,
            boolean hasKind,
            TradeCalendar calendar,
            PastPrices.Series past,
            Notation notation) {
        this.cells = cells;
        this.calendar = calendar;
        this.past = past;
        this.notation = notation;
        kind = hasKind ? kind(cell(TradeColumn.KIND)) : usualKind();
    }

    Kind kind() {
        return kind;
    }

    String cell(TradeColumn column) {
        return cells.apply(column);
    }

    /** Returns this row with some cells replaced. */
    TradeRow with(Map<TradeColumn, String> replaced) {
        Map<TradeColumn, String> all = new EnumMap<>(Map.of(TradeColumn.KIND, kind.name()));
        all.putAll(replaced);
        return new TradeRow(column -> all.getOrDefault(column, cell(column)), true, calendar, past, notation);
    }

    Instrument instrument() {
        refuseUnless(kind == Kind.SPREAD, TradeColumn.CONTRACT2, "only a spread has a contract2");
        refuseUnless(
                kind.averages() || kind == Kind.BARRIER,
                TradeColumn.FIXINGS,
                "only an Asian has fixings, or a swap or a barrier");
        refuseUnless(kind == Kind.BARRIER, TradeColumn.BARRIER, "only the kind BARRIER has a barrier");
        refuseUnless(kind == Kind.BARRIER, TradeColumn.KNOCK, "only the kind BARRIER has a knock");
        String contract = name(cells, TradeColumn.CONTRACT);
        if (kind == Kind.BARRIER && contract.isEmpty() && has(TradeColumn.FIXINGS)) {
            throw new IllegalArgumentException("a barrier with fixings needs a contract");
        }
        if ((kind == Kind.FUTURE || kind == Kind.SWAP)
                && Cells.findType(cell(TradeColumn.TYPE)).isPresent()) {
            throw Cells.fault("type", cell(TradeColumn.TYPE), "is an option's, and a future or a swap has none");
        }
        List<Fixing> fixings = has(TradeColumn.FIXINGS)
                ? FixingList.read(cell(TradeColumn.FIXINGS), contract, calendar, past, notation)
                : List.of();
        if (kind == Kind.FUTURE) {
            return new Instrument.Future(contract, number(TradeColumn.STRIKE));
        }
        Instant expiry = cell(TradeColumn.EXPIRY).isEmpty() && !fixings.isEmpty()
                ? fixings.get(fixings.size() - 1).time()
                : calendar.instant("expiry", cell(TradeColumn.EXPIRY), contract, notation);
        double strike = number(TradeColumn.STRIKE);
        return switch (kind) {
            case FUTURE, SWAP -> new Instrument.Swap(contract, strike, expiry, fixings);
            case EUROPEAN -> new Instrument.European(type(), contract, strike, expiry);
            case AMERICAN -> new Instrument.American(type(), contract, strike, expiry);
            case ASIAN -> new Instrument.Asian(type(), contract, strike, expiry, fixings);
            case DIGITAL -> new Instrument.Digital(type(), contract, strike, expiry);
            case SPREAD -> new Instrument.Spread(type(), contract, name(cells, TradeColumn.CONTRACT2), strike, expiry);
            case BARRIER ->
                new Instrument.Barrier(type(), contract, strike, expiry, number(TradeColumn.BARRIER), knock(), fixings);
        };
    }

    boolean has(TradeColumn column) {
        return !Numbers.isAbsent(cell(column));
    }

    private void refuseUnless(boolean allowed, TradeColumn column, String cause) {
        if (!allowed && has(column)) {
            throw new IllegalArgumentException(cause);
        }
    }

    private double number(TradeColumn column) {
        return notation.numbers().required(column.label(), cell(column));
    }

    static String name(Function<TradeColumn, String> row, TradeColumn column) {
        return row.apply(column).isEmpty() ? "" : Cells.name(column.label(), row.apply(column));
    }

    private Kind usualKind() {
        if (has(TradeColumn.CONTRACT2)) {
            return Kind.SPREAD;
        }
        if (has(TradeColumn.KNOCK)) {
            return Kind.BARRIER;
        }
        if (Cells.isFuture(cell(TradeColumn.TYPE))) {
            return Kind.FUTURE;
        }
        notation.doubts()
                .tell(
                        "kind",
                        () -> "there is no column 'kind', so a trade with fixings is read as Asian and any"
                                + " other in its product's style, or as European if that is not known");
        return has(TradeColumn.FIXINGS) ? Kind.ASIAN : calendar.isAmerican() ? Kind.AMERICAN : Kind.EUROPEAN;
    }

    private static Kind kind(String text) {
        return findKind(text)
                .orElseThrow(() -> Cells.fault(
                        "kind", text, "is not EUROPEAN, AMERICAN, ASIAN, SPREAD, FUTURE, SWAP, DIGITAL or BARRIER"));
    }

    static Optional<Kind> findKind(String text) {
        return Optional.ofNullable(
                switch (Cells.key(text)) {
                    case "e", "eu", "eur", "euro", "european" -> Kind.EUROPEAN;
                    case "a", "am", "amer", "american" -> Kind.AMERICAN;
                    case "asian", "apo", "average", "averageprice" -> Kind.ASIAN;
                    case "spread", "calendarspread", "cso" -> Kind.SPREAD;
                    case "f", "fut", "future", "futures" -> Kind.FUTURE;
                    case "swap", "averagepriceswap" -> Kind.SWAP;
                    case "digital", "binary" -> Kind.DIGITAL;
                    case "barrier" -> Kind.BARRIER;
                    default -> null;
                });
    }

    private Instrument.Knock knock() {
        String text = cell(TradeColumn.KNOCK);
        return switch (Cells.key(text).replace("and", "")) {
            case "upout", "uo" -> Instrument.Knock.UP_AND_OUT;
            case "upin", "ui" -> Instrument.Knock.UP_AND_IN;
            case "downout", "do" -> Instrument.Knock.DOWN_AND_OUT;
            case "downin", "di" -> Instrument.Knock.DOWN_AND_IN;
            default -> throw Cells.fault("knock", text, "is not up-and-out, up-and-in, down-and-out or down-and-in");
        };
    }

    private OptionType type() {
        String text = cell(TradeColumn.TYPE);
        return Cells.findType(text).orElseThrow(() -> Cells.fault("type", text, "is not C or P"));
    }
}
