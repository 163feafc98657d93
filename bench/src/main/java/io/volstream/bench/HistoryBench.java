package io.volstream.bench;

import io.volstream.cli.Main;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.replay.Replay;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What a replay from a savepoint costs beside its fits, and what a second core gives. The markets are simulated. */
final class HistoryBench {
    private static final int DAYS = 30;
    private static final int TICKS_A_DAY = 96;
    private static final int PRODUCTS = 20;
    private static final int TICKS_A_PRODUCT = 100;
    private static final int TURNS = 5;
    private static final Instant START = Instant.parse("2024-09-03T00:00:00Z");
    private static final Instant LAST_DAY = START.plus(Duration.ofDays(DAYS - 1));

    private HistoryBench() {}

    /** Times a command in this process after two runs that warm the JIT, and prints the milliseconds. */
    public static void main(String[] command) {
        time(List.of(command));
        time(List.of(command));
        System.out.println("ready ms=" + time(List.of(command)));
    }

    static void runLastDay() throws IOException {
        try (Scratch scratch = Scratch.create();
                Rig rig = new Rig(scratch.path())) {
            lastDay(rig, scratch.path(), addressOf(rig));
        }
    }

    static void runCores() throws IOException {
        try (Scratch scratch = Scratch.create();
                Rig rig = new Rig(scratch.path())) {
            cores(scratch.path(), addressOf(rig));
        }
    }

    private static List<String> addressOf(Rig rig) {
        return List.of(
                "--bootstrap=" + rig.cluster().bootstrap(),
                "--registry=" + rig.cluster().registry());
    }

    private static void lastDay(Rig rig, Path directory, List<String> address) throws IOException {
        Path month = Files.writeString(directory.resolve("month.csv"), simulate(DAYS * TICKS_A_DAY, "15m", 1));
        try (Child unused = rig.serve(rig.cluster().group())) {
            time(join(List.of("ingest", "--wait", month.toString()), address));
        }
        List<String> replay = join(List.of("replay", "--threads=1"), address);
        Sample fits = new Sample();
        Sample resumed = new Sample();
        Sample empty = new Sample();
        LastDayFits day = new LastDayFits();
        new Replay(Settings.defaults(), Instant.MIN, Instant.MAX, Set.of(), Replay.Start.EMPTY)
                .run(rig.cluster(), day, remark -> {}, share -> {});
        for (int turn = 0; turn < TURNS; turn++) {
            fits.add(day.time());
            resumed.add(time(join(replay, "--resume", "--from=" + LAST_DAY)));
            empty.add(time(join(replay, "--resume", "--to=2000-01-01")));
        }
        double net = resumed.median() - empty.median();
        Table.head("The last day of " + DAYS + ", with " + day.surfaces.size() + " fits", "ms", "Over its fits");
        Table.row("Its fits alone", fits.median(), 1);
        Table.row("`replay --resume`, less its start-up", net, net / fits.median());
        Table.row("That start-up: a replay of nothing", empty.median(), empty.median() / fits.median());
        long bytes = rig.stored().getOrDefault(rig.cluster().topics().savepoints(), 0L);
        System.out.printf("%nThe broker stores %d KiB of savepoints a day.%n", bytes / DAYS / 1024);
    }

    /** Fits up to the last day, and keeps that day's surfaces to fit them from there again and again. */
    private static final class LastDayFits implements Replay.Listener {
        final List<PriceSurface> surfaces = new ArrayList<>();
        private Calibrator calibrator = Calibrator.of(CalibrationSettings.defaults());
        private CalibrationState before = CalibrationState.empty();

        @Override
        public void settings(String product, ProductSettings settings) {
            calibrator = Calibrator.of(settings.calibration());
        }

        @Override
        public void resumed(String product, Map<String, byte[]> calibration) {}

        @Override
        public void surface(PriceSurface surface) {
            if (surface.asOf().isBefore(LAST_DAY)) {
                before = calibrator.update(before, surface).state();
            } else {
                surfaces.add(surface);
            }
        }

        double time() {
            long start = System.nanoTime();
            CalibrationState state = before;
            for (PriceSurface surface : surfaces) {
                state = calibrator.update(state, surface).state();
            }
            return (System.nanoTime() - start) / 1e6;
        }
    }

    private static void cores(Path directory, List<String> address) throws IOException {
        String one = simulate(TICKS_A_PRODUCT, "1s", 2);
        List<String> files = new ArrayList<>();
        for (int product = 0; product < PRODUCTS; product++) {
            files.add(Files.writeString(directory.resolve(product + ".csv"), one.replace("SIM-CRUDE", "SIM-" + product))
                    .toString());
        }
        time(join(join(List.of("ingest"), files), address));
        Table.head(
                PRODUCTS + " products, " + PRODUCTS * TICKS_A_PRODUCT + " fits",
                "One core, ms",
                "Two cores, ms",
                "Times faster");
        for (List<String> command : List.of(join(List.of("replay"), address), join(List.of("calibrate"), files))) {
            List<String> rated = join(command, "--rate=" + Day.RATE);
            double alone = timeOn("0", rated);
            double both = timeOn("0,1", rated);
            Table.row("`" + command.get(0) + "`", alone, both, alone / both);
        }
    }

    /** Times a command in a process that has only some cores, and so as many threads, under the launcher's collector. */
    private static double timeOn(String cores, List<String> command) throws IOException {
        List<String> java = List.of(
                "taskset",
                "-c",
                cores,
                Child.tool("java"),
                command.get(0).equals("replay") ? "-XX:+UseParallelGC" : "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                HistoryBench.class.getName());
        try (Child child = new Child(java, command, Map.of())) {
            return Double.parseDouble(child.address("ms"));
        }
    }

    private static String simulate(int ticks, String step, int seed) {
        StringWriter quotes = new StringWriter();
        run(
                quotes,
                List.of(
                        "simulate",
                        "--market=crude",
                        "--ticks=" + ticks,
                        "--step=" + step,
                        "--start=" + START,
                        "--seed=" + seed,
                        "--rate=" + Day.RATE));
        return quotes.toString();
    }

    private static double time(List<String> command) {
        long start = System.nanoTime();
        run(Writer.nullWriter(), command);
        return (System.nanoTime() - start) / 1e6;
    }

    private static void run(Writer out, List<String> command) {
        StringWriter err = new StringWriter();
        if (Main.run(new PrintWriter(out), new PrintWriter(err), command.toArray(String[]::new)) != 0) {
            throw new IllegalStateException(command.get(0) + " failed: " + err);
        }
    }

    private static List<String> join(List<String> first, String... more) {
        return join(first, List.of(more));
    }

    private static List<String> join(List<String> first, List<String> more) {
        return Stream.concat(first.stream(), more.stream()).toList();
    }
}
