package io.volstream.cli.serve;

import io.volstream.cli.client.TopicOptions;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.options.CalibrationOptions;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.service.Node;
import io.volstream.ops.service.ServiceSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code up} and {@code serve} share, as a picocli mixin. */
final class ServiceOptions {
    @Option(
            order = 3,
            names = "--data",
            paramLabel = "DIR",
            required = true,
            description = "Where this process keeps its data.")
    private Path data = Path.of("");

    @Option(
            order = 41,
            names = "--threads",
            paramLabel = "N",
            description = "How many partitions are worked on at once (default: 1).")
    private int threads = 1;

    @Option(
            order = 42,
            names = "--store-memory",
            paramLabel = "MIB",
            description = "The memory that RocksDB may use in all (default: 64).")
    private int storeMib = ServiceSettings.STORE_MIB;

    @Option(
            order = 43,
            names = "--max-products",
            paramLabel = "N",
            description = "In each partition; the quotes of further ones are refused (default: 1000).")
    private int maxProducts = ServiceSettings.MAX_PRODUCTS;

    @Option(
            order = 44,
            names = "--remove-after",
            paramLabel = "TIME",
            description = "A product that is silent this long is removed; 0 for never (default: 30d).")
    private Duration removeAfter = ServiceSettings.REMOVE_AFTER;

    @Option(
            order = 45,
            names = "--published-levels",
            paramLabel = "N",
            description = "Thins the families on the topics to this many levels around the current one (default: all).")
    private int publishedLevels = Integer.MAX_VALUE;

    @Option(
            order = 46,
            names = "--max-lag",
            paramLabel = "TIME",
            description =
                    "Skips the fit of a surface whose product already has quotes this much later (default: fits all).")
    private @Nullable Duration maxLag;

    @Option(
            order = 47,
            names = "--savepoint-every",
            paramLabel = "TIME",
            description =
                    "The event time between a product's savepoints, which replay --resume starts from (default: 1d).")
    private Duration savepointEvery = ServiceSettings.SAVEPOINT_EVERY;

    @Mixin
    private TopicOptions topics = new TopicOptions();

    @Mixin
    private WebOptions web = new WebOptions();

    @Mixin
    private CalibrationOptions calibration = new CalibrationOptions();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    /** Returns the settings, and refuses bad options before anything has been started. */
    ServiceSettings settings() {
        web.check();
        return CommandFailure.checked(() -> new ServiceSettings(
                data,
                calibration.with(catalogue.catalogue()),
                topics.settings(),
                threads,
                (long) storeMib << 20,
                maxProducts,
                removeAfter,
                publishedLevels,
                maxLag,
                savepointEvery));
    }

    /** Runs the service until it is told to stop, and prints a line once it is calibrating. */
    void run(Cluster cluster, ServiceSettings settings, Lifetime lifetime, PrintWriter out) throws IOException {
        try (Node node = web.start(cluster, settings)) {
            if (lifetime.awaitReady(node.service())) {
                out.println(readyLine(cluster) + " http=" + node.url());
                out.flush();
                lifetime.awaitStop(node.service());
            }
        }
    }

    static String readyLine(Cluster cluster) {
        return "ready bootstrap=" + cluster.bootstrap() + " registry=" + cluster.registry();
    }
}
