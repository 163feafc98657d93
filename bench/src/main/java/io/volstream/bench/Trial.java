package io.volstream.bench;

import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.EncodedFamily;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** One running stream, and what it costs under the loads that a feed puts on it. */
final class Trial {
    /**
     * What a stream did under a load.
     *
     * @param updates price surfaces a second
     * @param quotes futures and options a second
     * @param threads milliseconds of processor time an update, by kind of thread
     * @param delays milliseconds from closing quotes to their outputs; none in a backlog
     * @param stored the broker's KiB an update, by topic; none in a backlog
     */
    record Cost(double updates, double quotes, Map<String, Double> threads, Sample delays, Map<String, Double> stored) {
        double millis() {
            return sum(threads);
        }

        double kib() {
            return sum(stored);
        }

        private static double sum(Map<String, Double> parts) {
            return parts.values().stream().mapToDouble(part -> part).sum();
        }
    }

    /** A stream takes this long to fall into the step of a new load, and its delays do not count until then. */
    private static final Duration SETTLING = Duration.ofSeconds(3);

    private final Rig rig;
    private final Feed feed;
    private final Child stream;
    private final String group;
    private final String output;
    private final Function<ConsumerRecord<byte[], byte[]>, String> surfaceOf;

    private Trial(
            Rig rig,
            Feed feed,
            Child stream,
            String group,
            String output,
            Function<ConsumerRecord<byte[], byte[]>, String> surfaceOf) {
        this.rig = rig;
        this.feed = feed;
        this.stream = stream;
        this.group = group;
        this.output = output;
        this.surfaceOf = surfaceOf;
    }

    static Trial ofService(Rig rig, Feed feed, Child service, String group) {
        AvroSerde<Family> families = AvroSerde.families(rig.cluster().registryClient());
        Map<ByteBuffer, EncodedFamily> last = new HashMap<>();
        return new Trial(rig, feed, service, group, rig.cluster().topics().families(), record -> {
            Family family = last.compute(
                            ByteBuffer.wrap(record.key()),
                            (product, earlier) -> EncodedFamily.read(families, record.value(), earlier))
                    .family();
            if (family.status() == Status.FAILED) {
                throw new IllegalStateException("a fit failed: " + family.message());
            }
            return Feed.nameOf(family.product(), family.asOf());
        });
    }

    static Trial ofPassThrough(Rig rig, Feed feed, Child copier) {
        return new Trial(rig, feed, copier, PassThrough.NAME, PassThrough.NAME, record -> {
            Header closes = record.headers().lastHeader(Feed.CLOSES);
            return closes == null ? "" : new String(closes.value(), StandardCharsets.UTF_8);
        });
    }

    /** Measures a backlog of some seconds of the markets, from some per cent of it to 85, before partitions run dry. */
    Cost backlog(Feed.Form form, int seconds, int fromPercent) throws IOException, InterruptedException {
        long first = feed.end();
        long quotes = feed.quotes();
        feed.fill(form, seconds);
        long records = feed.end() - first;
        long from = rig.await(group, first + records * fromPercent / 100);
        long start = System.nanoTime();
        Map<String, Double> before = stream.threadMillis();
        double share = (double) (rig.await(group, first + records * 85 / 100) - from) / records;
        double took = (System.nanoTime() - start) / 1e9;
        double updates = share * seconds * Feed.PRODUCTS;
        Cost cost = new Cost(
                updates / took,
                share * (feed.quotes() - quotes) / took,
                each(before, stream.threadMillis(), updates),
                new Sample(),
                Map.of());
        rig.await(group, feed.end());
        return cost;
    }

    /** Measures a steady number of updates a second. */
    Cost steady(Feed.Form form, double rate, Duration time) throws IOException, InterruptedException {
        long quotes = feed.quotes();
        int updates = (int) (rate * time.toSeconds());
        List<Feed.Tick> ticks = feed.prepare(form, updates);
        // This process must not stop to move them while it keeps the time.
        System.gc();
        try (Consumer<byte[], byte[]> consumer = rig.cluster().consumer()) {
            List<TopicPartition> partitions = consumer.partitionsFor(output).stream()
                    .map(partition -> new TopicPartition(output, partition.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.endOffsets(partitions).forEach(consumer::seek);
            Map<String, Double> stored = storedKib();
            Map<String, Double> before = stream.threadMillis();
            Sample delays = delays(consumer, CompletableFuture.runAsync(() -> feed.pace(ticks, rate)));
            return new Cost(
                    rate,
                    (double) (feed.quotes() - quotes) / time.toSeconds(),
                    each(before, stream.threadMillis(), updates),
                    delays,
                    each(stored, storedKib(), updates));
        }
    }

    /** Reads until the stream has taken all that was sent, and has then been silent for a few commits. */
    private Sample delays(Consumer<byte[], byte[]> consumer, CompletableFuture<Void> sending) {
        Sample delays = new Sample();
        long settled = System.nanoTime() + SETTLING.toNanos();
        boolean silent = false;
        while (!(silent && sending.isDone() && rig.committed(group) >= feed.end())) {
            silent = true;
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(400))) {
                Optional<Long> closed = feed.takeClosing(surfaceOf.apply(record));
                if (closed.isPresent() && closed.get() > settled) {
                    delays.add((System.nanoTime() - closed.get()) / 1e6);
                }
                silent = false;
            }
        }
        sending.join();
        return delays;
    }

    private Map<String, Double> storedKib() {
        Map<String, Double> kib = new TreeMap<>();
        rig.stored().forEach((topic, bytes) -> kib.put(topic, bytes / 1024.0));
        return kib;
    }

    private static Map<String, Double> each(Map<String, Double> before, Map<String, Double> after, double updates) {
        Map<String, Double> each = new TreeMap<>();
        after.forEach((name, total) -> each.put(name, (total - before.getOrDefault(name, 0.0)) / updates));
        return each;
    }
}
