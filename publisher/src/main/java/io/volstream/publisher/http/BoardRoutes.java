package io.volstream.publisher.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.volstream.model.family.Family;
import io.volstream.publisher.board.BoardJson;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.board.Posting;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Instant;
import java.util.Optional;

/** The routes that read the board, or with {@code at} the past. */
final class BoardRoutes {
    private final LatestFamilies board;
    private final FamilyLookup families;

    BoardRoutes(LatestFamilies board, FamilyLookup families) {
        this.families = families;
        this.board = board;
    }

    void products(Context request) {
        Query.none(request);
        ObjectNode json = BoardJson.status(board, Instant.now());
        json.set("products", BoardJson.products(board));
        Answers.json(request, json);
    }

    void family(Context request) throws InterruptedException {
        Answers.json(
                request,
                families.posting(new Query(request, "product", "at", "sequence"))
                        .json());
    }

    void history(Context request) throws InterruptedException {
        Family family = families.posting(new Query(request, "product", "at")).family();
        Answers.json(request, BoardJson.history(board, family.product(), family.sequence()));
    }

    /** A past family's quotes may take long, so its view comes without them. */
    void view(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "at");
        Posting posting = families.withClose(query);
        Optional<QuoteFits> fits =
                query.find("at").isPresent() ? Optional.empty() : board.findQuotes(query.text("product"));
        Answers.json(
                request,
                BoardJson.view(board, posting, fits.orElse(null))
                        .put("warning", request.res().getHeader(Query.WARNING)));
    }

    void quotes(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "contract", "rejected", "at");
        Optional<String> contract = query.find("contract");
        boolean onlyRejected = query.flag("rejected");
        QuoteFits fits = families.quotes(query);
        Answers.json(
                request,
                BoardJson.quotes(
                        fits,
                        board.find(fits.product()).map(Posting::family).orElse(null),
                        fit -> contract.map(fit.contract()::equals).orElse(true)
                                && (!onlyRejected || fit.outcome().rejected())));
    }

    void deadLetters(Context request) {
        Answers.json(request, BoardJson.deadLetters(board, new Query(request, "product").find("product")));
    }
}
