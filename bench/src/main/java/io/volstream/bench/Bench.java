package io.volstream.bench;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Runs the parts that its arguments name, or the usual ones, and prints their figures as Markdown. One that fails does not stop the rest. */
public final class Bench {
    private interface Part {
        void run(Path data) throws Exception;
    }

    private Bench() {}

    /** Takes the folder of tidy market data, then the names of parts. */
    public static void main(String[] args) throws Exception {
        Locale.setDefault(Locale.ROOT);
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("speed", SpeedBench::run);
        parts.put("release", ReleaseBench::run);
        parts.put("one-core", SpeedBench::runOnOneCore);
        parts.put("ticks", TicksBench::run);
        parts.put("scaling", ScalingBench::run);
        parts.put("profile", ProfileBench::run);
        parts.put("accuracy", AccuracyBench::run);
        parts.put("american", AmericanBench::run);
        parts.put("var", ValueAtRiskBench::run);
        parts.put("book", BookBench::run);
        parts.put("kernels", unused -> KernelBench.run());
        parts.put("series", SeriesBench::run);
        parts.put("process", ProcessBench::run);
        parts.put("stream", StreamBench::run);
        parts.put("resume", unused -> HistoryBench.runLastDay());
        parts.put("cores", unused -> HistoryBench.runCores());
        List<String> usual = List.copyOf(parts.keySet());
        parts.put("stream-short", StreamBench::runShort);
        parts.put("soak", SoakBench::run);
        List<String> names = args.length > 1 ? List.of(args).subList(1, args.length) : usual;
        if (args.length == 0 || !parts.keySet().containsAll(names)) {
            System.err.println("bench: the parts are " + String.join(", ", parts.keySet()));
            System.exit(2);
        }
        List<String> failed = new ArrayList<>();
        for (String name : names) {
            System.out.printf(
                    "%n## %s (Java %s, %d cores, load average %.1f)%n",
                    name,
                    Runtime.version(),
                    Runtime.getRuntime().availableProcessors(),
                    ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
            long start = System.nanoTime();
            try {
                Objects.requireNonNull(parts.get(name)).run(Path.of(args[0]));
                System.out.printf("%n%s took %.0f s.%n", name, (System.nanoTime() - start) / 1e9);
            } catch (Exception e) {
                failed.add(name);
                System.out.printf("%n%s FAILED: %s%n", name, e);
                e.printStackTrace();
            }
        }
        if (!failed.isEmpty()) {
            System.err.println("bench: these parts failed: " + String.join(", ", failed));
        }
        // A part that failed may have left threads behind.
        System.exit(failed.isEmpty() ? 0 : 1);
    }
}
