package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Commands;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What cannot be started says why in one line. */
class ClusterFailuresTest {
    @TempDir
    private Path directory;

    private static ServerSocket listener() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    }

    @ParameterizedTest
    @CsvSource({
        "up --registry-port=0 --kafka-port=%d",
        "up --kafka-port=0 --registry-port=%d",
        "serve --bootstrap=127.0.0.1:%1$d --registry=127.0.0.1:%1$d --http-port=%1$d"
    })
    void aPortThatIsTaken(String command) throws IOException {
        try (ServerSocket taken = listener()) {
            Commands.Ended ended = Commands.run(
                    List.of("--data", directory.toString()),
                    command.formatted(taken.getLocalPort()).split(" "));

            assertThat(ended.status()).isEqualTo(1);
            assertThat(ended.err()).hasLineCount(1).containsPattern(taken.getLocalPort() + ".*(in use|taken)");
        }
    }

    /** Every write to /dev/full fails as on a full disk. */
    @ParameterizedTest
    @CsvSource({
        "cluster, up --kafka-port=0 --registry-port=0",
        "., serve --bootstrap=127.0.0.1:%1$d --registry=127.0.0.1:%1$d --http-port=0"
    })
    @EnabledOnOs(OS.LINUX)
    void aFullDisk(String folder, String command) throws IOException {
        Files.createSymbolicLink(
                Files.createDirectories(directory.resolve(folder)).resolve("lock"), Path.of("/dev/full"));
        try (ServerSocket silent = listener()) {
            Commands.Ended ended = Commands.run(
                    List.of("--data", directory.toString()),
                    command.formatted(silent.getLocalPort()).split(" "));

            assertThat(ended.status()).isEqualTo(1);
            assertThat(ended.err()).hasLineCount(1).contains("cannot write to " + directory, "24 MB");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "sasl.client.callback.handler.class=com.example.Handler"})
    void aLoginLibraryThatIsMissing(String handler) throws IOException {
        Path config = Files.writeString(directory.resolve("client.properties"), """
                security.protocol=SASL_PLAINTEXT
                sasl.mechanism=EXAMPLE
                sasl.jaas.config=com.example.Login required;
                """ + handler);
        try (ServerSocket silent = listener()) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            Commands.Ended ended = Commands.run(
                    List.of(), "tail", "--bootstrap", address, "--registry", address, "--config", config.toString());

            assertThat(ended.err()).hasLineCount(1).contains("com.example.", "VOLSTREAM_CLASSPATH");
        }
    }

    @Test
    void aBrokerThatDoesNotAnswer() throws IOException {
        Path config = Files.writeString(directory.resolve("client.properties"), "request.timeout.ms=200");
        try (ServerSocket silent = listener()) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            Commands.Ended ended = Commands.run(
                    List.of(), "tail", "--bootstrap", address, "--registry", address, "--config", config.toString());

            assertThat(ended)
                    .isEqualTo(new Commands.Ended(
                            1, "", "volstream: cannot reach Kafka at " + address + ": no answer in time\n"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--bootstrap=nowhere, HOST:PORT",
        "--registry=ftp://a:secret@b, http://HOST:PORT",
        "--topic-prefix=a/b, topic prefix",
        "--partitions=0, partitions",
        "--threads=0, threads",
        "--store-memory=1, 8 MiB",
        "--http-host=0.0.0.0, VOLSTREAM_HTTP_TOKEN",
        "--config=missing.properties, no such file"
    })
    void aBadOption(String option, String cause) throws IOException {
        try (ServerSocket silent = listener()) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            Commands.Ended ended = Commands.run(
                    List.of(option), "serve", "--data=" + directory, "--bootstrap", address, "--registry", address);

            assertThat(ended.status()).isEqualTo(2);
            assertThat(ended.err()).hasLineCount(1).contains(cause).doesNotContain("secret");
        }
    }
}
