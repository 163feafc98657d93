package io.volstream.publisher.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.volstream.publisher.testing.Caller;
import io.volstream.publisher.testing.OpenApi;
import io.volstream.publisher.testing.Samples;
import io.volstream.publisher.testing.Served;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.DeadLetter;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoardRoutesTest extends Served {
    @Test
    void theFamilyIsWhatCalibratePrints() throws Exception {
        assertThat(caller.get("/api/v1/family?product=CL").body())
                .isEqualTo(FamilyJson.write(Samples.family("CL", 7)) + "\n");
    }

    @Test
    void anyNameIsAProduct() throws Exception {
        for (String name : List.of("..", "a/b?c#d", "50% + &x=1", "<b>\"Öl\"</b>\n", "原油")) {
            board.post(Samples.family(name, 1), Instant.now());
            JsonNode family = caller.get("/api/v1/family?product=" + URLEncoder.encode(name, StandardCharsets.UTF_8))
                    .json();
            assertThat(family.get("product").asText()).isEqualTo(name);
        }
    }

    @Test
    void quotesCarryTheirReasonsAndCanBeFiltered() throws Exception {
        assertThat(caller.get("/api/v1/quotes?product=CL").json().get("quotes")).hasSize(19);
        assertThat(caller.get("/api/v1/quotes?product=CL&contract=M24").json().get("quotes"))
                .hasSize(9);
        assertThat(caller.get("/api/v1/quotes?product=CL&rejected=true").json().get("quotes"))
                .singleElement()
                .satisfies(quote -> {
                    assertThat(quote.get("reason").asText()).isEqualTo("crossed");
                    assertThat(quote.get("marketVol").isNull()).isTrue();
                });
    }

    @Test
    void faultsAreNamed() throws Exception {
        assertThat(caller.get("/api/v1/family").error()).isEqualTo("400 the parameter 'product' is missing");
        assertThat(caller.get("/api/v1/family?product=NG").error())
                .isEqualTo("404 no family of the product 'NG' has been published");
        assertThat(caller.get("/api/v1/family?product=CL&product=NG").error()).endsWith("is given more than once");
        assertThat(caller.get("/api/v1/surface?product=CL&spto=81").error())
                .isEqualTo("400 unknown parameter 'spto'; this route takes product, spot, at, sequence");
        assertThat(caller.get("/api/v1/quotes?product=CL&rejected=yes").error())
                .startsWith("400 rejected must be true or false");
        assertThat(caller.get("/api/v1/nothing").error())
                .isEqualTo("404 GET /api/v1/nothing is not a route; see /openapi.yaml");
        assertThat(caller.get("/api/v1/price?product=CL").status()).isEqualTo(405);
    }

    @Test
    void anInstanceThatIsCutOffServesWhatItHasAndDeniesNothing() throws Exception {
        board.watch(() -> Optional.of("the Kafka broker does not answer"));
        assertThat(caller.get("/api/v1/products").json().get("problem").asText())
                .contains("broker");
        assertThat(caller.get("/api/v1/family?product=CL").status()).isEqualTo(200);
        assertThat(caller.get("/api/v1/family?product=NG").error()).startsWith("503 this instance is not up to date");
    }

    @Test
    void aCallerStaysOnAFamilyByItsSequence() throws Exception {
        board.post(Samples.family("ZC", 1), Instant.now());
        assertThat(caller.get("/api/v1/surface?product=ZC").status()).isEqualTo(200);
        board.post(Samples.family("ZC", 2), Instant.now());
        board.post(Samples.family("ZC", 3), Instant.now());

        for (String route : List.of("family", "table", "surface")) {
            assertThat(caller.get("/api/v1/" + route + "?product=ZC&sequence=1")
                            .json()
                            .get("sequence")
                            .asInt())
                    .isEqualTo(1);
        }
        assertThat(caller.get("/api/v1/table?product=ZC&sequence=2").error())
                .isEqualTo("404 the family 2 of 'ZC' is not at hand; give its asOf as at");
    }

    @Test
    void everyRouteAnswersAsTheOpenApiFileSays() throws Exception {
        board.post(new DeadLetter("volstream.raw", 0, 3, "", DeadLetter.UNREADABLE, "no strike", null), Instant.now());
        board.post(Samples.withCurve("NG", 1), Instant.now());
        OpenApi api = new OpenApi(caller.get("/openapi.yaml").body());
        Map<String, String> queries = Map.of(
                "/products",
                "",
                "/dead-letters",
                "",
                "/family",
                "?product=CL",
                "/quotes",
                "?product=CL",
                "/history",
                "?product=CL",
                "/surface",
                "?product=CL&spot=81",
                "/table",
                "?product=CL",
                "/smile",
                "?product=CL&expiry=2024-04-17",
                "/curve",
                "?product=NG");
        for (String path : queries.keySet()) {
            api.checkAnswer(
                    path, caller.get("/api/v1" + path + queries.get(path)).json());
        }
        api.check("Book", new Caller.Answer(0, PricingRoutesTest.BOOK).json());
        api.checkAnswer(
                "/price",
                caller.post("/api/v1/price?product=CL", PricingRoutesTest.BOOK).json());
        try (Stream<String> lines = caller.lines("/api/v1/events")) {
            List<String> data =
                    lines.filter(line -> line.startsWith("data: ")).limit(2).toList();
            api.check("Status", new Caller.Answer(0, data.get(0).substring(6)).json());
            api.check("Product", new Caller.Answer(0, data.get(1).substring(6)).json());
        }
        assertThat(api.paths())
                .hasSize(queries.size() + 7)
                .containsAll(queries.keySet())
                .contains("/price", "/risk", "/events", "/grid", "/settings", "/series", "/view");
    }
}
