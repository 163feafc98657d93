package io.volstream.ops.replay;

import io.volstream.calibrator.Fitting;
import io.volstream.calibrator.HeapNeeds;
import io.volstream.calibrator.StoredCalibration;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.SkippedFit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Fits a replay's price surfaces as the service does, with its stores in memory. */
public final class Recalibration implements Replay.Listener {
    private record Product(Entries entries, Calibrator calibrator) {}

    private final Predicate<String> wanted;
    private final boolean fitAll;
    private final Consumer<Family> families;
    private final BiConsumer<PriceSurface, String> failures;
    private final Map<String, Product> products = new HashMap<>();
    private final HeapBudget heap;
    private final HeapBudget.Shelf<StoredCalibration> inMemory;
    private boolean fitted;

    /**
     * Takes which products to fit, whether also the surfaces that the service skipped, what hears of families, and what hears
     * why a surface gave none.
     */
    public Recalibration(
            Predicate<String> wanted,
            boolean fitAll,
            Consumer<Family> families,
            BiConsumer<PriceSurface, String> failures) {
        this.wanted = wanted;
        this.fitAll = fitAll;
        this.families = families;
        this.failures = failures;
        // The books and the stores are in the heap too.
        heap = new HeapBudget(Runtime.getRuntime().maxMemory() / 3, () -> 0);
        inMemory = heap.shelf();
    }

    @Override
    public void settings(String name, ProductSettings settings) {
        if (wanted.test(name)) {
            Product last = products.get(name);
            if (last != null) {
                take(name, last).settle();
            }
            Entries entries = last == null ? Entries.inMemory(name) : last.entries();
            products.put(name, new Product(entries, Calibrator.of(settings.calibration())));
        }
    }

    @Override
    public void control(String name, Control control) {
        Product product = products.get(name);
        if (product != null) {
            take(name, product).control(control);
        }
    }

    @Override
    public void surface(PriceSurface surface) {
        Product product = products.get(surface.product());
        if (product != null) {
            fitted = true;
            StoredCalibration calibration = take(surface.product(), product);
            Update update = heap.reserving(
                    HeapNeeds.ofUpdate(HeapNeeds.ofState(surface, 0, 0)),
                    () -> product.calibrator().update(calibration.state(), surface));
            calibration
                    .commit(surface, update)
                    .ifPresentOrElse(
                            families, () -> update.problem().ifPresent(problem -> failures.accept(surface, problem)));
            inMemory.put(surface.product(), calibration, calibration.heapBytes());
        }
    }

    @Override
    public void skipped(PriceSurface surface, SkippedFit.Cause cause) {
        if (fitAll) {
            surface(surface);
        } else if (cause == SkippedFit.Cause.MEMORY && products.containsKey(surface.product())) {
            fitted = true;
            failures.accept(surface, "the service's heap could not hold its fit; --fit-all tries it here");
        }
    }

    /** Takes a product's calibration off the shelf, or loads it. */
    private StoredCalibration take(String name, Product product) {
        StoredCalibration held = inMemory.remove(name);
        return held != null
                ? held
                : new StoredCalibration(name, new Fitting("", unused -> product.calibrator()), product.entries());
    }

    /** Returns whether there has been any surface to fit. */
    public boolean hasFitted() {
        return fitted;
    }
}
