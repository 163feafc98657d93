package io.volstream.ops.replay;

import io.volstream.model.family.Family;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.schemas.store.Savepoint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RoundRobinAssignor;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.jspecify.annotations.Nullable;

/**
 * One process's part in a replay that several share. Not thread-safe.
 *
 * <p>They form a consumer group on the quotes topic, which gives each some partitions. Every few seconds a process commits one
 * transaction with its new families, its products' states and its offsets. Kafka refuses the offsets of a process that has lost
 * its partitions, and with them the rest. So whoever takes a partition over goes on from its last commit, and writes no family twice.
 */
public final class ReplayJob {
    /** The work that a kill or a new member costs. Each commit waits for the fits under way, and writes the states. */
    public static final Duration COMMIT_EVERY = Duration.ofSeconds(5);

    /** Families wait in the heap, so that no transaction is open while fits take their time. */
    private static final long MOST_UNWRITTEN = 16 << 20;

    /** How long a process that dies within a commit hides the others' families from readers. */
    private static final Duration LONGEST_TRANSACTION = Duration.ofSeconds(30);

    private static final Duration POLL = Duration.ofMillis(200);

    /** A commit fails when the group has changed, which does not go on for this many in a row. */
    private static final int MOST_FAILED_COMMITS = 10;

    /**
     * What hears of a job.
     *
     * @param families takes those that this process has committed
     * @param remarks takes what was left out
     * @param progress takes the share of the whole job that is committed
     */
    public record Output(Consumer<Family> families, Consumer<String> remarks, DoubleConsumer progress) {}

    private final Cluster cluster;
    private final String group;
    private final Replay replay;
    private final Recalibration.Options fitting;
    private final FamilyTopic topic;
    private final Duration commitEvery;
    private final Output output;

    /**
     * Takes the job's name and what every one of its processes is to do.
     *
     * @throws IllegalArgumentException if the name cannot be used
     */
    public ReplayJob(
            Cluster cluster,
            String name,
            Replay replay,
            Recalibration.Options fitting,
            FamilyTopic topic,
            Duration commitEvery,
            Output output) {
        this.cluster = cluster;
        this.group = cluster.topics().prefix() + ".job-" + checkName(name);
        this.replay = replay;
        this.fitting = fitting;
        this.topic = topic;
        this.commitEvery = commitEvery;
        this.output = output;
        if (group.equals(topic.name()) || group.equals(cluster.group())) {
            throw new IllegalArgumentException(
                    group + " is taken, and the job needs it for itself; give it another name");
        }
    }

    /** Returns a job's name, or throws {@link IllegalArgumentException}. */
    public static String checkName(String name) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,63}")) {
            throw new IllegalArgumentException(
                    "a job's name is 1 to 64 letters, digits, '_' and '-', not '" + name + "'");
        }
        return name;
    }

    /**
     * Works, or stands by for another process's partitions, until the whole job is done.
     *
     * @throws IllegalArgumentException if the job was started with other options
     */
    public void run() {
        try (Admin admin = cluster.admin()) {
            JobLog log = new JobLog(cluster, admin, group);
            JobLog.Terms terms = log.agree(options(), () -> ReplayPlanner.plan(cluster, replay, output.remarks()));
            if (!terms.options().equals(options())) {
                throw new IllegalArgumentException("the job was started with other options (" + terms.options()
                        + "); give those, or another name");
            }
            try (Member member = new Member(admin, log, terms)) {
                member.run();
            }
        }
    }

    /** Returns all that the families depend on, in the user's words. */
    private String options() {
        List<String> words = new ArrayList<>(List.of("--output-topic " + topic.name()));
        if (!fitting.from().equals(Instant.MIN)) {
            words.add("--from " + fitting.from());
            words.add("--warm-up "
                    + Duration.between(replay.from(), fitting.from()).toMillis() + "ms");
        }
        words.add(replay.to().equals(Instant.MAX) ? "" : "--to " + replay.to());
        words.add(replay.resumes() ? "--resume" : "");
        words.add(fitting.fitAll() ? "--fit-all" : "");
        new TreeSet<>(replay.products()).forEach(product -> words.add("--product " + product));
        replay.given().options().forEach((setting, value) -> words.add("--" + setting.key() + " " + value));
        String catalogue = replay.given().catalogue().additions();
        words.add(
                catalogue.isEmpty() ? "" : "a --catalogue with the hash " + Integer.toHexString(catalogue.hashCode()));
        words.removeIf(String::isEmpty);
        return String.join(" ", words);
    }

    /** This process in the group. Its consumer only holds the partitions; a {@link ReplayRun} reads them. */
    private final class Member implements ConsumerRebalanceListener, AutoCloseable {
        private final Admin admin;
        private final JobLog log;
        private final ReplayPlan plan;
        private final ToDoubleFunction<Map<Integer, Long>> share;

        /** The metadata of the offsets of this job's partitions, with what follows once one is done. */
        private final String mark;

        private final String transactions = group + "-" + UUID.randomUUID();
        private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
        private final List<Family> unwritten = new ArrayList<>();
        private final List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        private @Nullable Producer<byte[], byte[]> producer;
        private long unwrittenBytes;
        private int failedCommits;

        /** Whether its partitions may have changed since it last loaded them. */
        private boolean stale;

        Member(Admin admin, JobLog log, JobLog.Terms terms) {
            this.admin = admin;
            this.log = log;
            plan = terms.plan();
            share = plan.progress();
            mark = terms.id();
            consumer = cluster.consumer(Map.of(
                    ConsumerConfig.GROUP_ID_CONFIG, group,
                    ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, RoundRobinAssignor.class.getName(),
                    ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 8000,
                    ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000,
                    ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 1_800_000));
        }

        void run() {
            if (isDone()) {
                output.remarks()
                        .accept(
                                plan.starts().isEmpty()
                                        ? "there are no quotes to replay in that range"
                                        : "the job is already done");
                return;
            }
            consumer.subscribe(List.of(cluster.topics().quotes()), this);
            while (!isDone()) {
                consumer.poll(POLL);
                if (stale) {
                    stale = false;
                    work();
                }
            }
        }

        /** Tells of the whole job's progress, and returns whether it is done. */
        private boolean isDone() {
            Map<Integer, Long> positions = new HashMap<>();
            cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                    .forEach((partition, committed) -> {
                        if (committed != null && committed.metadata().startsWith(mark)) {
                            positions.put(
                                    partition.partition(),
                                    committed.metadata().equals(mark) ? committed.offset() : JobLog.DONE);
                        }
                    });
            output.progress().accept(share.applyAsDouble(positions));
            return plan.starts().keySet().stream()
                    .allMatch(partition -> positions.getOrDefault(partition, 0L) == JobLog.DONE);
        }

        /** Replays its partitions from their checkpoints, until they end or the group changes. */
        private void work() {
            ConsumerGroupMetadata generation = consumer.groupMetadata();
            Map<Integer, Long> starts = plan.starts();
            starts.keySet()
                    .retainAll(consumer.assignment().stream()
                            .map(TopicPartition::partition)
                            .toList());
            if (starts.isEmpty()) {
                return;
            }
            List<JobLog.Checkpoint> checkpoints = new ArrayList<>();
            try (PartitionScan scan = new PartitionScan(cluster)) {
                starts.replaceAll((partition, start) -> {
                    JobLog.Checkpoint checkpoint = log.read(scan, partition);
                    long position = checkpoint.findPosition().orElse(start);
                    if (position != JobLog.DONE) {
                        checkpoints.add(checkpoint);
                    }
                    return position;
                });
            }
            forgetUnwritten();
            try (Recalibration fits = new Recalibration(fitting, this::hold, output.remarks());
                    ReplayRun run = new ReplayRun(cluster, replay, plan, starts, fits)) {
                checkpoints.forEach(checkpoint ->
                        checkpoint.drain((product, kept) -> run.restore(product, kept.place(), kept.savepoint())));
                long[] due = {System.nanoTime() + commitEvery.toNanos()};
                boolean ended = run.read(true, () -> {
                    if (System.nanoTime() - due[0] >= 0 || unwrittenBytes > MOST_UNWRITTEN) {
                        checkpoint(run, fits, generation);
                        due[0] = System.nanoTime() + commitEvery.toNanos();
                    }
                    return !stale;
                });
                if (ended) {
                    run.finish(output.remarks());
                    fits.finish();
                    starts.replaceAll((partition, start) -> JobLog.DONE);
                    commit(starts, generation);
                }
            }
        }

        private void hold(Family family) {
            ProducerRecord<byte[], byte[]> record = topic.recordOf(family);
            unwritten.add(family);
            records.add(record);
            unwrittenBytes += record.value().length;
        }

        /** Commits what has been read, and only then lets the group change, so that little work is lost to that. */
        private void checkpoint(ReplayRun run, Recalibration fits, ConsumerGroupMetadata generation) {
            fits.finish();
            for (String product : run.takeChanged()) {
                Savepoint savepoint = new Savepoint(run.bookOf(product), fits.image(product));
                log.keep(
                        plan.partitionOf(product),
                        product,
                        new JobLog.Kept(run.placeOf(product), savepoint),
                        records::add);
            }
            commit(run.positions(), generation);
            consumer.poll(Duration.ZERO);
            stale |= isDone();
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if a record does.
        private void commit(Map<Integer, Long> positions, ConsumerGroupMetadata generation) {
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            positions.forEach((partition, position) -> {
                log.keep(partition, position, records::add);
                offsets.put(
                        new TopicPartition(cluster.topics().quotes(), partition),
                        position == JobLog.DONE
                                ? new OffsetAndMetadata(
                                        plan.partitions().get(partition).end(), mark + " done")
                                : new OffsetAndMetadata(position, mark));
            });
            Producer<byte[], byte[]> open = producer();
            try {
                open.beginTransaction();
                records.forEach(open::send);
                // The next owner then finds the checkpoint of any offsets that the group has taken, and waits for its
                // fate.
                open.flush();
                open.sendOffsetsToTransaction(offsets, generation);
                open.commitTransaction();
            } catch (KafkaException e) {
                if (!isOvertaken(e) || ++failedCommits >= MOST_FAILED_COMMITS) {
                    throw e;
                }
                // A new producer of the same name ends the transaction.
                open.close(Duration.ZERO);
                producer = null;
                producer();
                stale = true;
                return;
            }
            failedCommits = 0;
            unwritten.forEach(output.families());
            forgetUnwritten();
        }

        private void forgetUnwritten() {
            unwritten.clear();
            records.clear();
            unwrittenBytes = 0;
        }

        private Producer<byte[], byte[]> producer() {
            if (producer == null) {
                producer = cluster.producer(Map.of(
                        ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                        transactions,
                        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                        (int) LONGEST_TRANSACTION.toMillis()));
                producer.initTransactions();
            }
            return producer;
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            stale = true;
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            stale = true;
            consumer.pause(partitions);
            partitions.forEach(partition -> consumer.seek(partition, 0));
        }

        @Override
        public void close() {
            try (consumer) {
                if (producer != null) {
                    producer.close(POLL.multipliedBy(10));
                }
            }
        }
    }

    /** Returns whether a commit failed since this process was slow or paused, and the group or the broker went on without it. */
    private static boolean isOvertaken(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CommitFailedException
                    || cause instanceof ApplicationRecoverableException
                    || cause instanceof InvalidTxnStateException
                    || cause instanceof TransactionAbortableException) {
                return true;
            }
        }
        return false;
    }
}
