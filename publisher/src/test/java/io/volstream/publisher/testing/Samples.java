package io.volstream.publisher.testing;

import io.volstream.model.curve.CurveHistory;
import io.volstream.model.curve.CurvePrior;
import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.schemas.topics.QuoteFits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Families and quotes that are made up for tests. */
public final class Samples {
    public static final Instant AS_OF = Instant.parse("2024-03-01T19:30:00Z");
    public static final Instant FIRST_EXPIRY = Instant.parse("2024-04-17T18:30:00Z");
    public static final Instant SECOND_EXPIRY = Instant.parse("2024-05-16T18:30:00Z");

    private Samples() {}

    /** Returns a family whose sigma is flat: 40% at the spot 78, 30% at 80, which is current, and 20% at 82. */
    public static Family family(String product, long sequence) {
        return family(product, sequence, AS_OF, Status.OK, "");
    }

    public static Family family(String product, long sequence, Instant asOf, Status status, String message) {
        FitSummary fit = new FitSummary(4.5, 0.98, 3, Map.of(QuoteOutcome.USED, 18, QuoteOutcome.CROSSED, 1));
        return new Family(
                product,
                sequence,
                asOf,
                1,
                List.of(level(78, 0.4, false), level(80, 0.3, true), level(82, 0.2, false)),
                status,
                message,
                fit);
    }

    /** Returns that family with a curve, on which a third future, Z24, has no options. */
    public static Family withCurve(String product, long sequence) {
        Family family = family(product, sequence);
        FuturePrice far = FuturePrice.of("Z24", 76).withLastTrade(Instant.parse("2024-11-20T19:30:00Z"));
        CurvePrior prior = CurvePrior.neutral().withMaturityEffect(Map.of(1.0, 0.7));
        return family.withCurve(CurveHistory.empty().curve(family.currentLevel(), List.of(far), prior));
    }

    /**
     * Returns that family with smiles. K24 is quoted and has a carried weekly too, and M24 is thin and degraded, with one
     * quote. Their errors at the money are 0.001, 0.005 and 0.01.
     */
    public static Family withSmiles(String product, long sequence) {
        Family family = family(product, sequence);
        List<Expiry> months = family.currentLevel().expiries();
        Level level = family.currentLevel()
                .withExpiries(List.of(
                        expiry("K24", Instant.parse("2024-03-15T18:30:00Z"), 80)
                                .withQuotedAt(AS_OF.minusSeconds(20))
                                .withQuality(ExpiryQuality.of(Source.CARRIED, Status.OK, 0, List.of(), smile(0.005))),
                        months.get(0)
                                .withQuality(ExpiryQuality.of(
                                        Source.QUOTED, Status.OK, 9, List.of(64.0, 96.0), smile(0.001))),
                        months.get(1)
                                .withQuality(ExpiryQuality.of(
                                        Source.THIN, Status.DEGRADED, 1, List.of(80.0, 80.0), smile(0.01)))));
        return family.withLevels(List.of(level), 0);
    }

    /** Returns a family of K24 and M24, with a volatility at the money that falls by a point for each 10 of strike. */
    public static Family quoted(String product, long sequence, Instant asOf, double future, double vol) {
        Level level = level(future, vol, true).withAsOf(asOf);
        List<Expiry> expiries = level.expiries().stream()
                .map(one -> one.withTau(YearFraction.between(asOf, one.expiry()))
                        .withQuality(ExpiryQuality.of(
                                Source.QUOTED,
                                Status.OK,
                                9,
                                List.of(64.0, 96.0),
                                BlackSmile.of(
                                        new double[] {one.future() - 30, one.future() + 40},
                                        new double[] {vol + 0.03, vol - 0.04},
                                        new double[] {0.001, 0.001}))))
                .toList();
        return family(product, sequence, asOf, Status.OK, "").withLevels(List.of(level.withExpiries(expiries)), 0);
    }

    private static BlackSmile smile(double error) {
        return BlackSmile.of(new double[] {62, 75, 85, 102}, new double[] {0.3, 0.3, 0.3, 0.3}, new double[] {
            3 * error, error, error, 3 * error
        });
    }

    /** Returns nine good quotes on each expiry, and a crossed one on the first. */
    public static QuoteFits quotes(String product, long sequence) {
        List<QuoteFit> fits = new ArrayList<>();
        for (Expiry expiry : level(80, 0.3, true).expiries()) {
            for (int strike = 64; strike <= 96; strike += 4) {
                OptionQuote quote = OptionQuote.ofBidAsk(
                        strike < 80 ? OptionType.PUT : OptionType.CALL, ExerciseStyle.EUROPEAN, strike, 1.0, 1.1);
                fits.add(new QuoteFit(
                        expiry.contract(), expiry.expiry(), quote, QuoteOutcome.USED, 0.29, 0.31, 0.3, 0.3));
            }
        }
        OptionQuote crossed = OptionQuote.ofBidAsk(OptionType.CALL, ExerciseStyle.EUROPEAN, 101, 0.05, 0.03);
        fits.add(new QuoteFit(
                "K24", FIRST_EXPIRY, crossed, QuoteOutcome.CROSSED, Double.NaN, Double.NaN, Double.NaN, 0.3));
        return new QuoteFits(product, sequence, AS_OF, fits.size(), fits);
    }

    private static Level level(double spot, double sigma, boolean errors) {
        List<Expiry> expiries = List.of(expiry("K24", FIRST_EXPIRY, spot), expiry("M24", SECOND_EXPIRY, spot * 0.99));
        double[] y = {-0.3, 0, 0.3};
        double[] error = errors ? new double[] {0.03, 0.005, 0.03} : new double[0];
        List<Slice> slices = expiries.stream()
                .map(expiry -> Slice.of(expiry.tau(), y, new double[] {sigma, sigma, sigma}, error))
                .toList();
        return new Level(spot, AS_OF, expiries, List.of(new Sheet(TimeInterpolation.STEP, slices)));
    }

    private static Expiry expiry(String contract, Instant time, double future) {
        double tau = YearFraction.between(AS_OF, time);
        return new Expiry(contract, time, tau, future, future + 0.01, Math.exp(-0.05 * tau), 0, 0);
    }
}
