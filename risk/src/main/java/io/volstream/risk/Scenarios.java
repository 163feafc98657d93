package io.volstream.risk;

import io.volstream.model.family.Family;
import io.volstream.risk.ProductBooks.Book;
import io.volstream.risk.ProductBooks.Change;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Values books in some scenarios. */
final class Scenarios {
    private final List<Scenario> scenarios;
    private final Findings findings;
    private final Set<Scenario> unsound = new HashSet<>();

    Scenarios(List<Scenario> scenarios, Collection<Family> families, Findings findings) {
        this.scenarios = scenarios;
        this.findings = findings;
        for (Scenario scenario : scenarios) {
            ScenarioShock.findFault(scenario, families).ifPresent(fault -> {
                unsound.add(scenario);
                findings.fault(name(scenario) + fault);
            });
        }
    }

    private static String name(Scenario scenario) {
        return "in the scenario '" + scenario.name() + "', ";
    }

    void addRows(List<ProductBooks> products) {
        for (ProductBooks product : products) {
            List<Map<String, Change>> results = findings.map(
                    scenarios,
                    scenario -> unsound.contains(scenario)
                            ? Map.of()
                            : product.change(new ScenarioShock(scenario, product.family())));
            for (int i = 0; i < scenarios.size(); i++) {
                for (Book book : product.books()) {
                    addRow(product, book, scenarios.get(i), results.get(i));
                }
            }
        }
    }

    private void addRow(ProductBooks product, Book book, Scenario scenario, Map<String, Change> changes) {
        Change change =
                Objects.requireNonNullElse(changes.get(book.name()), new Change(Double.NaN, RiskStatus.FAILED, ""));
        product.add(book, Measure.SCENARIO, scenario.name(), change.gain(), change.status());
        if (change.status() == RiskStatus.INEXACT) {
            findings.note(name(scenario) + change.problem());
        } else if (!change.problem().isEmpty()) {
            findings.fault(name(scenario) + change.problem());
        }
    }
}
