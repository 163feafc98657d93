package io.volstream.schemas.avro;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.Mark;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.QuotedSpread;
import io.volstream.model.family.Season;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Source;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.family.TradingCalendar;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import java.nio.ByteBuffer;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** One value of each record. The stored samples hold these, so they must not change. */
final class Samples {
    static final Instant TIME = Instant.parse("2024-03-01T19:30:00.250Z");
    static final Instant EXPIRY = Instant.parse("2024-04-17T18:30:00Z");
    static final OptionQuote QUOTE = OptionQuote.ofBidAsk(OptionType.PUT, ExerciseStyle.AMERICAN, 77.5, 1.71, 1.75);
    static final MarketEvent EVENT = new OptionTick("SIM", TIME, "SIMK24", new ExpiryTime.At(EXPIRY), QUOTE);
    static final QuoteFits FITS = new QuoteFits(
            "SIM",
            41,
            TIME,
            1,
            List.of(new QuoteFit("SIMK24", EXPIRY, QUOTE, QuoteOutcome.USED, 0.3, 0.32, 0.31, Double.NaN)));
    static final DeadLetter LETTER = new DeadLetter(
            "volstream.quotes", 3, 99, "SIM", DeadLetter.REJECTED, "late", ByteBuffer.wrap(new byte[] {1, 2}));
    static final Family FAMILY = new Family(
            "SIM",
            41,
            TIME,
            0,
            List.of(new Level(
                    79.97,
                    TIME,
                    List.of(new Expiry("SIMK24", EXPIRY, 0.1287, 79.09, 79.1, 0.993, 40, 0)),
                    List.of(new Sheet(
                            TimeInterpolation.STEP,
                            List.of(Slice.of(0.1287, new double[] {-0.3, 0.3}, new double[] {0.42, 0.35}, new double[] {
                                0.02, 0.01
                            })))))),
            Status.DEGRADED,
            "a remark",
            new FitSummary(4.5, 0.98, 3, Map.of(QuoteOutcome.USED, 9, QuoteOutcome.CROSSED, 1)));

    /** What the second revision added. */
    static final Family FAMILY_2 = withLevel(
                    FAMILY,
                    level -> level.withResponse(new SpotResponse(0.7, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6))
                            .withExpiries(List.of(level.expiries().get(0).withQuotedAt(TIME.minusSeconds(90)))))
            .withCurve(Curve.of(
                    12,
                    List.of(0.0, 1.2),
                    List.of(List.of(0.8, 0.3)),
                    0.01,
                    List.of(new Season(0.1287, 0.09)),
                    List.of(CurveFuture.of("SIMK24", EXPIRY, 0.1287, 79.09, "", 1.1, 0))));

    /** What the third added. */
    static final Family FAMILY_3 = withLevel(
            FAMILY_2.withMarks(List.of(new Mark(
                    "SIMK24",
                    EXPIRY,
                    OptionType.PUT,
                    71.3,
                    -0.25,
                    Double.NaN,
                    Double.NaN,
                    0.4,
                    0.38,
                    TIME,
                    "desk: \"stale\"",
                    Mark.State.REFUSED,
                    "a reason"))),
            level -> level.withCalendar(TradingCalendar.of(
                            0.05,
                            List.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY),
                            List.of(LocalDate.parse("2024-03-29"))))
                    .withExpiries(List.of(level.expiries()
                            .get(0)
                            .withQuality(ExpiryQuality.of(
                                    Source.THIN,
                                    Status.FAILED,
                                    2,
                                    List.of(77.5, 80.1),
                                    BlackSmile.of(
                                            new double[] {60.1, 105}, new double[] {0.41, 0.38}, new double[] {0.004, 0
                                            }))))));

    /** A curve that spread options have moved, which the third revision added too. */
    static final Family WITH_SPREADS = FAMILY_3.withCurve(FAMILY_3.curve()
            .withFutures(
                    List.of(
                            FAMILY_3.curve().futures().get(0),
                            CurveFuture.of("SIMM24", null, 0.2, 78, "SIMK24", 1, 0.9)
                                    .withStretch(0.7, 0.9)),
                    List.of(new QuotedSpread("SIMK24", "SIMM24", EXPIRY, TIME, 0.8, 0.1, 0.9, -0.2, 1.5))));

    private static Family withLevel(Family family, UnaryOperator<Level> change) {
        return family.withLevels(List.of(change.apply(family.currentLevel())), 0);
    }

    /** Returns the sample of a revision of a kind's schema. */
    static Object ofRevision(Kind<?> kind, int revision) {
        return kind.value() instanceof Family
                ? List.of(FAMILY, FAMILY_2, FAMILY_3).get(revision - 1)
                : kind.value();
    }

    /** A serde with its sample. */
    record Kind<T>(AvroSerde<T> serde, T value) {
        byte[] bytes() {
            return serde.write("topic", value);
        }
    }

    private Samples() {}

    static List<Kind<?>> kinds(SchemaRegistry registry) {
        return List.of(
                new Kind<>(AvroSerde.events(registry), EVENT),
                new Kind<>(AvroSerde.families(registry), FAMILY_3),
                new Kind<>(AvroSerde.quoteFits(registry), FITS),
                new Kind<>(AvroSerde.deadLetters(registry), LETTER));
    }
}
