package io.volstream.bench;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.Period;
import io.volstream.model.kernel.pde.StrikeGrid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/** Where the time of a warm update goes, by Flight Recorder's samples, and what one PDE solve costs beside it. */
final class ProfileBench {
    /** A sample belongs to the first stage that has a pattern of some method on its stack. */
    private static final List<Map.Entry<String, String>> STAGES = List.of(
            Map.entry("Cleaning and American conversion", "clean\\..*"),
            Map.entry("The smiles' shapes", "shape\\..*"),
            Map.entry("Publishing: verdicts, smiles and their errors", "publish\\..*"),
            Map.entry("The filter, with its futures and learning", "(filter|futures|product)\\..*"),
            Map.entry(
                    "New Jacobians and their factors",
                    "fit\\.gaussnewton\\.(Linearisation\\.(curvature|withRows)|Expiry(Jacobian|Tangents)\\..*)"),
            Map.entry("PDE and adjoint solves", "kernel\\.pde\\..*"),
            Map.entry("The rest of the fit", "fit\\..*"),
            Map.entry("The rest: the curve, the recent past and the family", ".*"));

    private static final String MODEL = "io.volstream.model.";

    private ProfileBench() {}

    static void run(Path data) throws IOException {
        for (Ticker.Pace pace : List.of(Ticker.Pace.FULL, Ticker.Pace.SPARSE)) {
            profile(Desk.warm(Day.wti(data).liquid(), CalibrationSettings.defaults(), pace), pace);
        }
    }

    private static void profile(Desk desk, Ticker.Pace pace) throws IOException {

        // Sampling slows the updates, so they are timed before it starts.
        Sample updates = new Sample();
        Family family = desk.update(1000, updates);
        Path file = Files.createTempFile("volstream-bench", ".jfr");
        Map<String, Long> counts;
        try (Recording recording = new Recording()) {
            recording.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(2));
            recording.start();
            desk.update(1500, new Sample());
            recording.dump(file);
            counts = RecordingFile.readAllEvents(file).stream()
                    .flatMap(sample -> findStage(sample).stream())
                    .collect(Collectors.groupingBy(stage -> stage, Collectors.counting()));
        } finally {
            Files.delete(file);
        }
        double solve = timeSolve(family.currentLevel());
        double total = counts.values().stream().mapToLong(count -> count).sum();
        Table.head(
                "Stage of a " + pace.name().toLowerCase(Locale.ROOT) + " tick",
                "Share, %",
                "Mean, ms",
                "In PDE solves");
        for (Map.Entry<String, String> stage : STAGES) {
            double share = counts.getOrDefault(stage.getKey(), 0L) / total;
            Table.row(stage.getKey(), Math.round(100 * share), share * updates.mean(), share * updates.mean() / solve);
        }
        Table.row("The mean update", 100, updates.mean(), updates.mean() / solve);
        Table.row("The median update", "", updates.median(), updates.median() / solve);
        Table.row("One PDE solve of every expiry", "", solve, 1);
    }

    private static Optional<String> findStage(RecordedEvent sample) {
        List<String> methods = sample.getStackTrace().getFrames().stream()
                .map(RecordedFrame::getMethod)
                .map(method -> method.getType().getName() + "." + method.getName())
                .filter(name -> name.startsWith(MODEL))
                .map(name -> name.substring(MODEL.length()))
                .toList();
        return STAGES.stream()
                .filter(stage -> methods.stream().anyMatch(name -> name.matches(stage.getValue())))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Returns the milliseconds to solve a level's sheets, on meshes with the calibrator's spacing and steps. */
    private static double timeSolve(Level level) {
        double total = 0;
        for (Sheet sheet : level.sheets()) {
            List<Slice> slices = sheet.slices();
            double[] tau = slices.stream().mapToDouble(Slice::tau).toArray();
            double[][] sigma = slices.stream().map(Slice::sigma).toArray(double[][]::new);
            DupireSolver solver = solverOf(slices);
            Sample times = new Sample();
            for (int i = 0; i < 5000; i++) {
                times.time(() -> {
                    solver.solve(tau, sigma);
                    return solver;
                });
            }
            total += times.median();
        }
        return total;
    }

    private static DupireSolver solverOf(List<Slice> slices) {
        int count = slices.size();
        double[] variance = new double[count + 1];
        double[] lowest = new double[count + 1];
        double[] highest = new double[count + 1];
        for (int e = 0; e < count; e++) {
            Slice slice = slices.get(e);
            double[] y = slice.y();
            double period = slice.tau() - (e == 0 ? 0 : slices.get(e - 1).tau());
            variance[e + 1] = variance[e] + period * Math.pow(slice.sigmaAt(0), 2);
            lowest[e + 1] = Math.min(lowest[e], 2 * y[0] - 6 * Math.sqrt(variance[e + 1]));
            highest[e + 1] = Math.max(highest[e], 2 * y[y.length - 1] + 6 * Math.sqrt(variance[e + 1]));
        }
        StrikeGrid grid = StrikeGrid.of(Math.sqrt(variance[1]), 0.1, lowest[count], highest[count]);
        List<Period> periods = new ArrayList<>();
        for (int e = 0; e < count; e++) {
            int steps = Math.max(2, (int) Math.ceil(14 * (1 - variance[e] / variance[e + 1])));
            periods.add(new Period(grid, slices.get(e).y(), lowest[e + 1], highest[e + 1], steps));
        }
        return new DupireSolver(grid, periods);
    }
}
