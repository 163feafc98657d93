package io.volstream.model.pricing.futures;

import io.volstream.model.curve.TimeChange;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.pricing.sheet.SheetTransforms;
import org.jspecify.annotations.Nullable;

/**
 * One future with its dynamics, as published or as bumped for a sensitivity.
 *
 * @param expiry the calibrated expiry that it comes from; for a future without options, one made for its maturity
 * @param future its price, from which log-moneyness counts
 * @param volatility its local volatility
 */
public record Underlying(Expiry expiry, double future, Volatility volatility) {
    /** A sheet, and the clock on which a future runs through it; the calendar's if that is null. */
    public record Volatility(Sheet sheet, @Nullable TimeChange clock) {}

    public String contract() {
        return expiry.contract();
    }

    public Sheet sheet() {
        return volatility.sheet;
    }

    public boolean stepwise() {
        return sheet().timeInterpolation() == TimeInterpolation.STEP;
    }

    /** Returns the time at which the sheet gives the distribution that the future has in {@code t} years. */
    public double sheetTime(double t) {
        return volatility.clock == null ? t : volatility.clock.sheetTime(t);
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

    public Underlying movedBy(double amount) {
        return new Underlying(expiry, future + amount, volatility);
    }

    /** Moves the future and leaves sigma where it was at each price. */
    public Underlying movedWithinSheet(double amount) {
        return movedBy(amount).withSheet(SheetTransforms.translated(sheet(), -Math.log1p(amount / scale())));
    }

    public Underlying withSheet(Sheet other) {
        return new Underlying(expiry, future, new Volatility(other, volatility.clock));
    }

    public Underlying withVolatilityOf(Underlying other) {
        return new Underlying(expiry, future, other.volatility);
    }
}
