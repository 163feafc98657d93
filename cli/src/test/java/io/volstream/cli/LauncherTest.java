package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherTest {
    /** The archive's own lib is missing here, so every class has to come by the variable. */
    @Test
    void theArchivesLauncherTakesFurtherJars(@TempDir Path home) throws IOException {
        Path script = Files.copy(
                Path.of(System.getProperty("volstream.root"), "cli/src/archive/volstream"),
                Files.createDirectory(home.resolve("bin")).resolve("volstream"));
        Map<String, String> jars = Map.of("VOLSTREAM_CLASSPATH", System.getProperty("java.class.path"));

        try (Child child = new Child(home, jars, List.of("sh", script.toString(), "topics"))) {
            assertThat(child.awaitExit()).as(child.err()).isZero();
            assertThat(child.out()).contains("volstream.quotes");
            assertThat(child.err()).isEmpty();
        }
    }
}
