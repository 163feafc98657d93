package io.volstream.calibrator;

import io.volstream.model.family.Family;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.EncodedFamily;
import io.volstream.schemas.avro.Standalone;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.SavepointPart;
import io.volstream.schemas.topics.Topics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes what one partition's calibrator publishes of its families and keeps of their history. */
final class FamilyWriter {
    /** Takes a record for one of the topology's sinks. */
    interface Sinks {
        void forward(String sink, String key, byte @Nullable [] value);
    }

    private final CalibratorTopology wiring;
    private final Topics topics;
    private final AvroSerde<Family> serde;
    private final Sinks sinks;

    FamilyWriter(CalibratorTopology wiring, Sinks sinks) {
        this.wiring = wiring;
        this.topics = wiring.topics();
        this.serde = wiring.families();
        this.sinks = sinks;
    }

    /** Returns a family as it is published. */
    Standalone asPublished(Family family) {
        return serde.written(fit(family, null).bytes());
    }

    /** Returns a family with as many of its levels as fit in a record, or with one if none does. */
    private EncodedFamily fit(Family family, @Nullable EncodedFamily last) {
        EncodedFamily fitted = EncodedFamily.write(
                serde, topics.families(), Families.narrowed(family, wiring.publishedLevels(), ""), last);
        for (int levels = fitted.family().levels().size() - 1;
                fitted.bytes().length > wiring.largestRecord() && levels > 0;
                levels--) {
            String remark = "only " + levels + " of its " + family.levels().size() + " levels fit in a record";
            fitted = EncodedFamily.write(serde, topics.families(), Families.narrowed(family, levels, remark), fitted);
        }
        return fitted;
    }

    /** Publishes a family, or returns why it is too large. */
    Optional<String> publish(Family family, FamilyIndexer indexer, LastFamily last, long now) {
        String product = family.product();
        EncodedFamily fitted = fit(family, last.encoded);
        if (fitted.bytes().length > wiring.largestRecord()) {
            int fullSize =
                    serde.write(topics.families(), Families.narrowed(family, wiring.publishedLevels(), "")).length;
            return Optional.of(
                    "family " + family.sequence() + " takes " + fullSize + " bytes, and even one level is over the "
                            + wiring.largestRecord() + " that max.message.bytes and max.request.size allow");
        }
        last.published(family, wiring.lastClose().apply(family), serde.written(fitted.bytes()), now)
                .ifPresent(close -> keep(product, close));
        last.encoded = fitted;
        sinks.forward(CalibratorTopology.FAMILIES, product, fitted.bytes());
        indexer.published(family, now)
                .ifPresent(entry -> sinks.forward(CalibratorTopology.INDEX, product, entry.toBytes()));
        boolean sameId = serde.register(topics.latest()) == serde.register(topics.families());
        sinks.forward(
                CalibratorTopology.LATEST,
                product,
                sameId ? fitted.bytes() : serde.write(topics.latest(), fitted.family()));
        sinks.forward(
                CalibratorTopology.CURRENT,
                product,
                EncodedFamily.write(serde, topics.current(), Families.narrowed(family, 1, ""), fitted)
                        .bytes());
        sinks.forward(
                CalibratorTopology.SUMMARIES,
                summaryKey(product, family.sequence()),
                wiring.summaries().apply(fitted.family()));
        return Optional.empty();
    }

    /** Withdraws a product's latest family and its figures, given the last sequence. That family stays as a closing one. */
    void withdraw(String product, long sequence, LastFamily last, long now) {
        last.removed(now).ifPresent(close -> keep(product, close));
        sinks.forward(CalibratorTopology.LATEST, product, null);
        sinks.forward(CalibratorTopology.CURRENT, product, null);
        for (long one = Math.min(sequence, CalibratorTopology.SUMMARIES_KEPT); one > 0; one--) {
            sinks.forward(CalibratorTopology.SUMMARIES, summaryKey(product, one), null);
        }
    }

    /** The keys go round, so compaction keeps each product's last updates, however fast or slowly they come. */
    private static String summaryKey(String product, long sequence) {
        return sequence % CalibratorTopology.SUMMARIES_KEPT + "/" + product;
    }

    private void keep(String product, LastFamily.Close close) {
        sinks.forward(CalibratorTopology.CLOSES, product, serde.write(topics.closes(), serde.read(close.family())));
        sinks.forward(CalibratorTopology.HISTORY_INDEX, product, close.entry().toBytes());
    }

    /** Writes a savepoint. */
    void keep(String product, HistoryEntry.Saved entry, Savepoint savepoint) {
        SavepointPart.split(entry, savepoint, part -> sinks.forward(CalibratorTopology.SAVEPOINTS, product, part));
        sinks.forward(CalibratorTopology.HISTORY_INDEX, product, entry.toBytes());
    }
}
