package io.volstream.risk;

import io.volstream.model.family.Family;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What {@link Risk} found. Immutable. */
public final class RiskReport {
    private final List<Family> families;
    private final List<Scenario> scenarios;
    private final List<RiskRow> rows;
    private final List<String> faults;
    private final List<String> notes;
    private final Map<String, NavigableMap<LocalDate, Double>> pastDays;

    RiskReport(
            List<Family> families,
            List<Scenario> scenarios,
            List<RiskRow> rows,
            List<String> faults,
            List<String> notes,
            Map<String, NavigableMap<LocalDate, Double>> pastDays) {
        this.families = List.copyOf(families);
        this.scenarios = List.copyOf(scenarios);
        this.rows = List.copyOf(rows);
        this.faults = List.copyOf(faults);
        this.notes = List.copyOf(notes);
        this.pastDays = Map.copyOf(pastDays);
    }

    /** Returns the families that the numbers rest on, one for each product. */
    public List<Family> families() {
        return families;
    }

    /** Returns the scenarios that were asked for. */
    public List<Scenario> scenarios() {
        return scenarios;
    }

    /** Returns every number, by book, product and measure. */
    public List<RiskRow> rows() {
        return rows;
    }

    /** Returns the numbers of one measure. */
    public List<RiskRow> rows(Measure measure) {
        return rows.stream().filter(row -> row.measure() == measure).toList();
    }

    /** Returns what was asked for and is missing, such as a trade that has expired, each with its cause. */
    public List<String> faults() {
        return faults;
    }

    /** Returns what else a reader should know, such as a scenario whose smiles could not be met. */
    public List<String> notes() {
        return notes;
    }

    /** Returns what a book would gain under each past day's moves, from which its value at risk comes. */
    public NavigableMap<LocalDate, Double> pastDays(String book) {
        return Collections.unmodifiableNavigableMap(pastDays.getOrDefault(book, new TreeMap<>()));
    }
}
