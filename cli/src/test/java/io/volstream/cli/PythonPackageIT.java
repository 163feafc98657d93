package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.volstream.cli.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Lints, type-checks and installs the Python package, and runs its tests against a service. */
@Execution(ExecutionMode.CONCURRENT)
class PythonPackageIT {
    private static final String PYTHON = "/usr/bin/python3";
    private static final String TOOLS = "import flake8, mypy, pandas, pip, pytest, QuantLib, wheel";
    private static final Path SOURCE =
            Path.of(System.getProperty("volstream.root", ".."), "python").toAbsolutePath();

    /** A copy of the package, since pip and the tools leave files beside the source. */
    @TempDir
    private Path copy;

    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void copyThePackage() throws IOException {
        assumeTrue(Boolean.getBoolean("volstream.tools.required") || hasTools(), "Python cannot " + TOOLS);
        try (Stream<Path> files = Files.walk(SOURCE)) {
            for (Path file : files.skip(1).toList()) {
                if (SOURCE.relativize(file).toString().matches("(src|tests)(/.*)?|pyproject.toml|.flake8")) {
                    Files.copy(file, copy.resolve(SOURCE.relativize(file)));
                }
            }
        }
    }

    private boolean hasTools() throws IOException {
        if (!Files.isExecutable(Path.of(PYTHON))) {
            return false;
        }
        try (Child python = new Child(copy, Map.of(), List.of(PYTHON, "-c", TOOLS))) {
            return python.awaitExit() == 0;
        }
    }

    private void run(String module) throws IOException {
        try (Child python = new Child(copy, environment, List.of((PYTHON + " -m " + module).split(" ", -1)))) {
            assertThat(python.awaitExit())
                    .as("%s%s", python.out(), python.err())
                    .isZero();
        }
    }

    @Test
    void theInstalledPackageIsCleanAndWorks() throws IOException {
        environment.put("VOLSTREAM_HTTP_TOKEN", "a-token-for-this-test");
        List<String> ports = List.of("--kafka-port=0", "--registry-port=0", "--http-port=0");
        try (Child service =
                Child.volstream(copy, environment, ports, "up", "--data=data", "--accept-quotes", "--rate=0.05")) {
            run("flake8 src tests");
            run("mypy src");
            run("pip install --no-index --no-deps --no-build-isolation --target installed .");
            assertThat(copy.resolve("installed/volstream/py.typed")).exists();

            Path command = Files.writeString(
                    copy.resolve("volstream-command"),
                    "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 " + Main.class.getName() + " \"$@\"\n");
            assertThat(command.toFile().setExecutable(true)).isTrue();
            environment.putAll(Map.of(
                    "JAVA",
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                    "CLASSPATH", System.getProperty("java.class.path"),
                    "PYTHONPATH", "installed",
                    "VOLSTREAM_COMMAND", command.toString(),
                    "VOLSTREAM_TEST_URL", service.awaitReady().get("http")));
            run("pytest -q --tb=short tests");
        }
    }
}
