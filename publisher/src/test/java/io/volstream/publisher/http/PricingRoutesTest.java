package io.volstream.publisher.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import io.volstream.publisher.testing.Caller;
import io.volstream.publisher.testing.Samples;
import io.volstream.publisher.testing.Served;
import io.volstream.schemas.json.FamilyJson;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PricingRoutesTest extends Served {
    static final String BOOK = """
            {"trades": [
              {"id": "call", "kind": "EUROPEAN", "type": "CALL", "contract": "K24", "strike": 82, "expiry": "2024-04-17", "quantity": -3},
              {"id": "average", "kind": "ASIAN", "type": "C", "strike": 81, "expiry": "2024-04-17",
               "fixings": [{"time": "2024-02-29", "price": 80}, "2024-04-17T18:30:00Z"], "quantity": 0}],
             "spots": [78, 90]}""";

    private static final String PRICE = "/api/v1/price?product=CL";
    private static final double TAU = YearFraction.between(Samples.AS_OF, Samples.FIRST_EXPIRY);

    private static double call(double future, double strike, double sigma) {
        return Math.exp(-0.05 * TAU) * PlainBlack.price(OptionType.CALL, future, strike, sigma * Math.sqrt(TAU));
    }

    @Test
    void pricesOnAFlatSurfaceAreBlacks() throws Exception {
        JsonNode prices = caller.post(PRICE, BOOK).json();
        assertThat(prices.at("/trades/0/price").asDouble()).isCloseTo(call(80, 82, 0.3), withinPercentage(0.1));
        // With one of two fixings known to be 80, a call on the mean at 81 is half a call at 82.
        assertThat(prices.at("/trades/1/price").asDouble()).isCloseTo(call(80, 82, 0.3) / 2, withinPercentage(0.5));
        assertThat(prices.at("/byExpiry/0/delta").asDouble())
                .isCloseTo(-3 * prices.at("/trades/0/delta").asDouble(), withinPercentage(1e-6));
        assertThat(prices.at("/ladder/0/heldValue").asDouble())
                .isCloseTo(-3 * call(78, 82, 0.3), withinPercentage(0.1));
        assertThat(prices.at("/ladder/0/familyValue").asDouble())
                .isCloseTo(-3 * call(78, 82, 0.4), withinPercentage(0.1));
        assertThat(prices.get("ladder").findValuesAsText("extrapolated")).containsExactly("false", "true");
    }

    @Test
    void futuresSwapsDigitalsAndBarriersArePricedToo() throws Exception {
        String book = """
                {"trades": [
                  {"kind": "FUTURE", "contract": "K24", "strike": 78, "quantity": 2, "multiplier": 1000},
                  {"kind": "SWAP", "contract": "K24", "strike": 70, "fixings": ["2024-04-17"], "quantity": 0},
                  {"kind": "DIGITAL", "type": "C", "contract": "K24", "strike": 82, "expiry": "2024-04-17", "quantity": 0},
                  {"kind": "BARRIER", "type": "C", "contract": "K24", "strike": 82, "expiry": "2024-04-17",
                   "barrier": 81, "knock": "up-and-in", "quantity": 0}]}""";
        JsonNode prices = caller.post(PRICE, book).json();
        double[] expected = {
            2, 10 * Math.exp(-0.05 * TAU), (call(80, 81.99, 0.3) - call(80, 82.01, 0.3)) / 0.02, call(80, 82, 0.3)
        };
        for (int i = 0; i < expected.length; i++) {
            assertThat(prices.at("/trades/" + i + "/price").asDouble()).isCloseTo(expected[i], withinPercentage(0.2));
        }
        assertThat(prices.at("/byExpiry/0/delta").asDouble()).isCloseTo(2000, within(1e-6));
        assertThat(caller.post(PRICE, book.replace("BARRIER", "EUROPEAN")).error())
                .isEqualTo("400 trades[3]: the kind EUROPEAN has no barrier");
    }

    @Test
    void aPeriodIsItsWeekdaysAndASingleFixingGivesOneOfThemItsPrice() throws Exception {
        String asian =
                "{\"paths\": 4096, \"trades\": [{\"kind\": \"ASIAN\", \"type\": \"P\", \"strike\": 80, \"fixings\": [%s]}]}";
        String past = "{\"time\": \"2024-02-29\", \"price\": 70}";
        Caller.Answer listed = caller.post(PRICE, asian.formatted(past + ", \"2024-03-01\", \"2024-03-04\""));
        assertThat(listed.json().at("/trades/0/price").asDouble()).isCloseTo(10.0 / 3, withinPercentage(0.2));
        assertThat(caller.post(PRICE, asian.formatted("\"2024-02-29..2024-03-04\", " + past)))
                .isEqualTo(listed);
        assertThat(caller.post(PRICE, asian.formatted("\"2024-02\", \"2024-03-04\""))
                        .error())
                .contains("is past and needs its price");
        assertThat(caller.post(PRICE, asian.formatted(past + ", " + past)).error())
                .contains("fixings[1] repeats");
        assertThat(caller.post(PRICE, asian.formatted("\"2024-03-02..2024-03-03\""))
                        .error())
                .endsWith("a period with a business day");
        assertThat(caller.post(PRICE, asian.formatted("\"2024-03-04..2900-01-01\""))
                        .error())
                .endsWith("at most 100000 days");
    }

    @Test
    void theSurfaceAtASpotIsAFamilyOfOneLevel() throws Exception {
        Caller.Answer between = caller.get("/api/v1/surface?product=CL&spot=81");
        assertThat(FamilyJson.read(between.body()).levels()).singleElement().satisfies(level -> {
            assertThat(level.spot()).isEqualTo(81);
            assertThat(level.sheets().get(0).sigma(TAU, 0)).isCloseTo(0.25, within(1e-9));
        });
        assertThat(between.json().get("extrapolated").asBoolean()).isFalse();
        assertThat(caller.get("/api/v1/surface?product=CL&spot=95")
                        .json()
                        .get("extrapolated")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void theSmileHasVolatilitiesAndPrices() throws Exception {
        JsonNode smile = caller.get("/api/v1/smile?product=CL&expiry=2024-04-17&spot=79&strikes=75,-5")
                .json();
        assertThat(smile.get("expiry").asText()).isEqualTo(Samples.FIRST_EXPIRY.toString());
        assertThat(smile.at("/strikes/0/impliedVol").asDouble()).isCloseTo(0.35, within(1e-4));
        assertThat(smile.at("/strikes/0/call").asDouble()).isCloseTo(call(79, 75, 0.35), withinPercentage(0.1));
        assertThat(smile.at("/strikes/1/impliedVol").isNull()).isTrue();
    }

    @Test
    void badInputIsNamedByItsPlace() throws Exception {
        Map<String, String> faults = Map.of(
                "",
                "400 the body is missing",
                "{\"trades\": [",
                "400 the body is not JSON at line 1",
                "[".repeat(5000),
                "400 the body is not JSON",
                BOOK.replace("\"strike\": 82", "\"strike\": \"82\""),
                "400 trades[0].strike must be a finite number",
                BOOK.replace("\"quantity\": -3", "\"quantiy\": -3"),
                "400 trades[0].quantiy is unknown",
                BOOK.replace("ASIAN", "CLIQUET"),
                "400 trades[1].kind must be EUROPEAN, AMERICAN, ASIAN, SPREAD, FUTURE",
                BOOK.replace("2024-02-29", "29/02/2024"),
                "400 trades[1].fixings[0].time must be like 2024-04-17",
                BOOK.replace("K24", "Z99"),
                "400 trade call: the family has no contract Z99",
                BOOK.replace("\"spots\"", "\"paths\": 4294971392, \"spots\""),
                "400 paths must be");
        for (String body : faults.keySet()) {
            assertThat(caller.post(PRICE, body).error()).startsWith(faults.get(body));
        }
        for (String spot : List.of("NaN", "1e999", "80d", "", "-80")) {
            assertThat(caller.get("/api/v1/surface?product=CL&spot=" + spot).status())
                    .as(spot)
                    .isEqualTo(400);
        }
    }

    @Test
    void noChangeToARequestBreaksTheServer() throws Exception {
        List<String> values = List.of(
                "null",
                "[]",
                "{}",
                "true",
                "\"\"",
                "-1",
                "0",
                "1e308",
                "1e-308",
                "\"+999999999-12-31\"",
                "\"0001-01-01\"",
                "\"2024-03-01\"");
        Random random = new Random(6);
        String quick = BOOK.replace("\"spots\": [78, 90]", "\"paths\": 4096, \"spots\": [78]");
        List<MatchResult> places = Pattern.compile("(?<=: )(\"[^\"]*\"|-?\\d+)|78")
                .matcher(quick)
                .results()
                .toList();
        for (int i = 0; i < 60; i++) {
            MatchResult place = places.get(random.nextInt(places.size()));
            String body = quick.substring(0, place.start())
                    + values.get(random.nextInt(values.size()))
                    + quick.substring(place.end());
            assertThat(caller.post(PRICE, body).status()).as(body).isIn(200, 400, 422);
        }
    }

    @Test
    void theCurveAndASpreadSayWhichFutureBorrowsItsVolatility() throws Exception {
        board.post(Samples.withCurve("NG", 1), Instant.now());
        String spread = """
                {"paths": 4096, "spots": [88], "move": "correlated", "trades": [{"kind": "SPREAD", "type": "C",
                 "contract": "K24", "contract2": "Z24", "strike": -100, "expiry": "2024-04-17"}]}""";

        JsonNode far = caller.get("/api/v1/curve?product=NG").json().at("/futures/2");
        JsonNode prices = caller.post("/api/v1/price?product=NG", spread).json();

        assertThat(far.get("contract").asText()).isEqualTo("Z24");
        assertThat(far.get("neighbour")).isEqualTo(prices.at("/trades/0/byExpiry/1/neighbour"));
        assertThat(far.get("neighbour").isTextual()).isTrue();
        assertThat(far.at("/correlations/0").asDouble()).isStrictlyBetween(0.9, 1.0);
        // So deep in the money it is the two futures, of which the far one follows the front's 10% only in part.
        double discount = Math.exp(-0.05 * TAU);
        assertThat(prices.at("/trades/0/byExpiry/0/delta").asDouble()).isCloseTo(discount, within(1e-6));
        assertThat(prices.at("/trades/0/byExpiry/1/delta").asDouble()).isCloseTo(-discount, within(1e-6));
        assertThat(188 - prices.at("/ladder/0/heldValue").asDouble() / discount).isStrictlyBetween(80.0, 83.0);
        assertThat(caller.get("/api/v1/curve?product=CL").error()).contains("has no curve");
    }

    @Test
    void sizeAndWorkAreLimited() throws Exception {
        byte[] large = (BOOK + " ".repeat(JsonBody.MAX_BYTES)).getBytes(StandardCharsets.UTF_8);
        assertThat(caller.send(caller.request(PRICE).POST(HttpRequest.BodyPublishers.ofByteArray(large)))
                        .status())
                .isEqualTo(413);
        assertThat(caller.send(caller.request(PRICE)
                                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large))))
                        .status())
                .isEqualTo(413);
        assertThat(caller.post(PRICE, "{\"trades\": [" + "{},".repeat(5000) + "{}]}")
                        .error())
                .isEqualTo("400 trades must be an array of at most 5000");
        assertThat(caller.post(PRICE, BOOK.replace("\"spots\"", "\"paths\": 100000000, \"spots\""))
                        .error())
                .startsWith("422 this needs more than the limit");
        assertThat(caller.get("/api/v1/smile?product=CL&expiry=2024-04-17&strikes=" + "80,".repeat(500) + "80")
                        .error())
                .contains("at most 500");
    }

    @Test
    void aCallerWhoseTurnDoesNotComeIsToldToRetry() throws Exception {
        RequestLimiter turnstile = new RequestLimiter(1, Duration.ofMillis(10), "pricing");
        var refusal = turnstile.pass(() -> assertThatThrownBy(() -> turnstile.pass(() -> "second")));
        refusal.isInstanceOfSatisfying(
                HttpFailure.class, failure -> assertThat(failure.status()).isEqualTo(429));
        assertThat(turnstile.<String>pass(() -> "third")).isEqualTo("third");
    }
}
