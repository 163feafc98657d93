package io.volstream.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Another process, which says when it is ready as {@code serve} does. */
final class Child implements AutoCloseable {
    private static final String SERVICE = "-XX:+UseG1GC -XX:-G1UseAdaptiveIHOP -XX:MaxTenuringThreshold=1"
            + " -XX:FreqInlineSize=120 -XX:MaxInlineLevel=9 -XX:InlineSmallCode=1200";

    /** The heap is resident from the start, so that any growth of the process is outside it. */
    private static final String HEAP = "-Xms1g -Xmx1g -XX:+AlwaysPreTouch";

    private static final String OTHER_THREADS = "The rest";

    /** The kinds of thread, by how the names that Linux keeps of them begin. A stream thread's begins with its group. */
    private static final Map<String, String> THREADS = Map.of(
            "service|pass-through|ForkJoinPool", "Stream threads and their fits",
            "kafka-producer", "Producers",
            "volstream-read", "The dashboard's reader",
            "volstream-quote", "Pricing quotes for display",
            "rocksdb", "RocksDB's flushes",
            "G1 |GC Thread|VM Thread", "The collector",
            "C[12] Compiler", "The compiler");

    private final Process process;
    private final Thread reaper;
    private final Map<String, String> addresses = new HashMap<>();

    /** Starts a class of this build under the options that the launcher gives a service, and any in JAVA_OPTS. */
    Child(Class<?> main, List<String> args) throws IOException {
        this(
                Stream.of(
                                List.of(tool("java")),
                                List.of((SERVICE + " " + options()).split(" +")),
                                List.of("-cp", System.getProperty("java.class.path"), main.getName()))
                        .flatMap(List::stream)
                        .toList(),
                args,
                Map.of());
    }

    /** Starts a program with some more variables in its environment. */
    Child(List<String> program, List<String> args, Map<String, String> environment) throws IOException {
        List<String> command = new ArrayList<>(program);
        command.addAll(args);
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(environment);
        process = builder.start();
        reaper = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(reaper);
        BufferedReader out = process.inputReader(StandardCharsets.UTF_8);
        String ready = out.lines()
                .filter(line -> line.startsWith("ready"))
                .findFirst()
                .orElseThrow(() -> new IOException(args + " ended before it was ready"));
        for (String word : ready.split(" ", -1)) {
            String[] pair = word.split("=", 2);
            addresses.put(pair[0], pair[pair.length - 1]);
        }
    }

    /** Starts a release by its launcher, with the heap that this build gets. */
    static Child launched(String launcher, List<String> args) throws IOException {
        return new Child(List.of(launcher), args, Map.of("JAVA_OPTS", options()));
    }

    private static String options() {
        return HEAP + " " + System.getenv().getOrDefault("JAVA_OPTS", "");
    }

    static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** Returns a value from the line that said it was ready. */
    String address(String name) {
        return Objects.requireNonNull(addresses.get(name), () -> "no " + name + " in " + addresses);
    }

    /** Returns the MiB of the heap that a full collection leaves. */
    long liveHeap() throws IOException {
        Process jcmd = new ProcessBuilder(tool("jcmd"), Long.toString(process.pid()), "GC.class_histogram").start();
        try (BufferedReader lines = jcmd.inputReader(StandardCharsets.UTF_8)) {
            String total = lines.lines()
                    .filter(line -> line.startsWith("Total"))
                    .findFirst()
                    .orElseThrow();
            return Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)) >> 20;
        }
    }

    /** Returns the MiB of the process that are resident. Needs Linux. */
    long resident() throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
                .sum();
    }

    /** Returns the sum of a service's metrics of some name. */
    long metric(String name) throws IOException {
        try (InputStream in =
                URI.create(address("http")).resolve("/metrics").toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(name))
                    .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                    .sum();
        }
    }

    /** Returns the milliseconds of processor time that it has used, by kind of thread. Needs Linux. */
    Map<String, Double> threadMillis() throws IOException {
        Map<String, Double> kinds = new TreeMap<>();
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/task"))) {
            for (Path thread : threads) {
                try {
                    String name = Files.readString(thread.resolve("comm"));
                    double nanos = Double.parseDouble(
                            Files.readString(thread.resolve("schedstat")).split(" ", 2)[0]);
                    THREADS.forEach((start, kind) -> {
                        if (Pattern.compile(start).matcher(name).lookingAt()) {
                            kinds.merge(kind, nanos / 1e6, Double::sum);
                        }
                    });
                } catch (IOException ended) {
                    // Its time is among the rest.
                }
            }
        }
        double named = kinds.values().stream().mapToDouble(time -> time).sum();
        kinds.put(OTHER_THREADS, 1000 * cpuSeconds() - named);
        return kinds;
    }

    /** Returns the processor time that it has used, and fails if it has ended. */
    double cpuSeconds() {
        if (!process.isAlive()) {
            throw new IllegalStateException("a process ended with status " + process.exitValue());
        }
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
        Runtime.getRuntime().removeShutdownHook(reaper);
    }
}
