package io.volstream.cli.risk;

import static io.volstream.cli.risk.RiskCommandTest.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.volstream.cli.testing.Printed;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.model.testing.SharedData;
import io.volstream.ops.service.WebBooks;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.http.WebServer;
import io.volstream.publisher.http.WebSettings;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A book of 300 trades on WTI and Henry Hub, on the settlements of 7 and 10 February 2020. */
class ProducersBookTest {
    @TempDir
    static Path folder;

    private static Path book;
    private static Path fixings;
    private static Path families;
    private static Printed report;

    @BeforeAll
    static void calibrateAndReport() throws IOException {
        book = SharedData.path("market/books/producer-hedges.csv");
        fixings = SharedData.path("market/books/fixings.csv");
        Printed calibrated = Printed.by(
                "calibrate",
                february("wti-2020.csv"),
                february("gas-2020.csv.gz"),
                "--rate=0.008",
                "--max-expiry=2y",
                "--json");
        families = Files.writeString(folder.resolve("families.jsonl"), calibrated.out());
        report = Printed.by("risk", "--family", families, book, "--fixings", fixings, "--explain", families);
        assertThat(report.status()).as(report.err()).isZero();
    }

    private static Path february(String name) throws IOException {
        try (InputStream file = Files.newInputStream(SharedData.path("market/tidy/" + name));
                InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
            return Files.write(
                    folder.resolve(name + ".csv"),
                    new String(in.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .filter(line -> line.startsWith("time") || line.startsWith("2020-02"))
                            .toList());
        }
    }

    @Test
    void itsPnlOverAWeekendLeavesLittleUnexplained() {
        assertThat(report.column("status")).doesNotContain("PARTIAL", "INEXACT", "FAILED");
        for (String product : List.of("CL", "NG")) {
            double sizes = Stream.of("time", "futures", "volatility", "rates", "correlation")
                    .mapToDouble(cause -> Math.abs(sum(report, "product", product, "bucket", cause)))
                    .sum();
            assertThat(sum(report, "product", product, "bucket", "unexplained")).isCloseTo(0, within(0.02 * sizes));
        }
    }

    @Test
    void anOptionOnAFutureThatBorrowsItsVolatilityLosesWithTime() throws IOException {
        Path one = Files.writeString(
                folder.resolve("borrowed.csv"),
                "id,kind,type,contract,strike,expiry\nt,EUROPEAN,C,CLF22,50,2021-12-15");
        Printed risk = Printed.by("risk", "--family", families, one, "--explain", families);

        // From Friday to Monday, three days pass.
        double theta = sum(risk, "product", "CL", "measure", "theta");
        assertThat(risk.err()).contains("CLF22 has no options");
        assertThat(sum(risk, "product", "CL", "bucket", "time")).isBetween(6 * theta, 2 * theta);
    }

    @Test
    void httpTakesItsFilesAsTheyAreAndGivesTheCommandsRows() throws Exception {
        LatestFamilies board = new LatestFamilies();
        Files.readAllLines(families).forEach(line -> board.post(FamilyJson.read(line), Instant.now()));
        WebSettings settings = WebSettings.loopback(0).withBooks(new WebBooks(Catalogue.builtIn()));
        try (WebServer server = WebServer.start(settings, board, List.of())) {
            String form = part("trades", Files.readString(book)) + part("fixings", Files.readString(fixings));
            assertThat(post(server, "?format=csv", form + "--cut--\r\n").body().lines())
                    .containsExactlyElementsOf(report.out()
                            .lines()
                            .filter(line -> !line.contains(",pnl,"))
                            .toList());

            String old =
                    "id,kind,type,contract,strike,expiry\nold,A,P,CLH20,50,2020-01-15\nnew,A,P,CLJ20,50,2020-03-17";
            JsonNode partial = new ObjectMapper()
                    .readTree(post(server, "?spot=5", part("trades", old) + "--cut--\r\n")
                            .body());
            assertThat(partial.get("faults").toString()).contains("old");
            assertThat(partial.findValuesAsText("status")).containsOnly("PARTIAL");
            assertThat(partial.findValuesAsText("bucket")).contains("spot=5 vol=0");

            assertThat(post(server, "", form).body()).contains("cut short");
            assertThat(post(server, "", part("book", old) + "--cut--\r\n").body())
                    .contains("unknown part 'book'");
            assertThat(post(server, "", part("trades", "a,b\n1,2") + "--cut--\r\n")
                            .statusCode())
                    .isEqualTo(400);
        }
    }

    private static String part(String name, String text) {
        return "--cut\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\n\r\n" + text + "\r\n";
    }

    private static HttpResponse<String> post(WebServer server, String query, String form) throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(server.url() + "/api/v1/risk" + query))
                                .header("Content-Type", "multipart/form-data; boundary=cut")
                                .POST(HttpRequest.BodyPublishers.ofString(form))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
