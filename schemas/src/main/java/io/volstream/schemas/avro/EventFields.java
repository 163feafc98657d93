package io.volstream.schemas.avro;

import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.VolatilityQuote;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The fields that a MarketEvent record shares with each quote of a chain, which lacks only those of a rate. */
final class EventFields {
    enum Type {
        FUTURE,
        CALL,
        PUT,
        RATE,
        HEARTBEAT,
        UNKNOWN,
        CHAIN,
        SPREAD,
        DECISION
    }

    static final List<ExerciseStyle> STYLES =
            List.of(ExerciseStyle.AMERICAN, ExerciseStyle.EUROPEAN, ExerciseStyle.MARGINED);

    private static final List<Type> TYPES = List.of(Type.values());
    private static final double NONE = Double.NaN;
    private static final VolatilityQuote NO_VOLS = VolatilityQuote.of(NONE);

    final Type type;
    private String contract = "";
    private @Nullable ExpiryTime expiry;
    private @Nullable ExerciseStyle style;
    private double strike = NONE;
    private double bid = NONE;
    private double ask = NONE;
    private double price = NONE;
    private double tick = NONE;
    private double future = NONE;
    private double tenor = NONE;
    private double rate = NONE;
    private VolatilityQuote vols = NO_VOLS;

    // These follow a chain's quotes, which have none of them.
    private @Nullable Type on;
    private String contract2 = "";
    private String action = "";
    private String note = "";

    EventFields(Type type) {
        this.type = type;
    }

    static EventFields of(MarketEvent event) {
        return switch (event.kind()) {
            case OPTION -> ofOption((OptionTick) event);
            case FUTURE -> ofFuture((FutureTick) event);
            case RATE -> ofRate((RateTick) event);
            case SPREAD -> ofSpread((SpreadTick) event);
            case DECISION -> ofDecision((Decision) event);
            case HEARTBEAT -> new EventFields(Type.HEARTBEAT);
        };
    }

    private static Type typeOf(OptionQuote quote) {
        return quote.type() == OptionType.CALL ? Type.CALL : Type.PUT;
    }

    private static EventFields ofOption(OptionTick option) {
        return new EventFields(typeOf(option.quote())).set(option.contract(), option.expiry(), option.quote());
    }

    private static EventFields ofSpread(SpreadTick spread) {
        EventFields fields = new EventFields(Type.SPREAD).set(spread.contract(), spread.expiry(), spread.quote());
        fields.on = typeOf(spread.quote());
        fields.contract2 = spread.contract2();
        return fields;
    }

    private static EventFields ofDecision(Decision decision) {
        OptionQuote option = decision.option();
        EventFields fields = new EventFields(Type.DECISION);
        fields.price = decision.future();
        fields.set(decision.contract(), decision.expiry(), option);
        fields.on = option != null ? typeOf(option) : decision.expiry() == null ? Type.FUTURE : null;
        fields.contract2 = decision.contract2();
        fields.action = decision.action().name().toLowerCase(Locale.ROOT);
        fields.note = decision.note();
        return fields;
    }

    private EventFields set(String name, @Nullable ExpiryTime end, @Nullable OptionQuote quote) {
        contract = name;
        expiry = end;
        if (quote != null) {
            style = quote.style();
            strike = quote.strike();
            bid = quote.bid();
            ask = quote.ask();
            price = quote.price();
            tick = quote.tick();
            future = quote.future();
            vols = Objects.requireNonNullElse(quote.volatility(), NO_VOLS);
        }
        return this;
    }

    private static EventFields ofFuture(FutureTick future) {
        EventFields fields = new EventFields(Type.FUTURE);
        fields.contract = future.contract();
        fields.expiry = future.lastTrade();
        fields.bid = future.bid();
        fields.ask = future.ask();
        fields.price = future.price();
        return fields;
    }

    private static EventFields ofRate(RateTick point) {
        EventFields fields = new EventFields(Type.RATE);
        fields.tenor = point.tenor();
        fields.rate = point.rate();
        return fields;
    }

    void write(Output out, boolean inChain) throws IOException {
        out.avro.writeEnum(TYPES.indexOf(type));
        if (!inChain || out.present(true)) {
            out.avro.writeString(contract);
        }
        out.present(expiry instanceof ExpiryTime.At);
        if (expiry instanceof ExpiryTime.At at) {
            out.time(at.instant());
        }
        out.present(expiry instanceof ExpiryTime.On);
        if (expiry instanceof ExpiryTime.On on) {
            out.avro.writeInt(Math.toIntExact(on.date().toEpochDay()));
        }
        if (out.present(style != null)) {
            out.avro.writeEnum(STYLES.indexOf(style));
        }
        writeNumbers(out, strike, bid, ask, price, tick, future);
        if (!inChain) {
            writeNumbers(out, tenor, rate);
        }
        writeNumbers(out, vols.bid(), vols.ask(), vols.vol(), vols.delta(), vols.moneyness());
    }

    /** Writes the fields that follow a chain's quotes. */
    void writeRest(Output out) throws IOException {
        if (out.present(on != null)) {
            out.avro.writeEnum(TYPES.indexOf(on));
        }
        for (String text : List.of(contract2, action, note)) {
            if (out.present(!text.isEmpty())) {
                out.avro.writeString(text);
            }
        }
    }

    /** Reads them. A reader of an older schema sees only the type, so they must not change what an ordinary type means. */
    void readRest(Input in) throws IOException {
        on = in.present() ? in.oneOf(TYPES) : null;
        contract2 = in.present() ? in.string() : "";
        action = in.present() ? in.string() : "";
        note = in.present() ? in.string() : "";
        if (type != Type.DECISION && findAction().isPresent()) {
            throw new IllegalArgumentException(
                    "it has an action, so its type must be DECISION, with 'on' for CALL, PUT or FUTURE");
        }
        if (type != Type.DECISION && type != Type.SPREAD && !contract2.isEmpty()) {
            throw new IllegalArgumentException(
                    "it has a contract2, so its type must be SPREAD, with 'on' for CALL or PUT");
        }
    }

    /** Feeds write the largest double or float for a side that is empty. */
    private static double price(Input in) throws IOException {
        double price = in.optional();
        return Math.abs(price) == Double.MAX_VALUE || Math.abs(price) == Float.MAX_VALUE ? NONE : price;
    }

    private static void writeNumbers(Output out, double... numbers) throws IOException {
        for (double number : numbers) {
            out.optional(number);
        }
    }

    static EventFields read(Input in, boolean inChain) throws IOException {
        EventFields fields = new EventFields(in.oneOf(TYPES));
        fields.contract = !inChain || in.present() ? in.string() : "";
        ExpiryTime at = in.present() ? new ExpiryTime.At(in.time()) : null;
        ExpiryTime on = in.present() ? new ExpiryTime.On(LocalDate.ofEpochDay(in.avro.readInt())) : null;
        fields.expiry = at != null ? at : on;
        fields.style = in.present() ? in.oneOf(STYLES) : null;
        fields.strike = in.optional();
        fields.bid = price(in);
        fields.ask = price(in);
        fields.price = price(in);
        fields.tick = in.optional();
        fields.future = price(in);
        if (!inChain) {
            fields.tenor = in.optional();
            fields.rate = in.optional();
        }
        if (in.since(2)) {
            fields.vols =
                    new VolatilityQuote(in.optional(), in.optional(), in.optional(), in.optional(), in.optional());
        }
        return fields;
    }

    /** Takes from a chain what this quote of it leaves out. The chain's expiry is its options', and no future's last trade. */
    void completeFrom(EventFields chain) {
        contract = contract.isEmpty() ? chain.contract : contract;
        if (type == Type.CALL || type == Type.PUT) {
            expiry = expiry == null ? chain.expiry : expiry;
            style = style == null ? chain.style : style;
            tick = Double.isNaN(tick) ? chain.tick : tick;
            future = Double.isNaN(future) && contract.equals(chain.contract) ? chain.future : future;
        } else if (type != Type.FUTURE) {
            throw new IllegalArgumentException("a chain holds only futures, calls and puts");
        }
    }

    MarketEvent toEvent(String product, Instant time) {
        return switch (type) {
            case CALL, PUT -> {
                if (expiry == null || style == null) {
                    throw new IllegalArgumentException("an option needs an expiry and a style");
                }
                yield new OptionTick(product, time, contract, expiry, quote(type, style));
            }
            case FUTURE -> FutureTick.of(product, time, contract, expiry, price).withBidAsk(bid, ask);
            case RATE -> new RateTick(product, time, tenor, rate);
            case SPREAD -> {
                if (expiry == null || (on != Type.CALL && on != Type.PUT)) {
                    throw new IllegalArgumentException("a spread option needs an expiry, and CALL or PUT in 'on'");
                }
                yield new SpreadTick(
                        product,
                        time,
                        contract,
                        contract2,
                        expiry,
                        quote(on, Objects.requireNonNullElse(style, ExerciseStyle.EUROPEAN)));
            }
            case DECISION -> decision(product, time);
            case HEARTBEAT -> new Heartbeat(product, time);
            case CHAIN -> throw new IllegalArgumentException("a chain needs at least one quote");
            case UNKNOWN -> throw new IllegalArgumentException("its type is not one that this release knows");
        };
    }

    /** A feed's own schema may have a field of that name for something else. */
    private Optional<Decision.Action> findAction() {
        return action.isEmpty()
                ? Optional.empty()
                : Arrays.stream(Decision.Action.values())
                        .filter(known -> known.name().equalsIgnoreCase(action))
                        .findFirst();
    }

    private Decision decision(String product, Instant time) {
        Decision.Action decided = findAction()
                .orElseThrow(() -> new IllegalArgumentException("a decision's action is bust, mark or release"));
        if (on == Type.FUTURE) {
            return new Decision(product, time, decided, contract, contract2, null, null, price, note);
        }
        boolean isOption = on == Type.CALL || on == Type.PUT;
        if (expiry == null || (!isOption && (on != null || !Double.isNaN(strike) || !vols.equals(NO_VOLS)))) {
            throw new IllegalArgumentException(
                    "a decision is on a FUTURE, on a CALL or a PUT with its expiry, or on an expiry alone");
        }
        OptionQuote option = on == null ? null : quote(on, Objects.requireNonNullElse(style, ExerciseStyle.EUROPEAN));
        if (option != null && option.hasPrice() && style == null && contract2.isEmpty()) {
            throw new IllegalArgumentException("an option's price needs a style");
        }
        return new Decision(product, time, decided, contract, contract2, expiry, option, NONE, note);
    }

    /** A price wins over a volatility, and a strike over a delta or a moneyness. */
    private OptionQuote quote(Type callOrPut, ExerciseStyle exercise) {
        OptionType side = callOrPut == Type.CALL ? OptionType.CALL : OptionType.PUT;
        boolean struck = !Double.isNaN(strike);
        VolatilityQuote own = struck ? VolatilityQuote.of(vols.bid(), vols.ask(), vols.vol()) : vols;
        return (struck && (price > 0 || ask > 0)) || own.equals(NO_VOLS)
                ? new OptionQuote(side, exercise, strike, bid, ask, price, tick, future, null, null)
                : OptionQuote.ofVolatility(side, exercise, strike, own)
                        .withTick(tick)
                        .withFuture(future);
    }
}
