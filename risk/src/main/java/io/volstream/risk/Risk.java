package io.volstream.risk;

import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.Position;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reports the risk of a portfolio on some families. Immutable and thread-safe.
 *
 * <p>A report always has values and Greeks, and the {@code with} methods add to it. Nothing that is wrong with one trade or
 * one scenario throws: it is named in {@link RiskReport#faults}, and the numbers that lack it say so.
 */
public final class Risk {
    /** The past days that the value at risk uses by default: Basel's year of history. */
    public static final int DAYS = 250;

    /** Basel's confidence for backtests. */
    private static final double CONFIDENCE = 0.99;

    /** Changed only while a copy is made. */
    private static final class Settings {
        List<Scenario> scenarios = List.of();

        @Nullable
        Map<String, Family> earlier;

        @Nullable
        MarketHistory history;

        double confidence = CONFIDENCE;
        int days = DAYS;
        Function<Family, BookPricer> pricers = BookPricer::of;
        DoubleConsumer progress = share -> {};
        boolean parallel = true;
    }

    private final Map<String, Family> families;
    private final Settings settings;

    private Risk(Map<String, Family> families, Settings settings) {
        this.families = families;
        this.settings = settings;
    }

    /** Returns the risk on one product's family. */
    public static Risk of(Family family) {
        return of(List.of(family));
    }

    /** Returns the risk on one family of each product. */
    public static Risk of(Collection<Family> families) {
        return new Risk(byProduct(families), new Settings());
    }

    private static Map<String, Family> byProduct(Collection<Family> families) {
        Map<String, Family> byProduct = new TreeMap<>();
        for (Family family : families) {
            if (byProduct.put(family.product(), family) != null) {
                throw new IllegalArgumentException("there are two families of " + family.product());
            }
        }
        return byProduct;
    }

    /** Returns the same report's settings on other families, as when a feed has moved on. */
    public Risk withFamilies(Collection<Family> families) {
        return new Risk(byProduct(families), settings);
    }

    /** Adds the change of value in each of some scenarios, whose names must differ. */
    public Risk withScenarios(List<Scenario> scenarios) {
        Set<String> names = new HashSet<>();
        for (Scenario scenario : scenarios) {
            if (!names.add(scenario.name())) {
                throw new IllegalArgumentException("the scenario '" + scenario.name() + "' is given twice");
            }
        }
        return with(copy -> copy.scenarios = List.copyOf(scenarios));
    }

    /** Adds the change of value since an earlier family of each product, by cause. */
    public Risk withEarlier(Collection<Family> earlier) {
        return with(copy -> copy.earlier = byProduct(earlier));
    }

    /** Adds each book's value at risk and expected shortfall over a day, from the moves of past days. */
    public Risk withHistory(MarketHistory history) {
        return with(copy -> copy.history = history);
    }

    /** Sets the confidence of both, which is 0.99 by default. */
    public Risk withConfidence(double confidence) {
        if (!(confidence >= 0.5 && confidence < 1)) {
            throw new IllegalArgumentException("the confidence must be at least 50% and below 100%");
        }
        return with(copy -> copy.confidence = confidence);
    }

    /** Sets how many of the latest past days are used, which is 250 by default. */
    public Risk withDays(int days) {
        if (days < 1) {
            throw new IllegalArgumentException("the value at risk needs at least one day, not " + days);
        }
        return with(copy -> copy.days = days);
    }

    /** Sets the pricer of each family, shocked ones included, as to give it other paths. */
    public Risk withPricer(Function<Family, BookPricer> pricers) {
        return with(copy -> copy.pricers = pricers);
    }

    /** Has the share of the work that is done told to a listener, from any thread. What that throws ends the report. */
    public Risk withProgress(DoubleConsumer progress) {
        return with(copy -> copy.progress = progress);
    }

    /** Values scenarios and past days one after another, and not on all the cores that are free. */
    public Risk sequential() {
        return with(copy -> copy.parallel = false);
    }

    private Risk with(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.scenarios = settings.scenarios;
        copy.earlier = settings.earlier;
        copy.history = settings.history;
        copy.confidence = settings.confidence;
        copy.days = settings.days;
        copy.pricers = settings.pricers;
        copy.progress = settings.progress;
        copy.parallel = settings.parallel;
        change.accept(copy);
        return new Risk(families, copy);
    }

    /** Returns the report of a portfolio. */
    public RiskReport report(Portfolio portfolio) {
        Findings findings = new Findings(settings.progress, settings.parallel);
        portfolio.unread().forEach(findings::fault);
        Set<String> incomplete = new HashSet<>();
        portfolio.positions().forEach((product, positions) -> {
            if (!families.containsKey(product)) {
                findings.fault("there is no family of " + product + ", so its trades are left out");
                positions.stream().map(Position::book).forEach(incomplete::add);
            }
        });
        List<ProductBooks> products = new ArrayList<>();
        families.forEach((product, family) -> {
            List<Position> positions = portfolio.positions().getOrDefault(product, List.of());
            if (!positions.isEmpty()) {
                products.add(new ProductBooks(
                        family, positions, settings.pricers, !portfolio.unread().isEmpty(), findings));
            }
        });
        MarketHistory history = settings.history;
        ValueAtRisk valueAtRisk =
                history == null ? null : new ValueAtRisk(products, history, settings.days, incomplete, findings);
        Map<String, Family> earlier = settings.earlier;
        long each = 1L + settings.scenarios.size() + (earlier == null ? 0 : Explanation.VALUATIONS);
        products.forEach(product -> findings.expect(each * product.size()));

        products.forEach(ProductBooks::addGreeks);
        new Scenarios(settings.scenarios, families.values(), findings).addRows(products);
        if (earlier != null) {
            products.forEach(product ->
                    Explanation.addRows(product, earlier.get(product.family().product()), findings));
        }
        Map<String, NavigableMap<LocalDate, Double>> pastDays =
                valueAtRisk == null ? new HashMap<>() : valueAtRisk.addRows(settings.confidence);
        return new RiskReport(
                products.stream().map(ProductBooks::family).toList(),
                settings.scenarios,
                findings.rows().stream()
                        .sorted(Comparator.comparing(RiskRow::book)
                                .thenComparing(row -> row.measure().compareTo(Measure.VAR) >= 0)
                                .thenComparing(RiskRow::product)
                                .thenComparing(RiskRow::measure))
                        .toList(),
                findings.faults(),
                findings.notes(),
                pastDays);
    }
}
