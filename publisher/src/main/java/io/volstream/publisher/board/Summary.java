package io.volstream.publisher.board;

import io.volstream.model.delta.AtmByTenor;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Status;
import io.volstream.schemas.store.StoredFormat;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One update in a few figures.
 *
 * @param sequence the family's sequence
 * @param asOf the time of its last quote
 * @param received when this instance saw it; null for a file
 * @param status how the update ended
 * @param spot the front future of its current level
 * @param levels how many levels it has
 * @param rmsBp the fit's volatility error
 * @param inside the share of quotes repriced within their spread
 * @param used how many quotes were fitted
 * @param rejected how many quotes were rejected
 * @param atm the volatility at the money at the usual tenors
 */
public record Summary(
        long sequence,
        Instant asOf,
        @Nullable Instant received,
        Status status,
        double spot,
        int levels,
        double rmsBp,
        double inside,
        int used,
        int rejected,
        AtmByTenor atm) {
    private static final StoredFormat FORMAT = new StoredFormat("summary", 1);

    /** Returns the figures that {@link #toBytes()} wrote, with the time at which their family came. */
    public static Summary read(String product, byte[] bytes, Instant received) {
        return FORMAT.read(
                product,
                bytes,
                (in, version) -> new Summary(
                        in.readLong(),
                        Instant.ofEpochMilli(in.readLong()),
                        received,
                        Status.valueOf(in.readUTF()),
                        in.readDouble(),
                        in.readInt(),
                        in.readDouble(),
                        in.readDouble(),
                        in.readInt(),
                        in.readInt(),
                        new AtmByTenor(in.readFloat(), in.readFloat(), in.readFloat(), in.readFloat())));
    }

    /** Returns the figures as the summaries topic keeps them, so that they outlast a restart. */
    public byte[] toBytes() {
        return FORMAT.write(out -> {
            out.writeLong(sequence);
            out.writeLong(asOf.toEpochMilli());
            out.writeUTF(status.name());
            out.writeDouble(spot);
            out.writeInt(levels);
            out.writeDouble(rmsBp);
            out.writeDouble(inside);
            out.writeInt(used);
            out.writeInt(rejected);
            for (float vol : new float[] {atm.days30(), atm.days90(), atm.days180(), atm.year()}) {
                out.writeFloat(vol);
            }
        });
    }

    /** Returns a family's figures. */
    public static Summary of(Family family, @Nullable Instant received) {
        FitSummary fit = family.fit();
        return new Summary(
                family.sequence(),
                family.asOf(),
                received,
                family.status(),
                family.currentLevel().spot(),
                family.levels().size(),
                fit.rmsBp(),
                fit.inside(),
                fit.count(QuoteOutcome.USED),
                fit.rejected(),
                AtmByTenor.of(family));
    }
}
