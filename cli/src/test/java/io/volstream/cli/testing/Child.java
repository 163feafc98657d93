package io.volstream.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.Main;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real process, whose output goes to files. Closing it kills it. */
public final class Child implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    /** Starts a command in a directory. */
    public Child(Path directory, Map<String, String> environment, List<String> command) throws IOException {
        out = Files.createTempFile(directory, "out", ".txt");
        err = Files.createTempFile(directory, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        builder.environment().remove("JAVA_OPTS");
        builder.environment().putAll(environment);
        process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    }

    /** Starts a Volstream command with a heap of 256 MB. */
    public static Child volstream(
            Path directory, Map<String, String> environment, List<String> options, String... command)
            throws IOException {
        List<String> line = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                // A killed process leaves its temporary files behind.
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        line.addAll(List.of(command));
        line.addAll(options);
        return new Child(directory, environment, line);
    }

    /** Waits for the line that starts with "ready", and returns its addresses by name. */
    public Map<String, String> awaitReady() throws IOException {
        Patience.await("ready").until(() -> out().matches("(?s)ready .*\n.*") || !process.isAlive());
        assertThat(out()).as(err()).startsWith("ready ");
        return Stream.of(out().lines().findFirst().orElseThrow().split(" "))
                .skip(1)
                .collect(Collectors.toMap(word -> word.split("=", 2)[0], word -> word.split("=", 2)[1]));
    }

    /** Waits for the end, and returns the exit status. */
    public int awaitExit() {
        Patience.await("the end of the process").until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Sends SIGTERM, and returns the exit status. */
    public int stop() {
        process.destroy();
        return awaitExit();
    }

    /** Sends a signal, such as STOP. */
    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Writes to its standard input, which stays open. */
    public void write(String text) throws IOException {
        process.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    public void closeInput() throws IOException {
        process.getOutputStream().close();
    }

    public long pid() {
        return process.pid();
    }

    public String out() throws IOException {
        return Files.readString(out);
    }

    public String err() throws IOException {
        return Files.readString(err);
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly();
        awaitExit();
    }
}
