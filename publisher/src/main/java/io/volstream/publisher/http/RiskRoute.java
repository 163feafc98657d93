package io.volstream.publisher.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookPricer;
import io.volstream.publisher.board.BoardJson;
import io.volstream.publisher.table.RiskTable;
import io.volstream.risk.MarketHistory;
import io.volstream.risk.Portfolio;
import io.volstream.risk.Risk;
import io.volstream.risk.RiskReport;
import io.volstream.risk.Scenario;
import io.volstream.risk.page.RiskPage;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers with the report of {@code risk}, for the files that it takes. */
final class RiskRoute {
    private static final List<String> PARTS = List.of("trades", "fixings", "scenarios");
    private static final List<String> FORMATS = List.of("json", "csv", "html");
    private static final int MAX_SCENARIOS = 121;
    private static final int MAX_DAYS = 2500;

    /** A row may be a strip of many years, so what a book holds is limited too: to some 40 MB of the heap. */
    private static final int MAX_POSITIONS_AND_FIXINGS = 500_000;

    /** A request holds one of the few places for pricing no longer than about this. */
    private static final Duration DEADLINE = Duration.ofSeconds(30);

    private final FamilyLookup families;
    private final @Nullable BookReader reader;
    private final RequestLimiter turnstile;
    private final RequestBodies bodies = new RequestBodies(JsonBody.MAX_BYTES);

    /** Takes the places that all pricing shares. */
    RiskRoute(FamilyLookup families, @Nullable BookReader reader, RequestLimiter turnstile) {
        this.families = families;
        this.reader = reader;
        this.turnstile = turnstile;
    }

    void serve(Context request) throws InterruptedException {
        Query query = new Query(
                request, "product", "at", "sequence", "since", "spot", "vol", "var", "days", "confidence", "format");
        String format = query.find("format").orElse("json");
        if (!FORMATS.contains(format)) {
            throw HttpFailure.badRequest("format must be json, csv or html, not '" + format + "'");
        }
        BookReader files = reader;
        if (files == null) {
            throw new HttpFailure(501, "this server reads no trades files");
        }
        Answers.send(request, bodies.read(request, body -> {
            Map<String, String> parts = FormParts.read(request.contentType(), body, PARTS);
            List<String> notes = new ArrayList<>();
            RiskReport report = report(query, files, parts, notes);
            notes.addAll(RiskTable.doubts(report));
            if (!report.faults().isEmpty()) {
                query.warn("the report is not whole; the status of each row says where");
            }
            return switch (format) {
                case "csv" -> Reply.csv(RiskTable.HEADER + RiskTable.csv(report.rows(), report));
                case "html" -> new Reply(200, "text/html; charset=utf-8", RiskPage.of(report, "the book", notes));
                default -> new Reply(200, "application/json", json(report, notes) + "\n");
            };
        }));
    }

    private RiskReport report(Query query, BookReader files, Map<String, String> parts, List<String> notes)
            throws InterruptedException {
        List<Family> on;
        if (query.find("product").isPresent()) {
            on = List.of(families.posting(query).family());
        } else if (query.find("sequence").isPresent()) {
            throw HttpFailure.badRequest("sequence needs a product, since each counts its own families");
        } else {
            on = families.latest();
            if (query.find("at").isPresent()) {
                // Only the book's products are looked up, and it takes a first reading to know them.
                on = past(query, "at", read(files, parts, on, note -> {}));
            }
        }
        Portfolio portfolio = read(files, parts, on, notes::add);
        Risk now = withHistory(Risk.of(on), query, on, portfolio);
        Risk risk = query.find("since").isPresent() ? now.withEarlier(past(query, "since", portfolio)) : now;
        if (query.find("at").isEmpty()) {
            families.findDoubt().ifPresent(doubt -> notes.add("the families may be out of date: " + doubt));
        }
        return turnstile.pass(() -> {
            Runnable inTime = deadline();
            return risk.withScenarios(scenarios(query, files, parts))
                    .withPricer(family -> BookPricer.of(family).withWorkLimit(PricingRoutes.WORK_LIMIT))
                    .withProgress(share -> inTime.run())
                    .sequential()
                    .report(portfolio);
        });
    }

    /** Adds the value at risk if it is asked for, from the closes that the service has kept of the book's products. */
    private Risk withHistory(Risk risk, Query query, List<Family> on, Portfolio portfolio) throws InterruptedException {
        if (!query.flag("var")) {
            if (query.find("days").isPresent() || query.find("confidence").isPresent()) {
                throw HttpFailure.badRequest("days and confidence need var=true");
            }
            return risk;
        }
        long days = query.findCount("days").orElse((long) Risk.DAYS);
        if (days > MAX_DAYS) {
            throw HttpFailure.badRequest("days may be at most " + MAX_DAYS);
        }
        Risk set = query.findNumber("confidence")
                .map(percent -> risk.withConfidence(
                        BigDecimal.valueOf(percent).movePointLeft(2).doubleValue()))
                .orElse(risk)
                .withDays((int) days);
        MarketHistory history = new MarketHistory();
        Runnable inTime = deadline();
        for (Family today : on) {
            if (portfolio.positions().containsKey(today.product())) {
                // Twice the trading days and a fortnight cover any exchange's weekends and holidays.
                families.readCloses(query, today, Duration.ofDays(2 * days + 14), close -> {
                    inTime.run();
                    history.add(close);
                });
                history.add(today);
            }
        }
        return set.withHistory(history);
    }

    private List<Family> past(Query query, String parameter, Portfolio portfolio) throws InterruptedException {
        List<Family> past = new ArrayList<>();
        for (String product : portfolio.positions().keySet()) {
            past.add(families.past(query, product, parameter));
        }
        return past;
    }

    private Portfolio read(BookReader files, Map<String, String> parts, List<Family> on, Consumer<String> notes)
            throws InterruptedException {
        String trades = parts.getOrDefault("trades", "");
        if (trades.isBlank()) {
            throw HttpFailure.badRequest("send a trades file as the body, or as the part 'trades' of a form");
        }
        Portfolio portfolio = turnstile.pass(() -> {
            Runnable inTime = deadline();
            AtomicLong held = new AtomicLong();
            return files.portfolio(trades, parts.getOrDefault("fixings", ""), on, notes, fixings -> {
                inTime.run();
                if (held.addAndGet(1L + fixings) > MAX_POSITIONS_AND_FIXINGS) {
                    throw new HttpFailure(
                            422, "a book may have at most " + MAX_POSITIONS_AND_FIXINGS + " positions and fixings");
                }
            });
        });
        if (portfolio.positions().isEmpty()) {
            throw HttpFailure.badRequest("no trade can be read"
                    + portfolio.unread().stream()
                            .findFirst()
                            .map(first -> ": " + first)
                            .orElse(""));
        }
        return portfolio;
    }

    private static List<Scenario> scenarios(Query query, BookReader files, Map<String, String> parts) {
        List<Double> spots = query.findNumbers("spot").orElse(List.of());
        List<Double> vols = query.findNumbers("vol").orElse(List.of());
        String text = parts.get("scenarios");
        List<Scenario> named = text == null ? List.of() : files.scenarios(text);
        if (Math.max(spots.size() * vols.size(), Math.max(spots.size(), vols.size())) + named.size() > MAX_SCENARIOS) {
            throw HttpFailure.badRequest("a request may have at most " + MAX_SCENARIOS + " scenarios");
        }
        List<Scenario> all = new ArrayList<>(Scenario.grid(spots, vols));
        all.addAll(named);
        return all;
    }

    private static Runnable deadline() {
        long end = System.nanoTime() + DEADLINE.toNanos();
        return () -> {
            if (System.nanoTime() - end > 0) {
                throw new HttpFailure(
                        422,
                        "the report takes over " + DEADLINE.toSeconds()
                                + " s; send fewer trades, scenarios or days, or use the command risk");
            }
        };
    }

    private static ObjectNode json(RiskReport report, List<String> notes) {
        ObjectNode json = BoardJson.object();
        json.set("rows", RiskTable.json(report));
        report.faults().forEach(json.putArray("faults")::add);
        List<String> all = new ArrayList<>(notes);
        all.addAll(report.notes());
        all.forEach(json.putArray("notes")::add);
        return json;
    }
}
