package io.volstream.ops.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.registry.RegistrySettings;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
    private static final Schema INT = Schema.create(Schema.Type.INT);
    private static final Schema LONG = Schema.create(Schema.Type.LONG);
    private static final Schema TEXT = Schema.create(Schema.Type.STRING);

    @TempDir
    private Path directory;

    private static String call(EmbeddedRegistry registry, String request, String body, String... headers)
            throws Exception {
        String[] words = request.split(" ", 2);
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create(registry.url() + words[1]))
                .method(words[0], HttpRequest.BodyPublishers.ofString(body));
        HttpResponse<String> answer = HttpClient.newHttpClient()
                .send(
                        (headers.length == 0 ? builder : builder.headers(headers)).build(),
                        HttpResponse.BodyHandlers.ofString());
        return answer.statusCode() + " " + answer.body();
    }

    @Test
    void idsAndRulesOutlastARestart() throws Exception {
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            RegistryClient client = RegistryClient.of(registry.url());
            assertThat(List.of(client.idOf("a/b", INT), client.idOf("a/b", LONG), client.idOf("c", INT)))
                    .containsExactly(1, 2, 1);
            assertThatThrownBy(() -> client.idOf("a/b", TEXT)).hasMessageContaining("answered 409");
            assertThat(call(registry, "PUT /config/a%2Fb", "{\"compatibility\": \"NONE\"}"))
                    .startsWith("200");
        }
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            RegistryClient client = RegistryClient.of(registry.url());
            assertThat(client.findSchema(2)).contains(LONG);
            assertThat(client.idOf("a/b", TEXT)).isEqualTo(3);
            assertThat(RegistryClient.of(RegistrySettings.of(registry.url()).withAutoRegister(false))
                            .idOf("c", INT))
                    .isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /subjects                                | ''                        | 200 ["s"]
            GET /subjects/s/versions?deleted=false       | ''                        | 200 [1]
            GET /subjects/s/versions/latest              | ''                        | "version":1,"id":1
            GET /schemas/types                           | ''                        | 200 ["AVRO"]
            GET /config                                  | ''                        | BACKWARD
            POST /compatibility/subjects/s/versions/1    | {"schema": "\\"long\\""}    | "is_compatible":true
            POST /compatibility/subjects/s/versions/1    | {"schema": "\\"bytes\\""}   | "is_compatible":false
            GET /subjects/t/versions                     | ''                        | 40401
            GET /subjects/s/versions/2                   | ''                        | 40402
            GET /schemas/ids/2                           | ''                        | 40403
            POST /subjects/s                             | {"schema": "\\"long\\""}    | 40403
            POST /subjects/s/versions                    | {"schema": "{"}           | 42201
            PUT /config                                  | {"compatibility": "SOME"} | 42203
            POST /subjects/s/versions                    | [                         | 400 {
            DELETE /subjects/s                           | ''                        | 404 {
            """)
    void answersAsConfluentsApiIsDocumented(String request, String body, String expected) throws Exception {
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            RegistryClient.of(registry.url()).idOf("s", INT);

            assertThat(call(registry, request, body)).contains(expected);
        }
    }

    @Test
    void aSchemaHasOneGuidInEveryAnswerAndAfterARestart() throws Exception {
        String body = "{\"schema\": \"\\\"long\\\"\"}";
        String guid;
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            RegistryClient.of(registry.url()).idOf("s", INT);
            guid = new ObjectMapper()
                    .readTree(call(registry, "POST /subjects/s/versions", body).substring(4))
                    .get("guid")
                    .asText();
            for (String request :
                    List.of("POST /subjects/s", "GET /subjects/s/versions/latest", "GET /schemas/ids/2")) {
                assertThat(call(registry, request, body)).contains("\"guid\":\"" + guid + "\"");
            }
        }
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            RegistryClient client = RegistryClient.of(registry.url());
            assertThat(client.findSchema(UUID.fromString(guid))).contains(LONG);
            assertThat(client.findSchema(new UUID(1, 2))).isEmpty();
        }
    }

    @Test
    void ourNewestSchemaOfQuotesStaysTheLatestWhoeverRegistersAfterIt() throws Exception {
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            RegistryClient client = RegistryClient.of(registry.url());
            Schema ours = AvroSerde.events(client).schema();
            client.openToWriters("q", ours);
            client.idOf(
                    "q",
                    SchemaBuilder.record(ours.getFullName())
                            .fields()
                            .requiredString("product")
                            .endRecord());
            try (InputStream older = AvroSerde.class.getResourceAsStream("released/MarketEvent.1.avsc")) {
                client.idOf("q", new Schema.Parser().parse(older));
            }

            assertThat(call(registry, "GET /subjects/q/versions", "")).endsWith("[1,2,3]");
            assertThat(call(registry, "GET /subjects/q/versions/latest", "")).contains("\"version\":1,\"id\":1");
            assertThat(client.findFieldsLostToLatest("q", ours)).isEmpty();
        }
    }

    @Test
    void aWebPageIsRefused() throws Exception {
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(directory, 0)) {
            assertThat(call(registry, "PUT /config", "{\"compatibility\": \"NONE\"}", "Origin", "null"))
                    .startsWith("403");
        }
    }
}
