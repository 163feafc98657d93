package io.volstream.ops.cluster;

import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.RegistryClient;
import io.volstream.schemas.registry.RegistryException;
import java.time.Duration;
import java.util.Optional;

/**
 * Watches for a feed's narrower schema as the latest of the quotes' subject, which only the embedded registry prevents.
 * Not thread-safe.
 */
public final class SubjectAudit {
    /** Schemas change with deployments, and a hosted registry limits its requests. */
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(30);

    private final RegistryClient registry;
    private final String subject;
    private long due = System.nanoTime();
    private Optional<String> lost = Optional.empty();

    /** Watches a deployment's subject. */
    public SubjectAudit(Cluster cluster) {
        registry = cluster.registryClient();
        subject = cluster.topics().quotes() + "-value";
    }

    /** Returns the warning of the last look that the registry answered, after looking again if that is due. */
    public Optional<String> findWarning() {
        if (System.nanoTime() - due >= 0) {
            due = System.nanoTime() + BETWEEN_LOOKS.toNanos();
            try {
                lost = registry.findFieldsLostToLatest(
                        subject, AvroSerde.events(registry).schema());
            } catch (RegistryException e) {
                lost = e.isTransient() ? lost : Optional.empty();
            }
        }
        return lost.map(fields -> "the latest schema of " + subject + " lacks " + fields
                + ", which a feed with use.latest.version loses; give such a feed use.schema.id");
    }
}
