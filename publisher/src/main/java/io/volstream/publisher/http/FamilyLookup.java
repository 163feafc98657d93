package io.volstream.publisher.http;

import io.volstream.model.family.Family;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.board.Posting;
import io.volstream.schemas.topics.QuoteFits;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the family that a request asks for: its product's latest, with {@code at} the one that stood then, or with {@code
 * sequence} the one of an earlier answer.
 */
final class FamilyLookup {
    /** Bounds the consumers of history. */
    private static final int AT_ONCE = 4;

    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** So many of the families last answered from are kept while the heap has room, for callers that stay on one. */
    private static final int KEPT = 16;

    private final Map<Map.Entry<String, Long>, SoftReference<Posting>> answered = new LinkedHashMap<>();
    private final LatestFamilies board;
    private final @Nullable ServiceAccess service;
    private final RequestLimiter lookUps = new RequestLimiter(AT_ONCE, PATIENCE, "reading history");
    private final RequestLimiter refits = new RequestLimiter(1, PATIENCE, "finding the quotes of a past family");

    FamilyLookup(LatestFamilies board, @Nullable ServiceAccess service) {
        this.board = board;
        this.service = service;
    }

    /** Returns the family. A past one has no close. */
    Posting posting(Query query) throws InterruptedException {
        String product = query.text("product");
        Optional<Long> sequence = query.findCount("sequence");
        Posting posting =
                sequence.flatMap(wanted -> findAnswered(product, wanted)).orElse(null);
        if (posting == null) {
            posting = standing(query);
        }
        if (sequence.isPresent() && sequence.get() != posting.family().sequence()) {
            throw new HttpFailure(
                    404,
                    "the family " + sequence.get() + " of '" + product + "' is not at hand"
                            + (query.find("at").isPresent()
                                    ? ", and another stood at that time"
                                    : "; give its asOf as at"));
        }
        remember(posting);
        return posting;
    }

    private synchronized Optional<Posting> findAnswered(String product, long sequence) {
        return board.find(product)
                .filter(latest -> latest.family().sequence() == sequence)
                .or(() -> Optional.ofNullable(answered.get(Map.entry(product, sequence)))
                        .map(SoftReference::get));
    }

    private synchronized void remember(Posting posting) {
        Map.Entry<String, Long> key =
                Map.entry(posting.family().product(), posting.family().sequence());
        answered.remove(key);
        answered.put(key, new SoftReference<>(posting));
        if (answered.size() > KEPT) {
            answered.remove(answered.keySet().iterator().next());
        }
    }

    /** Returns every product's latest family. */
    List<Family> latest() {
        List<Family> latest = board.postings().stream().map(Posting::family).toList();
        if (latest.isEmpty()) {
            throw missing("no family has been published");
        }
        return latest;
    }

    /** Returns why the latest families may be out of date. */
    Optional<String> findDoubt() {
        return board.problem().or(board::findBehind);
    }

    private Posting standing(Query query) throws InterruptedException {
        if (query.find("at").isPresent()) {
            return Posting.past(past(query, "at"), null);
        }
        String product = query.text("product");
        return board.find(product)
                .orElseThrow(() -> missing("no family of the product '" + product + "' has been published"));
    }

    /** Returns the family with what its changes are measured from: the family at {@code since}, or else its last close. */
    Posting withClose(Query query) throws InterruptedException {
        // The dashboard asks for every family, and would push those of other callers out of what is kept.
        Posting posting = query.find("sequence").isPresent() ? posting(query) : standing(query);
        Family family = posting.family();
        if (query.find("since").isPresent()) {
            return Posting.past(family, past(query, "since"));
        }
        if (!posting.isPast()) {
            return posting;
        }
        return Posting.past(
                family,
                find(family.product(), board.lastClose(family).toString(), warning -> {})
                        .orElse(null));
    }

    /** Returns the quotes behind the family. Without {@code at} they are the latest that were published. */
    QuoteFits quotes(Query query) throws InterruptedException {
        String product = query.text("product");
        Optional<QuoteFits> latest = board.findQuotes(product);
        if (query.find("at").isEmpty()) {
            return latest.orElseThrow(() -> missing("no quotes of the product '" + product + "' have been published"));
        }
        Family family = past(query, "at");
        if (latest.filter(fits ->
                        fits.sequence() == family.sequence() && fits.asOf().equals(family.asOf()))
                .isPresent()) {
            return latest.get();
        }
        return refits.pass(() -> service().quotesOf(family));
    }

    private Family past(Query query, String parameter) throws InterruptedException {
        return past(query, query.text("product"), parameter);
    }

    /** Returns the family of a product that stood at the time in a parameter. */
    Family past(Query query, String product, String parameter) throws InterruptedException {
        String time = query.findTime(parameter).orElseThrow();
        return find(product, time, query::warn)
                .orElseThrow(() -> new HttpFailure(
                        404, "no family of the product '" + product + "' is kept that stood at " + time));
    }

    /** Visits each trading day's last family of a product, over some time up to one of them. */
    void readCloses(Query query, Family last, Duration span, Consumer<Family> visitor) throws InterruptedException {
        ServiceAccess.Range range = new ServiceAccess.Range(
                last.asOf().minus(span).toString(), last.asOf().toString(), true);
        lookUps.pass(() -> {
            service().readFamilies(last.product(), range, query::warn, visitor);
            return range;
        });
    }

    private Optional<Family> find(String product, String time, Consumer<String> warning) throws InterruptedException {
        return lookUps.pass(() -> service().findFamily(product, time, warning));
    }

    /** Returns "not found", or "unavailable" if the board cannot be sure of that. */
    private HttpFailure missing(String message) {
        return board.problem()
                .map(problem -> new HttpFailure(503, "this instance is not up to date: " + problem))
                .orElseGet(() -> new HttpFailure(404, message));
    }

    private ServiceAccess service() {
        return ServiceRoutes.required(service);
    }
}
