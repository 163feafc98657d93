package io.volstream.model.clean;

import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.time.Instant;
import java.util.List;

/** Writes and reads clean surfaces, bit for bit. */
public final class StoredQuotes {
    /** The stored codes. New kinds go at the end. */
    public static final List<Observation.Kind> KINDS =
            List.of(Observation.Kind.SINGLE, Observation.Kind.MID, Observation.Kind.BOUND, Observation.Kind.BORROWED);

    private StoredQuotes() {}

    /** Writes a surface, less what follows from the rest. */
    public static void write(CleanSurface surface, Encoder out) {
        out.instant(surface.asOf()).number(surface.shift()).number(surface.relativeNoise());
        out.list(surface.smiles(), smile -> {
            FutureEstimate future = smile.future();
            out.list(
                    smile.observations(),
                    one -> out.integer(one.source())
                            .small(one.sign())
                            .small(KINDS.indexOf(one.kind()))
                            .number(one.strike())
                            .number(one.price())
                            .number(one.noise())
                            .number(one.tolerance())
                            .number(one.stdev())
                            .number(one.share())
                            .number(one.staleness()));
            out.integer(smile.chain())
                    .text(smile.contract())
                    .instant(smile.expiry())
                    .number(smile.tau())
                    .number(smile.discount())
                    .instant(smile.quotedAt());
            out.number(future.observed())
                    .number(future.value())
                    .number(future.centre())
                    .number(future.error());
        });
    }

    /** Reads a surface. */
    public static CleanSurface read(Decoder in) {
        Instant asOf = in.instant();
        double shift = in.number();
        double relativeNoise = in.number();
        return new CleanSurface(asOf, shift, relativeNoise, in.list(() -> {
            List<Observation> observations = in.list(() -> observation(in));
            return new CleanSmile(
                    in.integer(),
                    in.text(),
                    in.instant(),
                    in.number(),
                    in.number(),
                    in.version() < 2 ? asOf : in.instant(),
                    new FutureEstimate(in.number(), in.number(), in.number(), in.number()),
                    observations,
                    RoughSmile.of(observations, relativeNoise));
        }));
    }

    private static Observation observation(Decoder in) {
        Observation one = Observation.of(
                in.integer(),
                in.small(),
                KINDS.get(in.small()),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number());
        return in.version() < 2 ? one : one.averaged(one.price(), in.number(), in.number());
    }
}
