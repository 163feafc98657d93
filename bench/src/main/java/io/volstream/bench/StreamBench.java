package io.volstream.bench;

import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.schemas.avro.AvroSerde;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** The service against a pass-through topology: first a backlog of the same records, then the same steady load. */
final class StreamBench {
    private static final int BACKLOG_SECONDS = 400;
    private static final Duration STEADY = Duration.ofSeconds(25);

    private record Speed(double quotes, double cpuMicros) {}

    private record Run(Speed ours, Speed theirs, Sample ourDelays, Sample theirDelays) {}

    private StreamBench() {}

    static void run(Path data) throws IOException, InterruptedException {
        Run quotes = run(data, Feed.Form.QUOTES);
        Run chains = run(data, Feed.Form.CHAINS);
        Table.head("Measure", "Service", "Pass-through", "Ratio");
        rows("A record a quote", quotes);
        rows("A record a chain", chains);
        row(
                "Chains against the pass-through of single quotes: quotes a second",
                chains.ours.quotes,
                quotes.theirs.quotes);
    }

    private static Run run(Path data, Feed.Form form) throws IOException, InterruptedException {
        try (Scratch scratch = Scratch.create();
                Rig rig = new Rig(scratch.path());
                Feed feed = new Feed(rig.cluster(), Day.wti(data).liquid(), form)) {
            feed.fill(BACKLOG_SECONDS);
            long backlog = feed.sent();
            Speed ours;
            double load;
            Sample ourDelays;
            try (Child service = rig.serve("service")) {
                ours = drain(rig, "service", service, backlog, feed);
                load = ours.quotes / feed.quotesInRecord() / 2 * feed.surfaces() / feed.sent();
                AvroSerde<Family> families = AvroSerde.families(rig.cluster().registryClient());
                ourDelays = delays(rig, feed, load, rig.cluster().topics().families(), record -> {
                    Family family = families.read(record.value());
                    if (family.status() == Status.FAILED) {
                        throw new IllegalStateException("a fit failed: " + family.message());
                    }
                    return Feed.nameOf(family.product(), family.asOf());
                });
            }
            try (Child copier = rig.passThrough()) {
                Speed theirs = drain(rig, PassThrough.NAME, copier, backlog, feed);
                rig.await(PassThrough.NAME, feed.sent());
                Sample theirDelays = delays(rig, feed, load, PassThrough.NAME, record -> {
                    Header closes = record.headers().lastHeader(Feed.CLOSES);
                    return closes == null ? "" : new String(closes.value(), StandardCharsets.UTF_8);
                });
                return new Run(ours, theirs, ourDelays, theirDelays);
            }
        }
    }

    private static void rows(String form, Run run) {
        row(form + ": quotes a second", run.ours.quotes, run.theirs.quotes);
        row("Processor time a quote, microseconds", run.ours.cpuMicros, run.theirs.cpuMicros);
        row("Delay at half the service's rate, median, ms", run.ourDelays.median(), run.theirDelays.median());
        row("The same, 99th percentile, ms", run.ourDelays.quantile(0.99), run.theirDelays.quantile(0.99));
        Table.row("Delays measured", run.ourDelays.size(), run.theirDelays.size(), "");
    }

    private static void row(String name, double ours, double theirs) {
        Table.row(name, ours, theirs, ours / theirs);
    }

    /** Measures from 45% of a backlog, past the slow start, to 85%, before partitions run dry. */
    private static Speed drain(Rig rig, String group, Child stream, long backlog, Feed feed)
            throws InterruptedException {
        long from = rig.await(group, backlog * 45 / 100);
        long start = System.nanoTime();
        double cpu = stream.cpuSeconds();
        double quotes = (rig.await(group, backlog * 85 / 100) - from) * feed.quotesInRecord();
        Speed speed = new Speed(1e9 * quotes / (System.nanoTime() - start), 1e6 * (stream.cpuSeconds() - cpu) / quotes);
        rig.await(group, backlog);
        return speed;
    }

    /** Returns the milliseconds from closing quotes to their outputs, leaving out a first fifth that warms up. */
    private static Sample delays(
            Rig rig, Feed feed, double load, String topic, Function<ConsumerRecord<byte[], byte[]>, String> name) {
        Sample delays = new Sample();
        try (Consumer<byte[], byte[]> consumer = rig.cluster().consumer()) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.endOffsets(partitions).forEach(consumer::seek);
            long warm = System.nanoTime() + STEADY.toNanos() / 5;
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> feed.pace(load, STEADY));
            long heard = System.nanoTime();
            while (!sending.isDone()
                    || System.nanoTime() - heard < Duration.ofSeconds(2).toNanos()) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    Optional<Long> closed = feed.takeClosing(name.apply(record));
                    heard = System.nanoTime();
                    if (closed.isPresent() && closed.get() > warm) {
                        delays.add((heard - closed.get()) / 1e6);
                    }
                }
            }
            sending.join();
        }
        return delays;
    }
}
