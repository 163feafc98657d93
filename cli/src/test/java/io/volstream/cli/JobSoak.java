package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.model.family.Family;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Kills and pauses the processes of one replay job at seeded moments. It runs outside CI, and {@code -Dvolstream.seed} gives others. */
@ExtendWith(TestCluster.class)
class JobSoak {
    private static final int TICKS = Integer.getInteger("volstream.ticks", 3000);

    @TempDir
    private Path directory;

    @Test
    void eachFamilyIsWrittenOnce(Deployment deployment) throws Exception {
        List<String> products = List.of("SIM-A", "SIM-B1", "SIM-C22", "SIM-D333");
        assertThat(products.stream().map(product -> Topics.partitionOf(product, 2)))
                .contains(0, 1);
        products.forEach(product -> deployment.ingest(Markets.ticks(product, 0, TICKS)));
        String topic = deployment.topics().prefix() + ".out";
        SplittableRandom random = new SplittableRandom(SoakFeed.SEED);

        try (Child paused = start(deployment, topic)) {
            try (Child killed = start(deployment, topic)) {
                Patience.await("a commit of each")
                        .until(() -> !paused.out().isEmpty() && !killed.out().isEmpty());
                Utils.sleep(random.nextInt(2000));
                assertThat(killed.isAlive()).as("the job outlasts the kill").isTrue();
            }
            // It wakes with families to write, after the group has given its partitions away.
            paused.signal("STOP");
            try (Child late = start(deployment, topic)) {
                Patience.await("a commit of the third").until(() -> !late.out().isEmpty());
                paused.signal("CONT");
                assertThat(late.awaitExit()).as(late.err()).isZero();
                assertThat(paused.awaitExit()).as(paused.err()).isZero();
                System.out.println(paused.out().lines().count() + " families by the paused process, and "
                        + late.out().lines().count() + " by the third\n" + late.err());
            }
        }

        List<Family> written =
                deployment.all(topic, AvroSerde.families(deployment.cluster().registryClient()));
        assertThat(written).hasSize(products.size() * TICKS);
        for (String product : products) {
            assertThat(written.stream()
                            .filter(family -> family.product().equals(product))
                            .map(FamilyJson::write)
                            .toList()
                            .equals(deployment.lines("replay", "--json", "--max-levels=3", "--product=" + product)))
                    .as("the families of %s are those of one process", product)
                    .isTrue();
        }
    }

    private Child start(Deployment deployment, String topic) throws IOException {
        return Child.volstream(
                directory,
                Map.of(),
                deployment.options(),
                "replay",
                "--job=soak",
                "--max-levels=3",
                "--output-topic=" + topic);
    }
}
