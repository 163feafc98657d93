package io.volstream.publisher.http;

import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.CurveMove;
import io.volstream.model.pricing.Position;
import java.util.List;
import java.util.stream.Stream;

/**
 * The body of a request for prices.
 *
 * @param pricer the pricer, with the request's paths and seed
 * @param trades the book
 * @param spots the spots of the ladder, if one is wanted
 * @param move how the futures follow the spot along the ladder
 */
record PricingRequest(BookPricer pricer, List<Position> trades, List<Double> spots, CurveMove move) {
    private static final int MAX_TRADES = 5000;
    private static final int MAX_SPOTS = 101;

    static PricingRequest read(JsonField body, Family family, Schedule schedule) {
        body.object("trades", "spots", "move", "paths", "seed");
        BookPricer usual = BookPricer.of(family);
        List<Position> trades = body.get("trades").list(MAX_TRADES, trade -> position(trade, family, schedule, usual));
        List<Double> spots = body.get("spots").or(field -> field.list(MAX_SPOTS, JsonField::number), List.of());
        BookPricer pricer = usual;
        if (body.get("seed").isPresent()) {
            pricer = pricer.withSeed(body.get("seed").whole());
        }
        JsonField paths = body.get("paths");
        if (paths.isPresent()) {
            if (paths.whole() != (int) paths.whole()) {
                throw paths.isNot("a count of paths");
            }
            pricer = pricer.withPaths((int) paths.whole());
        }
        return new PricingRequest(pricer, trades, spots, body.get("move").or(PricingRequest::move, CurveMove.PARALLEL));
    }

    private static Position position(JsonField trade, Family family, Schedule schedule, BookPricer pricer) {
        Position position = TradeJson.read(trade, family.product(), schedule);
        String problem = pricer.problem(position.instrument());
        if (!problem.isEmpty()) {
            throw HttpFailure.badRequest("trade " + position.id() + ": " + problem);
        }
        return position;
    }

    private static CurveMove move(JsonField field) {
        return Stream.of(CurveMove.values())
                .filter(move -> move.name().equalsIgnoreCase(field.text()))
                .findFirst()
                .orElseThrow(() -> field.isNot("PARALLEL or CORRELATED"));
    }
}
