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
record UpdatedStrike(
        StrikeEstimate quote, double y, @Nullable RestatedQuote arrival) {
    /** Returns a strike that is known by its new quote alone. */
    static UpdatedStrike of(RestatedQuote arrival) {
        return new UpdatedStrike(arrival.quote(), arrival.y(), arrival);
    }

    /**
     * Returns the price that the fit is to explain, or null if an old one's time value has dwindled into its noise.
     * Such a one says nothing, and would only draw the knots out to where it is.
     *
     * @param moreVariance what is added to its own variance: less what all the expiry's strikes share, which is no reason to prefer any
     */
    @SuppressWarnings("ReferenceEquality") // A strike that is its new quote alone is the same object.
    @Nullable
    Observation observation(double moreVariance) {
        StrikeEstimate.Latest latest = quote.latest();
        if (arrival != null
                && !arrival.restated()
                && quote == arrival.quote()
                && latest.noise() == arrival.seen().noise()) {
            return arrival.seen();
        }
        double vega = Black.vega(y, quote.stdev());
        double sensitivity = StrikeEstimate.sensitivityOf(vega, quote.stdev());
        double growth = quote.isBound() ? 1 : quote.growth(sensitivity);
        double timeValue = Black.otmPrice(y, quote.stdev(), vega) + quote.offset();
        if (arrival == null
                && !quote.isBound()
                && timeValue - quote.offset() < 2 * Math.sqrt(quote.share() * latest.variance())) {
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
                quote.isBound() ? 0 : sensitivity * Math.sqrt(Math.max(0, quote.ownVariance() + moreVariance)));
    }
}
