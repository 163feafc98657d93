package io.volstream.schemas.avro;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Source;
import java.io.IOException;
import java.util.List;

/** The record ExpiryQuality within Family.avsc. */
final class QualityFormat {
    private static final List<Source> SOURCES =
            List.of(Source.UNKNOWN, Source.QUOTED, Source.THIN, Source.CARRIED, Source.MARKED);

    private QualityFormat() {}

    static void write(ExpiryQuality quality, Output out) throws IOException {
        out.avro.writeEnum(SOURCES.indexOf(quality.source()));
        out.avro.writeEnum(FamilyFormat.STATUSES.indexOf(quality.status()));
        out.avro.writeInt(quality.quotes());
        out.items(quality.quotedStrikes(), (strike, to) -> to.avro.writeDouble(strike));
        BlackSmile smile = quality.smile();
        out.present(smile != null);
        if (smile != null) {
            writeFloats(smile.strike(), out);
            writeFloats(smile.vol(), out);
            writeFloats(smile.error(), out);
        }
    }

    private static void writeFloats(double[] values, Output out) throws IOException {
        out.avro.setItemCount(values.length);
        for (double value : values) {
            out.avro.writeFloat((float) value);
        }
        out.avro.writeArrayEnd();
    }

    static ExpiryQuality read(Input in) throws IOException {
        return ExpiryQuality.of(
                in.oneOf(SOURCES),
                in.oneOf(FamilyFormat.STATUSES),
                in.avro.readInt(),
                in.items(strike -> strike.avro.readDouble()),
                in.present() ? BlackSmile.of(in.floats(), in.floats(), in.floats()) : null);
    }
}
