package io.volstream.schemas.json;

import com.fasterxml.jackson.core.JsonGenerator;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.QuotedSpread;
import io.volstream.model.family.Season;
import java.io.IOException;
import java.util.List;

/** The {@code curve} of a family's JSON. */
final class CurveJson {
    private CurveJson() {}

    static void write(JsonGenerator json, Curve curve) throws IOException {
        json.writeStartObject();
        json.writeNumberField("days", curve.days());
        json.writeFieldName("decays");
        writeNumbers(json, curve.decays());
        json.writeArrayFieldStart("loadings");
        for (List<Double> factor : curve.loadings()) {
            writeNumbers(json, factor);
        }
        json.writeEndArray();
        json.writeNumberField("residual", curve.residual());
        json.writeArrayFieldStart("seasons");
        for (Season season : curve.seasons()) {
            json.writeStartObject();
            json.writeNumberField("tau", season.tau());
            json.writeNumberField("variance", season.variance());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("futures");
        for (CurveFuture future : curve.futures()) {
            writeFuture(json, future);
        }
        json.writeEndArray();
        if (!curve.spreads().isEmpty()) {
            json.writeArrayFieldStart("spreads");
            for (QuotedSpread spread : curve.spreads()) {
                writeSpread(json, spread);
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private static void writeSpread(JsonGenerator json, QuotedSpread spread) throws IOException {
        json.writeStartObject();
        json.writeStringField("contract", spread.contract());
        json.writeStringField("contract2", spread.contract2());
        json.writeStringField("expiry", spread.expiry().toString());

        json.writeStringField("quotedAt", spread.quotedAt().toString());
        json.writeNumberField("normalVol", spread.normalVol());
        json.writeNumberField("lean", spread.lean());
        json.writeNumberField("width", spread.width());
        json.writeNumberField("skew", spread.skew());
        json.writeNumberField("volOfVol", spread.volOfVol());
        json.writeEndObject();
    }

    private static void writeNumbers(JsonGenerator json, List<Double> numbers) throws IOException {
        json.writeArray(numbers.stream().mapToDouble(Double::doubleValue).toArray(), 0, numbers.size());
    }

    private static void writeFuture(JsonGenerator json, CurveFuture future) throws IOException {
        json.writeStartObject();
        json.writeStringField("contract", future.contract());
        if (future.lastTrade() != null) {
            json.writeStringField("lastTrade", future.lastTrade().toString());
        }
        json.writeNumberField("maturity", future.maturity());
        json.writeNumberField("price", future.price());
        if (!future.hasOptions()) {
            json.writeStringField("neighbour", future.neighbour());
        }
        json.writeNumberField("scale", future.scale());
        json.writeNumberField("link", future.link());
        if (future.stretch() != 1) {
            json.writeNumberField("stretch", future.stretch());
        }
        if (future.width() != 1) {
            json.writeNumberField("width", future.width());
        }
        json.writeEndObject();
    }

    static Curve read(Field curve) {
        return new Curve(
                curve.get("days").or(Field::count, 0),
                curve.get("decays").list(Field::number),
                curve.get("loadings").list(factor -> factor.list(Field::number)),
                curve.get("residual").number(),
                curve.get("seasons")
                        .list(season -> new Season(
                                season.get("tau").number(),
                                season.get("variance").number())),
                curve.get("futures").list(CurveJson::future),
                curve.get("spreads").or(spreads -> spreads.list(CurveJson::spread), List.of()));
    }

    private static QuotedSpread spread(Field spread) {
        return new QuotedSpread(
                spread.get("contract").text(),
                spread.get("contract2").text(),
                spread.get("expiry").instant(),
                spread.get("quotedAt").instant(),
                spread.get("normalVol").number(),
                spread.get("lean").number(),
                spread.get("width").number(),
                spread.get("skew").number(),
                spread.get("volOfVol").number());
    }

    private static CurveFuture future(Field future) {
        Field lastTrade = future.get("lastTrade");
        return new CurveFuture(
                future.get("contract").text(),
                lastTrade.isPresent() ? lastTrade.instant() : null,
                future.get("maturity").number(),
                future.get("price").number(),
                future.get("neighbour").or(Field::text, ""),
                future.get("scale").number(),
                future.get("link").number(),
                future.get("stretch").or(Field::number, 1.0),
                future.get("width").or(Field::number, 1.0));
    }
}
