package io.volstream.ops.replay;

import io.volstream.calibrator.HeapNeeds;
import io.volstream.calibrator.ProductThreads;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.SkippedFit;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Fits a replay's price surfaces as the service does, several products at once. Its output comes on the caller's thread. */
public final class Recalibration implements Replay.Listener, AutoCloseable {
    /**
     * How surfaces are fitted and shown.
     *
     * @param from the event time of the first family that is shown
     * @param to that of the last
     * @param fitAll whether to fit also the surfaces that the service skipped
     * @param threads how many products are fitted at once
     */
    public record Options(Instant from, Instant to, boolean fitAll, int threads) {}

    /** A surface and its family hold about one part in this many of the bytes of their state. */
    private static final int PENDING_SHARE = 4;

    private final Options options;
    private final Consumer<Family> families;
    private final Consumer<String> failures;
    private final Map<String, ReplayedProduct> products = new HashMap<>();
    private final ProductThreads threads;

    /** The books and the stores are in the heap too. */
    private final HeapBudget heap = new HeapBudget(Runtime.getRuntime().maxMemory() / 3, () -> 0);

    private boolean fitted;

    /** Takes what hears of families, and what hears why a surface gave none. */
    public Recalibration(Options options, Consumer<Family> families, Consumer<String> failures) {
        this.options = options;
        this.families = families;
        this.failures = failures;
        threads = new ProductThreads(options.threads());
    }

    @Override
    public void settings(String name, ProductSettings settings) {
        change(name, product -> product.settings(settings));
    }

    @Override
    public void resumed(String name, Map<String, byte[]> calibration) {
        change(name, product -> product.resume(calibration));
    }

    @Override
    public void control(String name, Control control) {
        change(name, product -> product.control(control));
    }

    private void change(String name, Consumer<ReplayedProduct> change) {
        ReplayedProduct product = productOf(name);
        threads.submit(name, 0, () -> {
            change.accept(product);
            return () -> {};
        });
    }

    @Override
    public void surface(PriceSurface surface) {
        ReplayedProduct product = productOf(surface.product());
        fitted |= isShown(surface);
        threads.submit(
                surface.product(),
                HeapNeeds.ofState(surface, 0, 0) / PENDING_SHARE,
                () -> product.fit(surface, (update, family) -> {
                    Optional<String> problem = update.problem();
                    return isShown(surface)
                            ? () -> family.ifPresentOrElse(families, () -> problem.ifPresent(why -> fail(surface, why)))
                            : () -> {};
                }));
    }

    @Override
    public void skipped(PriceSurface surface, SkippedFit.Cause cause) {
        if (options.fitAll()) {
            surface(surface);
        } else if (cause == SkippedFit.Cause.MEMORY && isShown(surface)) {
            fitted = true;
            fail(surface, "the service's heap could not hold its fit; --fit-all tries it here");
        }
    }

    private boolean isShown(PriceSurface surface) {
        return !surface.asOf().isBefore(options.from()) && !surface.asOf().isAfter(options.to());
    }

    private void fail(PriceSurface surface, String problem) {
        failures.accept(surface.product() + " has no family at " + surface.asOf() + ": " + problem);
    }

    private ReplayedProduct productOf(String name) {
        return products.computeIfAbsent(name, unused -> new ReplayedProduct(name, heap));
    }

    /** Waits for the fits that are under way, and hands their families on. */
    public void finish() {
        threads.finish();
    }

    /** Returns the entries of a product's calibration, after {@link #finish()}. */
    Map<String, byte[]> image(String name) {
        return productOf(name).image();
    }

    /** Returns whether there has been any surface to show. */
    public boolean hasFitted() {
        return fitted;
    }

    @Override
    public void close() {
        threads.close();
    }
}
