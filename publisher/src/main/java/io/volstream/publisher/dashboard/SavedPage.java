package io.volstream.publisher.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteFit;
import io.volstream.publisher.board.BoardJson;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.board.Posting;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** Gathers a run's families into one self-contained page: each product's last family, and the figures of all. */
public final class SavedPage {
    private static final int HISTORY = 20_000;

    private final LatestFamilies board = new LatestFamilies(HISTORY);
    private final Map<String, Supplier<List<QuoteFit>>> quotes = new HashMap<>();
    private final SortedMap<String, String> problems = new TreeMap<>();

    /** Takes what gives the last close before a family. */
    public SavedPage(Function<Family, Instant> lastClose) {
        board.closeAt(lastClose);
    }

    /** Adds a product's next family. Only the last one's quotes are asked for. */
    public void add(Family family, Supplier<List<QuoteFit>> fits) {
        board.post(family, null);
        quotes.put(family.product(), fits);
        problems.remove(family.product());
    }

    /** Notes why a product has no family so far. */
    public void addProblem(String product, String problem) {
        problems.put(product, problem);
    }

    /** Returns the page, under a title such as the names of the files. */
    public String html(String title) {
        ObjectNode json = BoardJson.object().put("title", title);
        ArrayNode products = json.putArray("products");
        board.postings().forEach(posting -> products.add(view(posting)));
        ArrayNode lines = json.putArray("problems");
        problems.forEach((product, problem) -> lines.add(product + " has no family: " + problem));
        return Page.saved(json.toString());
    }

    private ObjectNode view(Posting posting) {
        Family family = posting.family();
        List<QuoteFit> fits =
                Objects.requireNonNull(quotes.get(family.product())).get();
        return BoardJson.view(board, posting, QuoteFits.of(family, fits))
                .put("csv", posting.table().csv(true))
                .set("summary", BoardJson.product(posting));
    }
}
