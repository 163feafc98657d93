package io.volstream.publisher.http;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads one trade of a request for prices. A field that its kind has no use for is refused. */
final class TradeJson {
    private enum Kind {
        EUROPEAN("type"),
        AMERICAN("type"),
        ASIAN("type", "fixings"),
        SPREAD("type", "contract2"),
        FUTURE,
        SWAP("fixings"),
        DIGITAL("type"),
        BARRIER("type", "fixings", "barrier", "knock");

        private final String terms;

        Kind(String... terms) {
            this.terms = String.join(" ", terms);
        }
    }

    private TradeJson() {}

    static Position read(JsonField trade, String product, Schedule schedule) {
        trade.object(
                "id kind type contract contract2 strike expiry fixings barrier knock quantity multiplier book product"
                        .split(" ", -1));
        if (!trade.get("product").or(JsonField::text, product).equals(product)) {
            throw trade.get("product").isNot("'" + product + "', as in the query; POST /risk takes several");
        }
        try {
            return new Position(
                    trade.get("id").or(JsonField::text, trade.path()),
                    trade.get("book").or(JsonField::text, ""),
                    schedule.complete(instrument(trade, schedule)),
                    trade.get("quantity").or(JsonField::number, 1.0),
                    trade.get("multiplier").or(JsonField::number, 1.0));
        } catch (IllegalArgumentException e) {
            throw HttpFailure.badRequest(trade.path() + ": " + e.getMessage());
        }
    }

    private static Instrument instrument(JsonField trade, Schedule schedule) {
        String contract = trade.get("contract").or(JsonField::text, "");
        List<Fixing> fixings = trade.get("fixings").or(field -> schedule.fixings(field, contract), List.of());
        Kind kind = choice(
                trade.get("kind"),
                Kind.values(),
                "EUROPEAN, AMERICAN, ASIAN, SPREAD, FUTURE, SWAP, DIGITAL or BARRIER");
        for (String term : List.of("type", "fixings", "contract2", "barrier", "knock")) {
            JsonField field = trade.get(term);
            boolean empty = field.node().isArray()
                    ? field.node().isEmpty()
                    : !field.isPresent() || "".equals(field.node().textValue());
            if (!empty && !kind.terms.contains(term)) {
                throw new IllegalArgumentException("the kind " + kind + " has no " + term);
            }
        }
        if (kind == Kind.BARRIER && contract.isEmpty() && !fixings.isEmpty()) {
            throw new IllegalArgumentException("a barrier with fixings needs a contract");
        }
        double strike = trade.get("strike").number();
        if (kind == Kind.FUTURE) {
            return new Instrument.Future(contract, strike);
        }
        JsonField end = trade.get("expiry");
        Instant expiry = end.isPresent() || fixings.isEmpty()
                ? schedule.time(end.path(), end.text(), contract)
                : fixings.get(fixings.size() - 1).time();
        return switch (kind) {
            case FUTURE, SWAP -> new Instrument.Swap(contract, strike, expiry, fixings);
            case EUROPEAN -> new Instrument.European(type(trade), contract, strike, expiry);
            case AMERICAN -> new Instrument.American(type(trade), contract, strike, expiry);
            case ASIAN -> new Instrument.Asian(type(trade), contract, strike, expiry, fixings);
            case DIGITAL -> new Instrument.Digital(type(trade), contract, strike, expiry);
            case SPREAD ->
                new Instrument.Spread(
                        type(trade), contract, trade.get("contract2").or(JsonField::text, ""), strike, expiry);
            case BARRIER ->
                new Instrument.Barrier(
                        type(trade),
                        contract,
                        strike,
                        expiry,
                        trade.get("barrier").number(),
                        choice(trade.get("knock"), Instrument.Knock.values(), "like up-and-out or down-and-in"),
                        fixings);
        };
    }

    private static <E extends Enum<E>> E choice(JsonField field, E[] values, String expected) {
        return Stream.of(values)
                .filter(value -> value.name().equalsIgnoreCase(field.text().replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> field.isNot(expected));
    }

    private static OptionType type(JsonField trade) {
        return switch (trade.get("type").text().toUpperCase(Locale.ROOT)) {
            case "C", "CALL" -> OptionType.CALL;
            case "P", "PUT" -> OptionType.PUT;
            default -> throw trade.get("type").isNot("CALL or PUT");
        };
    }
}
