package io.volstream.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Another process, which says when it is ready as {@code serve} does. */
final class Child implements AutoCloseable {
    private final Process process;
    private final Thread reaper;
    private final Map<String, String> addresses = new HashMap<>();

    /** Starts a class of this build, with a heap of 1 GB. */
    Child(Class<?> main, List<String> args) throws IOException {
        // The first options are those that the launcher gives a service. The heap is resident from the start, so that
        // any growth of the process is outside it.
        this(
                List.of(
                        tool("java"),
                        "-XX:+UseG1GC",
                        "-XX:FreqInlineSize=120",
                        "-XX:MaxInlineLevel=9",
                        "-XX:InlineSmallCode=1200",
                        "-Xms1g",
                        "-Xmx1g",
                        "-XX:+AlwaysPreTouch",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName()),
                args);
    }

    Child(List<String> program, List<String> args) throws IOException {
        List<String> command = new ArrayList<>(program);
        command.addAll(args);
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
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
