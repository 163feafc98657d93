package io.volstream.publisher.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.volstream.publisher.board.BoardJson;
import java.nio.charset.StandardCharsets;

/** Sends a route's answer. */
final class Answers {
    private Answers() {}

    static void json(Context request, JsonNode body) {
        json(request, body.toString());
    }

    static void json(Context request, String body) {
        send(request, new Reply(200, "application/json", body + "\n"));
    }

    static void error(Context request, int status, String message) {
        if (status == 429 && !request.res().containsHeader("Retry-After")) {
            request.header("Retry-After", "1");
        }
        Reply reply = new Reply(status, "application/json", BoardJson.object().put("error", message) + "\n");
        if (request.method().equals(HandlerType.POST)) {
            RequestBodies.refuse(begin(request, reply), reply.body().getBytes(StandardCharsets.UTF_8));
        } else {
            send(request, reply);
        }
    }

    static void send(Context request, Reply reply) {
        begin(request, reply).result(reply.body().getBytes(StandardCharsets.UTF_8));
    }

    private static Context begin(Context request, Reply reply) {
        if (reply.status() == 401) {
            request.header("WWW-Authenticate", "Bearer");
        }
        return request.status(reply.status()).contentType(reply.contentType());
    }
}
