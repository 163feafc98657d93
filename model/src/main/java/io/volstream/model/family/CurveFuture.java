package io.volstream.model.family;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One future of a {@link Curve}.
 *
 * @param contract its name
 * @param lastTrade when it stops trading, or null if neither the quotes nor the catalogue say
 * @param maturity the years to that, or to its last listed expiry if that is later or the day is unknown
 * @param price its price: the calibrated one if it has options
 * @param neighbour empty if it has options; otherwise the future whose sheet and shift it borrows
 * @param scale its volatility over that of the seasons and the maturity effect, after its last listed expiry
 * @param link the correlation of its residual with that of the future before it; 0 for the first
 * @param stretch the factor by which spread options lengthen the step from the shock of the future before it to its own; 1 if they say nothing of it
 * @param width as that of a {@link QuotedSpread}, for its spread to the future before it if that is not quoted
 */
public record CurveFuture(
        String contract,
        @Nullable Instant lastTrade,
        double maturity,
        double price,
        String neighbour,
        double scale,
        double link,
        double stretch,
        double width) {
    /** Makes a future whose correlations are historical. */
    public CurveFuture(
            String contract,
            @Nullable Instant lastTrade,
            double maturity,
            double price,
            String neighbour,
            double scale,
            double link) {
        this(contract, lastTrade, maturity, price, neighbour, scale, link, 1, 1);
    }

    public CurveFuture {
        if (!(stretch >= 0 && stretch < 1e6 && width > 0 && width < 1e6)) {
            throw new IllegalArgumentException(
                    "the future " + contract + " needs a stretch and a width from 0 to a million");
        }
        if (!(maturity > 0 && scale > 0 && link >= 0 && link <= 1 && Double.isFinite(maturity + price + scale))) {
            throw new IllegalArgumentException("the future " + contract
                    + " needs a finite price, a finite and positive maturity and scale, and a link from 0 to 1");
        }
    }

    /** Returns a future. */
    public static CurveFuture of(
            String contract,
            @Nullable Instant lastTrade,
            double maturity,
            double price,
            String neighbour,
            double scale,
            double link) {
        return new CurveFuture(contract, lastTrade, maturity, price, neighbour, scale, link, 1, 1);
    }

    /** Returns a copy with another stretch and width. */
    public CurveFuture withStretch(double stretch, double width) {
        return new CurveFuture(contract, lastTrade, maturity, price, neighbour, scale, link, stretch, width);
    }

    /** Returns whether options of its own give its volatility. */
    public boolean hasOptions() {
        return neighbour.isEmpty();
    }
}
