package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.ClientProperties;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.service.Service;
import io.volstream.ops.service.ServiceSettings;
import io.volstream.schemas.topics.DeadLetter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The stream on Apicurio's registry server, which .ci/run builds, through its copy of Confluent's API. */
@ExtendWith(TestCluster.class)
class RealRegistryIT {
    private static final Path ROOT = Path.of(System.getProperty("volstream.root"));

    /** Narrower than ours, and in microseconds. */
    private static final String FEED = """
            {"type": "record", "name": "MarketEvent", "namespace": "io.volstream", "fields": [
              {"name": "product", "type": "string"},
              {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
              {"name": "type", "type": {"type": "enum", "name": "EventType", "symbols": ["FUTURE"]}},
              {"name": "contract", "type": "string"},
              {"name": "price", "type": "double"}]}""";

    @TempDir
    private static Path shared;

    private static Child server;
    private static String url;

    @TempDir
    private Path directory;

    @BeforeAll
    static void start() throws IOException {
        Path jar = ROOT.resolve(".ci/registry/target/test-registry-2.1.5.Final-runner.jar");
        Assumptions.assumeTrue(
                Files.exists(jar) || Boolean.getBoolean("volstream.tools.required"), "no registry has been built");
        server = new Child(
                shared,
                Map.of(),
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Dquarkus.http.host=127.0.0.1",
                        "-Dquarkus.http.port=0",
                        "-jar",
                        jar.toString()));
        Pattern listening = Pattern.compile("Listening on: (http://127.0.0.1:\\d+)");
        Patience.await("the registry")
                .untilAsserted(() -> assertThat(server.out() + server.err()).containsPattern(listening));
        url = listening
                        .matcher(server.out() + server.err())
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1) + "/apis/ccompat/v6";
    }

    @AfterAll
    static void stop() {
        if (server != null) {
            server.close();
        }
    }

    private static int register(String subject, String schema) throws IOException, InterruptedException {
        ObjectMapper json = new ObjectMapper();
        HttpResponse<String> answer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(url + "/subjects/" + subject + "/versions"))
                                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                                .POST(HttpRequest.BodyPublishers.ofString(json.createObjectNode()
                                        .put("schema", schema)
                                        .toString()))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return json.readTree(answer.body()).get("id").asInt();
    }

    @Test
    void itRegistersItsSchemasReadsAFeedsOwnAndRefusesAnUnknownId(Deployment topics) throws Exception {
        try (Deployment deployment = new Deployment(
                        topics.cluster().bootstrap(), url, topics.topics().prefix());
                Service unused = deployment.serve(directory)) {
            List<MarketEvent> events = Markets.ticks("SIM", 0, 2).subList(0, 13);
            deployment.lines("ingest", "--wait", Markets.file(directory, events.subList(0, 12)));

            Schema schema = new Schema.Parser().parse(FEED);
            MarketEvent.FutureTick future = (MarketEvent.FutureTick) events.get(12);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            bytes.write(ByteBuffer.allocate(5)
                    .putInt(1, register(deployment.topics().quotes() + "-value", schema.toString()))
                    .array());
            new GenericDatumWriter<>(schema)
                    .write(
                            new GenericRecordBuilder(schema)
                                    .set("product", "SIM")
                                    .set("time", future.time().toEpochMilli() * 1000)
                                    .set(
                                            "type",
                                            new GenericData.EnumSymbol(
                                                    schema.getField("type").schema(), "FUTURE"))
                                    .set("contract", "M1")
                                    .set("price", future.price())
                                    .build(),
                            EncoderFactory.get().directBinaryEncoder(bytes, null));
            deployment.send(
                    deployment.topics().quotes(),
                    null,
                    "SIM",
                    List.of(new byte[] {0, 0, 9, 9, 9, 2}, bytes.toByteArray()));

            assertThat(deployment.tail(2))
                    .isEqualTo(Markets.calibrate(events))
                    .isEqualTo(deployment.lines("replay", "--json"));
            assertThat(deployment.deadLetters())
                    .extracting(DeadLetter::kind)
                    .containsExactly(DeadLetter.UNKNOWN_SCHEMA);
        }
    }

    @Test
    void itFindsTheSchemaFilesThatAnAdministratorRegistered(Deployment topics) throws Exception {
        Cluster cluster = Cluster.of(
                topics.cluster().bootstrap(),
                url,
                topics.topics(),
                ClientProperties.of(Map.of("auto.register.schemas", "false")));
        assertThatThrownBy(() -> Service.start(cluster, ServiceSettings.of(directory), (family, time) -> {}))
                .hasMessageContaining("register this release's MarketEvent.avsc");

        for (String line : topics.lines("topics")) {
            Matcher named = Pattern.compile("# +(\\w+\\.avsc) as (.*)").matcher(line);
            for (String subject : named.matches() ? named.group(2).split(" and ", -1) : new String[0]) {
                register(
                        subject,
                        Files.readString(ROOT.resolve("schemas/src/main/resources/io/volstream/schemas/avro")
                                .resolve(named.group(1))));
            }
        }
        register(topics.topics().quotes() + "-value", FEED);
        Path config = Files.writeString(directory.resolve("config"), "auto.register.schemas=false");
        try (Deployment deployment = new Deployment(
                        cluster.bootstrap(), url, cluster.topics().prefix());
                Service service = Service.start(cluster, ServiceSettings.of(directory), (family, time) -> {})) {
            deployment.lines(
                    "ingest", "--wait", "--config=" + config, Markets.file(directory, Markets.ticks("SIM", 0, 2)));
            assertThat(deployment.families()).isEqualTo(Markets.calibrate(Markets.ticks("SIM", 0, 2)));
            Patience.await("a warning of the feed's schema")
                    .untilAsserted(() -> assertThat(service.warnings())
                            .anyMatch(text -> text.matches(".* lacks .*bid, ask.*use.schema.id")));
        }
    }
}
