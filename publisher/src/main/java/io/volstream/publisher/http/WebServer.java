package io.volstream.publisher.http;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.compression.Gzip;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.dashboard.Page;
import java.io.IOException;
import java.net.BindException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a board as JSON, as events and as the dashboard. */
public final class WebServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final String API = "/api/v1/";
    private static final int MAX_CONNECTIONS = 500;
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(30);

    private final Javalin javalin;
    private final String url;

    private WebServer(Javalin javalin, String url) {
        this.javalin = javalin;
        this.url = url;
    }

    /**
     * Starts to serve a board, and some routes of the caller's own.
     *
     * @throws BindException with one line for the user, if the port is taken or the address is not this machine's
     */
    public static WebServer start(WebSettings settings, LatestFamilies board, List<TextRoute> extra)
            throws BindException {
        // A thread for each connection: a client that stalls can then never keep another from being answered.
        QueuedThreadPool threads = new QueuedThreadPool(MAX_CONNECTIONS + 20, 4);
        threads.setName("volstream-http");
        threads.setStopTimeout(200);
        Javalin javalin = Javalin.create(config -> {
            configure(config, threads);
            route(config.routes, settings, board, extra);
        });
        ServerConnector connector = listen(javalin.jettyServer().server(), settings);
        javalin.start();
        InetAddress shown = settings.address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : settings.address;
        return new WebServer(javalin, "http://" + authority(shown, connector.getLocalPort()));
    }

    private static void configure(JavalinConfig config, QueuedThreadPool threads) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.http.compressionStrategy = new CompressionStrategy(null, new Gzip(1));
        config.jetty.threadPool = threads;
    }

    /** Binds before Javalin starts, which would log a failure at length as well as throw it. */
    private static ServerConnector listen(Server server, WebSettings settings) throws BindException {
        HttpConnectionFactory http = new HttpConnectionFactory();
        http.getHttpConfiguration().setSendServerVersion(false);
        ServerConnector connector = new ServerConnector(server, 1, 1, http);
        connector.setHost(settings.address.getHostAddress());
        connector.setPort(settings.port);
        connector.setIdleTimeout(IDLE_TIMEOUT.toMillis());
        try {
            connector.open();
        } catch (IOException e) {
            String cause =
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage());
            throw new BindException("cannot serve HTTP on " + authority(settings.address, settings.port) + ": "
                    + (cause.contains("in use") ? "the port is taken; choose another with --http-port" : cause));
        }
        server.addConnector(connector);
        server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, connector));
        return connector;
    }

    private static void route(RoutesConfig routes, WebSettings settings, LatestFamilies board, List<TextRoute> extra) {
        AccessGuard guard = new AccessGuard(settings.token);
        Set<String> open =
                extra.stream().filter(TextRoute::open).map(TextRoute::path).collect(Collectors.toSet());
        routes.before(request -> {
            request.header("Cache-Control", "no-store")
                    .header("X-Content-Type-Options", "nosniff")
                    .header("X-Frame-Options", "DENY");
            guard.check(request, request.path().equals("/") || open.contains(request.path()));
        });
        for (TextRoute route : extra) {
            Handler handler = request -> Answers.send(request, route.reply().get());
            // Javalin's own answer to HEAD is always 200, which would tell a probe that a stopped service is well.
            routes.get(route.path(), handler).head(route.path(), handler);
        }

        // The page holds no data. Without the token it comes as the body of the refusal, and asks for it.
        String page = Page.live();
        routes.get(
                "/",
                request -> Answers.send(
                        request, new Reply(guard.admits(request) ? 200 : 401, "text/html; charset=utf-8", page)));
        routes.get(
                "/openapi.yaml",
                request -> request.contentType("application/yaml")
                        .result(Objects.requireNonNull(WebServer.class.getResourceAsStream("openapi.yaml"))));

        FamilyLookup families = new FamilyLookup(board, settings.service);
        BoardRoutes reading = new BoardRoutes(board, families);
        routes.get(API + "products", reading::products);
        ServiceRoutes service = new ServiceRoutes(settings);
        routes.get(API + "family", reading::family);
        routes.get(API + "view", reading::view);
        routes.get(API + "series", new SeriesRoute(board, settings.service)::serve);
        routes.get(API + "settings", service::settings);
        routes.post(API + "quotes", service::post);
        routes.get(API + "quotes", reading::quotes);
        routes.get(API + "history", reading::history);
        routes.get(API + "dead-letters", reading::deadLetters);
        routes.get(API + "events", new EventStream(board)::serve);
        RequestLimiter computing = new RequestLimiter(
                Math.max(1, Runtime.getRuntime().availableProcessors() / 2), Duration.ofSeconds(5), "pricing");
        PricingRoutes pricing = new PricingRoutes(families, settings.calendars, computing);
        routes.get(API + "surface", pricing::surface);
        routes.get(API + "smile", pricing::smile);
        routes.get(API + "grid", pricing::grid);
        routes.get(API + "table", pricing::table);
        routes.get(API + "curve", pricing::curve);
        routes.post(API + "price", pricing::price);
        routes.post(API + "risk", new RiskRoute(families, settings.books, computing)::serve);

        routes.exception(
                HttpFailure.class,
                (failure, request) -> Answers.error(request, failure.status(), String.valueOf(failure.getMessage())));
        routes.exception(
                HttpResponseException.class,
                (failure, request) -> Answers.error(
                        request,
                        failure.getStatus(),
                        request.method() + " " + request.path() + " is not a route; see /openapi.yaml"));
        routes.exception(
                ServiceAccess.Unavailable.class,
                (failure, request) -> Answers.error(request, 503, String.valueOf(failure.getMessage())));
        routes.exception(
                ServiceAccess.Gone.class,
                (failure, request) -> Answers.error(request, 404, String.valueOf(failure.getMessage())));
        routes.exception(Exception.class, WebServer::failed);
    }

    private static void failed(Exception failure, Context request) {
        LOG.error("Failed to answer {}", request.path(), failure);
        Answers.error(request, 500, "the server failed; its log has the cause");
    }

    private static String authority(InetAddress address, int port) {
        return (address instanceof Inet6Address ? "[" + address.getHostAddress() + "]" : address.getHostAddress()) + ":"
                + port;
    }

    /** Returns the dashboard's address, without a final slash. */
    public String url() {
        return url;
    }

    /** Returns the port, which is news if the settings left it open. */
    public int port() {
        return javalin.port();
    }

    @Override
    public void close() {
        javalin.stop();
    }
}
