package io.volstream.schemas.avro;

import io.volstream.model.family.Curve;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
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
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Family.avsc. */
final class FamilyFormat implements Format<Family> {
    /** Outcomes travel as text, so that a reader can pass over those that a later release adds. */
    static final Map<String, QuoteOutcome> OUTCOMES =
            Arrays.stream(QuoteOutcome.values()).collect(Collectors.toUnmodifiableMap(Enum::name, outcome -> outcome));

    static final List<Status> STATUSES = List.of(Status.OK, Status.DEGRADED, Status.FAILED);

    private static final Revisions REVISIONS = Revisions.load("Family");
    private static final List<TimeInterpolation> INTERPOLATIONS =
            List.of(TimeInterpolation.STEP, TimeInterpolation.LINEAR);

    @Override
    public Revisions revisions() {
        return REVISIONS;
    }

    @Override
    public void write(Family family, Output out) throws IOException {
        write(family, out, FamilyFormat::writeLevel);
    }

    static void write(Family family, Output out, Output.ItemWriter<Level> levels) throws IOException {
        out.avro.writeString(family.product());
        out.avro.writeLong(family.sequence());
        out.time(family.asOf());
        out.avro.writeInt(family.current());
        out.items(family.levels(), levels);
        out.avro.writeEnum(STATUSES.indexOf(family.status()));
        out.avro.writeString(family.message());
        out.avro.writeDouble(family.fit().rmsBp());
        out.avro.writeDouble(family.fit().inside());
        out.avro.writeInt(family.fit().iterations());
        out.items(family.fit().quotes().entrySet(), (count, to) -> {
            to.avro.writeString(count.getKey().name());
            to.avro.writeInt(count.getValue());
        });
        Curve curve = family.curve();
        out.present(curve != null);
        if (curve != null) {
            CurveFormat.write(curve, out);
        }
        out.items(family.marks(), MarkFormat::write);
    }

    static void writeLevel(Level level, Output out) throws IOException {
        out.avro.writeDouble(level.spot());
        out.time(level.asOf());
        out.items(level.expiries(), FamilyFormat::writeExpiry);
        out.items(level.sheets(), (sheet, to) -> {
            to.avro.writeEnum(INTERPOLATIONS.indexOf(sheet.timeInterpolation()));
            to.items(sheet.slices(), FamilyFormat::writeSlice);
        });
        SpotResponse response = level.response();
        out.present(response != null);
        if (response != null) {
            for (double weight : new double[] {
                response.tradingDays(),
                response.moneyness(),
                response.level(),
                response.front(),
                response.skew(),
                response.size(),
                response.drift()
            }) {
                out.avro.writeDouble(weight);
            }
        }
        TradingCalendar calendar = level.calendar();
        out.present(calendar != null);
        if (calendar != null) {
            out.avro.writeDouble(calendar.closedWeight());
            out.items(calendar.weekend(), (day, to) -> to.avro.writeInt(day.getValue()));
            out.items(calendar.holidays(), (day, to) -> to.avro.writeInt(Math.toIntExact(day.toEpochDay())));
        }
    }

    private static void writeExpiry(Expiry expiry, Output out) throws IOException {
        out.avro.writeString(expiry.contract());
        out.time(expiry.expiry());
        out.avro.writeDouble(expiry.tau());
        out.avro.writeDouble(expiry.future());
        out.avro.writeDouble(expiry.observedFuture());
        out.avro.writeDouble(expiry.discount());
        out.avro.writeDouble(expiry.shift());
        out.avro.writeInt(expiry.sheet());
        Instant quotedAt = expiry.quotedAt();
        out.present(quotedAt != null);
        if (quotedAt != null) {
            out.time(quotedAt);
        }
        ExpiryQuality quality = expiry.quality();
        out.present(quality != null);
        if (quality != null) {
            QualityFormat.write(quality, out);
        }
    }

    private static void writeSlice(Slice slice, Output out) throws IOException {
        out.avro.writeDouble(slice.tau());
        out.doubles(slice.y());
        out.doubles(slice.sigma());
        out.doubles(slice.sigmaError());
    }

    @Override
    public Family read(Input in) throws IOException {
        return read(in, FamilyFormat::readLevel);
    }

    static Family read(Input in, Input.ItemReader<Level> levels) throws IOException {
        return new Family(
                in.string(),
                in.avro.readLong(),
                in.time(),
                in.avro.readInt(),
                in.items(levels),
                in.oneOf(STATUSES),
                in.string(),
                new FitSummary(in.avro.readDouble(), in.avro.readDouble(), in.avro.readInt(), readCounts(in)),
                in.since(2) && in.present() ? CurveFormat.read(in) : null,
                in.since(3) ? in.items(MarkFormat::read) : List.of());
    }

    private static SpotResponse readResponse(Input in) throws IOException {
        return new SpotResponse(
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble());
    }

    static Level readLevel(Input in) throws IOException {
        return new Level(
                in.avro.readDouble(),
                in.time(),
                in.items(FamilyFormat::readExpiry),
                in.items(sheet -> new Sheet(sheet.oneOf(INTERPOLATIONS), sheet.items(FamilyFormat::readSlice))),
                in.since(2) && in.present() ? readResponse(in) : null,
                in.since(3) && in.present() ? readCalendar(in) : null);
    }

    private static TradingCalendar readCalendar(Input in) throws IOException {
        return TradingCalendar.of(
                in.avro.readDouble(),
                in.items(FamilyFormat::readDayOfWeek),
                in.items(day -> LocalDate.ofEpochDay(day.avro.readInt())));
    }

    private static DayOfWeek readDayOfWeek(Input in) throws IOException {
        int day = in.avro.readInt();
        if (day < 1 || day > 7) {
            throw new IllegalArgumentException("a day of the week is from 1 to 7, not " + day);
        }
        return DayOfWeek.of(day);
    }

    private static Expiry readExpiry(Input in) throws IOException {
        return new Expiry(
                in.string(),
                in.time(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readInt(),
                in.since(2) && in.present() ? in.time() : null,
                in.since(3) && in.present() ? QualityFormat.read(in) : null);
    }

    private static Slice readSlice(Input in) throws IOException {
        return Slice.of(in.avro.readDouble(), in.doubles(), in.doubles(), in.doubles());
    }

    private static Map<QuoteOutcome, Integer> readCounts(Input in) throws IOException {
        Map<QuoteOutcome, Integer> counts = new EnumMap<>(QuoteOutcome.class);
        for (Map.Entry<String, Integer> count : in.items(entry -> Map.entry(entry.string(), entry.avro.readInt()))) {
            QuoteOutcome outcome = OUTCOMES.get(count.getKey());
            if (outcome != null) {
                counts.put(outcome, count.getValue());
            }
        }
        return counts;
    }
}
