package io.volstream.publisher.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.publisher.testing.OpenApi;
import io.volstream.publisher.testing.Samples;
import io.volstream.publisher.testing.Served;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TableRouteTest extends Served {
    @Test
    void theTableIsAsTheOpenApiFileSaysAndAlsoComesAsCsv() throws Exception {
        JsonNode table = caller.get("/api/v1/table?product=CL").json();

        new OpenApi(caller.get("/openapi.yaml").body()).checkAnswer("/table", table);
        assertThat(table.at("/expiries/0/call25").asDouble()).isCloseTo(0.3, within(1e-5));
        assertThat(table.at("/expiries/0/atmChange").isNull()).isTrue();
        assertThat(caller.get("/api/v1/table?product=CL&format=csv").body())
                .hasLineCount(3)
                .startsWith("time,product,contract,expiry,tau,future,put10,put25,atm,");
        assertThat(caller.get("/api/v1/table?product=CL&format=xml").status()).isEqualTo(400);
    }

    @Test
    void everyRouteThatComputesTellsTheBandAndTheSource() throws Exception {
        board.post(Samples.withSmiles("NG", 1), Instant.now());
        OpenApi api = new OpenApi(caller.get("/openapi.yaml").body());
        JsonNode table = caller.get("/api/v1/table?product=NG").json();
        JsonNode smile = caller.get("/api/v1/smile?product=NG&expiry=2024-05-16&strikes=80")
                .json();
        JsonNode moved = caller.get("/api/v1/surface?product=NG&spot=81").json();
        JsonNode price = caller.post("/api/v1/price?product=NG", """
                {"trades": [{"kind": "EUROPEAN", "type": "C", "contract": "M24", "strike": 80, "expiry": "2024-05-16"}]}""").json();

        api.checkAnswer("/family", caller.get("/api/v1/family?product=NG").json());
        Map.of("/table", table, "/smile", smile, "/surface", moved, "/price", price)
                .forEach(api::checkAnswer);
        assertThat(List.of(table.at("/expiries/2"), smile, moved.at("/levels/0/expiries/2"), price.at("/trades/0")))
                .allSatisfy(
                        json -> assertThat(json.toString()).contains("\"source\":\"THIN\"", "tatus\":\"DEGRADED\""));
        assertThat(table.at("/expiries/2/atmError").asDouble()).isCloseTo(0.01, within(1e-6));
        assertThat(smile.at("/strikes/0/blackVolError").asDouble()).isCloseTo(0.01, within(1e-6));
        assertThat(price.at("/trades/0/smileError").asDouble())
                .isCloseTo(price.at("/trades/0/vega").asDouble(), within(1e-4));
        assertThat(moved.findValues("smile")).isEmpty();
        for (String route : List.of("table?format=csv&", "grid?")) {
            assertThat(caller.get("/api/v1/" + route + "product=NG&sources=true")
                            .body())
                    .endsWith(",THIN,DEGRADED\n");
            assertThat(caller.get("/api/v1/" + route + "product=NG").body()).doesNotContain("THIN");
        }
    }

    @Test
    void changesAreSinceTheFamilyThatStoodAtTheLastClose() throws Exception {
        for (int hours : new int[] {2, 10, 12}) {
            Family family = Samples.family("CL", 7 + hours, Samples.AS_OF.plusSeconds(3600L * hours), Status.OK, "");
            // Sigma is 40% at the last update before midnight, and 20% after.
            board.post(family.withLevels(family.levels(), hours == 2 ? 0 : 2), Instant.now());
        }

        JsonNode first = caller.get("/api/v1/table?product=CL").json().at("/expiries/0");

        assertThat(first.get("atmChange").asDouble()).isCloseTo(-0.2, within(1e-5));
        assertThat(first.get("futureChange").asDouble()).isEqualTo(4);
    }

    @Test
    void aMarginedQuoteIsAsTheOpenApiFileSays() throws Exception {
        OptionQuote quote = OptionQuote.ofPrice(OptionType.CALL, ExerciseStyle.MARGINED, 80, 3);
        board.post(new QuoteFits(
                "CL",
                7,
                Samples.AS_OF,
                1,
                List.of(new QuoteFit("K24", Samples.FIRST_EXPIRY, quote, QuoteOutcome.USED, 0.3, 0.3, 0.3, 0.3))));

        new OpenApi(caller.get("/openapi.yaml").body())
                .checkAnswer("/quotes", caller.get("/api/v1/quotes?product=CL").json());
    }

    @Test
    void theGridHasARowForEachExpiryAndStrike() throws Exception {
        assertThat(caller.get("/api/v1/grid?product=CL&expiries=2024-04-17,2024-05-01T12:00:00Z&strikes=70,80,90")
                        .body())
                .hasLineCount(7)
                .contains("K24,2024-04-17T18:30:00Z,", "M24,2024-05-01T12:00:00Z,", ",90,0.3,0.3,27,");
        assertThat(caller.get("/api/v1/grid?product=CL&expiries=2020-01-01").status())
                .isEqualTo(400);
    }
}
