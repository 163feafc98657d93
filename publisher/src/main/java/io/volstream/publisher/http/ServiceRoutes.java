package io.volstream.publisher.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.volstream.publisher.board.BoardJson;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The routes that reach past the board into Kafka. None of them resets or removes anything. */
final class ServiceRoutes {
    /** About 50,000 rows: the largest exchange's snapshot. */
    private static final int MAX_BYTES = 4 << 20;

    /** Bounds the parsed rows in memory. */
    private static final int AT_ONCE = 4;

    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final @Nullable ServiceAccess service;
    private final int rowsPerSecond;
    private final RowRate rate;
    private final RequestBodies bodies = new RequestBodies(MAX_BYTES);
    private final RequestLimiter posts = new RequestLimiter(AT_ONCE, PATIENCE, "taking quotes");

    ServiceRoutes(WebSettings settings) {
        service = settings.service;
        rowsPerSecond = settings.rowsPerSecond;
        rate = new RowRate(rowsPerSecond, System::nanoTime);
    }

    void settings(Context request) {
        ServiceAccess.SettingsInForce settings =
                service().settings(new Query(request, "product").find("product").orElse(null));
        ObjectNode json = BoardJson.object();
        settings.options().forEach(json.putObject("options")::put);
        json.put("catalogue", settings.catalogue());
        settings.instances().forEach(json.putArray("instances")::add);
        settings.warnings().forEach(json.putArray("warnings")::add);
        Answers.json(request, json);
    }

    void post(Context request) throws InterruptedException {
        if (rowsPerSecond == 0) {
            throw new HttpFailure(403, "this instance takes no quotes; start it with --accept-quotes");
        }
        boolean close = new Query(request, "close").flag("close");
        ServiceAccess.Accepted accepted = bodies.read(
                request,
                rows -> posts.pass(() -> {
                    long seconds = rate.secondsToWait();
                    if (seconds > 0) {
                        request.header("Retry-After", Long.toString(seconds));
                        throw new HttpFailure(
                                429, "over the " + rowsPerSecond + " rows a second of --post-rate; nothing was sent");
                    }
                    ServiceAccess.Accepted sent = service().post(rows, close);
                    rate.spend(sent.events());
                    return sent;
                }));
        ObjectNode json = BoardJson.object().put("accepted", accepted.events());
        accepted.warnings().forEach(json.putArray("warnings")::add);
        Answers.json(request, json);
    }

    private ServiceAccess service() {
        return required(service);
    }

    static ServiceAccess required(@Nullable ServiceAccess service) {
        if (service == null) {
            throw new HttpFailure(404, "this server has no service behind it");
        }
        return service;
    }
}
