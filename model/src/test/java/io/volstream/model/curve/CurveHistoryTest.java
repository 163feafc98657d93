package io.volstream.model.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.family.Curve;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Learns from simulated futures: 24 months of Gabillon's model, which roll every 30 days. */
class CurveHistoryTest {
    private static final Instant START = Instant.parse("2023-01-02T19:30:00Z");
    private static final CurvePrior NEUTRAL = CurvePrior.neutral();
    private static final int DAYS = 400;
    private static final double LONG = 0.15;
    private static final double SHORT = 0.35;
    private static final double KAPPA = 1.5;

    private static Instant day(int day) {
        return START.plus(Duration.ofDays(day));
    }

    /** Returns each day's futures. From the month of that number on, they also move by a shock of their own. */
    private static List<List<FuturePrice>> simulated(long seed, int newCrop) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] logs = new double[DAYS / 30 + 26];
        List<List<FuturePrice>> days = new ArrayList<>();
        for (int day = 0; day < DAYS; day++) {
            double slow = LONG * random.nextGaussian();
            double fast = SHORT * random.nextGaussian();
            double crop = 0.1 * random.nextGaussian();
            for (int month = day / 30; month < logs.length; month++) {
                double x = (30 * (month + 1) - day) / 365.0;
                logs[month] += (slow + fast * Math.exp(-KAPPA * x) + (month >= newCrop ? crop : 0)) / Math.sqrt(365);
            }
            days.add(IntStream.range(day / 30, day / 30 + 24)
                    .mapToObj(month -> FuturePrice.of("M" + month, 60 * Math.exp(logs[month]))
                            .withLastTrade(day(30 * (month + 1))))
                    .toList());
        }
        return days;
    }

    private static List<List<FuturePrice>> simulated(long seed) {
        return simulated(seed, Integer.MAX_VALUE);
    }

    private static CurveHistory learnt(List<List<FuturePrice>> days) {
        CurveHistory history = CurveHistory.empty();
        for (int day = 0; day < days.size(); day++) {
            history = history.after(day(day), days.get(day), List.of(), NEUTRAL);
        }
        return history;
    }

    private static Curve curve(CurveHistory history, List<FuturePrice> futures, CurvePrior prior) {
        Instant now = day(DAYS - 1);
        FuturePrice front = futures.get(0);
        double tau = YearFraction.between(now, front.lastTrade());
        Sheet sheet = new Sheet(TimeInterpolation.STEP, List.of(Slice.of(tau, new double[] {0}, new double[] {0.4})));
        Expiry expiry = Expiry.of(front.contract(), front.lastTrade(), tau, front.price(), 1, 0, 0);
        return history.curve(Level.of(front.price(), now, List.of(expiry), List.of(sheet)), futures, prior);
    }

    private static Curve curve(List<List<FuturePrice>> days) {
        return curve(learnt(days), days.get(DAYS - 1), NEUTRAL);
    }

    private static double ratio(Curve curve, double x) {
        Factors factors = Factors.of(curve.decays(), curve.loadings());
        return Math.sqrt(factors.variance(x) / factors.variance(0));
    }

    private static double correlation(Curve curve, int one, int other) {
        return Correlations.at(curve, Factors.of(curve.decays(), curve.loadings()), new int[] {one, other}, 0)[0][1];
    }

    private static double covariance(double x, double other) {
        return LONG * LONG + SHORT * SHORT * Math.exp(-KAPPA * (x + other));
    }

    private static List<List<FuturePrice>> changed(
            List<List<FuturePrice>> days, BiFunction<Integer, FuturePrice, FuturePrice> change) {
        return IntStream.range(0, DAYS)
                .mapToObj(day -> days.get(day).stream()
                        .map(future -> change.apply(day, future))
                        .toList())
                .toList();
    }

    /** Some 115 days count, so a ratio of volatilities is known to about 8% and a correlation of 0.5 to 0.07. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theMaturityEffectAndTheCorrelationsAreLearntThroughRollsFromANeutralStart(long seed) {
        Curve curve = curve(simulated(seed));

        assertThat(curve.days()).isEqualTo(DAYS - 1);
        for (int month : new int[] {3, 12, 23}) {
            double near = curve.futures().get(0).maturity();
            double x = curve.futures().get(month).maturity();
            assertThat(ratio(curve, x)).isCloseTo(Math.sqrt(covariance(x, x) / covariance(0, 0)), withinPercentage(25));
            assertThat(correlation(curve, 0, month))
                    .isCloseTo(
                            covariance(near, x) / Math.sqrt(covariance(near, near) * covariance(x, x)),
                            within(month == 3 ? 0.01 : 0.2));
        }
    }

    @Test
    void wildDaysNegativePricesAndBadTicksHardlyMoveWhatWasLearnt() {
        List<List<FuturePrice>> calm = simulated(4);
        List<List<FuturePrice>> wild = changed(calm, (day, future) -> {
            boolean front = future.equals(calm.get(day).get(0));
            boolean second = future.equals(calm.get(day).get(1));
            double factor = switch (day) {
                case 370 -> front ? -2 : second ? 0.4 : 0.9;
                case 371 -> front ? 0.2 : second ? 0.6 : 1;
                case 385 -> future.contract().equals("M20") ? 10 : 1;
                default -> 1;
            };
            return future.withPrice(factor * future.price());
        });
        Curve before = curve(calm);
        Curve after = curve(wild);

        assertThat(ratio(after, 1)).isCloseTo(ratio(before, 1), withinPercentage(12));
        // A plain estimate would make the front spread's volatility some hundred times what it was.
        assertThat(Math.sqrt((1 - correlation(after, 0, 1)) / (1 - correlation(before, 0, 1))))
                .isBetween(0.8, 1.6);
    }

    @Test
    void twoMonthsOfDifferentCropsAreLessAlikeThanTheirNeighbours() {
        Curve curve = curve(simulated(5, 22));
        int first = 22 - (DAYS - 1) / 30;

        assertThat(curve.futures().get(first).contract()).isEqualTo("M22");
        assertThat(correlation(curve, first - 1, first)).isLessThan(0.98);
        assertThat(correlation(curve, first - 4, first - 3)).isGreaterThan(0.99);
        assertThat(correlation(curve, first + 3, first + 4)).isGreaterThan(0.99);
    }

    @Test
    void ticksWithinTheDayAndStaleMonthsTeachNothing() {
        List<List<FuturePrice>> days = simulated(6);
        SplittableRandom random = new SplittableRandom(7);
        CurveHistory ticked = CurveHistory.empty();
        for (int day = 0; day < DAYS; day++) {
            Instant close = day(day);
            ticked = ticked.after(close, days.get(day), List.of(), NEUTRAL);
            for (int hour = 1; hour < 24 && day < DAYS - 1; hour += 2) {
                List<FuturePrice> live = new ArrayList<>(days.get(day));
                live.replaceAll(future -> future.withTime(close));
                for (int i = 0; i < 3; i++) {
                    live.set(i, live.get(i).withTime(null).withPrice(60 + random.nextDouble()));
                }
                ticked = ticked.after(close.plusSeconds(3600L * hour), live, List.of(), NEUTRAL);
            }
        }
        assertThat(Encoder.encode(ticked)).isEqualTo(Encoder.encode(learnt(days)));
    }

    @Test
    void aRestoredHistoryGoesOnBitForBit() {
        List<List<FuturePrice>> days = simulated(8);
        CurveHistory restored = CurveHistory.empty();
        for (int day = 0; day < DAYS; day++) {
            restored = CurveHistory.read(Decoder.of("curve", Encoder.encode(restored)))
                    .after(day(day), days.get(day), List.of(), NEUTRAL);
        }
        assertThat(curve(restored, days.get(DAYS - 1), NEUTRAL)).isEqualTo(curve(days));
    }

    @Test
    void withNoHistoryTheCurveIsThePrior() {
        List<FuturePrice> futures = simulated(9).get(DAYS - 1);
        Map<Double, Double> effect = Map.of(0.25, 0.7, 0.5, 0.5, 1.0, 0.3, 2.0, 0.2);
        Curve known = curve(CurveHistory.empty(), futures, NEUTRAL.withMaturityEffect(effect));
        Curve neutral = curve(CurveHistory.empty(), futures, NEUTRAL);

        effect.forEach((x, ratio) -> assertThat(ratio(known, x)).isCloseTo(ratio, within(0.03)));
        assertThat(ratio(neutral, 2)).isEqualTo(1);
        assertThat(correlation(neutral, 0, 1)).isCloseTo(0.997, within(1e-3));
    }

    @Test
    void anyPricesAtAnyTimesLeaveAUsableCurve() {
        SplittableRandom random = new SplittableRandom(10);
        double[] odd = {0, -5, Double.NaN, 1e-300, 1e300, 60, 60};
        List<FuturePrice> last = simulated(9).get(DAYS - 1);
        CurveHistory history = CurveHistory.empty();
        for (int day = 0; day < 2 * DAYS; day++) {
            boolean awful = random.nextBoolean();
            List<FuturePrice> futures = last.stream()
                    .filter(future -> random.nextInt(4) > 0)
                    .map(future ->
                            future.withPrice(awful ? odd[random.nextInt(odd.length)] : 60 + 1e-8 * random.nextInt(3)))
                    .toList();
            history = history.after(day(day - DAYS + random.nextInt(3)), futures, List.of(), NEUTRAL);
            Curve curve = curve(history, last, NEUTRAL);
            assertThat(correlation(curve, 0, 12)).isBetween(-1.0, 1.0);
            assertThat(ratio(curve, 1)).isPositive().isFinite();
        }
        assertThat(curve(history, last, NEUTRAL).days()).isGreaterThan(100);
    }
}
