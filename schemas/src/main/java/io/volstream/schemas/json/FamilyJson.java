package io.volstream.schemas.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.Mark;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.family.TradingCalendar;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;

/** Writes and reads a family as one line of JSON, with every number exact. Thread-safe. */
public final class FamilyJson {
    /** The {@code version} that is written. It rises only when a field changes its meaning, not when one is added. */
    static final int VERSION = 1;

    // Jackson's own printer gives the shortest digits on every JDK; Double.toString differs from one to the next.
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private FamilyJson() {}

    /** Returns a family as JSON, without a line break. */
    public static String write(Family family) {
        StringWriter text = new StringWriter(1 << 14);
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            writeFamily(json, family);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /**
     * Reads a family. Unknown fields are ignored, and those that pricing does not need may be absent.
     *
     * @throws IllegalArgumentException naming the field at fault, if the text is not a family of a known version
     */
    public static Family read(String json) {
        return FamilyJsonReader.read(json);
    }

    private static void writeFamily(JsonGenerator json, Family family) throws IOException {
        json.writeStartObject();
        json.writeStringField("product", family.product());
        json.writeNumberField("sequence", family.sequence());
        json.writeStringField("asOf", family.asOf().toString());
        json.writeNumberField("version", VERSION);
        json.writeStringField("status", family.status().name());
        json.writeStringField("message", family.message());
        writeFit(json, family.fit());

        json.writeNumberField("current", family.current());
        json.writeArrayFieldStart("levels");
        for (Level level : family.levels()) {
            writeLevel(json, level);
        }
        json.writeEndArray();
        if (family.curve() != null) {
            json.writeFieldName("curve");
            CurveJson.write(json, family.curve());
        }
        if (!family.marks().isEmpty()) {
            json.writeArrayFieldStart("marks");
            for (Mark mark : family.marks()) {
                MarkJson.write(json, mark);
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private static void writeFit(JsonGenerator json, FitSummary fit) throws IOException {
        json.writeObjectFieldStart("fit");
        json.writeNumberField("rmsBp", fit.rmsBp());
        json.writeNumberField("inside", fit.inside());
        json.writeNumberField("iterations", fit.iterations());
        json.writeObjectFieldStart("quotes");
        for (Map.Entry<QuoteOutcome, Integer> count : fit.quotes().entrySet()) {
            json.writeNumberField(count.getKey().name(), count.getValue());
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    private static void writeResponse(JsonGenerator json, SpotResponse response) throws IOException {
        json.writeObjectFieldStart("response");
        json.writeNumberField("tradingDays", response.tradingDays());
        json.writeNumberField("moneyness", response.moneyness());
        json.writeNumberField("level", response.level());
        json.writeNumberField("front", response.front());
        json.writeNumberField("skew", response.skew());
        json.writeNumberField("size", response.size());
        json.writeNumberField("drift", response.drift());
        json.writeEndObject();
    }

    private static void writeCalendar(JsonGenerator json, TradingCalendar calendar) throws IOException {
        json.writeObjectFieldStart("calendar");
        json.writeNumberField("closedWeight", calendar.closedWeight());
        json.writeArrayFieldStart("weekend");
        for (DayOfWeek day : calendar.weekend()) {
            json.writeNumber(day.getValue());
        }
        json.writeEndArray();
        json.writeArrayFieldStart("holidays");
        for (LocalDate day : calendar.holidays()) {
            json.writeString(day.toString());
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void writeLevel(JsonGenerator json, Level level) throws IOException {
        json.writeStartObject();
        json.writeNumberField("spot", level.spot());
        json.writeStringField("asOf", level.asOf().toString());
        SpotResponse response = level.response();
        if (response != null) {
            writeResponse(json, response);
        }
        TradingCalendar calendar = level.calendar();
        if (calendar != null) {
            writeCalendar(json, calendar);
        }
        json.writeArrayFieldStart("expiries");
        for (Expiry expiry : level.expiries()) {
            writeExpiry(json, expiry, level.quotedAt(expiry));
        }
        json.writeEndArray();
        json.writeArrayFieldStart("sheets");
        for (Sheet sheet : level.sheets()) {
            writeSheet(json, sheet);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void writeExpiry(JsonGenerator json, Expiry expiry, Instant quotedAt) throws IOException {
        json.writeStartObject();
        json.writeStringField("contract", expiry.contract());
        json.writeStringField("expiry", expiry.expiry().toString());
        json.writeNumberField("tau", expiry.tau());
        json.writeNumberField("future", expiry.future());
        json.writeNumberField("observedFuture", expiry.observedFuture());
        json.writeNumberField("discount", expiry.discount());
        json.writeNumberField("shift", expiry.shift());
        json.writeNumberField("sheet", expiry.sheet());
        json.writeStringField("quotedAt", quotedAt.toString());
        if (expiry.quality() != null) {
            QualityJson.write(json, expiry.quality());
        }
        json.writeEndObject();
    }

    private static void writeSheet(JsonGenerator json, Sheet sheet) throws IOException {
        json.writeStartObject();
        json.writeStringField("timeInterpolation", sheet.timeInterpolation().name());
        json.writeArrayFieldStart("slices");
        for (Slice slice : sheet.slices()) {
            json.writeStartObject();
            json.writeNumberField("tau", slice.tau());
            writeUnlessEmpty(json, "y", slice.y());
            writeUnlessEmpty(json, "sigma", slice.sigma());
            writeUnlessEmpty(json, "sigmaError", slice.sigmaError());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void writeUnlessEmpty(JsonGenerator json, String name, double[] values) throws IOException {
        if (values.length > 0) {
            json.writeFieldName(name);
            json.writeArray(values, 0, values.length);
        }
    }
}
