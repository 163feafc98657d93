package io.volstream.cli.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.YearFraction;
import io.volstream.ops.embedded.EmbeddedCluster;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.topics.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.NodeList;

class LibraryExamplesTest {
    private static final List<String> OF_MODEL = List.of("jspecify", "commons-numbers-[a-z]+", "hipparchus-[a-z]+");
    private static final List<String> OF_CLIENTS = List.of(
            "kafka-clients",
            "zstd-jni",
            "lz4-java",
            "snappy-java",
            "avro",
            "commons-(compress|codec|io|lang3)",
            "jackson-(core|databind|annotations)",
            "slf4j-api");
    private static final List<String> OF_SUBSCRIBER =
            Stream.concat(OF_MODEL.stream(), OF_CLIENTS.stream()).toList();

    @TempDir
    Path folder;

    /** Returns the artifacts that Maven passes on from a pom to whoever depends on it. */
    private static List<String> passedOn(String pom) throws Exception {
        NodeList found = (NodeList) XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        "/project/dependencies/dependency[not(scope='test' or optional='true' or groupId='io.volstream')]/artifactId",
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(Example.ROOT.resolve(pom).toFile()),
                        XPathConstants.NODESET);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> found.item(i).getTextContent())
                .toList();
    }

    static ProducerRecord<String, Family> record(String product, long sequence, double sigma) {
        Instant asOf = Instant.parse("2024-03-01T19:30:00Z");
        Expiry expiry = new Expiry("K24", YearFraction.after(asOf, 0.25), 0.25, 100, 100, 1, 0, 0);
        Sheet sheet =
                new Sheet(TimeInterpolation.STEP, List.of(Slice.of(0.25, new double[] {0}, new double[] {sigma})));
        Level level = new Level(100, asOf, List.of(expiry), List.of(sheet));
        return new ProducerRecord<>(
                Topics.defaults().latest(),
                product,
                new Family(
                        product, sequence, asOf, 0, List.of(level), Status.OK, "", new FitSummary(0, 1, 1, Map.of())));
    }

    private void awaitOutput(String line) {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(folder.resolve("out")).content().contains(line));
    }

    @Test
    void thePomsPassOnNothingButWhatTheExamplesRunWith() throws Exception {
        for (String pom : List.of("pom.xml", "model/pom.xml")) {
            assertThat(passedOn(pom))
                    .isNotEmpty()
                    .allMatch(artifact -> OF_MODEL.stream().anyMatch(artifact::matches));
        }
        assertThat(passedOn("schemas/pom.xml"))
                .contains("kafka-clients")
                .allMatch(artifact -> OF_CLIENTS.stream().anyMatch(artifact::matches));
        assertThat(passedOn("risk/pom.xml")).isEmpty();
        assertThat(passedOn("publisher/pom.xml")).isEmpty();
    }

    @Test
    void theModelAloneCalibratesAndRepricesAQuote() throws Exception {
        Process program = new Example("Calibrate", List.of("model"), OF_MODEL).start(folder);
        try {
            assertThat(program.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(folder.resolve("out"))
                    .content()
                    .containsPattern("standard error 0\\.0\\d\\d")
                    .containsPattern("American 85 call 1\\.(4[89]|5[0-2])");
        } finally {
            program.destroyForcibly();
        }
    }

    @Test
    void aBooksRiskNeedsNoIngestOrWebServer() throws Exception {
        Path family = Files.writeString(
                folder.resolve("family.jsonl"),
                FamilyJson.write(record("CL", 1, 0.2).value()));
        Process program = new Example("Report", List.of("model", "risk", "schemas"), OF_SUBSCRIBER)
                .start(folder, family.toString());
        try {
            assertThat(program.waitFor(60, TimeUnit.SECONDS)).isTrue();
            // By Black's formula the put is worth 3.988 at 100, and 0.954 at 110.
            assertThat(folder.resolve("out")).content().containsPattern("spot=10 vol=0: -303[3-5]");
        } finally {
            program.destroyForcibly();
        }
    }

    @Test
    void theSubscriberNeedsNoBrokerStreamsOrWebServerAndSeesOnlyWhatIsCommitted(@TempDir Path data) throws Exception {
        try (EmbeddedCluster cluster = EmbeddedCluster.start(data, 0, 0);
                Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrap()));
                KafkaProducer<String, Family> producer = new KafkaProducer<>(
                        Map.of(
                                "bootstrap.servers",
                                cluster.bootstrap(),
                                "transactional.id",
                                "library-test",
                                "compression.type",
                                "lz4"),
                        new StringSerializer(),
                        AvroSerde.families(RegistryClient.of(cluster.registryUrl()))
                                .serializer())) {
            admin.createTopics(List.of(new NewTopic(Topics.defaults().latest(), 3, (short) 1)))
                    .all()
                    .get();
            producer.initTransactions();
            producer.beginTransaction();
            for (var record : List.of(record("CL", 1, 0.2), record("CL", 2, 0.3), record("NG", 1, 0.6))) {
                producer.send(record).get();
            }
            producer.commitTransaction();
            Process program = new Example("Subscribe", List.of("model", "schemas", "publisher"), OF_SUBSCRIBER)
                    .start(folder, cluster.bootstrap(), cluster.registryUrl());
            try {
                awaitOutput("NG 1: ");
                producer.beginTransaction();
                producer.send(record("CL", 3, 0.9)).get();
                producer.abortTransaction();
                producer.beginTransaction();
                producer.send(record("CL", 3, 0.4)).get();
                producer.commitTransaction();
                awaitOutput("CL 3: ");
                program.getOutputStream().close();
                assertThat(program.waitFor(60, TimeUnit.SECONDS)).isTrue();
            } finally {
                program.destroyForcibly();
            }
            assertThat(Files.readAllLines(folder.resolve("out")))
                    .filteredOn(line -> !line.startsWith("SLF4J"))
                    .containsExactly(
                            "products: [CL, NG]",
                            "CL 2: at spot 101.00 the implied vol is 0.300 (extrapolated)",
                            "NG 1: at spot 101.00 the implied vol is 0.600 (extrapolated)",
                            "CL 3: at spot 101.00 the implied vol is 0.400 (extrapolated)");
        }
    }
}
