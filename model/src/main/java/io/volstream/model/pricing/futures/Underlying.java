package io.volstream.model.pricing.futures;

import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.curve.TimeChange;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * One future with its dynamics, as published or as moved for a scenario.
 *
 * @param expiry the calibrated expiry that it comes from; for a future without options, one made for its maturity
 * @param future its price, from which log-moneyness counts
 * @param volatility its local volatility
 */
public record Underlying(Expiry expiry, double future, Volatility volatility) {
    /**
     * A sheet, and how a future runs through it.
     *
     * @param variance its implied variance at the money
     * @param clock the future's clock; the calendar's if null
     * @param elapsed the years that have passed with the volatility at the money held for every date
     */
    public record Volatility(
            Sheet sheet, PiecewiseLinear variance, @Nullable TimeChange clock, double elapsed) {}

    public String contract() {
        return expiry.contract();
    }

    public Sheet sheet() {
        return volatility.sheet;
    }

    /** Returns Black's total variance at the money against the time on the sheet. */
    public PiecewiseLinear sheetVariance() {
        return volatility.variance;
    }

    /** Returns the future's normal standard deviation at the money in {@code t} years, in units of price. */
    public double normalStdev(double t) {
        return scale() * Math.sqrt(Math.max(sheetVariance().at(sheetTime(t)), 0));
    }

    /** Returns the time at which the sheet gives the distribution that the future has in {@code t} years. */
    public double sheetTime(double t) {
        double time = volatility.clock == null ? t : volatility.clock.sheetTime(t);
        if (volatility.elapsed == 0) {
            return time;
        }
        PiecewiseLinear variance = sheetVariance();
        return t <= volatility.elapsed
                ? 0
                : Math.max(variance.inverse().at(variance.at(time) * (1 - volatility.elapsed / t)), 0);
    }

    /** Returns the future's own local volatility just before {@code t} years, over the sheet's at its sheet time. */
    public double pace(double t) {
        return volatility.clock == null ? 1 : volatility.clock.pace(t);
    }

    /** Returns the future plus the shift, by which prices are normalised. */
    public double scale() {
        return future + expiry.shift();
    }

    /** Returns the log-moneyness of a strike: minus infinity where the future cannot fall so far. */
    public double y(double strike) {
        if (!Double.isFinite(strike)) {
            throw new IllegalArgumentException("the strike must be a finite number, not " + strike);
        }
        return Math.log(Math.max(strike + expiry.shift(), 0) / scale());
    }

    /** Returns this future some years later. Its times still count from the level's. */
    public Underlying aged(double years) {
        return new Underlying(expiry, future, new Volatility(sheet(), sheetVariance(), volatility.clock, years));
    }

    public Underlying withVolatilityOf(Underlying other) {
        return new Underlying(expiry, future, other.volatility);
    }
}
