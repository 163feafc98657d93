package io.volstream.ops.sender;

import io.volstream.ingest.book.BookSettings;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.topics.DeadLetter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Counts a sender's events and the service's refusals of them, and says in a user's words what became of each product's. */
public final class Receipt {
    /** More than a weekend with a holiday on each side. */
    private static final Duration LONG_GAP = Duration.ofDays(5);

    /** No mistake of zone is as large. */
    private static final Duration AHEAD_OF_NOW = Duration.ofDays(1);

    /** Refusals whose reasons differ only in their numbers, with the first as their sample. */
    private record Cause(String sample, long count) {}

    private static final class Tally {
        long sent;
        long refused;
        Instant first = Instant.MAX;
        Instant last = Instant.MIN;
        final Map<String, Cause> causes = new LinkedHashMap<>();
    }

    private final Map<String, Tally> products = new TreeMap<>();

    /** Counts an event. */
    public void sent(MarketEvent event) {
        Tally tally = products.computeIfAbsent(event.product(), unused -> new Tally());
        tally.sent++;
        if (event.kind() != MarketEvent.Kind.RATE) {
            tally.first = event.time().isBefore(tally.first) ? event.time() : tally.first;
            tally.last = event.time().isAfter(tally.last) ? event.time() : tally.last;
        }
    }

    /** Counts a dead letter, and returns how many of its product have had that cause. */
    public long refused(DeadLetter letter) {
        Tally tally = products.computeIfAbsent(letter.product(), unused -> new Tally());
        boolean ofSurface = Set.of(DeadLetter.CALIBRATION, DeadLetter.TOO_LARGE, DeadLetter.NO_MEMORY)
                .contains(letter.kind());
        tally.refused += ofSurface ? 0 : 1;
        return tally.causes
                .merge(
                        letter.reason().replaceAll("[\\d.]+", ""),
                        new Cause(letter.reason(), 1),
                        (before, one) -> new Cause(before.sample(), before.count() + 1))
                .count();
    }

    /** Returns the products. */
    public Set<String> products() {
        return Collections.unmodifiableSet(products.keySet());
    }

    /** Returns the number of events. */
    public long events() {
        return products.values().stream().mapToLong(tally -> tally.sent).sum();
    }

    /** Returns a warning for each product whose first event is too old for the clock that its latest family shows. */
    public List<String> late(Map<String, Family> latest, Function<String, BookSettings> books) {
        List<String> warnings = new ArrayList<>();
        products.forEach((product, tally) -> {
            Family family = latest.get(product);
            if (family != null
                    && tally.first.isBefore(
                            family.asOf().minus(books.apply(product).lateness()))) {
                warnings.add(product + " has a family of " + family.asOf() + ", so its quotes of " + tally.first
                        + " are refused as late unless it has been reset since");
            }
        });
        return warnings;
    }

    /** Returns a warning for each product whose events may be misdated, and would then make the true ones late. */
    public List<String> ahead(Map<String, Family> latest, Instant now) {
        List<String> warnings = new ArrayList<>();
        products.forEach((product, tally) -> {
            Family family = latest.get(product);
            if (tally.last.isAfter(now.plus(AHEAD_OF_NOW))) {
                warnings.add(product + " is dated " + tally.last + ", which is yet to come");
            } else if (family != null
                    && !tally.first.isAfter(tally.last)
                    && tally.first.isAfter(family.asOf().plus(LONG_GAP))) {
                warnings.add(product + " is dated " + tally.first + ", "
                        + Duration.between(family.asOf(), tally.first).toDays() + " days after its latest family");
            }
        });
        return warnings;
    }

    /** Returns each cause of refusals, with its product and its count. */
    public List<String> causes() {
        List<String> lines = new ArrayList<>();
        products.forEach((product, tally) -> tally.causes
                .values()
                .forEach(cause -> lines.add(product + ": refused " + cause.count()
                        + (cause.count() == 1 ? ": " : ", as the first: ") + cause.sample())));
        return lines;
    }

    /** Returns the products whose events ended in a failed fit, each with its message. */
    public List<String> failures(Map<String, Family> latest) {
        return latest.values().stream()
                .filter(family -> family.status() == Status.FAILED
                        && !family.asOf().isBefore(products.getOrDefault(family.product(), new Tally()).first))
                .map(family -> family.product() + ": the fit failed: " + family.message())
                .toList();
    }

    /** Returns a line for each product, once the service has taken everything. */
    public List<String> summary(Map<String, Family> latest) {
        List<String> lines = new ArrayList<>();
        products.forEach((product, tally) -> {
            Family family = latest.get(product);
            String line =
                    product + ": " + (tally.sent - tally.refused) + " events taken, " + tally.refused + " refused; ";
            if (family == null) {
                lines.add(line + "it has no family");
                return;
            }
            lines.add(line + "its latest family is #" + family.sequence() + " of " + family.asOf() + ", "
                    + family.status()
                    + ", with " + family.fit().count(QuoteOutcome.USED) + " quotes used and "
                    + family.fit().rejected() + " rejected"
                    + (tally.causes.isEmpty() && family.asOf().isBefore(tally.last)
                            ? "; none has come yet of the event of " + tally.last
                            : ""));
        });
        return lines;
    }
}
