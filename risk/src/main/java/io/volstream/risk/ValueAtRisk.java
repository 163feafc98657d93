package io.volstream.risk;

import io.volstream.model.family.Family;
import io.volstream.risk.ProductBooks.Book;
import io.volstream.risk.ProductBooks.Change;
import io.volstream.risk.shock.DailyMove;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Historical simulation: each past day's moves are applied to today's families, and each book is valued in full. */
final class ValueAtRisk {
    private final Map<ProductBooks, NavigableMap<LocalDate, DailyMove>> moves = new LinkedHashMap<>();
    private final Set<String> incomplete;
    private final Findings findings;

    /** One book's positions on one product, under each past day's moves. */
    private record Part(Family family, Book book, NavigableMap<LocalDate, Change> changes) {}

    /** Takes the books that lack a whole product too. */
    ValueAtRisk(
            List<ProductBooks> products, MarketHistory history, int days, Set<String> incomplete, Findings findings) {
        this.incomplete = incomplete;
        this.findings = findings;
        for (ProductBooks product : products) {
            NavigableMap<LocalDate, DailyMove> own = history.movesBefore(product.family());
            while (own.size() > days) {
                own.pollFirstEntry();
            }
            moves.put(product, own);
            findings.expect((long) own.size() * product.size());
        }
    }

    /** Adds each book's two rows, and returns its gain under each day's moves. */
    Map<String, NavigableMap<LocalDate, Double>> addRows(double confidence) {
        Map<String, List<Part>> books = new TreeMap<>();
        moves.forEach((product, days) -> {
            Family family = product.family();
            if (days.isEmpty()) {
                findings.fault("there is no value at risk on " + family.product() + ": the history has no two closes of"
                        + " it up to " + family.asOf() + " that are within " + MarketHistory.LONGEST_GAP + " days");
            }
            double shift = family.currentLevel().expiries().get(0).shift();
            List<LocalDate> dates = List.copyOf(days.keySet());
            List<Map<String, Change>> changes =
                    findings.map(List.copyOf(days.values()), move -> product.change(move.forShift(shift)));
            for (Book book : product.books()) {
                NavigableMap<LocalDate, Change> own = new TreeMap<>();
                for (int i = 0; i < dates.size(); i++) {
                    own.put(dates.get(i), Objects.requireNonNull(changes.get(i).get(book.name())));
                }
                books.computeIfAbsent(book.name(), name -> new ArrayList<>()).add(new Part(family, book, own));
            }
        });
        Map<String, NavigableMap<LocalDate, Double>> gains = new HashMap<>();
        books.forEach((name, parts) -> gains.put(name, addRows(name, parts, confidence)));
        return gains;
    }

    private NavigableMap<LocalDate, Double> addRows(String book, List<Part> parts, double confidence) {
        String subject = "the value at risk" + (book.isEmpty() ? "" : " of " + book);
        NavigableSet<LocalDate> days = new TreeSet<>(parts.get(0).changes.keySet());
        RiskStatus status = incomplete.contains(book) ? RiskStatus.PARTIAL : RiskStatus.OK;
        for (Part part : parts) {
            days.retainAll(part.changes.keySet());
            status = status.and(part.book.status());
        }
        NavigableMap<LocalDate, Double> gains = new TreeMap<>();
        Map<LocalDate, String> inexact = new TreeMap<>();
        for (LocalDate day : days) {
            double gain = 0;
            for (Part part : parts) {
                Change change = Objects.requireNonNull(part.changes.get(day));
                gain += change.gain();
                if (change.status() == RiskStatus.FAILED) {
                    findings.fault(subject + " lacks the moves of " + day + ": " + change.problem());
                    status = status.and(RiskStatus.PARTIAL);
                } else if (change.status() == RiskStatus.INEXACT) {
                    inexact.put(day, change.problem());
                }
            }
            if (Double.isFinite(gain)) {
                gains.put(day, gain);
            }
        }
        String label = BigDecimal.valueOf(confidence).movePointRight(2).toPlainString() + "%";
        if (gains.isEmpty()) {
            if (parts.stream().noneMatch(part -> part.changes.isEmpty())) {
                findings.fault(subject + " has no day on which all its products moved");
            }
            add(book, parts, label, Double.NaN, Double.NaN, RiskStatus.FAILED);
            return gains;
        }
        Losses losses = new Losses(gains.values());
        double tail = 1 - confidence;
        double valueAtRisk = losses.valueAtRisk(tail);
        findings.note(subject + " rests on the moves of " + gains.size() + (gains.size() == 1 ? " day" : " days")
                + ", from " + gains.firstKey() + " to " + gains.lastKey()
                + (losses.areTooFew(tail)
                        ? "; they are too few for " + label + ", so it is just their worst loss"
                        : ""));
        // Only the days of the tail enter the two numbers.
        for (Map.Entry<LocalDate, String> day : inexact.entrySet()) {
            if (-gains.getOrDefault(day.getKey(), Double.POSITIVE_INFINITY) >= valueAtRisk) {
                findings.note("under the moves of " + day.getKey() + ", " + day.getValue());
                status = status.and(RiskStatus.INEXACT);
            }
        }
        add(book, parts, label, valueAtRisk, losses.shortfall(tail), status);
        return gains;
    }

    private void add(String book, List<Part> parts, String label, double var, double shortfall, RiskStatus status) {
        String product = parts.size() == 1 ? parts.get(0).family.product() : "";
        long sequence = parts.size() == 1 ? parts.get(0).family.sequence() : 0;
        findings.add(new RiskRow(book, product, Measure.VAR, "", null, label, var, Double.NaN, sequence, status));
        findings.add(new RiskRow(
                book, product, Measure.SHORTFALL, "", null, label, shortfall, Double.NaN, sequence, status));
    }
}
