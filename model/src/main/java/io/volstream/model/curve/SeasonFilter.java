package io.volstream.model.curve;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.Season;
import io.volstream.model.family.Sheet;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Splits the options' variances into the calendar's seasons and each future's scale, one expiry after another.
 *
 * <p>An expiry's variance is scale^2 times the integral of season times g^2. Where it differs from what the expiries
 * before it foretold, a Kalman step shares the surprise between the newest season and the future's scale. A plain
 * bootstrap would give it all to the season, which then turns negative every spring in gas.
 *
 * <p>The scale's doubt has a heavy lower tail. When a future's options lie far under those of the month before, the
 * likelier cause is a squeeze or a storm in that month, and not a calm so deep that it would make up the difference.
 */
final class SeasonFilter {
    /** A season's variance is expected within about half of its forecast: gas's winter has twice its summer's. */
    private static final double SEASON_DOUBT = 0.5;

    /** However low the next expiry is quoted, the market does not stand still until then. */
    private static final double LEAST_SEASON = 0.1;

    /** The variance of log scale^2, for each unit by which log g^2 differs between two maturities, as g may be misjudged. */
    private static final double SCALE_DRIFT = 0.01;

    /** The same for one delivery month alone, over the residual share: 5% for gas, next to nothing for crude oil. */
    private static final double MONTH_NOISE = 0.03;

    /** The same for the sheet itself, whose variance at the money is good to a percent or so. */
    private static final double SHEET_NOISE = 1e-4;

    /** The residual share at which the heavy tail is halved. Gas has four times as much, and its springs are real. */
    private static final double SEASONAL_RESIDUAL = 0.02;

    private final Factors factors;
    private final TradingClock clock;
    private final Instant asOf;
    private final double monthNoise;
    private final double heavyTail;
    private final List<Season> seasons = new ArrayList<>();
    private final Map<String, Double> logScales = new HashMap<>();
    /** By maturity, log scale^2 without what belongs to that month alone. */
    private final NavigableMap<Double, Double> trend = new TreeMap<>();
    /** The covariance that the factors' terms have accrued, as felt by a future that matures now. */
    private final double[][] accrued;

    private double now;

    /** The last season's variance for each trading day, and the sum of the logarithm of that over all the days so far. */
    private double lastDaily;

    private double logSum;

    SeasonFilter(Factors factors, double residual, TradingClock clock, Instant asOf) {
        this.clock = clock;
        this.asOf = asOf;
        this.factors = factors;
        monthNoise = MONTH_NOISE * residual;
        heavyTail = 1 / (1 + Math.pow(residual / SEASONAL_RESIDUAL, 2));
        accrued = new double[factors.decays().size()][factors.decays().size()];
    }

    /** Takes the next expiry in time, with its future's maturity, which is no earlier, and its variance at the money. */
    void add(String contract, double maturity, double tau, double variance) {
        Double own = logScales.get(contract);
        Map.Entry<Double, Double> nearest = nearest(maturity);
        double drift =
                SCALE_DRIFT * Math.abs(Math.log(factors.variance(maturity) / factors.variance(nearest.getKey())));
        if (seasons.isEmpty() || tau > now + Sheet.SAME_TIME) {
            if (own == null) {
                addSeason(
                        maturity,
                        tau,
                        variance / Math.exp(nearest.getValue()),
                        SHEET_NOISE + drift + monthNoise,
                        heavyTail);
            } else {
                addSeason(maturity, tau, variance / Math.exp(own), SHEET_NOISE, 0);
            }
        }
        double logScale = Math.log(variance / factors.weigh(accrued, maturity - now));
        logScales.put(contract, logScale);
        if (own == null) {
            double gain = drift / (drift + monthNoise + SHEET_NOISE);
            trend.put(maturity, nearest.getValue() + gain * (logScale - nearest.getValue()));
        }
    }

    private Map.Entry<Double, Double> nearest(double maturity) {
        Map.Entry<Double, Double> below = trend.floorEntry(maturity);
        Map.Entry<Double, Double> above = trend.ceilingEntry(maturity);
        if (below == null) {
            return above == null ? Map.entry(maturity, 0.0) : above;
        }
        return above == null || maturity - below.getKey() <= above.getKey() - maturity ? below : above;
    }

    private void addSeason(double maturity, double tau, double wanted, double doubt, double tail) {
        double[][] accrual = factors.accrual(tau - now);
        double exposure = factors.weigh(accrual, maturity - tau);
        double season = wanted / exposure;
        if (!seasons.isEmpty()) {
            double forecast = forecast(tau);
            double surprise = wanted - factors.weigh(accrued, maturity - now) - forecast * exposure;
            double spread = Math.pow(SEASON_DOUBT * forecast * exposure, 2);
            double gain = spread / (spread + doubt * wanted * wanted + tail * Math.pow(Math.min(surprise, 0), 2));
            season = Math.max(forecast + gain * surprise / exposure, LEAST_SEASON * forecast);
        }
        double[] kept = factors.decayed(tau - now);
        for (int i = 0; i < kept.length; i++) {
            for (int j = 0; j < kept.length; j++) {
                accrued[i][j] = accrued[i][j] * kept[i] * kept[j] + season * accrual[i][j];
            }
        }
        seasons.add(new Season(tau, season));
        double days = daysUntil(tau);
        lastDaily = season * (tau - now) / days;
        logSum += days * Math.log(lastDaily);
        now = tau;
    }

    /** Returns the variance that is expected until tau: for each trading day, half-way in logarithms from the last to the mean. */
    private double forecast(double tau) {
        return Math.sqrt(lastDaily * Math.exp(logSum / clock.days(asOf, now))) * daysUntil(tau) / (tau - now);
    }

    private double daysUntil(double tau) {
        return clock.days(asOf, tau) - clock.days(asOf, now);
    }

    /** Returns the seasons so far, and the forecast for the time after them. */
    List<Season> seasons() {
        List<Season> all = new ArrayList<>(seasons);
        all.add(new Season(now + 1, forecast(now + 1)));
        return all;
    }

    /** Returns the scale at which a future meets its last expiry. */
    double scale(String contract) {
        return Math.exp(logScales.getOrDefault(contract, 0.0) / 2);
    }
}
