package io.volstream.publisher.http;

import static io.volstream.publisher.board.BoardJson.finite;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.volstream.model.family.Family;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.ExpiryRisk;
import io.volstream.model.pricing.PositionGreeks;
import io.volstream.model.pricing.Reliability;
import io.volstream.model.pricing.Rung;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.publisher.board.BoardJson;
import io.volstream.publisher.table.CurveTable;
import io.volstream.publisher.table.DoubtfulExpiries;
import io.volstream.publisher.table.VolatilityGrid;
import io.volstream.publisher.table.VolatilityTable;
import io.volstream.schemas.json.FamilyJson;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes that compute on a product's latest family, or on a past one. */
final class PricingRoutes {
    static final long WORK_LIMIT = 1_000_000_000;
    private static final int MAX_STRIKES = 500;
    private static final int MAX_GRID_TIMES = 200;
    private static final int DEFAULT_GRID_TIMES = 20;
    private static final int DEFAULT_GRID_STRIKES = 61;
    private static final int DEFAULT_STRIKES_A_SIDE = 12;

    private final FamilyLookup families;
    private final Function<Family, SettlementCalendar> calendars;
    private final RequestBodies bodies = new RequestBodies(JsonBody.MAX_BYTES);
    private final RequestLimiter turnstile;

    PricingRoutes(FamilyLookup families, Function<Family, SettlementCalendar> calendars, RequestLimiter turnstile) {
        this.turnstile = turnstile;
        this.families = families;
        this.calendars = calendars;
    }

    /** Answers with a family of one level, so that whatever reads a family reads this too. */
    void surface(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "spot", "at", "sequence");
        Family family = families.posting(query).family();
        Answers.json(request, turnstile.<String>pass(() -> {
            VolatilitySurface surface = surfaceOf(family, query);
            String json = FamilyJson.write(family.withLevels(List.of(surface.level()), 0)
                    .withCurve(surface.findCurve().orElse(null)));
            return "{\"extrapolated\":" + surface.extrapolated() + "," + json.substring(1);
        }));
    }

    void smile(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "expiry", "contract", "spot", "strikes", "at", "sequence");
        Family family = families.posting(query).family();
        String contract = query.find("contract").orElse("");
        Instant expiry = new Schedule(calendars.apply(family)).time("expiry", query.text("expiry"), contract);
        Optional<List<Double>> strikes = query.findNumbers("strikes");
        if (strikes.map(List::size).orElse(0) > MAX_STRIKES) {
            throw HttpFailure.badRequest("strikes may hold at most " + MAX_STRIKES + " numbers");
        }
        Answers.json(request, turnstile.<ObjectNode>pass(() -> {
            VolatilitySurface surface = surfaceOf(family, query);
            Smile smile = surface.smile(contract, expiry);
            ObjectNode json = heading(family)
                    .put("spot", surface.level().spot())
                    .put("extrapolated", surface.extrapolated())
                    .put("contract", smile.contract())
                    .put("expiry", expiry.toString())
                    .put("tau", smile.tau())
                    .put("future", smile.future())
                    .put("shift", smile.shift())
                    .put("discount", smile.discount())
                    .put("source", smile.source().name())
                    .put("expiryStatus", smile.status().name());
            ArrayNode points = json.putArray("strikes");
            strikes.orElseGet(() -> usualStrikes(smile)).forEach(strike -> put(points.addObject(), smile, strike));
            return json;
        }));
    }

    void grid(Context request) throws InterruptedException {
        Query query =
                new Query(request, "product", "contract", "spot", "expiries", "strikes", "sources", "at", "sequence");
        Family family = families.posting(query).family();
        String contract = query.find("contract").orElse("");
        Schedule schedule = new Schedule(calendars.apply(family));
        Optional<List<Instant>> expiries = query.find("expiries")
                .map(list -> Stream.of(list.split(",", -1))
                        .map(text -> schedule.time("expiries", text, contract))
                        .toList());
        Optional<List<Double>> strikes = query.findNumbers("strikes");
        if (expiries.map(List::size).orElse(0) > MAX_GRID_TIMES
                || strikes.map(List::size).orElse(0) > MAX_STRIKES) {
            throw HttpFailure.badRequest(
                    "a grid may have at most " + MAX_GRID_TIMES + " expiries and " + MAX_STRIKES + " strikes");
        }
        String csv = turnstile.pass(() -> {
            VolatilitySurface surface = surfaceOf(family, query);
            VolatilityGrid grid = expiries.map(times -> VolatilityGrid.at(surface, contract, times))
                    .orElseGet(() -> VolatilityGrid.evenly(family, surface, contract, DEFAULT_GRID_TIMES, null));
            StringBuilder text = new StringBuilder();
            grid.write(
                    VolatilityGrid.Kind.ALL,
                    query.flag("sources"),
                    strikes.orElseGet(() -> grid.strikes(DEFAULT_GRID_STRIKES, null, null)),
                    text::append);
            return text.toString();
        });
        Answers.send(request, Reply.csv(csv));
    }

    void table(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "format", "sources", "at", "sequence", "since");
        boolean csv = query.wantsCsv();
        VolatilityTable table = turnstile.pass(families.withClose(query)::table);
        if (csv) {
            Answers.send(request, Reply.csv(table.csv(query.flag("sources"))));
        } else {
            Answers.json(request, table.json());
        }
    }

    void curve(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "tau", "at", "sequence");
        Family family = families.posting(query).family();
        double tau = query.findNumber("tau").orElse(0.0);
        Answers.json(
                request,
                turnstile.<ObjectNode>pass(() -> CurveTable.of(family, tau).json()));
    }

    void price(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "at", "sequence");
        Family family = families.posting(query).family();
        // A body's tree takes many times its bytes, so it is made only once the request's turn has come.
        Answers.json(
                request,
                bodies.<ObjectNode>read(
                        request,
                        bytes -> turnstile.pass(() -> {
                            JsonField body = JsonBody.read(bytes);
                            return prices(
                                    family, PricingRequest.read(body, family, new Schedule(calendars.apply(family))));
                        })));
    }

    private static ObjectNode prices(Family family, PricingRequest request) {
        BookPricer pricer = request.pricer().withWorkLimit(WORK_LIMIT);
        ObjectNode json = heading(family).put("spot", family.currentLevel().spot());
        // The ladder is the more work, so it goes first: what is refused then costs nothing.
        List<Rung> rungs = pricer.ladder(
                request.trades(),
                request.move(),
                request.spots().stream().mapToDouble(Double::doubleValue).toArray());
        List<PositionGreeks> book = pricer.greeks(request.trades());
        ArrayNode trades = json.putArray("trades");
        book.forEach(greeks -> put(trades.addObject(), greeks, family));
        put(json.putArray("byExpiry"), byExpiry(book), family);
        ArrayNode ladder = json.putArray("ladder");
        for (Rung rung : rungs) {
            ladder.addObject()
                    .put("spot", rung.spot())
                    .put("heldValue", finite(rung.heldValue()))
                    .put("familyValue", finite(rung.familyValue()))
                    .put("extrapolated", rung.extrapolated());
        }
        return json;
    }

    private static List<ExpiryRisk> byExpiry(List<PositionGreeks> book) {
        Map<ExpiryRisk, ExpiryRisk> sums =
                new TreeMap<>(Comparator.comparing(ExpiryRisk::expiry).thenComparing(ExpiryRisk::contract));
        for (PositionGreeks greeks : book) {
            double units = greeks.value().position().units();
            for (ExpiryRisk risk : greeks.byExpiry()) {
                ExpiryRisk sum = sums.getOrDefault(risk, new ExpiryRisk(risk.contract(), risk.expiry(), 0, 0, 0));
                sums.put(
                        risk,
                        new ExpiryRisk(
                                risk.contract(),
                                risk.expiry(),
                                sum.delta() + units * risk.delta(),
                                sum.gamma() + units * risk.gamma(),
                                sum.vega() + units * risk.vega()));
            }
        }
        return List.copyOf(sums.values());
    }

    private static VolatilitySurface surfaceOf(Family family, Query query) {
        return VolatilitySurface.atSpot(
                family, query.findNumber("spot").orElse(family.currentLevel().spot()));
    }

    /** Returns strikes from three standard deviations below the future to three above. */
    private static List<Double> usualStrikes(Smile smile) {
        double step = 3 * smile.impliedVol(smile.future()) * Math.sqrt(smile.tau()) / DEFAULT_STRIKES_A_SIDE;
        return IntStream.rangeClosed(-DEFAULT_STRIKES_A_SIDE, DEFAULT_STRIKES_A_SIDE)
                .mapToObj(i -> smile.strikeAt(i * step))
                .toList();
    }

    private static ObjectNode heading(Family family) {
        return BoardJson.object()
                .put("product", family.product())
                .put("sequence", family.sequence())
                .put("asOf", family.currentLevel().asOf().toString())
                .put("status", family.status().name());
    }

    private static void put(ObjectNode json, Smile smile, double strike) {
        json.put("strike", strike)
                .put("localVol", finite(smile.localVol(strike)))
                .put("localVolError", finite(smile.localVolError(strike)))
                .put("impliedVol", finite(smile.impliedVol(strike)))
                .put("blackVol", finite(smile.blackVol(strike)))
                .put("blackVolError", finite(smile.blackVolError(strike)))
                .put("normalVol", finite(smile.normalVol(strike)))
                .put("unshiftedLocalVol", finite(smile.unshiftedLocalVol(strike)))
                .put("call", finite(smile.price(OptionType.CALL, strike)))
                .put("put", finite(smile.price(OptionType.PUT, strike)));
    }

    private static void put(ObjectNode json, PositionGreeks valuation, Family family) {
        if (!valuation.value().priced()) {
            throw HttpFailure.badRequest("trade " + valuation.value().position().id() + ": "
                    + valuation.value().problem());
        }
        Reliability reliability = valuation.reliability();
        json.put("id", valuation.value().position().id())
                .put("price", finite(valuation.value().price()))
                .put("stdError", finite(valuation.value().stdError()))
                .put("delta", finite(valuation.delta()))
                .put("familyDelta", finite(valuation.familyDelta()))
                .put("localDelta", finite(valuation.localDelta()))
                .put("gamma", finite(valuation.gamma()))
                .put("spreadGamma", finite(valuation.spreadGamma()))
                .put("vega", finite(valuation.vega()))
                .put("smileError", finite(reliability.smileError()))
                .put("source", reliability.source().name())
                .put("status", reliability.status().name())
                .put(
                        "quotedAt",
                        DoubtfulExpiries.quotedAt(family.currentLevel(), reliability.expiries())
                                .toString());
        put(json.putArray("byExpiry"), valuation.byExpiry(), family);
    }

    private static void put(ArrayNode json, List<ExpiryRisk> risks, Family family) {
        risks.forEach(risk -> json.addObject()
                .put("contract", risk.contract())
                .put("expiry", risk.expiry().toString())
                .put("neighbour", family.findNeighbour(risk.contract()).orElse(null))
                .put("delta", finite(risk.delta()))
                .put("gamma", finite(risk.gamma()))
                .put("vega", finite(risk.vega())));
    }
}
