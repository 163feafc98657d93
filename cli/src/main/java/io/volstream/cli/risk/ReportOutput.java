package io.volstream.cli.risk;

import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.StandardOutput;
import io.volstream.publisher.table.RiskTable;
import io.volstream.risk.Measure;
import io.volstream.risk.RiskReport;
import io.volstream.risk.page.RiskPage;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes one report after another: rows to standard output, remarks to standard error, and perhaps a page. */
final class ReportOutput {
    private static final int NAMED_FAULTS = 20;

    /** A feed's remarks may name times, and so never repeat. */
    private static final int REMEMBERED = 1000;

    private final PrintWriter out;
    private final PrintWriter err;
    private final @Nullable Path page;
    private final String title;
    private final boolean printsScenarios;
    private final Set<String> said = new LinkedHashSet<>();
    private boolean started;

    /** Takes whether the scenarios were asked for, and are not just the page's. */
    ReportOutput(PrintWriter out, PrintWriter err, @Nullable Path page, String title, boolean printsScenarios) {
        this.out = out;
        this.err = err;
        this.page = page;
        this.title = title;
        this.printsScenarios = printsScenarios;
    }

    /** Returns whether each report must hold every product. */
    boolean hasPage() {
        return page != null;
    }

    /** Prints the rows of some products and those of none, and draws them all. */
    void write(RiskReport report, Collection<String> products, List<String> notes) throws IOException {
        notes.forEach(this::sayOnce);
        report.faults().stream().limit(NAMED_FAULTS).forEach(this::sayOnce);
        if (report.faults().size() > NAMED_FAULTS) {
            sayOnce("and " + (report.faults().size() - NAMED_FAULTS) + " more such faults");
        }
        report.notes().forEach(note -> sayOnce("note: " + note));
        out.print((started ? "" : RiskTable.HEADER)
                + RiskTable.csv(
                        report.rows().stream()
                                .filter(row -> row.product().isEmpty() || products.contains(row.product()))
                                .filter(row -> printsScenarios || row.measure() != Measure.SCENARIO)
                                .toList(),
                        report));
        started = true;
        StandardOutput.check(out);
        if (page != null) {
            replace(page, RiskPage.of(report, title, notes));
        }
    }

    /** A browser that reloads the page never finds half of one. */
    private static void replace(Path file, String text) throws IOException {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            Files.writeString(file, text);
            return;
        }
        Path next = file.resolveSibling(
                "." + file.getFileName() + "." + ProcessHandle.current().pid());
        try {
            Files.move(Files.writeString(next, text), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(next);
        }
    }

    void say(String text) {
        ErrorMessages.print(err, text);
    }

    void sayOnce(String text) {
        if (said.add(text)) {
            say(text);
        }
        if (said.size() > REMEMBERED) {
            said.remove(said.iterator().next());
        }
    }
}
