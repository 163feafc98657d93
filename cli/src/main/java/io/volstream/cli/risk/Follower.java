package io.volstream.cli.risk;

import io.volstream.cli.console.CommandFailure;
import io.volstream.ingest.text.InputException;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.Position;
import io.volstream.publisher.subscriber.FamilySubscriber;
import io.volstream.risk.Portfolio;
import io.volstream.risk.Risk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a portfolio's report current. Each is of the families that are newest when the last one is done. */
final class Follower {
    /** Reads the trades. Dates, front futures and past fixings all depend on the families' time. */
    interface Trades {
        Portfolio read(Collection<Family> families, Consumer<String> notes);
    }

    private final FamilySubscriber subscriber;
    private final @Nullable String product;
    private final Risk risk;
    private final Trades trades;
    private final ReportOutput output;
    private final Map<String, Family> seen = new HashMap<>();
    private boolean hasRead;
    private boolean hadProblem;

    Follower(FamilySubscriber subscriber, @Nullable String product, Risk risk, Trades trades, ReportOutput output) {
        this.subscriber = subscriber;
        this.product = product;
        this.risk = risk;
        this.trades = trades;
        this.output = output;
    }

    /** Makes so many reports. */
    void run(long count) throws IOException {
        Semaphore news = new Semaphore(0);
        subscriber.onNewest(family -> news.release());
        for (long made = report() ? 1 : 0; made < count; made += report() ? 1 : 0) {
            try {
                // A feed that has stopped brings no news, and that is when its problem must be told.
                if (news.tryAcquire(1, TimeUnit.SECONDS)) {
                    news.drainPermits();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw CommandFailure.of("interrupted", e);
            }
        }
    }

    /** Reports on the portfolio's products that have a new family, and returns whether any has. */
    private boolean report() throws IOException {
        Optional<String> problem = subscriber.problem().map(cause -> "the families may be out of date: " + cause);
        if (problem.isPresent() != hadProblem) {
            hadProblem = problem.isPresent();
            output.say(problem.orElse("the families are current again"));
        }
        Map<String, Family> families = new TreeMap<>(subscriber.latest());
        families.keySet().removeIf(name -> product != null && !product.equals(name));
        if (families.isEmpty()) {
            output.sayOnce("waiting for the first family" + (product == null ? "" : " of " + product));
        }
        List<String> changed = families.values().stream()
                .filter(family -> !family.equals(seen.get(family.product())))
                .map(Family::product)
                .toList();
        if (changed.isEmpty()) {
            return false;
        }
        List<String> notes = new ArrayList<>();
        Portfolio portfolio;
        try {
            portfolio = trades.read(families.values(), notes::add);
        } catch (InputException e) {
            if (!hasRead) {
                throw e;
            }
            output.sayOnce(e.getMessage() + "; there is no report until it can be read again");
            return false;
        }
        hasRead = true;
        seen.putAll(families);
        Map<String, List<Position>> due = new HashMap<>(portfolio.positions());
        if (changed.stream().noneMatch(due::containsKey)) {
            if (due.isEmpty()) {
                output.sayOnce("waiting for a family that the trades are on"
                        + portfolio.unread().stream()
                                .findFirst()
                                .map(first -> "; " + first)
                                .orElse(""));
            }
            return false;
        }
        if (!output.hasPage()) {
            due.keySet().retainAll(changed);
        }
        output.write(
                risk.withFamilies(families.values()).report(new Portfolio(due, portfolio.unread())), changed, notes);
        return true;
    }
}
