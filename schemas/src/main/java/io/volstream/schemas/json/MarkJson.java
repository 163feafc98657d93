package io.volstream.schemas.json;

import com.fasterxml.jackson.core.JsonGenerator;
import io.volstream.model.family.Mark;
import io.volstream.model.market.OptionType;
import java.io.IOException;

/** One of the {@code marks} of a family's JSON. */
final class MarkJson {
    private MarkJson() {}

    static void write(JsonGenerator json, Mark mark) throws IOException {
        json.writeStartObject();
        json.writeStringField("contract", mark.contract());
        json.writeStringField("expiry", mark.expiry().toString());
        json.writeStringField("type", mark.type().name());
        writeIfKnown(json, "strike", mark.strike());
        writeIfKnown(json, "delta", mark.delta());
        writeIfKnown(json, "moneyness", mark.moneyness());
        writeIfKnown(json, "price", mark.price());
        writeIfKnown(json, "vol", mark.vol());
        writeIfKnown(json, "marketVol", mark.marketVol());
        json.writeStringField("time", mark.time().toString());
        json.writeStringField("note", mark.note());
        json.writeStringField("state", mark.state().name());
        if (!mark.reason().isEmpty()) {
            json.writeStringField("reason", mark.reason());
        }
        json.writeEndObject();
    }

    private static void writeIfKnown(JsonGenerator json, String name, double number) throws IOException {
        if (Double.isFinite(number)) {
            json.writeNumberField(name, number);
        }
    }

    /** A state that a later release adds is not vouched for as met. */
    static Mark read(Field mark) {
        Field type = mark.get("type");
        return new Mark(
                mark.get("contract").text(),
                mark.get("expiry").instant(),
                type.findConstant(OptionType.class).orElseThrow(() -> type.isNot("CALL or PUT")),
                number(mark, "strike"),
                number(mark, "delta"),
                number(mark, "moneyness"),
                number(mark, "price"),
                number(mark, "vol"),
                number(mark, "marketVol"),
                mark.get("time").instant(),
                mark.get("note").or(Field::text, ""),
                mark.get("state").findConstant(Mark.State.class).orElse(Mark.State.REFUSED),
                mark.get("reason").or(Field::text, ""));
    }

    private static double number(Field mark, String name) {
        return mark.get(name).or(Field::number, Double.NaN);
    }
}
