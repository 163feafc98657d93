package io.volstream.publisher.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.volstream.publisher.board.BoardJson;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.series.Sampling;
import io.volstream.publisher.series.Series;
import io.volstream.publisher.series.SeriesRow;
import io.volstream.publisher.series.Tenor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The route that reads a product's published families as a series. */
final class SeriesRoute {
    /** About 25 MB of JSON, which is held whole so that a failure can still be told by its status. */
    static final int MAX_ROWS = 50_000;

    /** Within the patience of most clients and proxies. */
    private static final Duration LONGEST = Duration.ofSeconds(45);

    private final LatestFamilies board;
    private final @Nullable ServiceAccess service;
    private final RequestLimiter scans = new RequestLimiter(1, Duration.ofSeconds(5), "reading a series");

    SeriesRoute(LatestFamilies board, @Nullable ServiceAccess service) {
        this.board = board;
        this.service = service;
    }

    void serve(Context request) throws InterruptedException {
        Query query = new Query(request, "product", "tenors", "from", "to", "every", "format");
        boolean csv = query.wantsCsv();
        Answers.send(request, scans.pass(() -> {
            List<SeriesRow> rows = read(query);
            return csv
                    ? Reply.csv(
                            rows.stream().map(SeriesRow::csv).collect(Collectors.joining("", SeriesRow.CSV_HEADER, "")))
                    : new Reply(200, "application/json", json(rows) + "\n");
        }));
    }

    private List<SeriesRow> read(Query query) {
        String product = query.text("product");
        String every = query.find("every").orElse(null);
        List<SeriesRow> rows = new ArrayList<>();
        Series series =
                Series.of(Tenor.listOf(query.find("tenors").orElse(Tenor.USUAL)), every, board::lastClose, rows::add);
        long start = System.nanoTime();
        ServiceAccess.Range range = new ServiceAccess.Range(
                query.findTime("from").orElse(null), query.findTime("to").orElse(null), Sampling.CLOSE.equals(every));
        ServiceRoutes.required(service).readFamilies(product, range, query::warn, family -> {
            series.add(Series.Candidate.of(family));
            if (series.rows() > MAX_ROWS || System.nanoTime() - start > LONGEST.toNanos()) {
                throw new HttpFailure(
                        422,
                        "a series may have " + MAX_ROWS + " rows and take " + LONGEST.toSeconds()
                                + " s, and this one had"
                                + " then reached " + family.asOf()
                                + "; narrow from and to, give every=close, or use the command 'series'");
            }
        });
        series.finish();
        if (rows.isEmpty() && board.find(product).isEmpty()) {
            throw new HttpFailure(404, "no family of the product '" + product + "' is kept");
        }
        return rows;
    }

    private static ObjectNode json(List<SeriesRow> rows) {
        ObjectNode json = BoardJson.object();
        ArrayNode array = json.putArray("rows");
        for (SeriesRow row : rows) {
            ObjectNode cells = array.addObject();
            for (int i = 0; i < SeriesRow.COLUMNS.size(); i++) {
                String name = SeriesRow.COLUMNS.get(i).name();
                Object cell = row.cells().get(i);
                if (cell instanceof Double number) {
                    cells.put(name, BoardJson.finite(number));
                } else if (cell instanceof Long count) {
                    cells.put(name, count);
                } else if (cell instanceof Boolean flag) {
                    cells.put(name, flag);
                } else {
                    cells.put(name, cell.toString());
                }
            }
        }
        return json;
    }
}
