package io.volstream.ingest.tidy;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.catalogue.Product;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Numbers;
import io.volstream.ingest.text.Stamp;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the cells of a tidy row into an event. Whether its prices make sense is left to the calibration. */
final class RowReader {
    private final Catalogue catalogue;
    private final Notation notation;
    private final Numbers numbers;
    private final @Nullable ExerciseStyle statedStyle;
    private final VolatilityCells volatilities;

    /** Takes the style of options that have none, if the user has given one. */
    RowReader(
            Catalogue catalogue, Notation notation, @Nullable ExerciseStyle statedStyle, VolatilityCells volatilities) {
        this.volatilities = volatilities;
        this.catalogue = catalogue;
        this.notation = notation;
        this.statedStyle = statedStyle;
        numbers = notation.numbers();
    }

    /** Returns the row's event, or throws an {@link IllegalArgumentException} that names the cell at fault. */
    MarketEvent read(Function<Column, String> row) {
        String product = Cells.name("product", row.apply(Column.PRODUCT));
        Instant time = time(product, row.apply(Column.TIME));
        String type = row.apply(Column.TYPE);
        Optional<Decision.Action> action = findAction(row.apply(Column.ACTION));
        if (action.isPresent()) {
            return catalogue.complete(decision(product, time, action.get(), row));
        }
        if (VolatilityCells.has(row, Column.CONTRACT2)) {
            return catalogue.complete(new SpreadTick(
                    product,
                    time,
                    Cells.name("contract", row.apply(Column.CONTRACT)),
                    Cells.name("contract2", row.apply(Column.CONTRACT2)),
                    expiry(product, row.apply(Column.EXPIRY)),
                    spreadOption(row)));
        }
        return catalogue.complete(
                switch (Cells.key(type)) {
                    case "f", "fut", "future", "futures" -> future(product, time, row);
                    case "r", "rate" ->
                        new MarketEvent.RateTick(
                                product,
                                time,
                                RateText.tenor("expiry", row.apply(Column.EXPIRY), numbers),
                                RateText.rate("price", row.apply(Column.PRICE), numbers, false));
                    default -> option(product, time, type, row);
                });
    }

    /** A feed's own column of that name may say how a row came about, which changes nothing. Any other word may be a slip. */
    static Optional<Decision.Action> findAction(String text) {
        String key = Cells.key(text);
        return switch (key) {
            case "bust", "busted" -> Optional.of(Decision.Action.BUST);
            case "mark", "marked" -> Optional.of(Decision.Action.MARK);
            case "release", "released" -> Optional.of(Decision.Action.RELEASE);
            case "quote", "trade", "buy", "sell", "new", "add", "insert", "update", "change", "modify", "snapshot" ->
                Optional.empty();
            default -> {
                if (!isBlank(key)) {
                    throw Cells.fault("action", text, "is not bust, mark or release");
                }
                yield Optional.empty();
            }
        };
    }

    private Decision decision(String product, Instant time, Decision.Action action, Function<Column, String> row) {
        String contract = Cells.name("contract", row.apply(Column.CONTRACT));
        String second =
                VolatilityCells.has(row, Column.CONTRACT2) ? Cells.name("contract2", row.apply(Column.CONTRACT2)) : "";
        String note = row.apply(Column.NOTE);
        String type = row.apply(Column.TYPE);
        if (Cells.isFuture(type)) {
            boolean priced = Stream.of(Column.BID, Column.ASK, Column.PRICE)
                    .anyMatch(column -> VolatilityCells.has(row, column));
            return new Decision(
                    product,
                    time,
                    action,
                    contract,
                    second,
                    null,
                    null,
                    priced ? future(product, time, row).price() : Double.NaN,
                    note);
        }
        ExpiryTime expiry = expiry(product, row.apply(Column.EXPIRY));
        boolean whole = action == Decision.Action.RELEASE
                || Stream.concat(
                                Stream.of(Column.TYPE, Column.STRIKE, Column.BID, Column.ASK, Column.PRICE, Column.VOL),
                                VolatilityCells.PLACES.stream())
                        .noneMatch(column -> VolatilityCells.has(row, column));
        OptionQuote option = whole ? null : second.isEmpty() ? quote(product, type, row) : spreadOption(row);
        return new Decision(product, time, action, contract, second, expiry, option, Double.NaN, note);
    }

    private OptionQuote spreadOption(Function<Column, String> row) {
        String type = row.apply(Column.TYPE);
        OptionType side = Cells.findType(type)
                .orElseThrow(() -> Cells.fault("type", type, "is not C or P, which a row with a contract2 must be"));
        if (VolatilityCells.quotesVolatility(row)) {
            throw new IllegalArgumentException(
                    "a spread option needs a strike and a price, since a spread has no Black volatility");
        }
        boolean margined = findStyle(row.apply(Column.STYLE)).orElse(null) == ExerciseStyle.MARGINED;
        return prices(side, margined ? ExerciseStyle.MARGINED : ExerciseStyle.EUROPEAN, row);
    }

    private MarketEvent option(String product, Instant time, String word, Function<Column, String> row) {
        OptionQuote quote = quote(product, word, row);
        return new MarketEvent.OptionTick(
                product,
                time,
                Cells.name("contract", row.apply(Column.CONTRACT)),
                expiry(product, row.apply(Column.EXPIRY)),
                quote);
    }

    private OptionQuote quote(String product, String word, Function<Column, String> row) {
        boolean byVolatility = VolatilityCells.quotesVolatility(row);
        Optional<OptionType> type = Cells.findType(word);
        if (type.isEmpty() && !(byVolatility && Numbers.isAbsent(word))) {
            throw Cells.fault("type", word, "is not F, C, P or R");
        }
        ExerciseStyle style = style(product, row.apply(Column.STYLE));
        OptionQuote quote = byVolatility ? volatilities.read(row, type, style) : prices(type.orElseThrow(), style, row);
        return quote.withFuture(number(row, Column.FUTURE));
    }

    private OptionQuote prices(OptionType type, ExerciseStyle style, Function<Column, String> row) {
        double strike = numbers.required("strike", row.apply(Column.STRIKE));
        double bid = number(row, Column.BID);
        double ask = number(row, Column.ASK);
        // Empty cells withdraw a quote, but a lone NaN or N/A is more likely a failed export.
        boolean priceAlone = Double.isNaN(bid)
                && Double.isNaN(ask)
                && !row.apply(Column.PRICE).isEmpty();
        double price = priceAlone ? numbers.required("price", row.apply(Column.PRICE)) : number(row, Column.PRICE);
        return OptionQuote.of(type, style, strike, bid, ask, price);
    }

    private MarketEvent.FutureTick future(String product, Instant time, Function<Column, String> row) {
        String contract = Cells.name("contract", row.apply(Column.CONTRACT));
        String lastTrade = row.apply(Column.EXPIRY);
        // A future needs neither a strike nor a style, but nonsense there shows that the row's cells have moved.
        double strike = number(row, Column.STRIKE);
        if (!Double.isNaN(strike) && strike != 0) {
            throw Cells.fault("strike", row.apply(Column.STRIKE), "is on a row of type F, which has no strike");
        }
        Optional<ExerciseStyle> unused = findStyle(row.apply(Column.STYLE));
        double bid = number(row, Column.BID);
        double ask = number(row, Column.ASK);
        double price = number(row, Column.PRICE);
        // Feeds write 0 for a side that is empty.
        boolean twoSided = bid <= ask && bid != 0 && ask != 0;
        if (!twoSided && Double.isNaN(price)) {
            throw new IllegalArgumentException(
                    bid > ask
                            ? "the future's bid is above its ask"
                            : "the future " + Cells.show(contract) + " has neither a price nor a bid and ask");
        }
        boolean dated = !isBlank(Cells.key(lastTrade));
        MarketEvent.FutureTick tick =
                MarketEvent.FutureTick.of(product, time, contract, dated ? expiry(product, lastTrade) : null, price);
        return twoSided ? tick.withBidAsk(bid, ask) : tick;
    }

    private double number(Function<Column, String> row, Column column) {
        String text = row.apply(column);
        return text.isEmpty() ? Double.NaN : numbers.optional(column.label(), text);
    }

    private Instant time(String product, String text) {
        Stamp stamp = notation.stamp("time", text);
        Optional<Product> known = stamp.time() == null ? catalogue.findProduct(product) : Optional.empty();
        return known.isPresent() ? known.get().closeOn(stamp.date()) : notation.instant(stamp);
    }

    private ExpiryTime expiry(String product, String text) {
        Stamp stamp = notation.day("expiry", text);
        if (stamp.time() == null) {
            return new ExpiryTime.On(stamp.date());
        }
        if (LocalTime.MIDNIGHT.equals(stamp.time())) {
            catalogue.findProduct(product).ifPresent(known -> known.doubtMidnight("expiry", stamp, notation.doubts()));
        }
        return new ExpiryTime.At(notation.instant(stamp));
    }

    private static Optional<ExerciseStyle> findStyle(String text) {
        String key = Cells.key(text);
        return switch (key) {
            case "a", "am", "amer", "american" -> Optional.of(ExerciseStyle.AMERICAN);
            case "e", "eu", "eur", "euro", "european" -> Optional.of(ExerciseStyle.EUROPEAN);
            case "m", "margined" -> Optional.of(ExerciseStyle.MARGINED);
            default -> {
                if (!isBlank(key)) {
                    throw Cells.fault("style", text, "is not A, E or M");
                }
                yield Optional.empty();
            }
        };
    }

    private static boolean isBlank(String key) {
        return switch (key) {
            case "", "na", "nan", "nat", "null", "none" -> true;
            default -> false;
        };
    }

    private ExerciseStyle style(String product, String text) {
        ExerciseStyle given = findStyle(text).orElse(statedStyle);
        if (given == ExerciseStyle.AMERICAN || given == ExerciseStyle.MARGINED) {
            return given;
        }
        Product known = catalogue.findProduct(product).orElse(null);
        if (given != null) {
            if (known != null && known.isAlwaysMargined()) {
                notation.doubts()
                        .tell(
                                "margined " + product,
                                () -> "European options on " + product + " are read as margined,"
                                        + " and so undiscounted; 'margined = no' in a catalogue makes them paid up front");
            }
            return given;
        }
        if (known == null) {
            notation.doubts()
                    .tell(
                            "style",
                            () -> "options without a style, of a product that is not in the catalogue, are read as"
                                    + " European; --style gives another");
            return ExerciseStyle.EUROPEAN;
        }
        if (known.style() == ExerciseStyle.MARGINED && !known.isAlwaysMargined()) {
            notation.doubts()
                    .tell(
                            "margined " + product,
                            () -> "options on " + product + " without a style are read as margined,"
                                    + " and so undiscounted; --style gives another");
        }
        return known.style();
    }
}
