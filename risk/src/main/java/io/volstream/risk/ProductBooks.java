package io.volstream.risk;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import io.volstream.model.family.CorrelationSource;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.BookRisk;
import io.volstream.model.pricing.BookValue;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.PositionValue;
import io.volstream.risk.shock.Shock;
import io.volstream.risk.shock.Shocker;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each book's positions on one product: their Greeks, and then their change of value under any shock. */
final class ProductBooks {
    /** A shocked smile is met if it is within this share of the volatility that was asked for: 0.15 points at 30%. */
    private static final double MET = 0.005;

    /**
     * One book's positions that have a price.
     *
     * @param expiries those whose smiles they rest on
     * @param status that of their value
     */
    record Book(String name, List<Position> positions, BookValue value, Set<Expiry> expiries, RiskStatus status) {
        /** Returns the expiry of this book that a shock missed most, if it missed any. */
        Optional<Map.Entry<Expiry, Double>> findMiss(Shocker.Result shocked) {
            return shocked.misses().entrySet().stream()
                    .filter(miss -> !(miss.getValue() <= MET))
                    .filter(miss -> expiries.stream()
                            .anyMatch(own -> own.contract().equals(miss.getKey().contract())
                                    && own.expiry().equals(miss.getKey().expiry())))
                    .max(Map.Entry.comparingByValue());
        }
    }

    /**
     * What a shock does to one book.
     *
     * @param gain NaN if it cannot be valued
     * @param problem why it is not exact, or has no number; otherwise empty
     */
    record Change(double gain, RiskStatus status, String problem) {}

    private final Family family;
    private final Map<String, List<Position>> given;
    private final Function<Family, BookPricer> pricers;
    private final boolean partial;
    private final Findings findings;
    private final Shocker shocker;
    private final List<Book> books = new ArrayList<>();
    private final Set<String> contracts = new HashSet<>();

    ProductBooks(
            Family family,
            List<Position> positions,
            Function<Family, BookPricer> pricers,
            boolean partial,
            Findings findings) {
        this.family = family;
        this.pricers = pricers;
        this.partial = partial;
        this.findings = findings;
        given = positions.stream().collect(groupingBy(Position::book, TreeMap::new, toList()));
        shocker = new Shocker(family);
    }

    Family family() {
        return family;
    }

    int size() {
        return given.values().stream().mapToInt(List::size).sum();
    }

    /** Returns the books, once {@link #addGreeks} has valued them. */
    List<Book> books() {
        return books;
    }

    BookPricer pricer(Family on) {
        return pricers.apply(on);
    }

    /** Returns whether any book reads a future's smiles. */
    boolean reads(String contract) {
        return contracts.contains(contract);
    }

    void addGreeks() {
        BookPricer pricer = pricer(family);
        given.forEach((name, positions) -> {
            BookRisk risk = pricer.risk(positions);
            risk.value().failures().forEach(failure -> findings.fault(describe(failure) + "; it is left out"));
            List<PositionValue> priced = risk.value().positions().stream()
                    .filter(PositionValue::priced)
                    .toList();
            RiskStatus least = RiskStatus.of(family.status() == Status.FAILED ? Status.FAILED : Status.OK)
                    .and(partial || priced.size() < positions.size() ? RiskStatus.PARTIAL : RiskStatus.OK);
            Book book = new Book(
                    name,
                    priced.stream().map(PositionValue::position).toList(),
                    new BookValue(priced),
                    Stream.concat(
                                    risk.reliability().expiries().stream(),
                                    family.currentLevel().expiries().stream()
                                            .filter(expiry ->
                                                    risk.vegas().stream().anyMatch(vega -> isOf(vega, expiry))))
                            .collect(toSet()),
                    least.and(RiskStatus.of(risk.reliability().status())));
            books.add(book);
            book.expiries.forEach(expiry -> contracts.add(expiry.contract()));
            addGreeks(book, risk, least);
            findings.done(positions.size());
        });
    }

    private static boolean isOf(BookRisk.Vega vega, Expiry expiry) {
        return vega.contract().equals(expiry.contract()) && vega.expiry().equals(expiry.expiry());
    }

    /** A row of one future has the status of that future's own smiles. */
    private void addGreeks(Book book, BookRisk risk, RiskStatus least) {
        Function<String, RiskStatus> statusOf = contract -> book.expiries.stream()
                .filter(expiry ->
                        expiry.contract().equals(family.findNeighbour(contract).orElse(contract)))
                .map(expiry -> RiskStatus.of(
                        expiry.findQuality().map(ExpiryQuality::status).orElse(family.status())))
                .reduce(least, RiskStatus::and);
        findings.add(new RiskRow(
                book.name,
                family.product(),
                Measure.VALUE,
                "",
                null,
                "",
                book.value.total(),
                risk.reliability().smileError(),
                family.sequence(),
                book.status));
        add(book, Measure.THETA, "", risk.theta(), book.status);
        for (BookRisk.FutureRisk future : risk.futures()) {
            RiskStatus status = statusOf.apply(future.contract());
            add(book, Measure.DELTA, future.contract(), null, "", future.delta(), status);
            add(book, Measure.GAMMA, future.contract(), null, "", future.gamma(), status);
            family.findNeighbour(future.contract())
                    .filter(lender -> future.gamma() != 0)
                    .ifPresent(lender -> findings.note(
                            future.contract() + " has no options, so its volatility and vega are those of " + lender));
        }
        for (BookRisk.Vega vega : risk.vegas()) {
            String bucket = vega.bucket().label();
            add(
                    book,
                    Measure.VEGA,
                    vega.contract(),
                    vega.expiry(),
                    bucket,
                    vega.vega(),
                    statusOf.apply(vega.contract()));
        }
        for (BookRisk.SpreadRisk pair : risk.spreads()) {
            RiskStatus status = statusOf.apply(pair.contract()).and(statusOf.apply(pair.contract2()));
            if (family.findCurve()
                    .filter(curve ->
                            curve.correlationSource(pair.contract(), pair.contract2()) == CorrelationSource.HISTORICAL)
                    .isPresent()) {
                findings.note("spreads on " + family.product()
                        + " rest on historical correlations, and not on quoted options");
            }
            add(book, Measure.CROSS_GAMMA, pair.contract(), null, pair.contract2(), pair.crossGamma(), status);
            add(book, Measure.CORRELATION, pair.contract(), null, pair.contract2(), pair.correlation(), status);
        }
    }

    /** Adds a row of a whole book. */
    void add(Book book, Measure measure, String bucket, double value, RiskStatus status) {
        add(book, measure, "", null, bucket, value, status.and(book.status));
    }

    private void add(
            Book book,
            Measure measure,
            String contract,
            @Nullable Instant expiry,
            String bucket,
            double value,
            RiskStatus status) {
        findings.add(new RiskRow(
                book.name,
                family.product(),
                measure,
                contract,
                expiry,
                bucket,
                value,
                Double.NaN,
                family.sequence(),
                Double.isFinite(value) ? status : RiskStatus.FAILED));
    }

    static String describe(PositionValue failure) {
        Position position = failure.position();
        String name = "the trade " + position.id() + (position.book().isEmpty() ? "" : " of " + position.book());
        return name + ": " + failure.problem();
    }

    static String describe(Map.Entry<Expiry, Double> miss) {
        Expiry expiry = miss.getKey();
        return "the smile of " + expiry.contract() + " " + LocalDate.ofInstant(expiry.expiry(), ZoneOffset.UTC)
                + " could not be met without arbitrage; the nearest that could is used, and its volatility is off by "
                + (miss.getValue() < 1 ? "up to " + Math.round(1000 * miss.getValue()) / 10.0 + "% of" : "more than")
                + " what was asked";
    }

    /** Returns what a shock does to each book, by name. Thread-safe. */
    Map<String, Change> change(Shock shock) {
        Map<String, Change> changes = new LinkedHashMap<>();
        try {
            Shocker.Result shocked = shocker.apply(shock, this::reads);
            BookPricer pricer = pricer(shocked.family());
            for (Book book : books) {
                changes.put(book.name, change(book, shocked, pricer.value(book.positions)));
                findings.done(book.positions.size());
            }
        } catch (IllegalArgumentException e) {
            books.forEach(book ->
                    changes.put(book.name, new Change(Double.NaN, RiskStatus.FAILED, String.valueOf(e.getMessage()))));
        }
        return changes;
    }

    private static Change change(Book book, Shocker.Result shocked, BookValue value) {
        if (!value.failures().isEmpty()) {
            return new Change(
                    Double.NaN, RiskStatus.FAILED, describe(value.failures().get(0)));
        }
        double gain = value.total() - book.value.total();
        return book.findMiss(shocked)
                .map(miss -> new Change(gain, RiskStatus.INEXACT, describe(miss)))
                .orElse(new Change(gain, RiskStatus.OK, ""));
    }
}
