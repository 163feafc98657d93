package io.volstream.calibrator;

import io.volstream.model.family.Family;
import io.volstream.schemas.avro.EncodedFamily;
import io.volstream.schemas.avro.Standalone;
import io.volstream.schemas.store.Entries;
import io.volstream.schemas.store.StoredFormat;
import io.volstream.schemas.topics.HistoryEntry;
import java.time.Instant;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One product's last published family, which turns out to be a closing one when the next is of another trading day.
 *
 * <p>To store each family would add half to what the broker keeps of an update. So it is stored only when the state is,
 * and after a restart the journal of surfaces gives it again. A checksum tells whether that is still the published one,
 * which it is not if a release has changed the numerics in between. That day then has no closing family.
 */
final class LastFamily {
    private static final String FACTS = "published";
    private static final String FAMILY = "family";
    private static final StoredFormat FORMAT = new StoredFormat("last family", 1);

    /**
     * A closing family.
     *
     * @param entry what the history index is to say
     * @param family the family as it was published
     */
    record Close(HistoryEntry.Closed entry, Standalone family) {}

    private record Facts(long sequence, long asOf, long day, long checksum) {}

    private final Entries entries;
    private @Nullable Facts facts;
    private @Nullable Standalone family;
    private boolean stored;

    /** The same bytes with the places of their levels, if this object saw them written. */
    @Nullable
    EncodedFamily encoded;

    /** Loads it, given the last family of the journal if there was one. */
    LastFamily(String product, Entries entries, @Nullable Standalone refitted) {
        this.entries = entries;
        byte[] known = entries.find(FACTS);
        facts = known == null
                ? null
                : FORMAT.read(
                        product,
                        known,
                        (in, version) -> new Facts(in.readLong(), in.readLong(), in.readLong(), in.readLong()));
        byte[] kept = refitted == null ? entries.find(FAMILY) : null;
        Standalone found = kept == null
                ? refitted
                : FORMAT.read(product, kept, (in, version) -> new Standalone(in.readInt(), in.readAllBytes(), 0));
        family = facts != null && found != null && checksum(found) == facts.checksum() ? found : null;
        stored = refitted == null;
    }

    /** Takes the next family with the close before it, and returns the last one if that closed its day. */
    Optional<Close> published(Family next, Instant day, Standalone bytes, long now) {
        Facts latest = new Facts(next.sequence(), next.asOf().toEpochMilli(), day.toEpochMilli(), checksum(bytes));
        Optional<Close> close =
                findClose(latest.asOf(), now).filter(last -> last.entry().day() != latest.day());
        facts = latest;
        family = bytes;
        stored = false;
        entries.put(FACTS, FORMAT.write(out -> {
            out.writeLong(latest.sequence());
            out.writeLong(latest.asOf());
            out.writeLong(latest.day());
            out.writeLong(latest.checksum());
        }));
        return close;
    }

    /** Forgets the family of a product that is removed, and returns it, since none will follow. */
    Optional<Close> removed(long now) {
        Optional<Close> close = findClose(HistoryEntry.NO_TIME, now);
        facts = null;
        family = null;
        encoded = null;
        entries.delete(FACTS);
        entries.delete(FAMILY);
        return close;
    }

    private Optional<Close> findClose(long nextAsOf, long now) {
        return facts == null || family == null
                ? Optional.empty()
                : Optional.of(new Close(
                        new HistoryEntry.Closed(now, facts.sequence(), facts.asOf(), facts.day(), nextAsOf), family));
    }

    /** Stores the family, since no journal would give it again. */
    void settle() {
        Standalone last = family;
        if (!stored && last != null) {
            entries.put(FAMILY, FORMAT.write(out -> {
                out.writeInt(last.revision());
                out.write(last.bytes(), last.start(), last.bytes().length - last.start());
            }));
        }
        stored = true;
    }

    long heapBytes() {
        return family == null ? 0 : family.bytes().length;
    }

    private static long checksum(Standalone family) {
        CRC32 sum = new CRC32();
        sum.update(family.bytes(), family.start(), family.bytes().length - family.start());
        return sum.getValue();
    }
}
