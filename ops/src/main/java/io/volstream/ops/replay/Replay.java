package io.volstream.ops.replay;

import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.ingest.stream.BookListener;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.schemas.topics.SkippedFit;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;

/**
 * Does again what the service did with a range of the quotes topic. It joins no group and writes nothing.
 *
 * @param given what is to differ from the settings that the service recorded
 * @param from the event time from which {@code given} holds, and for {@link Start#EMPTY} that of the first quotes
 * @param to the event time of the last quotes
 * @param products the products; all if there is none
 * @param start what they start from
 */
public record Replay(Settings given, Instant from, Instant to, Set<String> products, Start start) {
    /** What each product starts from. */
    public enum Start {
        /** An empty book, but for the earlier rates. */
        EMPTY,

        /** The state that the service had, which is reached from a savepoint under the service's own settings. */
        RESUMED,

        /** The same, and the listener also hears of the surface before the range, if that is still kept. */
        RESUMED_A_SURFACE_EARLY
    }

    /** Receives a replay's price surfaces and controls, each product's in order. Some may lie outside the range. */
    public interface Listener extends BookListener {
        /** Takes the settings that a product is under from now on. */
        void settings(String product, ProductSettings settings);

        /** Takes the calibration's entries in a savepoint, which a product with settings goes on from. */
        void resumed(String product, Map<String, byte[]> calibration);

        /** Takes a surface that the service did not fit. By default it is taken like any other. */
        default void skipped(PriceSurface surface, SkippedFit.Cause cause) {
            surface(surface);
        }
    }

    public Replay {
        products = Set.copyOf(products);
    }

    /**
     * Goes through what the topic holds now.
     *
     * @param remarks hears of what was left out
     * @param progress hears of the share that is done, after each record
     * @throws ClusterException if there is no quotes topic
     */
    public void run(Cluster cluster, Listener listener, Consumer<String> remarks, DoubleConsumer progress) {
        ReplayPlan plan = ReplayPlanner.plan(cluster, this, remarks);
        ToDoubleFunction<Map<Integer, Long>> share = plan.progress();
        try (ReplayRun run = new ReplayRun(cluster, this, plan, plan.starts(), listener)) {
            run.read(resumes(), () -> {
                progress.accept(share.applyAsDouble(run.positions()));
                return true;
            });
            run.finish(remarks);
        }
    }

    boolean resumes() {
        return start != Start.EMPTY;
    }

    boolean wants(String product) {
        return products.isEmpty() || products.contains(product);
    }

    boolean covers(MarketEvent event) {
        return !event.time().isAfter(to)
                && (event instanceof RateTick || !event.time().isBefore(from));
    }
}
