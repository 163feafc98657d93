package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;

/**
 * What has been learnt of how a product's futures move, from one move of the whole curve a day. Immutable.
 *
 * <p>Moves within the day are left out. They are mostly the bounce between bid and ask and the lag of the quiet months,
 * which would swamp the little by which neighbouring futures really differ.
 */
public final class CurveHistory implements Part {
    private static final CurveHistory EMPTY = new CurveHistory(Moments.NONE, Instant.EPOCH, Map.of(), Map.of());

    /** A day, less the hours by which an early close or a change of the clocks shortens it. */
    private static final Duration SHORTEST_MOVE = Duration.ofHours(20);

    /** Weekly prices still teach; after a longer gap the futures are no longer where they were on the curve. */
    private static final Duration LONGEST_MOVE = Duration.ofDays(12);

    /** After a long weekend and a day more, the months that are still missing are no longer waited for. */
    private static final Duration LONGEST_WAIT = Duration.ofDays(5);

    /** A minute's lag adds a thousandth to a day's variance, half of what parts two months of WTI. */
    private static final Duration SAME_MOMENT = Duration.ofMinutes(1);

    /** A future's own residual follows its last twenty days, none counting as more than three standard deviations. */
    private static final double RESIDUAL_DAYS = 20;

    private static final double GREATEST_RESIDUAL = 9;
    private static final double LEAST_RESIDUAL = 1e-8;

    /**
     * How loosely one future follows the one before it, as April's gas follows March's.
     *
     * @param end the future's maturity, after which this is forgotten
     * @param noise its own estimate of the residuals' variance
     */
    private record Residual(Instant end, double noise) {}

    private final Moments moments;
    /** The time and the prices from which the next move counts. */
    private final Instant start;

    private final Map<String, Double> prices;
    private final Map<String, Residual> residuals;

    private CurveHistory(Moments moments, Instant start, Map<String, Double> prices, Map<String, Residual> residuals) {
        this.moments = moments;
        this.start = start;
        this.prices = prices;
        this.residuals = residuals;
    }

    /** Returns the history of a product whose futures have not been seen. */
    public static CurveHistory empty() {
        return EMPTY;
    }

    /**
     * Returns the history after a price surface, which is this object unless that starts or ends a daily move.
     *
     * @param observed the surface's futures
     * @param fitted the expiries that were fitted to its fresh quotes, if any
     */
    public CurveHistory after(Instant now, List<FuturePrice> observed, List<Expiry> fitted, CurvePrior prior) {
        Duration elapsed = Duration.between(start, now);
        boolean early = !elapsed.isNegative() && elapsed.compareTo(SHORTEST_MOVE) < 0;
        if (early && observed.size() + fitted.size() <= prices.size()) {
            return this;
        }
        Instant oldest = now.minus(SAME_MOMENT);
        List<DatedFuture> fresh = DatedFuture.of(now, observed, fitted).stream()
                .filter(future -> future.price() > 0 && !future.time().isBefore(oldest))
                .toList();
        if (fresh.size() < 2) {
            return this;
        }
        if (early) {
            // A fuller curve, such as the settlements beside a feed of the front months, is the better start.
            return fresh.size() > prices.size() ? from(now, fresh, moments, residuals) : this;
        }
        List<DatedFuture> moved = fresh.stream()
                .filter(future -> prices.containsKey(future.contract()))
                .toList();
        if (2 * moved.size() < prices.size() && !elapsed.isNegative() && elapsed.compareTo(LONGEST_WAIT) < 0) {
            return this;
        }
        double[] returns = moved.stream()
                .mapToDouble(future -> Math.log(future.price()) - Math.log(prices.getOrDefault(future.contract(), 1.0)))
                .toArray();
        if (moved.size() < 2
                || elapsed.isNegative()
                || elapsed.compareTo(LONGEST_MOVE) > 0
                || Arrays.stream(returns).allMatch(move -> Math.abs(move) < 1e-9)) {
            return from(now, fresh, moments, residuals);
        }
        Instant middle = start.plus(elapsed.dividedBy(2));
        double[] maturities = moved.stream()
                .mapToDouble(future -> YearFraction.between(middle, future.end()))
                .toArray();
        DailyMove move = moments.split(maturities, returns, prior);
        return from(now, fresh, moments.plus(move, prior), residualsAfter(now, moved, move, moments.noise(prior)));
    }

    /** Returns the history in which a future's next daily move is not counted, since its start was wrong. */
    public CurveHistory without(String contract) {
        Map<String, Double> rest = new TreeMap<>(prices);
        return rest.remove(contract) == null ? this : new CurveHistory(moments, start, rest, residuals);
    }

    private Map<String, Residual> residualsAfter(Instant now, List<DatedFuture> moved, DailyMove move, double usual) {
        Map<String, Residual> next = new TreeMap<>(residuals);
        next.values().removeIf(residual -> residual.end.isBefore(now));
        for (int i = 1; i < moved.size(); i++) {
            double noise = noiseOf(moved.get(i), usual);
            noise += (Math.min(move.residuals[i], GREATEST_RESIDUAL * noise) - noise) / RESIDUAL_DAYS;
            next.put(moved.get(i).contract(), new Residual(moved.get(i).end(), Math.max(noise, LEAST_RESIDUAL)));
        }
        return next;
    }

    private double noiseOf(DatedFuture future, double usual) {
        Residual own = residuals.get(future.contract());
        return own == null ? usual : own.noise;
    }

    private static CurveHistory from(
            Instant now, List<DatedFuture> futures, Moments moments, Map<String, Residual> residuals) {
        Map<String, Double> prices = new TreeMap<>();
        futures.forEach(future -> prices.put(future.contract(), future.price()));
        return new CurveHistory(moments, now, prices, residuals);
    }

    /** Returns the curve of a level that has an expiry, and of the futures that were observed with it. */
    public Curve curve(Level level, List<FuturePrice> observed, CurvePrior prior) {
        double noise = moments.noise(prior);
        List<CurveFit.Listed> futures = new ArrayList<>();
        double before = 0;
        for (DatedFuture future : DatedFuture.of(level.asOf(), observed, level.expiries())) {
            double maturity = Math.max(YearFraction.between(level.asOf(), future.end()), Sheet.SAME_TIME);
            double link = DailyMove.link(maturity - before, noiseOf(future, noise) / noise);
            futures.add(new CurveFit.Listed(future.contract(), future.lastTrade(), maturity, future.price(), link));
            before = maturity;
        }
        return CurveFit.fit(moments.days, moments.factors(prior), noise / (1 + noise), level, futures);
    }

    @Override
    public void write(Encoder out) {
        moments.write(out);
        out.instant(start);
        out.list(List.copyOf(prices.entrySet()), each -> out.text(each.getKey()).number(each.getValue()));
        out.list(
                List.copyOf(residuals.entrySet()),
                each -> out.text(each.getKey()).instant(each.getValue().end).number(each.getValue().noise));
    }

    /** Reads what {@link #write} wrote. */
    public static CurveHistory read(Decoder in) {
        Moments moments = Moments.read(in);
        Instant start = in.instant();
        Map<String, Double> prices = new TreeMap<>();
        in.list(() -> Map.entry(in.text(), in.number())).forEach(each -> prices.put(each.getKey(), each.getValue()));
        Map<String, Residual> residuals = new TreeMap<>();
        in.list(() -> Map.entry(in.text(), new Residual(in.instant(), in.number())))
                .forEach(each -> residuals.put(each.getKey(), each.getValue()));
        return new CurveHistory(moments, start, prices, residuals);
    }

    /** Returns the correlation of two futures' moves, by their years to maturity. */
    public DoubleBinaryOperator correlations(CurvePrior prior) {
        Factors factors = moments.factors(prior);
        double residual = moments.noise(prior) / (1 + moments.noise(prior));
        return (one, other) -> (1 - residual) * Vectors.dot(factors.direction(one), factors.direction(other))
                + residual * DailyMove.link(Math.abs(one - other), 1);
    }
}
