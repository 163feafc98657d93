package io.volstream.schemas.json;

import com.fasterxml.jackson.core.JsonGenerator;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of an expiry's JSON that say what is known of it. */
final class QualityJson {
    private QualityJson() {}

    static void write(JsonGenerator json, ExpiryQuality quality) throws IOException {
        json.writeStringField("source", quality.source().name());
        json.writeStringField("status", quality.status().name());
        json.writeNumberField("quotes", quality.quotes());
        json.writeArrayFieldStart("quotedStrikes");
        for (double strike : quality.quotedStrikes()) {
            json.writeNumber(strike);
        }
        json.writeEndArray();
        BlackSmile smile = quality.smile();
        if (smile != null) {
            json.writeObjectFieldStart("smile");
            writeFloats(json, "strike", smile.strike());
            writeFloats(json, "vol", smile.vol());
            writeFloats(json, "error", smile.error());
            json.writeEndObject();
        }
    }

    private static void writeFloats(JsonGenerator json, String name, double[] values) throws IOException {
        json.writeArrayFieldStart(name);
        for (double value : values) {
            json.writeNumber((float) value);
        }
        json.writeEndArray();
    }

    /** Returns null for an expiry without a source. A source or a status that a later release adds is not vouched for. */
    static @Nullable ExpiryQuality read(Field expiry) {
        if (!expiry.get("source").isPresent()) {
            return null;
        }
        Source source = expiry.get("source").findConstant(Source.class).orElse(Source.UNKNOWN);
        Status status = FamilyJsonReader.status(expiry.get("status"));
        int quotes = expiry.get("quotes").or(Field::count, 0);
        List<Double> range = expiry.get("quotedStrikes").or(strikes -> strikes.list(Field::number), List.of());
        if (!range.isEmpty() && range.size() != 2) {
            throw expiry.get("quotedStrikes").isNot("the lowest and the highest strike");
        }
        Field smile = expiry.get("smile");
        return ExpiryQuality.of(source, status, quotes, range, smile.isPresent() ? smile(smile) : null);
    }

    private static BlackSmile smile(Field smile) {
        double[] strike = smile.get("strike").numbers();
        double[] vol = smile.get("vol").numbers();
        double[] error = smile.get("error").numbers();
        try {
            return BlackSmile.of(strike, vol, error);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(smile.path() + ": " + e.getMessage(), e);
        }
    }
}
