package io.volstream.publisher.board;

import io.volstream.model.family.Family;
import io.volstream.publisher.table.VolatilityTable;
import io.volstream.schemas.json.FamilyJson;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A product's family with what is worked out from it: the latest on the board, or a past one. Thread-safe. */
public final class Posting {
    private final Family family;
    private final Summary summary;
    private final Duration staleAfter;
    private final long revision;
    private final @Nullable Posting close;
    private final Object tableLock = new Object();
    private @Nullable VolatilityTable table;
    private final Object publishedLock = new Object();
    private @Nullable VolatilityTable published;
    private SoftReference<String> json = new SoftReference<>(null);

    Posting(Family family, Summary summary, Duration staleAfter, long revision, @Nullable Posting close) {
        this.close = close;
        this.family = family;
        this.summary = summary;
        this.staleAfter = staleAfter;
        this.revision = revision;
    }

    /** Returns a family that is not on the board, with the one that its changes are measured from. */
    public static Posting past(Family family, @Nullable Family close) {
        return new Posting(
                family, Summary.of(family, null), Duration.ZERO, 0, close == null ? null : past(close, null));
    }

    /** Returns whether it was never on the board. */
    public boolean isPast() {
        return revision == 0;
    }

    /** Returns the family. */
    public Family family() {
        return family;
    }

    /** Returns the family's figures. */
    public Summary summary() {
        return summary;
    }

    /** Returns how long a silence after this family means that the product's feed has stopped. */
    public Duration staleAfter() {
        return staleAfter;
    }

    /** Returns the board's count of families when this one came. */
    public long revision() {
        return revision;
    }

    /** Returns the table with its changes since the close. It is worked out once, however many clients ask. */
    public VolatilityTable table() {
        synchronized (tableLock) {
            if (table == null) {
                table = VolatilityTable.of(family).since(close == null ? null : close.table());
            }
            return table;
        }
    }

    /** Returns the same from the published smiles, quickly enough for every update of a page. */
    VolatilityTable publishedTable() {
        synchronized (publishedLock) {
            if (published == null) {
                published = VolatilityTable.published(family).since(close == null ? null : close.publishedTable());
            }
            return published;
        }
    }

    /** Returns the posting that stood at a time, of this one and its close, without its own close. */
    @Nullable
    Posting standingAt(Instant time) {
        if (!family.asOf().isAfter(time)) {
            return new Posting(family, summary, staleAfter, revision, null);
        }
        return close != null && !close.family.asOf().isAfter(time) ? close : null;
    }

    /** Returns the family as JSON, which is written once however many clients ask. */
    public synchronized String json() {
        String text = json.get();
        if (text == null) {
            text = FamilyJson.write(family);
            json = new SoftReference<>(text);
        }
        return text;
    }
}
