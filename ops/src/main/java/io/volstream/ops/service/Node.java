package io.volstream.ops.service;

import io.volstream.ingest.catalogue.LastClose;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.embedded.DirectoryLock;
import io.volstream.ops.history.BoardMemory;
import io.volstream.publisher.board.BoardFeed;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.http.WebServer;
import io.volstream.publisher.http.WebSettings;
import io.volstream.publisher.reader.LagWatch;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.store.HeapBudget;
import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import org.apache.kafka.common.utils.Utils;

/** A service with its web server: the dashboard and the API for all products, and its own health and metrics. */
public final class Node implements AutoCloseable {
    private final Service service;
    private final BoardFeed feed;
    private final LagWatch lag;
    private final WebServer web;
    private final DirectoryLock lock;
    private final WebAccess access;
    private final ServiceMetrics metrics;

    private Node(
            Service service,
            BoardFeed feed,
            LagWatch lag,
            WebServer web,
            DirectoryLock lock,
            WebAccess access,
            ServiceMetrics metrics) {
        this.metrics = metrics;
        this.access = access;
        this.service = service;
        this.feed = feed;
        this.lag = lag;
        this.web = web;
        this.lock = lock;
    }

    /**
     * Starts the web server, so that probes are answered, and then the service.
     *
     * @throws BindException if the web server's port is taken
     */
    public static Node start(Cluster cluster, ServiceSettings settings, WebSettings webSettings) throws IOException {
        LatestFamilies board = new LatestFamilies();
        LastClose lastClose = new LastClose(settings.products().catalogue());
        board.closeAt(lastClose);
        ServiceMetrics metrics = new ServiceMetrics(board);
        RegistryClient registry = RegistryClient.of(cluster.registry().withPatience(Duration.ZERO));
        WebAccess access = new WebAccess(cluster, settings.products(), board, registry);
        DirectoryLock lock = DirectoryLock.of(settings.directory());
        WebServer web = null;
        Service service = null;
        try {
            web = WebServer.start(
                    webSettings
                            .withService(access)
                            .withBooks(new WebBooks(settings.products().catalogue()))
                            .withCalendars(family ->
                                    new WebCalendar(family, settings.products().catalogue())),
                    board,
                    metrics.routes());
            service = Service.start(cluster, settings, metrics, HeapBudget.ofHeap(new PublishedBytes(board)));
            metrics.watch(service);
            access.watch(service);
            LagWatch lag =
                    LagWatch.start(cluster.propertiesOf("consumer"), registry, cluster.topics(), cluster.group());
            board.watchLag(() -> lag.findBehind(product ->
                    board.find(product).map(posting -> posting.family().asOf())));
            return new Node(
                    service,
                    BoardFeed.start(
                            board,
                            cluster.propertiesOf("consumer"),
                            registry,
                            cluster.topics(),
                            new BoardMemory(cluster, registry, lastClose)),
                    lag,
                    web,
                    lock,
                    access,
                    metrics);
        } catch (IOException | RuntimeException e) {
            Utils.closeQuietly(service, "the service");
            Utils.closeQuietly(metrics, "the metrics");
            Utils.closeQuietly(web, "the web server");
            lock.close();
            throw e;
        }
    }

    /** Returns the service. */
    public Service service() {
        return service;
    }

    /** Returns the dashboard's URL. */
    public String url() {
        return web.url();
    }

    @Override
    public void close() throws IOException {
        try (lock;
                metrics;
                access;
                web;
                lag;
                feed) {
            service.close();
        }
    }
}
