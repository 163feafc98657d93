package io.volstream.ingest.tidy;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionQuote;
import java.io.Flushable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes events in the tidy layout, with every number exact. */
public final class TidyWriter implements Flushable {
    /** The columns in their usual order. */
    public static final String HEADER = "time,product,contract,expiry,type,strike,bid,ask,price,style";

    private final CsvWriter csv;

    /** Starts a table by writing its header. */
    public TidyWriter(Writer out) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        csv.writeRecord(HEADER.split(",", -1));
    }

    /**
     * Writes an event's row. A heartbeat has none.
     *
     * @throws IllegalArgumentException for a spread option or a decision, which need more than the usual columns
     */
    public void write(MarketEvent event) {
        Map<Column, String> row = new EnumMap<>(Column.class);
        switch (event.kind()) {
            case FUTURE -> {
                MarketEvent.FutureTick future = (MarketEvent.FutureTick) event;
                row.put(Column.TYPE, "F");
                row.put(Column.CONTRACT, future.contract());
                row.put(Column.EXPIRY, text(future.lastTrade()));
                row.put(Column.BID, text(future.bid()));
                row.put(Column.ASK, text(future.ask()));
                row.put(Column.PRICE, text(future.price()));
            }
            case OPTION -> {
                MarketEvent.OptionTick option = (MarketEvent.OptionTick) event;
                OptionQuote quote = option.quote();
                row.put(Column.TYPE, quote.type().name().substring(0, 1));
                row.put(Column.CONTRACT, option.contract());
                row.put(Column.EXPIRY, text(option.expiry()));
                row.put(Column.STRIKE, text(quote.strike()));
                row.put(Column.BID, text(quote.bid()));
                row.put(Column.ASK, text(quote.ask()));
                row.put(Column.PRICE, text(quote.price()));
                row.put(Column.STYLE, quote.style().name().substring(0, 1));
            }
            case RATE -> {
                MarketEvent.RateTick rate = (MarketEvent.RateTick) event;
                row.put(Column.TYPE, "R");
                row.put(Column.EXPIRY, text(rate.tenor()));
                row.put(Column.PRICE, text(rate.rate()));
            }
            case SPREAD, DECISION ->
                throw new IllegalArgumentException("the usual columns cannot hold a " + event.kind());
            case HEARTBEAT -> {
                return;
            }
        }
        row.put(Column.TIME, event.time().toString());
        row.put(Column.PRODUCT, event.product());
        csv.writeRecord(Column.USUAL.stream()
                .map(column -> row.getOrDefault(column, ""))
                .toList());
    }

    @Override
    public void flush() throws IOException {
        csv.flush();
    }

    private static String text(@Nullable ExpiryTime expiry) {
        if (expiry instanceof ExpiryTime.At at) {
            return at.instant().toString();
        }
        return expiry instanceof ExpiryTime.On on ? on.date().toString() : "";
    }

    private static String text(double number) {
        return Double.isNaN(number)
                ? ""
                : BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
