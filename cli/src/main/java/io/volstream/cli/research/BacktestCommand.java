package io.volstream.cli.research;

import io.volstream.cli.client.AddressOptions;
import io.volstream.cli.client.ClusterCommand;
import io.volstream.cli.client.ReplayOptions;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.PrintedRemarks;
import io.volstream.cli.console.Progress;
import io.volstream.cli.options.CalibrationOptions;
import io.volstream.cli.options.ReaderOptions;
import io.volstream.cli.options.ThreadsOption;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.replay.Replay;
import io.volstream.ops.replay.ReplayedProduct;
import io.volstream.schemas.store.HeapBudget;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code backtest} command. */
@Command(
        name = "backtest",
        description = "Measures how well the family foretells each next surface, beside simpler rules.")
public final class BacktestCommand extends ClusterCommand {
    @Spec
    private @Nullable CommandSpec self;

    @Parameters(
            arity = "0..*",
            paramLabel = "FILE",
            description = "Quotes, as for calibrate. With --bootstrap instead, the quotes topic is read.")
    private List<Path> files = new ArrayList<>();

    @Mixin(name = "address")
    private AddressOptions address = new AddressOptions();

    @Mixin(name = "range")
    private ReplayOptions range = new ReplayOptions();

    @Option(
            order = 6,
            names = "--csv",
            description = "Prints the RMS of each measure on each surface instead of the summary.")
    private boolean csv;

    @Option(order = 7, names = "--product", paramLabel = "NAME", split = ",", description = "Only these products.")
    private Set<String> products = new HashSet<>();

    @Mixin
    private ThreadsOption threads = new ThreadsOption();

    @Mixin
    private CalibrationOptions calibration = new CalibrationOptions();

    @Mixin(name = "reader")
    private ReaderOptions reader = new ReaderOptions();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        if (files.isEmpty() && findGiven("address").isEmpty()) {
            throw CommandFailure.badInput("give files of quotes, or --bootstrap and --registry for the quotes topic");
        }
        Optional<String> misplaced =
                files.isEmpty() ? findGiven("reader") : findGiven("address").or(() -> findGiven("range"));
        if (misplaced.isPresent()) {
            throw CommandFailure.badInput(
                    misplaced.get() + " is for " + (files.isEmpty() ? "files, not a topic" : "a topic, not files"));
        }
        Settings settings = calibration.with(reader.catalogue());
        Map<String, ProductSettings> recorded = new HashMap<>();
        Function<String, CalibrationSettings> inForce = product ->
                recorded.getOrDefault(product, settings.forProduct(product)).calibration();
        try (BacktestReport report = new BacktestReport(inForce, range.from(), out, csv, threads.threads())) {
            if (files.isEmpty()) {
                Replay replay = range.replay(settings, products, Replay.Start.RESUMED_A_SURFACE_EARLY);
                try (Progress progress = Progress.barOrLines(err, Progress.isTerminal() && !csv)) {
                    replay.run(
                            using(address.cluster()),
                            new Forwards(report, recorded, range.resumes(), replay.to()),
                            progress::say,
                            progress::show);
                }
            } else {
                read(settings, report, err);
            }
            report.finish();
        }
    }

    private void read(Settings settings, BacktestReport report, PrintWriter err) {
        Consumer<PriceSurface> chosen = surface -> {
            if (products.isEmpty() || products.contains(surface.product())) {
                report.accept(surface);
            }
        };
        try (Progress progress = new Progress(err, Progress.isTerminal() && !csv);
                PrintedRemarks remarks = reader.remarks(progress::say);
                EventLog log = reader.read(files, remarks)) {
            log.forEachSurface(product -> settings.forProduct(product).book(), remarks, chosen, progress::show);
        }
    }

    /** Returns the name of an option of a mixin that the user gave. */
    private Optional<String> findGiven(String mixin) {
        CommandSpec command = Objects.requireNonNull(self);
        return Objects.requireNonNull(command.mixins().get(mixin)).options().stream()
                .map(option -> option.longestName())
                .filter(name -> !name.equals("--catalogue"))
                .filter(command.commandLine().getParseResult()::hasMatchedOption)
                .findFirst();
    }

    /** Passes on a replay's surfaces, but for those of a correction, which go back in time and so foretell nothing. */
    private static final class Forwards implements Replay.Listener {
        private final BacktestReport report;
        private final boolean resumes;
        private final Instant to;
        private final Map<String, ProductSettings> settings;
        private final Map<String, Instant> clocks = new HashMap<>();

        Forwards(BacktestReport report, Map<String, ProductSettings> settings, boolean resumes, Instant to) {
            this.report = report;
            this.resumes = resumes;
            this.to = to;
            this.settings = settings;
        }

        @Override
        public void settings(String product, ProductSettings inForce) {
            settings.put(product, inForce);
            if (resumes) {
                report.change(product, backtest -> backtest.use(inForce.calibration()));
            }
        }

        @Override
        public void resumed(String product, Map<String, byte[]> calibration) {
            ReplayedProduct saved = new ReplayedProduct(product, new HeapBudget(Long.MAX_VALUE, () -> 0));
            saved.resume(calibration);
            report.change(product, backtest -> backtest.resume(saved.state()));
        }

        @Override
        public void surface(PriceSurface surface) {
            if (!surface.asOf().isBefore(clocks.getOrDefault(surface.product(), Instant.MIN))
                    && !surface.asOf().isAfter(to)) {
                clocks.put(surface.product(), surface.asOf());
                report.accept(surface);
            }
        }
    }
}
