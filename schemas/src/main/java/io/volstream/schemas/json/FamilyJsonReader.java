package io.volstream.schemas.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.family.TradingCalendar;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Builds a family from its JSON. */
final class FamilyJsonReader {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private FamilyJsonReader() {}

    static Family read(String json) {
        Field root;
        try {
            root = new Field("", MAPPER.readTree(json));
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("not JSON: " + e.getOriginalMessage(), e);
        }
        int version = root.get("version").or(Field::count, FamilyJson.VERSION);
        if (version > FamilyJson.VERSION) {
            throw new IllegalArgumentException(
                    "the family is of version " + version + "; this release reads up to " + FamilyJson.VERSION);
        }
        return new Family(
                root.get("product").text(),
                root.get("sequence").whole(),
                root.get("asOf").instant(),
                root.get("current").count(),
                root.get("levels").list(FamilyJsonReader::level),
                status(root.get("status")),
                root.get("message").or(Field::text, ""),
                fit(root.get("fit")),
                root.get("curve").isPresent() ? CurveJson.read(root.get("curve")) : null,
                root.get("marks").or(marks -> marks.list(MarkJson::read), List.of()));
    }

    /** A status that a later release adds is not vouched for as OK. */
    static Status status(Field status) {
        return status.or(known -> known.findConstant(Status.class).orElse(Status.DEGRADED), Status.OK);
    }

    private static TradingCalendar calendar(Field calendar) {
        return TradingCalendar.of(
                calendar.get("closedWeight").number(),
                calendar.get("weekend").list(Field::dayOfWeek),
                calendar.get("holidays").list(Field::date));
    }

    private static SpotResponse response(Field response) {
        return new SpotResponse(
                response.get("tradingDays").number(),
                response.get("moneyness").number(),
                response.get("level").number(),
                response.get("front").number(),
                response.get("skew").number(),
                response.get("size").number(),
                response.get("drift").number());
    }

    private static FitSummary fit(Field fit) {
        Map<QuoteOutcome, Integer> quotes = new EnumMap<>(QuoteOutcome.class);
        for (QuoteOutcome outcome : QuoteOutcome.values()) {
            Field count = fit.get("quotes").get(outcome.name());
            if (count.isPresent()) {
                quotes.put(outcome, count.count());
            }
        }
        return new FitSummary(
                fit.get("rmsBp").or(Field::number, 0.0),
                fit.get("inside").or(Field::number, 0.0),
                fit.get("iterations").or(Field::count, 0),
                quotes);
    }

    private static Level level(Field level) {
        Instant asOf = level.get("asOf").instant();
        List<Sheet> sheets = level.get("sheets").list(FamilyJsonReader::sheet);
        return new Level(
                level.get("spot").number(),
                asOf,
                level.get("expiries").list(expiry -> expiry(expiry, sheets.size(), asOf)),
                sheets,
                level.get("response").isPresent() ? response(level.get("response")) : null,
                level.get("calendar").isPresent() ? calendar(level.get("calendar")) : null);
    }

    private static Expiry expiry(Field expiry, int sheets, Instant asOf) {
        Instant quotedAt = expiry.get("quotedAt").or(Field::instant, asOf);
        double future = expiry.get("future").number();
        int sheet = expiry.get("sheet").count();
        if (sheet >= sheets) {
            throw expiry.get("sheet").isNot("one of the level's " + sheets + " sheets");
        }
        return new Expiry(
                expiry.get("contract").text(),
                expiry.get("expiry").instant(),
                expiry.get("tau").number(),
                future,
                expiry.get("observedFuture").or(Field::number, future),
                expiry.get("discount").number(),
                expiry.get("shift").or(Field::number, 0.0),
                sheet,
                quotedAt.equals(asOf) ? null : quotedAt,
                QualityJson.read(expiry));
    }

    private static Sheet sheet(Field sheet) {
        Field interpolation = sheet.get("timeInterpolation");
        return new Sheet(
                interpolation
                        .findConstant(TimeInterpolation.class)
                        .orElseThrow(() -> interpolation.isNot("STEP or LINEAR")),
                sheet.get("slices").list(FamilyJsonReader::slice));
    }

    private static Slice slice(Field slice) {
        return Slice.of(
                slice.get("tau").number(),
                slice.get("y").numbers(),
                slice.get("sigma").numbers(),
                slice.get("sigmaError").or(Field::numbers, new double[0]));
    }
}
