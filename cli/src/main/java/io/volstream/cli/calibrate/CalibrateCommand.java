package io.volstream.cli.calibrate;

import io.volstream.calibrator.ProductThreads;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.OutputFiles;
import io.volstream.cli.console.PrintedRemarks;
import io.volstream.cli.console.Progress;
import io.volstream.cli.console.StandardOutput;
import io.volstream.cli.options.CalibrationOptions;
import io.volstream.cli.options.ReaderOptions;
import io.volstream.cli.options.ThreadsOption;
import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.text.InputException;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.json.FamilyJson;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code calibrate} command. */
@Command(name = "calibrate", description = "Calibrates files of quotes, with no Kafka.")
public final class CalibrateCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "Quotes in the tidy layout, a vendor's or a mapping's, as text, .xlsx or .zip; - is standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(order = 1, names = "--json", description = "Prints one family a line instead of the summary.")
    private boolean json;

    @Option(order = 2, names = "--last", description = "Prints and reports only each product's last family.")
    private boolean last;

    @Option(order = 3, names = "--cold", description = "Solves every family from scratch.")
    private boolean cold;

    @Option(
            order = 4,
            names = "--report",
            paramLabel = "FILE",
            description = "Writes every quote beside the model, as CSV.")
    private @Nullable Path report;

    @Option(
            order = 5,
            names = "--html",
            paramLabel = "FILE",
            description = "Writes the dashboard of each product's last family, as one page.")
    private @Nullable Path html;

    @Option(
            order = 6,
            names = "--timings",
            paramLabel = "FILE",
            description = "Writes how long each update took, as CSV.")
    private @Nullable Path timings;

    @Option(
            order = 7,
            names = "--resume",
            paramLabel = "FILE",
            description = "Goes on from a saved state, with the rows that are dated after it.")
    private @Nullable Path resume;

    @Option(
            order = 8,
            names = "--save-state",
            paramLabel = "FILE",
            description = "Saves each product's state at the end. It may be the file of --resume.")
    private @Nullable Path saveState;

    @Mixin
    private ThreadsOption threads = new ThreadsOption();

    @Mixin
    private CalibrationOptions calibration = new CalibrationOptions();

    @Mixin
    private ReaderOptions reader = new ReaderOptions();

    @Override
    public Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Path target = saveState;
        if (target != null) {
            StateFile.checkTarget(target);
        }
        // Fits that share the cores would disturb each other's timings.
        int count = timings == null ? threads.threads() : threads.threadsOr(1);
        StateFile state;
        // Families that scroll past on the terminal show the progress themselves.
        try (Progress progress = new Progress(err, Progress.isTerminal() && !(json && !last && Progress.hasConsole()));
                PrintedRemarks remarks = reader.remarks(progress::say);
                EventLog log = reader.read(files, remarks);
                OutputFiles written = new OutputFiles(Stream.concat(
                                reader.with(files).stream(),
                                Stream.of(resume, saveState).filter(Objects::nonNull))
                        .toList());
                ProductThreads fits = new ProductThreads(count)) {
            Settings settings = calibration.with(reader.catalogue());
            Function<String, BookSettings> books =
                    product -> settings.forProduct(product).book();
            state = new StateFile(settings);
            if (resume != null) {
                goOn(resume, state, log, progress);
            }
            FileCalibration run = new FileCalibration(
                    product -> Calibrator.of(
                            settings.forProduct(product).calibration().withCold(cold)),
                    state,
                    fits,
                    outputs(out, written, log, books),
                    progress::say);
            try {
                log.cutSurfaces(state::bookOf, remarks, run::update, progress::show);
            } catch (InputException e) {
                // The surfaces before a refused one are still shown, however many threads there are.
                fits.finish();
                throw e;
            }
            fits.finish();
            progress.wipe();
            run.finish();
        }
        StandardOutput.check(out);
        if (target != null) {
            state.save(target);
        }
        return 0;
    }

    /** Rows that the state has seen would count twice, so a file that grows each day can be given whole. */
    private static void goOn(Path file, StateFile state, EventLog log, Progress progress) {
        state.load(file, progress::say);
        Map<String, Instant> clocks = state.clocks();
        log.startAfter(clocks).forEach((product, kinds) -> {
            long rows = kinds.values().stream().mapToLong(Long::longValue).sum();
            // Among old quotes, old decisions are those of a file that has grown.
            String advice = kinds.keySet().equals(Set.of(MarketEvent.Kind.DECISION))
                    ? "; a bust, mark or release must be dated after that to be taken"
                    : "";
            progress.say("passed over " + rows + " rows of " + product + " up to " + clocks.get(product) + ", where "
                    + file + " stands" + advice);
        });
        if (log.size() == 0) {
            throw CommandFailure.badInput("there is nothing to calibrate: no row is dated after " + file);
        }
    }

    private List<CalibrationOutput> outputs(
            PrintWriter out, OutputFiles written, EventLog log, Function<String, BookSettings> books) {
        List<CalibrationOutput> outputs = new ArrayList<>();
        outputs.add(
                json
                        ? chosen(calibrated -> printJson(out, calibrated))
                        : new SummaryTable(out, reader.catalogue(), last));
        if (report != null) {
            outputs.add(chosen(new QuoteReport(written.create("--report", report), log, books, last)));
        }
        if (html != null) {
            outputs.add(new HtmlOutput(written.create("--html", html), files, reader.catalogue()));
        }
        if (timings != null) {
            outputs.add(timingsTo(written.create("--timings", timings)));
        }
        return outputs;
    }

    private CalibrationOutput chosen(CalibrationOutput output) {
        return last ? CalibrationOutput.lastOnly(output) : output;
    }

    private static void printJson(PrintWriter out, Calibrated calibrated) {
        calibrated
                .update()
                .findFamily()
                .ifPresent(family -> out.append(FamilyJson.write(family)).append('\n'));
        StandardOutput.check(out);
    }

    private static CalibrationOutput timingsTo(PrintWriter file) {
        file.append("sequence,milliseconds\n");
        return calibrated -> calibrated
                .update()
                .findFamily()
                .ifPresent(family -> file.format(
                        Locale.ROOT,
                        "%d,%.3f\n",
                        family.sequence(),
                        calibrated.took().toNanos() / 1e6));
    }
}
