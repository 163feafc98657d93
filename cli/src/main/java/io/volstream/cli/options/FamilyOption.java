package io.volstream.cli.options;

import io.volstream.cli.console.ErrorMessages;
import io.volstream.ingest.text.InputException;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Status;
import io.volstream.publisher.table.DoubtfulExpiries;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose families from a file of JSON lines, as a picocli mixin. */
public final class FamilyOption {
    @Option(
            order = 1,
            names = "--family",
            required = true,
            paramLabel = "FILE",
            description =
                    "What calibrate or tail printed with --json; - is standard input. A product's last family is used.")
    private Path file = Path.of("-");

    @Option(order = 2, names = "--product", paramLabel = "NAME", description = "Uses the last family of this product.")
    private @Nullable String product;

    /** Returns the choice of a file and perhaps a product, for a command that has options of its own for them. */
    public static FamilyOption of(Path file, @Nullable String product) {
        FamilyOption option = new FamilyOption();
        option.file = file;
        option.product = product;
        return option;
    }

    /** Opens the file. */
    public FamilyFile open() {
        return new FamilyFile(file);
    }

    /** Reads the file for its {@link #last} family. */
    public Family read(PrintWriter err) throws IOException {
        try (FamilyFile families = open()) {
            return last(families, err);
        }
    }

    /** Returns the last family, and says whose it is if the file has others' too. */
    public Family last(FamilyFile opened, PrintWriter err) throws IOException {
        List<Family> families = chosen(opened);
        Family family = families.get(families.size() - 1);
        if (families.size() > 1) {
            ErrorMessages.print(
                    err,
                    file + ": the last family is of " + family.product() + "; --product chooses among "
                            + families.stream().map(Family::product).sorted().toList());
        }
        warnIfUnsound(family, err);
        return family;
    }

    /** Returns each product's last family in the order of the file, or only that of --product. */
    public List<Family> readAll() throws IOException {
        try (FamilyFile families = open()) {
            return chosen(families);
        }
    }

    private List<Family> chosen(FamilyFile families) throws IOException {
        Map<String, Family> latest = families.latest();
        if (latest.isEmpty()) {
            throw new InputException(file.toString(), "holds no family");
        }
        if (product == null) {
            return List.copyOf(latest.values());
        }
        Family family = latest.get(product);
        if (family == null) {
            throw new InputException(
                    file.toString(),
                    "holds no family of " + product + "; its products are " + new TreeSet<>(latest.keySet()));
        }
        return List.of(family);
    }

    /** Warns of a family whose last fit was not sound. */
    public void warnIfUnsound(Family family, PrintWriter err) {
        if (family.status() != Status.OK) {
            ErrorMessages.print(
                    err,
                    file + ": the family of " + family.product() + " is " + family.status() + " (" + family.message()
                            + "); its surface is of " + family.currentLevel().asOf());
        }
    }

    /** Names those among some expiries of a family's level that are degraded, thin or carried. */
    public static void noteDoubts(Family family, Level level, Predicate<Expiry> among, PrintWriter err) {
        DoubtfulExpiries.describe(level, among)
                .forEach(text -> ErrorMessages.print(err, "note: " + family.product() + " is " + text));
    }
}
