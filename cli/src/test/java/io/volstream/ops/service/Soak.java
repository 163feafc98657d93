package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Child;
import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.TopicScan;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * 100,000 updates and 50 restarts within one process, where a leak would add up. It takes minutes and needs Linux, so
 * it runs only when asked for, as docs/architecture.md says.
 */
class Soak {
    private static final int ROUNDS = 50;
    private static final int UPDATES = 2000;

    @TempDir
    private Path directory;

    private record Size(long liveHeap, long outsideHeap, long state, long changelogs) {}

    @Test
    void memoryAndDiskLevelOffAndExpiredContractsAreDeleted() throws IOException {
        // A heap that the collector enlarges as it pleases would pass for a leak.
        assertThat(ManagementFactory.getRuntimeMXBean().getInputArguments())
                .as("the JVM's options; see docs/architecture.md")
                .contains("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");
        List<Size> sizes = new ArrayList<>();
        try (Child broker = Child.volstream(
                directory,
                Map.of(),
                List.of(),
                "up",
                "--no-service",
                "--data=kafka",
                "--kafka-port=0",
                "--registry-port=0")) {
            Map<String, String> address = broker.awaitReady();
            try (Deployment deployment = new Deployment(address.get("bootstrap"), address.get("registry"), "soak")) {
                AtomicLong sequence = new AtomicLong();
                for (int round = 1; round <= ROUNDS; round++) {
                    long target = (long) round * UPDATES;
                    deployment.ingest(round(round));
                    ServiceSettings settings = ServiceSettings.of(directory.resolve("service"));
                    try (Service service = Service.start(
                            deployment.cluster(), settings, (family, time) -> sequence.set(family.sequence()))) {
                        Patience.await("round " + round).until(() -> sequence.get() == target && service.lag() == 0);
                    }
                    sizes.add(new Size(
                            liveHeapMib(), residentMib() - 512, mib("service/state", ""), mib("kafka", "-changelog-")));
                    System.out.println("After " + target + " updates, in MiB: " + sizes.get(round - 1));
                }
                assertThat(storedBooks(deployment))
                        .contains(contract(ROUNDS))
                        .doesNotContain(contract(ROUNDS - 1), contract(1));
            }
        }
        List<Size> early = sizes.subList(ROUNDS / 5, ROUNDS / 2);
        List<Size> late = sizes.subList(ROUNDS * 7 / 10, ROUNDS);
        assertThat(most(late, Size::liveHeap)).isLessThan(most(early, Size::liveHeap) * 11 / 10);
        assertThat(most(late, Size::outsideHeap)).isLessThan(most(early, Size::outsideHeap) * 11 / 10);
        assertThat(most(late, Size::state)).isLessThanOrEqualTo(most(early, Size::state) + 8);
        // Compaction leaves each changelog's open segment alone.
        assertThat(most(late, Size::changelogs)).isLessThan(most(early, Size::changelogs) + 32);
    }

    private static long most(List<Size> sizes, ToLongFunction<Size> part) {
        return sizes.stream().mapToLong(part).max().orElseThrow();
    }

    private static String contract(int round) {
        return "CONTRACT-" + round + "-";
    }

    /** Each round starts after the last one's options have expired, on a new contract. */
    private static List<MarketEvent> round(int round) {
        Instant start = Markets.START.plus(Duration.ofDays(200L * round));
        return IntStream.range(0, UPDATES)
                .boxed()
                .flatMap(second -> Markets.tick("SIM", contract(round), start, second).stream())
                .toList();
    }

    /** Returns what the books' changelog would restore, as text. */
    private static String storedBooks(Deployment deployment) {
        Map<Bytes, byte[]> store = new HashMap<>();
        try (TopicScan scan = new TopicScan(deployment.cluster(), "soak.service-books-changelog")) {
            scan.open(true);
            scan.merge(Optional::of, (unused, unusedToo) -> 0, record -> {
                store.compute(Bytes.wrap(record.key()), (key, old) -> record.value());
                return true;
            });
        }
        return store.values().stream()
                .map(value -> new String(value, StandardCharsets.ISO_8859_1))
                .collect(Collectors.joining());
    }

    private static long liveHeapMib() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
    }

    private static long residentMib() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
                .sum();
    }

    private long mib(String folder, String name) {
        return bytes(directory.resolve(folder).toFile(), name) >> 20;
    }

    /** Files may vanish as this runs. Indexes are left out, since they are sparse. */
    private static long bytes(File file, String name) {
        File[] children = file.listFiles();
        if (children != null) {
            return Stream.of(children).mapToLong(child -> bytes(child, name)).sum();
        }
        return file.getPath().contains(name) && !file.getName().matches(".*(index|deleted)") ? file.length() : 0;
    }
}
