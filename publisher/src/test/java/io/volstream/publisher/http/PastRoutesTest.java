package io.volstream.publisher.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.volstream.model.family.Family;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.testing.Caller;
import io.volstream.publisher.testing.KeptFamilies;
import io.volstream.publisher.testing.OpenApi;
import io.volstream.publisher.testing.Samples;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Three days of CL, each a dollar and a point above the last. */
class PastRoutesTest {
    private final KeptFamilies past = new KeptFamilies();
    private Caller caller;

    @BeforeEach
    void serve() throws IOException {
        LatestFamilies board = new LatestFamilies();
        for (int day = 0; day < 3; day++) {
            Family family =
                    Samples.quoted("CL", day + 1, Samples.AS_OF.plus(Duration.ofDays(day)), 80 + day, 0.3 + 0.01 * day);
            past.families.add(family);
            board.post(family, Instant.now());
        }
        past.families.add(Samples.withCurve("NG", 2));
        past.quotes.put(2L, Samples.quotes("CL", 2));
        board.post(Samples.quotes("CL", 3));
        caller = new Caller(WebServer.start(WebSettings.loopback(0).withService(past), board, List.of()));
    }

    @AfterEach
    void stop() {
        caller.server().close();
    }

    private Caller.Answer get(String route) throws Exception {
        return caller.get("/api/v1/" + route);
    }

    @Test
    void everyRouteThatReadsAFamilyTakesAt() throws Exception {
        String then = "product=CL&at=2024-03-02";
        for (String route : List.of("family?", "surface?", "smile?expiry=2024-04-17&", "table?", "quotes?", "view?")) {
            assertThat(get(route + then).json().findValue("sequence").asInt())
                    .as(route)
                    .isEqualTo(2);
            assertThat(get(route + "product=CL&at=2024-02-01").error()).startsWith("404 no family");
        }
        assertThat(get("history?" + then).json().get("updates")).hasSize(2);
        assertThat(get("grid?expiries=2024-04-17&strikes=80&" + then).body()).contains(",81,");
        assertThat(get("curve?product=NG&at=2024-03-02").json().get("futures")).hasSize(3);
        assertThat(caller.post("/api/v1/price?" + then, PricingRoutesTest.BOOK.replace("2024-03-0", "2024-03-1"))
                        .json()
                        .get("spot")
                        .asDouble())
                .isEqualTo(81);
        assertThat(get("quotes?product=CL&at=2024-03-01").error()).isEqualTo("404 its quotes have been deleted");
    }

    @Test
    void aPastTableHasItsOwnCloseOrAnyOtherMoment() throws Exception {
        assertThat(get("table?product=CL&at=2024-03-02").json().get("close").asText())
                .isEqualTo("2024-03-01T19:30:00Z");
        assertThat(get("table?product=CL&since=2024-03-01")
                        .json()
                        .at("/expiries/0/futureChange")
                        .asDouble())
                .isEqualTo(2);
    }

    @Test
    void aSeriesComesAsJsonOrCsvAndIsBounded() throws Exception {
        JsonNode series = get("series?product=CL&tenors=60d,2y").json();

        new OpenApi(caller.get("/openapi.yaml").body()).checkAnswer("/series", series);
        assertThat(series.findValuesAsText("status"))
                .containsExactly("OK", "DEGRADED", "OK", "DEGRADED", "OK", "DEGRADED");
        assertThat(series.at("/rows/2/atm").asDouble()).isCloseTo(0.31, within(1e-6));
        assertThat(get("series?product=CL&tenors=60d&every=1w&format=csv")
                        .body()
                        .lines())
                .hasSize(2)
                .last()
                .asString()
                .startsWith("2024-03-03T19:30:00Z,CL,3,60d,");
        assertThat(get("series?product=CL&tenors=60").error()).startsWith("400 '60' is not a tenor");
        assertThat(get("series?product=WTI").status()).isEqualTo(404);

        past.families.addAll(Collections.nCopies(SeriesRoute.MAX_ROWS / 50, past.families.get(0)));
        String fifty = IntStream.rangeClosed(1, 50).mapToObj(days -> days + "d").collect(Collectors.joining(","));
        assertThat(get("series?product=CL&tenors=" + fifty).error()).startsWith("422 a series may have 50000 rows");
    }
}
