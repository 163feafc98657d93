package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.model.family.Family;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.topics.DeadLetter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives {@code up}, with its broker in a heap of 512 MB, the largest products and very many small ones. It runs outside CI. */
class HeapSoak {
    @TempDir
    private Path directory;

    private interface Trial {
        void run(Deployment deployment, String url) throws Exception;
    }

    @Test
    void threeLargeProductsTakeTurnsBesideASmallOneAndALargerIsRefused() throws Exception {
        withService(List.of("--threads=2"), (deployment, url) -> {
            for (int second = 0; second < 3; second++) {
                for (String product : List.of("BIG1", "BIG2", "BIG3")) {
                    deployment.ingest(Markets.wide(product, 400, 200, second));
                }
                deployment.ingest(Markets.ticks("SIM", second, second + 1));
            }
            awaitFamilies(deployment, 12);
            assertThat(deployment.deadLetters()).isEmpty();

            deployment.ingest(Markets.wide("HUGE", 500, 200, 0));
            Patience.await("the refusal")
                    .until(() -> Patience.get(url + "/health/ready").body().contains("HUGE has no family"));
            assertThat(deployment.deadLetters()).extracting(DeadLetter::kind).containsExactly(DeadLetter.NO_MEMORY);
        });
    }

    @Test
    void fifteenHundredSmallProductsAllGetTheirFamilies() throws Exception {
        withService(List.of(), (deployment, url) -> {
            for (int second = 0; second < 4; second++) {
                int now = second;
                deployment.ingest(IntStream.range(0, 1500)
                        .boxed()
                        .flatMap(number -> Markets.wide("P" + number, 3, 12, now).stream())
                        .toList());
            }
            awaitFamilies(deployment, 6000);
            assertThat(deployment.deadLetters()).isEmpty();
        });
    }

    @Test
    void smallProductsDoNotWaitForALargeOnesBacklog() throws Exception {
        withService(List.of("--max-lag=2s"), (deployment, url) -> {
            for (int second = 0; second < 60; second++) {
                deployment.ingest(Markets.wide("BIG", 400, 200, second));
            }
            long sent = System.nanoTime();
            List.of("A", "B", "C", "D").forEach(product -> deployment.ingest(Markets.ticks(product, 0, 1)));
            long before = families(deployment).size();
            Patience.await("the small products")
                    .until(() -> families(deployment).stream()
                                    .filter(family -> !family.product().equals("BIG"))
                                    .count()
                            == 4);
            long meanwhile = families(deployment).size() - 4 - before;
            System.out.printf(
                    "the small products waited %.0f s, in which the large one had %d families%n",
                    (System.nanoTime() - sent) / 1e9, meanwhile);
            // One fit may be under way, and the last two seconds are within the lag.
            assertThat(meanwhile).isLessThanOrEqualTo(4);
        });
    }

    private static List<Family> families(Deployment deployment) {
        return deployment.all(
                deployment.topics().current(),
                AvroSerde.families(deployment.cluster().registryClient()));
    }

    private static void awaitFamilies(Deployment deployment, int count) {
        Patience.await(count + " families")
                .atMost(Duration.ofMinutes(10))
                .pollInterval(Duration.ofSeconds(3))
                .until(() ->
                        deployment.families().size() + deployment.deadLetters().size() >= count);
    }

    private void withService(List<String> options, Trial trial) throws Exception {
        // This variable wins over the command line.
        Map<String, String> heap = Map.of("_JAVA_OPTIONS", "-Xmx512m -XX:+UseG1GC -XX:TieredStopAtLevel=4");
        String[] up = {"up", "--data=data", "--kafka-port=0", "--registry-port=0", "--http-port=0"};
        try (Child child = Child.volstream(directory, heap, options, up)) {
            Map<String, String> ready = child.awaitReady();
            try (Deployment deployment = new Deployment(ready.get("bootstrap"), ready.get("registry"), "volstream")) {
                trial.run(deployment, ready.get("http"));
                assertThat(child.stop()).isZero();
            } finally {
                System.out.print(child.out() + child.err());
            }
        }
    }
}
