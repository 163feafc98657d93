package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.tools.attach.VirtualMachine;
import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.ops.cluster.PartitionScan;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Pauses a service past its session's timeout, rebalances it and stops it, 20 times each, while its metrics are read over
 * HTTP and JMX without a break. It runs outside CI, and {@code -Dvolstream.rounds} gives another count.
 */
@ExtendWith(TestCluster.class)
class ScrapeSoak {
    private static final int ROUNDS = Integer.getInteger("volstream.rounds", 20);

    @TempDir
    private Path directory;

    private final AtomicLong scrapes = new AtomicLong();
    private final AtomicLong beans = new AtomicLong();

    @Test
    void nothingCrashesAndNoFamilyIsLostOrChanged(Deployment deployment) throws Exception {
        SplittableRandom random = new SplittableRandom(SoakFeed.SEED);
        SoakFeed feed = new SoakFeed(deployment);
        try (feed;
                PartitionScan scan = new PartitionScan(deployment.cluster())) {
            for (int round = 0; round < ROUNDS; round++) {
                try (Child serve = scraped(deployment, "data")) {
                    awaitWork(serve, feed, scan);
                    Utils.sleep(random.nextInt(1000));
                    serve.signal("STOP");
                    Utils.sleep(12_000);
                    serve.signal("CONT");
                    awaitWork(serve, feed, scan);
                    // The group rebalances as this one joins, and again as it leaves.
                    try (Child other = scraped(deployment, "other")) {
                        awaitWork(serve, feed, scan);
                        assertThat(other.stop()).as(other.err()).isZero();
                    }
                    awaitWork(serve, feed, scan);
                    assertThat(serve.stop()).as(serve.err()).isZero();
                }
            }
        }
        try (Child serve = scraped(deployment, "data")) {
            deployment.tail(feed.surfaces());
            assertThat(serve.stop()).isZero();
        }

        feed.assertThatEachSurfaceHasOneFamilyAsInAReplay();
        assertThat(scrapes).hasValueGreaterThan(10L * ROUNDS);
        assertThat(beans).hasValueGreaterThan(10L * ROUNDS);
        System.out.println(feed.surfaces() + " families through " + ROUNDS + " rounds, " + scrapes + " scrapes and "
                + beans + " readings of a store over JMX");
    }

    private static void awaitWork(Child serve, SoakFeed feed, PartitionScan scan) throws IOException {
        long before = feed.published(scan);
        Patience.await("families").until(() -> feed.published(scan) > before + 20 || !serve.isAlive());
        assertThat(serve.isAlive()).as(serve.out() + serve.err()).isTrue();
    }

    @SuppressWarnings("BanJNDI") // The address is that of our own child, on loopback.
    private Child scraped(Deployment deployment, String data) throws Exception {
        Child serve = Child.volstream(
                directory,
                Map.of("JAVA_TOOL_OPTIONS", "-Djava.rmi.server.hostname=127.0.0.1"),
                deployment.options(),
                "serve",
                "--data=" + data,
                "--http-port=0");
        URI metrics = URI.create(serve.awaitReady().get("http") + "/metrics");
        repeat(serve, () -> {
            try (var body = metrics.toURL().openStream()) {
                return body.readAllBytes().length > 0 ? scrapes.incrementAndGet() : 0;
            }
        });
        VirtualMachine machine = VirtualMachine.attach("" + serve.pid());
        MBeanServerConnection jmx = JMXConnectorFactory.connect(new JMXServiceURL(machine.startLocalManagementAgent()))
                .getMBeanServerConnection();
        machine.detach();
        repeat(serve, () -> {
            for (ObjectName store : jmx.queryNames(new ObjectName("kafka.streams:type=stream-state-metrics,*"), null)) {
                jmx.getAttributes(
                        store,
                        Stream.of(jmx.getMBeanInfo(store).getAttributes())
                                .map(MBeanAttributeInfo::getName)
                                .toArray(String[]::new));
                beans.incrementAndGet();
            }
            return 0;
        });
        return serve;
    }

    private static void repeat(Child serve, Callable<?> reading) {
        Thread reader = new Thread(() -> {
            while (serve.isAlive()) {
                try {
                    reading.call();
                } catch (Exception e) {
                    Utils.sleep(5); // A store or the server has just closed.
                }
            }
        });
        reader.setDaemon(true);
        reader.start();
    }
}
