package io.volstream.ops.replay;

import io.volstream.calibrator.Fitting;
import io.volstream.calibrator.HeapNeeds;
import io.volstream.calibrator.StoredCalibration;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Control;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** One product's calibration in a replay, with its store in memory. It is used by one thread at a time. */
public final class ReplayedProduct {
    private final String name;
    private final HeapBudget heap;
    private final HeapBudget.Shelf<StoredCalibration> inMemory;
    private Entries entries;
    private Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());

    /** Takes what bounds the calibrations in memory. */
    public ReplayedProduct(String name, HeapBudget heap) {
        this.name = name;
        this.heap = heap;
        inMemory = heap.shelf();
        entries = Entries.inMemory(name);
    }

    /** Fits by other settings from now on. */
    public void settings(ProductSettings settings) {
        take().settle();
        calibrator = Calibrator.of(settings.calibration());
    }

    /** Goes on from the calibration's entries in a savepoint. */
    public void resume(Map<String, byte[]> calibration) {
        inMemory.remove(name);
        entries = Entries.inMemory(name);
        calibration.forEach(entries::put);
    }

    /** Does what has been done to the product's book. */
    public void control(Control control) {
        take().control(control);
    }

    /** Fits a surface, and gives the update and its family as it would be published to a function. */
    public <T> T fit(PriceSurface surface, BiFunction<Update, Optional<Family>, T> result) {
        StoredCalibration calibration = take();
        Update update = heap.reserving(
                HeapNeeds.ofUpdate(HeapNeeds.ofState(surface, 0, 0)),
                () -> calibrator.update(calibration.state(), surface));
        Optional<Family> family = calibration.commit(surface, update);
        shelve(calibration);
        return result.apply(update, family);
    }

    /** Returns the state that the next update starts from. */
    public CalibrationState state() {
        StoredCalibration calibration = take();
        shelve(calibration);
        return calibration.state();
    }

    /** Returns the entries that {@link #resume} goes on from. */
    Map<String, byte[]> image() {
        StoredCalibration calibration = take();
        calibration.settle();
        shelve(calibration);
        return StoredCalibration.image(name, entries);
    }

    private void shelve(StoredCalibration calibration) {
        inMemory.put(name, calibration, calibration.heapBytes());
    }

    /** Takes the calibration off the shelf, or loads it. A journal that the service left names the settings that it had. */
    private StoredCalibration take() {
        StoredCalibration held = inMemory.remove(name);
        Calibrator inForce = calibrator;
        return held != null
                ? held
                : new StoredCalibration(
                        name,
                        new Fitting(
                                "",
                                text -> text.isEmpty()
                                        ? inForce
                                        : Calibrator.of(SettingsRecord.read(text.getBytes(StandardCharsets.UTF_8))
                                                .settings()
                                                .forProduct(name)
                                                .calibration())),
                        entries);
    }
}
