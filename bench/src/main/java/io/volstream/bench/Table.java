package io.volstream.bench;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints a Markdown table, each row as soon as it is measured. */
final class Table {
    private Table() {}

    static void head(String... columns) {
        System.out.printf("%n| %s |%n|---|%s%n", String.join(" | ", columns), "--:|".repeat(columns.length - 1));
    }

    /** Prints a row, with its fractional numbers to three figures. NaN is left blank. */
    static void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Double number ? figure(number) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    private static String figure(double number) {
        return Double.isNaN(number) ? "" : String.format(Math.abs(number) >= 100 ? "%,.0f" : "%.3g", number);
    }
}
