package io.volstream.cli.client;

import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.FamilyPrinter;
import io.volstream.cli.console.Progress;
import io.volstream.cli.options.CalibrationOptions;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.cli.options.ThreadsOption;
import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.replay.FamilyTopic;
import io.volstream.ops.replay.Recalibration;
import io.volstream.ops.replay.Replay;
import io.volstream.ops.replay.ReplayJob;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code replay} command. */
@Command(name = "replay", description = "Recalibrates from the quotes topic, without touching the live service.")
public final class ReplayCommand extends ClusterCommand {
    @Mixin
    private AddressOptions address = new AddressOptions();

    @Mixin
    private ReplayOptions range = new ReplayOptions();

    @Option(order = 6, names = "--json", description = "Prints each family in full, as calibrate --json does.")
    private boolean json;

    @Option(order = 7, names = "--product", paramLabel = "NAME", split = ",", description = "Only these products.")
    private Set<String> products = new HashSet<>();

    @Option(
            order = 8,
            names = "--output-topic",
            paramLabel = "NAME",
            description = "Also writes the families to this topic, which is made if need be.")
    private @Nullable String outputTopic;

    @Option(order = 9, names = "--fit-all", description = "Also fits the surfaces that the service skipped.")
    private boolean fitAll;

    @Option(
            order = 10,
            names = "--job",
            paramLabel = "NAME",
            description =
                    "Shares the work with the other processes of this name, and writes each family to --output-topic once.")
    private @Nullable String job;

    @Mixin
    private ThreadsOption threads = new ThreadsOption();

    @Mixin
    private CalibrationOptions options = new CalibrationOptions();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        Cluster cluster = using(address.cluster());
        Replay replay = range.replay(options.with(catalogue.catalogue()), products, Replay.Start.RESUMED);
        Recalibration.Options fitting = new Recalibration.Options(range.from(), replay.to(), fitAll, threads.threads());
        String name = job;
        String topic = outputTopic;
        if (name != null && topic == null) {
            throw CommandFailure.badInput("--job needs --output-topic, where its processes put their families");
        }
        if (name != null) {
            CommandFailure.checked(() -> ReplayJob.checkName(name));
        }
        // Families that scroll past on the terminal would tear a bar.
        try (Progress progress = Progress.barOrLines(err, Progress.isTerminal() && !Progress.hasConsole());
                FamilyTopic output =
                        topic == null ? null : CommandFailure.checked(() -> new FamilyTopic(cluster, topic))) {
            Consumer<Family> print = family -> FamilyPrinter.print(out, family, json);
            if (name == null || output == null) {
                alone(cluster, replay, fitting, output == null ? print : print.andThen(output::write), progress);
                return;
            }
            ReplayJob.Output heard = new ReplayJob.Output(print, progress::say, progress::show);
            CommandFailure.checked(() -> {
                new ReplayJob(cluster, name, replay, fitting, output, ReplayJob.COMMIT_EVERY, heard).run();
                return name;
            });
        }
    }

    private static void alone(
            Cluster cluster,
            Replay replay,
            Recalibration.Options fitting,
            Consumer<Family> families,
            Progress progress) {
        try (Recalibration fits = new Recalibration(fitting, families, progress::say)) {
            replay.run(cluster, fits, progress::say, progress::show);
            fits.finish();
            if (!fits.hasFitted()) {
                progress.say("there are no quotes to replay in that range");
            }
        }
    }
}
