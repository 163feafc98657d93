package io.volstream.cli.risk;

import io.volstream.cli.client.AddressOptions;
import io.volstream.cli.client.ClusterCommand;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.OutputFiles;
import io.volstream.cli.console.PrintedRemarks;
import io.volstream.cli.console.Progress;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.cli.options.FamilyFile;
import io.volstream.cli.options.FamilyOption;
import io.volstream.cli.options.SpellingOptions;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.trades.BookFamilies;
import io.volstream.ingest.trades.PortfolioFile;
import io.volstream.ingest.trades.ScenarioFile;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookPricer;
import io.volstream.ops.cluster.Cluster;
import io.volstream.publisher.subscriber.FamilySubscriber;
import io.volstream.publisher.subscriber.SubscriberSettings;
import io.volstream.publisher.table.RiskTable;
import io.volstream.risk.MarketHistory;
import io.volstream.risk.Portfolio;
import io.volstream.risk.Risk;
import io.volstream.risk.RiskReport;
import io.volstream.risk.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code risk} command. */
@Command(name = "risk", description = "Reports a book's value and Greeks, scenarios, explained P&L and value at risk.")
public final class RiskCommand extends ClusterCommand {
    /** What a page draws when no scenario is asked for. */
    private static final List<Scenario> PAGE_LADDER =
            Scenario.grid(List.of(-10.0, -5.0, 0.0, 5.0, 10.0), List.of(-5.0, 0.0, 5.0));

    @Parameters(
            paramLabel = "TRADES",
            description = "A trades file, as price takes it, with a book and a multiplier if wanted.")
    private Path trades = Path.of("-");

    @Option(
            order = -20,
            names = "--family",
            paramLabel = "FILE",
            description = "What calibrate or tail printed with --json. Each product's last family is used.")
    private @Nullable Path family;

    @Option(order = -19, names = "--product", paramLabel = "NAME", description = "Uses this product's family alone.")
    private @Nullable String product;

    @Option(
            order = -18,
            names = "--fixings",
            paramLabel = "FILE",
            description = "Past fixings, with the columns date and price, and perhaps product and contract.")
    private @Nullable Path fixings;

    @Option(
            order = -17,
            names = "--spot",
            split = ",",
            paramLabel = "PERCENT",
            description = "Scenarios in which all futures move so, as in --spot=-10,0,10.")
    private List<Double> spots = new ArrayList<>();

    @Option(
            order = -16,
            names = "--vol",
            split = ",",
            paramLabel = "POINTS",
            description = "For each of those, moves of Black's volatility, as in --vol=-5,0,5.")
    private List<Double> vols = new ArrayList<>();

    @Option(
            order = -15,
            names = "--scenarios",
            paramLabel = "FILE",
            description = "Scenarios by name, with columns such as scenario,contract,expiry,spot,vol.")
    private @Nullable Path scenarios;

    @Option(
            order = -14,
            names = "--explain",
            paramLabel = "FILE",
            description = "Explains the P&L since the last earlier family in this file.")
    private @Nullable Path explain;

    @Option(
            order = -13,
            names = "--var",
            paramLabel = "FILE",
            description = "Gives value at risk and expected shortfall, from the daily moves of this file's families.")
    private @Nullable Path history;

    @Option(order = -12, names = "--confidence", paramLabel = "PERCENT", description = "Of --var (default: 99).")
    private @Nullable BigDecimal confidence;

    @Option(
            order = -11,
            names = "--days",
            paramLabel = "N",
            description = "The latest days that --var uses (default: 250).")
    private @Nullable Integer days;

    @Option(order = -10, names = "--html", paramLabel = "FILE", description = "Also writes the report as one page.")
    private @Nullable Path html;

    @Option(order = -9, names = "--paths", paramLabel = "N", description = "The paths of whatever is simulated.")
    private @Nullable Integer paths;

    @Option(order = -8, names = "--seed", paramLabel = "N", description = "The seed of the paths (default: 1).")
    private long seed = 1;

    @Option(
            order = -7,
            names = "--follow",
            description = "In place of --family: reports again on each product's newest family on the live topics.")
    private boolean follow;

    @Option(order = -6, names = "--count", paramLabel = "N", description = "Ends --follow after this many reports.")
    private @Nullable Long count;

    @Mixin
    private AddressOptions address = new AddressOptions();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    @Mixin
    private SpellingOptions spellings = new SpellingOptions();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        checkUsage();
        List<Scenario> asked = scenarios(err);
        Risk risk = Risk.of(List.of()).withPricer(this::pricer);
        Risk shocked =
                CommandFailure.checked(() -> risk.withScenarios(asked.isEmpty() && html != null ? PAGE_LADDER : asked));
        if (html != null) {
            List<Path> inputs = Stream.of(trades, family, fixings, scenarios, explain, history)
                    .filter(Objects::nonNull)
                    .toList();
            OutputFiles.requireDistinct("--html", html, inputs);
        }
        ReportOutput output = new ReportOutput(out, err, html, String.valueOf(trades.getFileName()), !asked.isEmpty());
        if (family == null) {
            follow(shocked, output);
        } else {
            report(family, shocked, output, err);
        }
    }

    private void checkUsage() {
        require(follow == (family == null), "give either --family or --follow");
        require(follow || count == null, "--count needs --follow");
        require(count == null || count > 0, "--count must be at least 1");
        require(history != null || (confidence == null && days == null), "--confidence and --days need --var");
        require(!follow || history == null, "--var is too slow to --follow; give it a --family");
        require(
                !follow || Stream.of(trades, fixings).allMatch(file -> file == null || !isPipe(file)),
                "--follow reads the trades and fixings again for each report, so they must be files, not pipes");
        require(
                Stream.of(trades, family, fixings, scenarios, explain, history)
                                .filter(file -> Path.of("-").equals(file))
                                .count()
                        < 2,
                "only one file can be standard input");
    }

    private static boolean isPipe(Path file) {
        return file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file));
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw CommandFailure.badInput(otherwise);
        }
    }

    private List<Scenario> scenarios(PrintWriter err) {
        List<Scenario> all = new ArrayList<>(CommandFailure.checked(() -> Scenario.grid(spots, vols)));
        if (scenarios != null) {
            try (PrintedRemarks remarks = new PrintedRemarks(message -> ErrorMessages.print(err, message), true)) {
                Parts.read(
                        scenarios,
                        spellings.encoding(),
                        remarks,
                        file -> all.addAll(ScenarioFile.read(file, spellings.with(null), remarks)));
            }
        }
        return all;
    }

    private BookPricer pricer(Family on) {
        BookPricer pricer = BookPricer.of(on).withSeed(seed);
        try {
            return paths == null ? pricer : pricer.withPaths(paths);
        } catch (IllegalArgumentException e) {
            throw CommandFailure.badInput("--" + e.getMessage());
        }
    }

    private Portfolio portfolio(Collection<Family> families, Catalogue known, Consumer<String> notes) {
        return PortfolioFile.read(
                trades, fixings, spellings.encoding(), spellings.with(null), new BookFamilies(families, known), notes);
    }

    private void report(Path file, Risk settings, ReportOutput output, PrintWriter err) throws IOException {
        FamilyOption source = FamilyOption.of(file, product);
        List<Family> families = source.readAll();
        List<String> notes = new ArrayList<>();
        Portfolio portfolio = portfolio(families, catalogue.catalogue(), notes::add);
        List<Family> held = families.stream()
                .filter(one -> portfolio.positions().containsKey(one.product()))
                .toList();
        held.forEach(one -> source.warnIfUnsound(one, err));
        RiskReport report;
        try (Progress progress = Progress.barOrLines(err, Progress.isTerminal())) {
            Risk risk = withHistory(settings.withFamilies(families), held);
            if (explain != null) {
                risk = risk.withEarlier(earlier(explain, held));
            }
            progress.doing("valuing");
            report = risk.withProgress(progress::show).report(portfolio);
        }
        notes.addAll(RiskTable.doubts(report));
        output.write(report, held.stream().map(Family::product).toList(), notes);
        if (!report.faults().isEmpty()) {
            throw CommandFailure.badInput("the report is not whole; the status of each row says where");
        }
    }

    private Risk withHistory(Risk risk, List<Family> held) throws IOException {
        if (history == null) {
            return risk;
        }
        Risk set = CommandFailure.checked(() -> {
            Risk sure = confidence == null
                    ? risk
                    : risk.withConfidence(confidence.movePointLeft(2).doubleValue());
            return days == null ? sure : sure.withDays(days);
        });
        MarketHistory closes = new MarketHistory();
        try (FamilyFile file = FamilyOption.of(history, null).open()) {
            file.forEachClose(close -> {
                if (held.stream().anyMatch(one -> one.product().equals(close.product()))) {
                    closes.add(close);
                }
            });
        }
        return set.withHistory(closes);
    }

    /** One file of many days may serve as both, so a family of the same time is taken only where none is earlier. */
    private static List<Family> earlier(Path path, List<Family> families) throws IOException {
        List<Family> earlier = new ArrayList<>();
        try (FamilyFile file = FamilyOption.of(path, null).open()) {
            for (Family now : families) {
                Optional<Family> found = file.findAt(now.product(), now.asOf().minusNanos(1));
                (found.isPresent() ? found : file.findAt(now.product(), now.asOf())).ifPresent(earlier::add);
            }
        }
        return earlier;
    }

    private void follow(Risk settings, ReportOutput output) throws IOException {
        Risk risk = explain == null
                ? settings
                : settings.withEarlier(FamilyOption.of(explain, null).readAll());
        Catalogue known = catalogue.catalogue();
        Cluster cluster = using(address.cluster());
        try (FamilySubscriber subscriber =
                FamilySubscriber.connect(SubscriberSettings.of(cluster.bootstrap(), cluster.registry())
                        .withKafka(cluster.propertiesOf("consumer"))
                        .withTopicPrefix(cluster.topics().prefix())
                        .withCurrentLevelOnly())) {
            new Follower(subscriber, product, risk, (families, notes) -> portfolio(families, known, notes), output)
                    .run(Objects.requireNonNullElse(count, Long.MAX_VALUE));
        }
    }
}
