package io.volstream.research.backtest;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.pricing.Smile;

/**
 * Where one quote lies. It reads smiles by moneyness, and restates their volatilities under the quote's own shift.
 *
 * @param future the future when the quote was made
 * @param strike the strike
 * @param shift the shift of the quote's volatility
 * @param tau the years to the expiry
 */
record Point(double future, double strike, double shift, double tau) {
    Point movedBy(double amount) {
        return new Point(future + amount, strike, shift, tau);
    }

    /** Returns the log-moneyness under some shift, which is not finite where that shift cannot express it. */
    double y(double otherShift) {
        return future + otherShift > 0 ? Math.log((strike + otherShift) / (future + otherShift)) : Double.NaN;
    }

    double implied(Smile smile) {
        double y = y(smile.shift());
        return Double.isFinite(y) ? implied(smile.impliedVol(smile.strikeAt(y)), smile.shift()) : Double.NaN;
    }

    /** Returns the volatility that gives the same price as one under another shift. */
    double implied(double volatility, double otherShift) {
        if (otherShift == shift) {
            return volatility;
        }
        double price = (future + otherShift) * Black.otmPrice(y(otherShift), volatility * Math.sqrt(tau));
        return Black.impliedStdev(y(shift), price / (future + shift)) / Math.sqrt(tau);
    }

    double local(Smile smile) {
        double y = y(smile.shift());
        return Double.isFinite(y)
                ? smile.localVol(smile.strikeAt(y)) * (strike + smile.shift()) / (strike + shift)
                : Double.NaN;
    }

    /** Returns the undiscounted price of a call. */
    double call(double volatility) {
        return Math.max(future - strike, 0) + (future + shift) * Black.otmPrice(y(shift), volatility * Math.sqrt(tau));
    }

    /** Returns the derivative of that price by the volatility. */
    double vega(double volatility) {
        return (future + shift) * Black.vega(y(shift), volatility * Math.sqrt(tau)) * Math.sqrt(tau);
    }
}
