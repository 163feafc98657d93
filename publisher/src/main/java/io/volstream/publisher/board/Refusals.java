package io.volstream.publisher.board;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Each product's recent dead letters and their counts, by cause, so that no flood hides another. Not thread-safe. */
final class Refusals {
    private static final int SAMPLES = 200;

    /** A record's key can be anything, so the names that have been silent longest leave. */
    private static final int MOST_PRODUCTS = 500;

    private record Numbered(long number, Refusal refusal) {}

    /** The letters of one cause, the newest first. */
    private static final class Alike {
        final Deque<Numbered> samples = new ArrayDeque<>();
        long count;
    }

    private static final class Recent {
        /** The one that has been silent longest is first. */
        final Map<String, Alike> causes = new LinkedHashMap<>();

        long count;
    }

    private final Map<String, Recent> products = new LinkedHashMap<>();
    private long added;

    void add(Refusal refusal) {
        Recent recent = Objects.requireNonNullElseGet(products.remove(refusal.product()), Recent::new);
        products.put(refusal.product(), recent);
        String cause = refusal.cause();
        Alike alike = Objects.requireNonNullElseGet(recent.causes.remove(cause), Alike::new);
        recent.causes.put(cause, alike);
        alike.count++;
        alike.samples.addFirst(new Numbered(added++, refusal));
        if (++recent.count > SAMPLES) {
            Collections.max(recent.causes.values(), Comparator.comparingInt(one -> one.samples.size()))
                    .samples
                    .removeLast();
            recent.causes.values().removeIf(one -> one.samples.isEmpty());
        }
        if (products.size() > MOST_PRODUCTS) {
            remove(products.keySet().iterator().next());
        }
    }

    void remove(String product) {
        products.remove(product);
    }

    List<Refusal> of(String product) {
        return samplesOf(List.of(products.getOrDefault(product, new Recent())));
    }

    List<Refusal> ofAll() {
        return samplesOf(products.values());
    }

    /** Returns samples, the newest first, for which the products take turns and within each its causes. */
    private static List<Refusal> samplesOf(Collection<Recent> products) {
        return inTurns(products.stream()
                        .map(recent -> inTurns(recent.causes.values().stream()
                                .map(alike -> alike.samples)
                                .toList()))
                        .toList())
                .stream()
                .sorted(Comparator.comparing((Numbered one) -> one.refusal().received())
                        .thenComparingLong(Numbered::number)
                        .reversed())
                .map(Numbered::refusal)
                .toList();
    }

    /** The last queue has the first turn. */
    private static List<Numbered> inTurns(List<? extends Collection<Numbered>> queues) {
        Deque<Iterator<Numbered>> turns = new ArrayDeque<>();
        queues.forEach(queue -> turns.addFirst(queue.iterator()));
        List<Numbered> samples = new ArrayList<>();
        while (!turns.isEmpty() && samples.size() < SAMPLES) {
            Iterator<Numbered> next = turns.removeFirst();
            if (next.hasNext()) {
                samples.add(next.next());
                turns.addLast(next);
            }
        }
        return samples;
    }

    /** Returns how many letters have had a letter's product and cause. */
    long countAlike(Refusal refusal) {
        Alike alike =
                products.getOrDefault(refusal.product(), new Recent()).causes.get(refusal.cause());
        return alike == null ? 1 : alike.count;
    }

    Map<String, Long> counts() {
        Map<String, Long> counts = new TreeMap<>();
        products.forEach((product, recent) -> counts.put(product, recent.count));
        return counts;
    }
}
