package io.volstream.model.filter;

import io.volstream.model.clean.Observation;
import io.volstream.model.kernel.black.Black;
import org.jspecify.annotations.Nullable;

/**
 * One strike after an update.
 *
 * @param quote what is now known of it
 * @param y its log-moneyness
 * @param arrival its new quote, or null
 */
record Strike(CarriedQuote quote, double y, @Nullable Arrival arrival) {
    /** Returns a strike that is known by its new quote alone. */
    static Strike of(Arrival arrival) {
        return new Strike(arrival.quote(), arrival.y(), arrival);
    }

    /**
     * Returns the price that the fit is to explain, or null if an old one has dwindled into its own noise.
     *
     * @param leastDrift that of the expiry's newest strike, which all share and so is no reason to prefer any
     */
    @Nullable
    Observation observation(double leastDrift, boolean isNewest) {
        CarriedQuote.Latest latest = quote.latest();
        if (arrival != null
                && !arrival.restated()
                && quote.equals(arrival.quote())
                && latest.noise() == arrival.seen().noise()) {
            return arrival.seen();
        }
        double vega = Black.vega(y, quote.stdev());
        double sensitivity = CarriedQuote.sensitivityOf(vega, quote.stdev());
        double growth = quote.isBound() ? 1 : quote.growth(sensitivity);
        double timeValue = Black.otmPrice(y, quote.stdev(), vega) + quote.offset();
        if (!isNewest
                && !quote.isBound()
                && quote.offset() == 0
                && timeValue < 2 * Math.sqrt(quote.share()) * latest.noise()) {
            return null;
        }
        double strike = Math.exp(y);
        int sign = latest.inTheMoney() != 0 ? latest.inTheMoney() : y >= 0 ? 1 : -1;
        double intrinsic = Math.max(sign * (1 - strike), 0);
        double price = intrinsic + timeValue;
        boolean tells = !quote.isBound() && quote.offset() == 0;
        return new Observation(
                arrival == null ? -1 : arrival.seen().source(),
                sign,
                latest.kind(),
                strike,
                y,
                price,
                growth * latest.noise(),
                growth * latest.tolerance(),
                tells ? quote.stdev() : Double.NaN,
                tells ? vega : 0,
                arrival == null ? price : intrinsic + arrival.quote().timeValue(y),
                Math.sqrt(quote.share()),
                quote.isBound() ? 0 : sensitivity * Math.sqrt(Math.max(0, quote.drift() - leastDrift)));
    }
}
