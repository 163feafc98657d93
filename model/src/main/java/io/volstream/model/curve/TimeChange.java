package io.volstream.model.curve;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Level;
import io.volstream.model.family.Season;
import io.volstream.model.family.Sheet;
import java.util.List;

/**
 * One future's clock phi, by which its own local volatility is sigma_sheet(phi(t), y) sqrt(phi'(t)). Immutable.
 *
 * <p>Phi maps each of the future's listed expiries to itself, so its distribution there is the sheet's. Between them
 * its implied variance at the money accrues as the season's variance times the maturity effect, g(maturity - t)^2,
 * in the {@link SeasonTime} of the trading days.
 */
public final class TimeChange {
    private final Factors factors;
    private final List<Season> seasons;
    private final double maturity;
    private final SeasonTime time;
    /** The integral of season times g^2 up to the start of each season. */
    private final double[] accrued;

    private final double[] expiries;
    /** The future's variance at the money, against that integral. */
    private final PiecewiseLinear variance;

    private final PiecewiseLinear sheetVariance;

    /** Takes the rising times of the future's listed expiries, which may be none, and the {@link AtmVariance#of} of its sheet. */
    public TimeChange(
            Level level,
            Curve curve,
            Factors factors,
            CurveFuture future,
            double[] expiries,
            PiecewiseLinear sheetVariance) {
        this.factors = factors;
        this.expiries = expiries.clone();
        seasons = curve.seasons();
        maturity = future.maturity();
        this.sheetVariance = sheetVariance;
        time = new SeasonTime(seasons, TradingClock.of(level), level.asOf());
        accrued = new double[seasons.size()];
        for (int i = 1; i < accrued.length; i++) {
            accrued[i] = accrued(i - 1, time.start(i));
        }
        double[] integrals = new double[expiries.length + 2];
        double[] variances = new double[integrals.length];
        for (int i = 0; i < expiries.length; i++) {
            integrals[i + 1] = accrued(expiries[i]);
            variances[i + 1] = sheetVariance.at(expiries[i]);
        }
        integrals[expiries.length + 1] = integrals[expiries.length] + 1;
        variances[expiries.length + 1] = variances[expiries.length] + future.scale() * future.scale();
        variance = new PiecewiseLinear(integrals, variances);
    }

    /** Returns phi: the time on the sheet by which the future has as much variance as it has by {@code t} years. */
    public double sheetTime(double t) {
        for (double expiry : expiries) {
            if (Math.abs(t - expiry) <= Sheet.SAME_TIME) {
                return expiry;
            }
        }
        return t <= 0 ? 0 : Math.max(sheetVariance.inverse().at(variance.at(accrued(t))), 0);
    }

    /** Returns the root of phi's derivative by theta just before {@code t} years, or at 0 just after: a season's mean pace. */
    public double pace(double t) {
        double before = Math.max(t - Sheet.SAME_TIME, 0);
        return Math.sqrt(variance.slope(accrued(before))
                * seasons.get(time.seasonAt(before)).variance()
                * factors.variance(maturity - time.at(t))
                / sheetVariance.slope(sheetTime(t) - Sheet.SAME_TIME));
    }

    private double accrued(double t) {
        return accrued(time.seasonAt(t), time.at(t));
    }

    private double accrued(int season, double theta) {
        return accrued[season]
                + seasons.get(season).variance() * factors.integral(maturity - theta, theta - time.start(season));
    }
}
