package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Commands;
import io.volstream.cli.testing.Deployment;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job, as a user runs it. */
class UpIT {
    @TempDir
    private Path directory;

    @Test
    void realQuotesThroughKafkaGiveExactlyWhatCalibratePrints() throws IOException {
        String file = SharedData.path("market/tidy/wti-2020.csv").toString();
        List<String> fit = List.of("--rate", "0.008", "--max-expiry", "3y");
        String[] up = {"up", "--data=my data", "--kafka-port=0", "--registry-port=0", "--http-port=0"};

        try (Child child = Child.volstream(directory, Map.of(), fit, up)) {
            List<String> expected = Commands.lines(fit, "calibrate", file, "--json");
            Map<String, String> ready = child.awaitReady();
            try (Deployment deployment = new Deployment(ready.get("bootstrap"), ready.get("registry"), "volstream")) {
                Commands.lines(deployment.options(), "ingest", file);

                assertThat(deployment.tail(5)).isEqualTo(expected);
                assertThat(deployment.families()).hasSize(5);

                String saved = Files.write(directory.resolve("families.jsonl"), expected)
                        .toString();
                for (String choice : List.of("--from=2020-02-10", "--every=close")) {
                    assertThat(deployment.lines("series", "--product=CL", choice))
                            .hasSizeGreaterThan(16)
                            .isEqualTo(Commands.lines(List.of(choice), "series", "--family", saved));
                }
            }
            Commands.Ended second =
                    Commands.run(List.of("--data", directory.resolve("my data").toString()), up);
            assertThat(second.status()).isEqualTo(1);
            assertThat(second.err()).hasLineCount(1).contains("in use by another process");
            assertThat(child.stop()).isZero();
            assertThat(child.err()).doesNotContain("Exception");
        }
    }

    @Test
    void theArchiveRunsTheDemoFromAPathWithASpace() throws IOException {
        Path home = Files.createDirectory(directory.resolve("a desk"));
        String archive = Objects.requireNonNull(System.getProperty("volstream.archive"), "run by ./mvnw verify");
        try (Child tar = new Child(home, Map.of(), List.of("tar", "-xzf", archive, "--strip-components=1"))) {
            assertThat(tar.awaitExit()).isZero();
        }
        String readme = Files.readString(home.resolve("README.md"));
        assertThat(Pattern.compile("]\\(([^)#]+)").matcher(readme).results().map(found -> home.resolve(found.group(1))))
                .isNotEmpty()
                .allMatch(Files::exists);
        List<String> commands = readme.lines()
                .filter(line -> line.startsWith("./") && !line.contains(" demo "))
                .toList();
        try (Child shell = new Child(home, Map.of(), List.of("sh", "-ec", String.join("\n", commands)))) {
            assertThat(shell.awaitExit()).as(shell.err()).isZero();
            assertThat(shell.out()).contains("SIM-CRUDE, simulated", "Usage:");
        }
        Path link = Files.createSymbolicLink(directory.resolve("volstream"), home.resolve("bin/volstream"));

        try (Child demo = new Child(
                directory,
                Map.of("JAVA_HOME", newestJava()),
                List.of(link.toString(), "demo", "--count=4", "--http-port=0"))) {
            assertThat(demo.awaitExit()).as(demo.err()).isZero();
            assertThat(demo.out())
                    .hasLineCount(6)
                    .contains("SIMULATED", "SIM-CRUDE  #1", "SIM-GAS    #1")
                    .doesNotContain("FAILED");
            assertThat(demo.err()).doesNotContain("WARNING");
        }
    }

    /** Returns the newest Java that is installed beside this one, since it warns of the most. */
    private static String newestJava() throws IOException {
        TreeMap<Integer, Path> homes =
                new TreeMap<>(Map.of(Runtime.version().feature(), Path.of(System.getProperty("java.home"))));
        try (DirectoryStream<Path> beside =
                Files.newDirectoryStream(homes.firstEntry().getValue().getParent())) {
            for (Path home : beside) {
                if (Files.isReadable(home.resolve("release")) && Files.isExecutable(home.resolve("bin/java"))) {
                    Pattern.compile("JAVA_VERSION=\"(\\d+)")
                            .matcher(Files.readString(home.resolve("release")))
                            .results()
                            .forEach(version -> homes.putIfAbsent(Integer.valueOf(version.group(1)), home));
                }
            }
        }
        return homes.lastEntry().getValue().toString();
    }

    @Test
    void theLauncherEndsAServiceThatRunsOutOfMemory() throws IOException {
        Path script = Path.of("src/archive/volstream").toAbsolutePath();
        Map<String, String> flags = Map.of(
                "JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", "-XX:+PrintCommandLineFlags -version");

        try (Child launcher = new Child(directory, flags, List.of("sh", script.toString(), "serve"))) {
            assertThat(launcher.awaitExit()).isZero();
            assertThat(launcher.out() + launcher.err()).contains("-XX:+ExitOnOutOfMemoryError");
        }
    }
}
