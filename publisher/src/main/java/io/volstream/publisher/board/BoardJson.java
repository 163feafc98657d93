package io.volstream.publisher.board;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.volstream.model.delta.AtmByTenor;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionQuote;
import io.volstream.publisher.table.CurveTable;
import io.volstream.publisher.table.QuoteVolatilities;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes a board's contents as the routes answer and as a saved page holds them. An unknown number is null. */
public final class BoardJson {
    private BoardJson() {}

    /** Returns an empty object. */
    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** Returns a number, or null if it is not finite. */
    public static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    /** Returns the server's time, and why the board may be out of date. */
    public static ObjectNode status(LatestFamilies board, Instant now) {
        return object().put("time", millis(now))
                .put("problem", board.problem().orElse(null))
                .put("behind", board.findBehind().orElse(null));
    }

    /** Returns the figures of each product's latest update. */
    public static ArrayNode products(LatestFamilies board) {
        ArrayNode products = JsonNodeFactory.instance.arrayNode();
        board.postings().forEach(posting -> products.add(product(posting)));
        return products;
    }

    /** Returns the figures of a product's latest update. */
    public static ObjectNode product(Posting posting) {
        return put(object().put("product", posting.family().product()), posting.summary())
                .put("staleAfter", posting.staleAfter().toSeconds())
                .put("message", posting.family().message());
    }

    /** Returns the figures of a product's recent updates, up to a sequence. */
    public static ObjectNode history(LatestFamilies board, String product, long upTo) {
        ObjectNode json = object().put("product", product);
        ArrayNode updates = json.putArray("updates");
        board.history(product).stream()
                .filter(summary -> summary.sequence() <= upTo)
                .forEach(summary -> put(updates.addObject(), summary));
        return json;
    }

    /** Returns all that the dashboard draws of one family, at once, so that no two of its figures are of different ones. */
    public static ObjectNode view(LatestFamilies board, Posting posting, @Nullable QuoteFits fits) {
        Family family = posting.family();
        ObjectNode json = object().put("rejected", posting.summary().rejected());
        json.putRawValue("family", new RawValue(posting.json()));
        json.set("fits", fits == null ? null : quotes(fits, family, fit -> true));
        json.set("table", posting.publishedTable().json());
        json.set(
                "curve",
                family.curve() == null ? null : CurveTable.of(family, 0).json());
        return json.set("history", history(board, family.product(), Long.MAX_VALUE));
    }

    /** Returns those of a product's quotes that pass a test. Fits that lack their expiries' terms take a family's. */
    public static ObjectNode quotes(QuoteFits fits, @Nullable Family family, Predicate<QuoteFit> wanted) {
        QuoteVolatilities vols = new QuoteVolatilities(
                fits.expiries().isEmpty() && family != null ? QuoteFits.Terms.of(family) : fits.expiries());
        ObjectNode json = object().put("product", fits.product())
                .put("sequence", fits.sequence())
                .put("asOf", fits.asOf().toString())
                .put("total", fits.total())
                .put("sampled", fits.quotes().size() < fits.total());
        ArrayNode quotes = json.putArray("quotes");
        fits.quotes().stream().filter(wanted).forEach(fit -> put(quotes.addObject(), fit, vols));
        return json;
    }

    /** Returns the recent dead letters of a product or of all, and how many each product has had. */
    public static ObjectNode deadLetters(LatestFamilies board, Optional<String> product) {
        ObjectNode json = object();
        ArrayNode letters = json.putArray("deadLetters");
        board.refusalCounts().forEach(json.putObject("counts")::put);
        for (Refusal refusal : product.map(board::refusals).orElseGet(board::refusals)) {
            ObjectNode letter = letters.addObject()
                    .put("received", millis(refusal.received()))
                    .put("topic", refusal.topic())
                    .put("partition", refusal.partition())
                    .put("offset", refusal.offset())
                    .put("product", refusal.product())
                    .put("kind", refusal.kind())
                    .put("reason", refusal.reason())
                    .put("cause", refusal.cause())
                    .put("alike", board.countAlike(refusal));
            if (refusal.event() instanceof MarketEvent.OptionTick option) {
                String expiry = option.expiry() instanceof ExpiryTime.At at
                        ? at.instant().toString()
                        : ((ExpiryTime.On) option.expiry()).date().toString();
                put(letter.putObject("quote"), option.quote())
                        .put("time", option.time().toString())
                        .put("contract", option.contract())
                        .put("expiry", expiry);
            } else if (refusal.event() instanceof MarketEvent.FutureTick future) {
                letter.putObject("quote")
                        .put("time", future.time().toString())
                        .put("contract", future.contract())
                        .put("type", "FUTURE")
                        .put("price", finite(future.price()));
            }
        }
        return json;
    }

    private static ObjectNode put(ObjectNode json, OptionQuote quote) {
        return json.put("type", quote.type().name())
                .put("style", quote.style().name())
                .put("strike", finite(quote.strike()))
                .put("bid", finite(quote.bid()))
                .put("ask", finite(quote.ask()))
                .put("price", finite(quote.price()));
    }

    private static ObjectNode put(ObjectNode json, Summary summary) {
        Instant received = summary.received();
        json.put("sequence", summary.sequence())
                .put("asOf", summary.asOf().toString())
                .put("received", received == null ? null : millis(received))
                .put("status", summary.status().name())
                .put("spot", summary.spot())
                .put("levels", summary.levels())
                .put("rmsBp", summary.rmsBp())
                .put("inside", summary.inside())
                .put("used", summary.used())
                .put("rejected", summary.rejected());
        AtmByTenor atm = summary.atm();
        json.putObject("atm")
                .put("30d", single(atm.days30()))
                .put("90d", single(atm.days90()))
                .put("180d", single(atm.days180()))
                .put("1y", single(atm.year()));
        return json;
    }

    private static @Nullable Float single(float value) {
        return Float.isFinite(value) ? value : null;
    }

    private static void put(ObjectNode json, QuoteFit fit, QuoteVolatilities vols) {
        json.put("contract", fit.contract()).put("expiry", fit.expiry().toString());
        put(json, fit.quote())
                .put("bidVol", finite(fit.bidVol()))
                .put("askVol", finite(fit.askVol()))
                .put("marketVol", finite(fit.marketVol()))
                .put("modelVol", finite(fit.modelVol()))
                .put("outcome", fit.outcome().name())
                .put("rejected", fit.outcome().rejected());
        if (fit.outcome() != QuoteOutcome.USED) {
            json.put("reason", fit.outcome().description());
        }
        put(json, "BlackVol", vols.black(fit));
        put(json, "NormalVol", vols.normal(fit));
    }

    /** Writes seven digits, since a page loads thousands of quotes twice a second. */
    private static void put(ObjectNode json, String suffix, List<Double> vols) {
        for (int side = 0; side < vols.size(); side++) {
            json.put(
                    QuoteVolatilities.SIDES.get(side) + suffix,
                    single(vols.get(side).floatValue()));
        }
    }

    private static String millis(Instant time) {
        return Instant.ofEpochMilli(time.toEpochMilli()).toString();
    }
}
