package io.volstream.ops.service;

import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.ops.cluster.ServiceGroup;
import io.volstream.ops.cluster.SettingsLog;
import io.volstream.ops.cluster.SubjectAudit;
import io.volstream.ops.cluster.TopicAudit;
import io.volstream.ops.cluster.TopicMaker;
import io.volstream.ops.cluster.TopicPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks for what would lose data or change results without stopping the service: in the topics, and in its peers. */
final class Inspection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Inspection.class);

    private final Cluster cluster;
    private final Admin admin;
    private final List<TopicPlan> plans;
    private final int partitions;
    private final SettingsRecord own;
    private final SettingsLog log;
    private final PartitionScan scan;
    private final SubjectAudit subject;
    private volatile List<String> warnings = List.of();
    private volatile List<SettingsLog.Instance> running = List.of();
    private volatile @Nullable String fault;

    /** Takes the topics as they are meant to be, and the partitions that the quotes topic had at the start. */
    Inspection(
            Cluster cluster, Admin admin, List<TopicPlan> plans, int partitions, SettingsRecord own, SettingsLog log) {
        this.cluster = cluster;
        this.admin = admin;
        this.plans = plans;
        this.partitions = partitions;
        this.own = own;
        this.log = log;
        this.scan = new PartitionScan(cluster);
        this.subject = new SubjectAudit(cluster);
    }

    /** Looks again, and logs what is new. */
    synchronized void run() {
        List<String> found = new ArrayList<>(TopicAudit.warnings(cluster, admin, plans));
        subject.findWarning().ifPresent(found::add);
        String quotes = cluster.topics().quotes();
        int now = new TopicMaker(cluster, admin).partitionsOf(quotes);
        if (now != partitions) {
            fault = quotes + " has gone from " + partitions + " to " + now
                    + " partitions, and quotes on the new ones wait; restart every instance";
            found.add(fault);
        }
        log.catchUp(scan);
        List<String> members = ServiceGroup.members(cluster, admin);
        running = log.instances().stream()
                .filter(instance -> members.stream().anyMatch(member -> member.contains(instance.id())))
                .toList();
        for (SettingsLog.Instance peer : running) {
            List<String> differences = own.differencesOf(peer.record());
            if (!differences.isEmpty()) {
                found.add("the instance " + peer.name() + " has " + String.join(", ", differences)
                        + ", so a product that moves between the two is fitted under each in turn");
            }
        }
        found.stream().filter(warning -> !warnings.contains(warning)).forEach(warning -> LOG.warn("{}", warning));
        warnings = List.copyOf(found);
    }

    /** Returns all that the last look found. */
    List<String> warnings() {
        return warnings;
    }

    /** Returns what keeps some quotes from being calibrated, if anything does. */
    Optional<String> findFault() {
        return Optional.ofNullable(fault);
    }

    /** Returns the instances that are in the group. */
    List<SettingsLog.Instance> running() {
        return running;
    }

    @Override
    public synchronized void close() {
        scan.close();
    }
}
