package io.volstream.cli.client;

import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.FamilyPrinter;
import io.volstream.cli.options.CalibrationOptions;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.replay.FamilyTopic;
import io.volstream.ops.replay.Recalibration;
import io.volstream.ops.replay.Replay;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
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

    @Mixin
    private CalibrationOptions options = new CalibrationOptions();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        Cluster cluster = using(address.cluster());
        Replay replay = range.replay(options.with(catalogue.catalogue()));
        String topic = outputTopic;
        if (topic == null) {
            calibrate(cluster, replay, family -> FamilyPrinter.print(out, family, json), err);
            return;
        }
        try (FamilyTopic output = CommandFailure.checked(() -> new FamilyTopic(cluster, topic))) {
            calibrate(
                    cluster,
                    replay,
                    family -> {
                        output.write(family);
                        FamilyPrinter.print(out, family, json);
                    },
                    err);
        }
    }

    private void calibrate(Cluster cluster, Replay replay, Consumer<Family> families, PrintWriter err) {

        Instant from = range.from();
        Recalibration fits = new Recalibration(
                product -> products.isEmpty() || products.contains(product),
                fitAll,
                family -> {
                    if (!family.asOf().isBefore(from)) {
                        families.accept(family);
                    }
                },
                (surface, problem) -> {
                    if (!surface.asOf().isBefore(from)) {
                        ErrorMessages.print(
                                err, surface.product() + " has no family at " + surface.asOf() + ": " + problem);
                    }
                });
        replay.run(cluster, fits, remark -> ErrorMessages.print(err, remark));
        if (!fits.hasFitted()) {
            ErrorMessages.print(err, "there are no quotes to replay in that range");
        }
    }
}
