package io.volstream.cli.calibrate;

import io.volstream.calibrator.HeapNeeds;
import io.volstream.calibrator.ProductThreads;
import io.volstream.cli.console.CommandFailure;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Takes the price surfaces of files through the calibrator to the outputs, and says which of them failed. */
final class FileCalibration {
    private static final int NAMED_FAILURES = 20;

    private final Function<String, Calibrator> calibratorOf;
    private final Map<String, Calibrator> calibrators = new HashMap<>();
    private final List<CalibrationOutput> outputs;
    private final Consumer<String> messages;
    private final StateFile states;
    private final ProductThreads threads;
    private final Set<Class<?>> causes = new HashSet<>();
    private long surfaces;
    private long failures;

    FileCalibration(
            Function<String, Calibrator> calibratorOf,
            StateFile states,
            ProductThreads threads,
            List<CalibrationOutput> outputs,
            Consumer<String> messages) {
        this.states = states;
        this.threads = threads;
        this.calibratorOf = calibratorOf;
        this.outputs = outputs;
        this.messages = messages;
    }

    void update(PriceSurface surface) {
        String product = surface.product();
        Calibrator calibrator = calibrators.computeIfAbsent(product, calibratorOf);
        threads.submit(product, HeapNeeds.ofUpdate(HeapNeeds.ofState(surface, 0, 0)), () -> {
            long start = System.nanoTime();
            Update update = calibrator.update(states.stateOf(product), surface);
            Calibrated calibrated = new Calibrated(surface, update, Duration.ofNanos(System.nanoTime() - start));
            states.put(product, update.state());
            return () -> output(calibrated);
        });
    }

    private void output(Calibrated calibrated) {
        PriceSurface surface = calibrated.surface();
        Update update = calibrated.update();
        update.refusals()
                .forEach(refusal -> messages.accept(surface.product() + " at " + surface.asOf() + ": " + refusal));
        if (update.findFamily().isEmpty() && update.problem().isEmpty()) {
            return;
        }
        surfaces++;
        if (update.problem().isPresent() && ++failures <= NAMED_FAILURES) {
            messages.accept(surface.product() + " at " + surface.asOf() + " was not fitted: "
                    + update.problem().get());
        }
        update.findCause()
                .filter(cause -> causes.add(cause.getClass()))
                .ifPresent(cause -> messages.accept("the fit of " + surface.product() + " at " + surface.asOf()
                        + " broke down with " + cause + " at "
                        + Arrays.stream(cause.getStackTrace()).limit(3).toList()));
        outputs.forEach(output -> output.accept(calibrated));
    }

    /** Finishes the outputs, and fails if the files gave no family at all. */
    void finish() {
        if (failures > NAMED_FAILURES) {
            messages.accept(failures + " of " + surfaces + " price surfaces were not fitted, of which the first "
                    + NAMED_FAILURES + " are named");
        }
        outputs.forEach(CalibrationOutput::finish);
        if (failures == surfaces) {
            throw CommandFailure.badInput(
                    surfaces == 0
                            ? "there is nothing to calibrate: the files have no options that expire after their quotes' time and within --max-expiry"
                            : "no price surface could be fitted; --report FILE gives the reason for each quote");
        }
    }
}
