package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ops.cluster.PartitionScan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills the service at 20 seeded moments of a sparse feed, with resets and replaced files in it. It runs outside CI, and
 * {@code -Dvolstream.seed} gives other moments.
 */
@ExtendWith(TestCluster.class)
class KillSoak {
    private static final int KILLS = 20;

    @TempDir
    private Path directory;

    @Test
    void noFamilyIsLostRepeatedOrDifferent(Deployment deployment) throws Exception {
        SplittableRandom random = new SplittableRandom(SoakFeed.SEED);
        SoakFeed feed = new SoakFeed(deployment);
        int afterWork = 0;
        try (feed;
                PartitionScan scan = new PartitionScan(deployment.cluster())) {
            for (int kill = 0; kill < KILLS; kill++) {
                long before = feed.published(scan);
                try (Child serve = serve(deployment)) {
                    // One in four dies as it starts or restores, and the others at work.
                    if (random.nextInt(4) > 0) {
                        serve.awaitReady();
                        Patience.await("a family").until(() -> feed.published(scan) > before + 2);
                        afterWork++;
                    }
                    Utils.sleep(random.nextInt(3000));
                }
                if (random.nextInt(5) == 0) {
                    Utils.delete(directory.resolve("data").toFile());
                }
            }
        }
        int count = feed.surfaces();
        try (Child serve = serve(deployment)) {
            deployment.tail(count);
            assertThat(serve.stop()).isZero();
        }

        feed.assertThatEachSurfaceHasOneFamilyAsInAReplay();
        System.out.println(count + " families through " + KILLS + " kills, " + afterWork + " of them at work");
    }

    private Child serve(Deployment deployment) throws IOException {
        return Child.volstream(directory, Map.of(), deployment.options(), "serve", "--data=data", "--http-port=0");
    }

    @Test
    void skippedFitsAreReplayedThroughKills(Deployment deployment) throws Exception {
        SplittableRandom random = new SplittableRandom(SoakFeed.SEED);
        List<String> options = new ArrayList<>(deployment.options());
        options.add("--max-lag=2s");
        String[] command = {"serve", "--data=data", "--http-port=0"};
        SoakFeed feed = new SoakFeed(deployment);
        try (feed;
                PartitionScan scan = new PartitionScan(deployment.cluster())) {
            for (int kill = 0; kill < KILLS / 4; kill++) {
                long before = feed.published(scan);
                try (Child serve = Child.volstream(directory, Map.of(), options, command)) {
                    serve.awaitReady();
                    Patience.await("a family").until(() -> feed.published(scan) > before);
                    Utils.sleep(random.nextInt(5000));
                }
            }
        }
        try (Child serve = Child.volstream(directory, Map.of(), options, command)) {
            serve.awaitReady();
            Patience.await("the last surfaces").until(() -> feed.hasLastFamilies(deployment.families()));
            assertThat(serve.stop()).isZero();
        }

        assertThat(deployment.families())
                .hasSizeLessThan(feed.surfaces())
                .isEqualTo(Markets.byProduct(deployment.lines("replay", "--json")));
        System.out.println(deployment.families().size() + " families of " + feed.surfaces() + " surfaces");
    }
}
