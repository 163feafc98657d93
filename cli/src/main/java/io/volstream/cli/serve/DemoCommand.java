package io.volstream.cli.serve;

import io.volstream.cli.client.ClusterCommand;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.FamilyPrinter;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.Setting;
import io.volstream.ingest.stream.QuoteWriter;
import io.volstream.model.family.Family;
import io.volstream.ops.cluster.ClientProperties;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.TopicScan;
import io.volstream.ops.cluster.TopicSettings;
import io.volstream.ops.embedded.EmbeddedCluster;
import io.volstream.ops.service.Node;
import io.volstream.ops.service.Service;
import io.volstream.ops.service.ServiceSettings;
import io.volstream.research.simulation.SimulatedMarket;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code demo} command. */
@Command(name = "demo", description = "Runs everything on this machine, fed by simulated crude and gas markets.")
public final class DemoCommand extends ClusterCommand {
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration MAX_LAG = Duration.ofSeconds(2);
    private static final double RATE = 0.04;

    /** Few partitions start sooner, and a short history keeps the disk from filling. */
    private static final TopicSettings TOPICS = new TopicSettings(2, 1, Duration.ofMinutes(30));

    @Option(
            order = 1,
            names = "--count",
            paramLabel = "N",
            description = "Ends after this many updates (default: on Ctrl-C).")
    private long count = Long.MAX_VALUE;

    @Option(order = 2, names = "--seed", paramLabel = "N", description = "Of the simulation (default: 1).")
    private long seed = 1;

    @Mixin
    private WebOptions web = new WebOptions();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        web.check();
        ErrorMessages.print(err, "starting Kafka, a schema registry and the service");
        try (Lifetime lifetime = new Lifetime()) {
            Path data = Files.createTempDirectory("volstream-demo");
            ServiceSettings settings = ServiceSettings.of(data)
                    .withTopics(TOPICS)
                    .withMaxLag(MAX_LAG)
                    .withProducts(Settings.defaults().with(Setting.RATE, Double.toString(RATE)));
            try (EmbeddedCluster embedded = EmbeddedCluster.start(data, 0, 0)) {
                Cluster cluster = using(Cluster.of(
                        embedded.bootstrap(),
                        embedded.registryUrl(),
                        Topics.defaults(),
                        ClientProperties.of(Map.of())));
                try (Node node = web.start(cluster, settings)) {
                    if (lifetime.awaitReady(node.service())) {
                        out.println(ServiceOptions.readyLine(cluster) + " http=" + node.url());
                        out.println("These markets are SIMULATED: no price here is real. Open " + node.url()
                                + " to watch; Ctrl-C stops.");
                        out.flush();
                        feed(cluster, node.service(), lifetime, out);
                    }
                }
            } finally {
                Utils.delete(data.toFile());
            }
        }
    }

    private void feed(Cluster cluster, Service service, Lifetime lifetime, PrintWriter out) {
        List<SimulatedMarket> markets = List.of(
                SimulatedMarket.crude(seed, RATE).sparse().withHardExpiries(),
                SimulatedMarket.gas(seed, RATE).sparse().withHardExpiries());
        RegistryClient registry = cluster.registryClient();
        AvroSerde<Family> families = AvroSerde.families(registry);
        try (Producer<byte[], byte[]> producer = cluster.producer();
                TopicScan published = new TopicScan(cluster, cluster.topics().families())) {
            QuoteWriter writer = new QuoteWriter(producer, cluster.topics(), registry);
            published.open(true);
            Instant due = Instant.MIN;
            while (count > 0 && lifetime.pause(Duration.ZERO, service)) {
                Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
                if (!now.isBefore(due)) {
                    markets.forEach(market -> market.tick(now).forEach(writer::send));
                    writer.finish();
                    due = now.plus(TICK);
                }
                for (ConsumerRecord<byte[], byte[]> record : published.poll()) {
                    if (count-- > 0) {
                        FamilyPrinter.print(out, families.read(record.value()), false);
                    }
                }
            }
        }
    }
}
