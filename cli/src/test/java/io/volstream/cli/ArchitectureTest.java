package io.volstream.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(place -> !place.matches(Pattern.compile(".*(/test-classes/|-tests\\.jar|/test/io/).*")))
            .importPackages("io.volstream");

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("model")
                .definedBy("io.volstream.model..")
                .layer("risk")
                .definedBy("io.volstream.risk..")
                .layer("schemas")
                .definedBy("io.volstream.schemas..")
                .layer("ingest")
                .definedBy("io.volstream.ingest..")
                .layer("calibrator")
                .definedBy("io.volstream.calibrator..")
                .layer("publisher")
                .definedBy("io.volstream.publisher..")
                .layer("ops")
                .definedBy("io.volstream.ops..")
                .layer("research")
                .definedBy("io.volstream.research..")
                .layer("cli")
                .definedBy("io.volstream.cli..")
                .whereLayer("ops")
                .mayOnlyAccessLayers("model", "risk", "schemas", "ingest", "calibrator", "publisher")
                .whereLayer("research")
                .mayOnlyAccessLayers("model", "ingest")
                .whereLayer("model")
                .mayNotAccessAnyLayer()
                .whereLayer("risk")
                .mayOnlyAccessLayers("model")
                .whereLayer("schemas")
                .mayOnlyAccessLayers("model")
                .whereLayer("ingest")
                .mayOnlyAccessLayers("model", "risk", "schemas")
                .whereLayer("calibrator")
                .mayOnlyAccessLayers("model", "schemas")
                .whereLayer("publisher")
                .mayOnlyAccessLayers("model", "risk", "schemas")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.volstream.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theModelKnowsNoKafkaAvroFilesOrNetwork() {
        noClasses()
                .that()
                .resideInAnyPackage("io.volstream.model..", "io.volstream.risk..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.kafka..", "org.apache.avro..", "com.fasterxml..", "java.nio.file..", "java.net..")
                .check(CLASSES);
    }

    @Test
    void theModelAndTheBookReadNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage("io.volstream.model..", "io.volstream.risk..", "io.volstream.ingest.book")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(LocalDate.class, "now")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Clock.class)
                .check(CLASSES);
    }

    @Test
    void aSubscriberNeedsNeitherTheBrokerNorStreamsNorTheWebServer() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.volstream.schemas..", "io.volstream.publisher.subscriber", "io.volstream.publisher.reader")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "kafka..",
                        "org.apache.kafka.streams..",
                        "io.javalin..",
                        "org.eclipse.jetty..",
                        "io.volstream.publisher.http")
                .check(CLASSES);
    }
}
