package io.volstream.cli.series;

import io.volstream.cli.client.AddressOptions;
import io.volstream.cli.client.ClusterCommand;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.ingest.catalogue.LastClose;
import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.history.FamilyRange;
import io.volstream.ops.history.TimeRange;
import io.volstream.publisher.series.Sampling;
import io.volstream.publisher.series.Series;
import io.volstream.publisher.series.SeriesRow;
import io.volstream.publisher.series.Tenor;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code series} command. */
@Command(
        name = "series",
        description = "Prints constant-maturity volatilities by delta, with their errors and the future: a row for each"
                + " family and tenor. It reads files of families, or else the topics.")
public final class SeriesCommand extends ClusterCommand {
    @Option(
            order = -7,
            names = "--family",
            arity = "1..*",
            paramLabel = "FILE",
            description = "What calibrate, replay or tail printed with --json; - is standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(order = -6, names = "--product", paramLabel = "NAME", description = "The product (default in files: all).")
    private @Nullable String product;

    @Option(
            order = -5,
            names = "--tenors",
            paramLabel = "LIST",
            description = "Times to expiry, in h, d, w, M (months) or y (default: " + Tenor.USUAL + ").")
    private String tenors = Tenor.USUAL;

    @Option(order = -4, names = "--from", paramLabel = "TIME", description = "The first event time, or day in UTC.")
    private @Nullable String from;

    @Option(order = -3, names = "--to", paramLabel = "TIME", description = "The last event time, or day in UTC.")
    private @Nullable String to;

    @Option(
            order = -2,
            names = "--every",
            paramLabel = "PERIOD",
            description =
                    "Takes only the last family of each period, such as 5m or 1d; with 'close', that which stood at"
                            + " each of the product's settlements.")
    private @Nullable String every;

    @Option(
            order = -1,
            names = "--output",
            paramLabel = "FILE",
            description = "Writes X.parquet or X.csv in place of standard output.")
    private @Nullable Path output;

    @Mixin
    private AddressOptions address = new AddressOptions();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        if (output == null) {
            SeriesOutput.print(rows -> read(rows, err), out);
        } else {
            SeriesOutput.save(rows -> read(rows, err), output, files);
        }
    }

    private void read(Consumer<SeriesRow> rows, PrintWriter err) throws IOException {
        TimeRange range = CommandFailure.checked(() -> TimeRange.of("--", from, to));
        Series series = CommandFailure.checked(() -> Series.of(
                Tenor.listOf(tenors), every, family -> new LastClose(catalogue.catalogue()).apply(family), rows));
        String source = files.isEmpty() ? readTopics(range, series, err) : readFiles(range, series);
        series.finish();
        if (series.rows() == 0) {
            throw CommandFailure.badInput("there is no family" + (product == null ? "" : " of " + product)
                    + (from == null ? "" : " from " + from) + (to == null ? "" : " to " + to) + " in " + source);
        }
    }

    /** Returns what was read, in words for a refusal. */
    private String readFiles(TimeRange range, Series series) {
        SortedSet<String> products = new TreeSet<>();
        for (Path file : files) {
            FamilyLines.read(file, next -> {
                products.add(next.product());
                if ((product == null || product.equals(next.product())) && range.contains(next.asOf())) {
                    series.add(next);
                }
            });
        }
        return (files.size() == 1 ? files.get(0) : "the files")
                + (products.isEmpty() ? "" : ", whose products are " + products);
    }

    private String readTopics(TimeRange range, Series series, PrintWriter err) throws IOException {
        if (product == null) {
            throw CommandFailure.badInput("give --family FILE, or --product NAME to read the topics");
        }
        Cluster cluster = using(address.cluster());
        cluster.admin().close();
        Consumer<String> remarks = remark -> ErrorMessages.print(err, remark);
        Predicate<Family> visitor = family -> {
            series.add(Series.Candidate.of(family));
            return true;
        };
        if (Sampling.CLOSE.equals(every)) {
            FamilyRange.forEachClose(cluster, cluster.registryClient(), product, range.from(), range.to(), visitor);
        } else {
            FamilyRange.forEach(cluster, cluster.registryClient(), product, range.from(), range.to(), remarks, visitor);
        }
        return cluster.topics().families();
    }
}
