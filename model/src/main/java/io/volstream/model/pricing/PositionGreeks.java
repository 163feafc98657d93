package io.volstream.model.pricing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The price of one unit of a position and its Greeks in the model's own terms, which {@link Valuation} defines. They are
 * NaN if it has no price.
 *
 * @param value the price, or why there is none
 * @param byExpiry delta, gamma and vega by the calibrated expiry that they come from
 * @param spread what a spread option adds, if it is one and its futures can still move
 * @param reliability how sure the price is
 */
public record PositionGreeks(
        PositionValue value,
        double delta,
        double familyDelta,
        double localDelta,
        double gamma,
        double vega,
        List<ExpiryRisk> byExpiry,
        BookRisk.@Nullable SpreadRisk spread,
        Reliability reliability) {
    public PositionGreeks {
        byExpiry = List.copyOf(byExpiry);
    }

    static PositionGreeks failed(PositionValue value) {
        double none = Double.NaN;
        return new PositionGreeks(value, none, none, none, none, none, List.of(), null, Reliability.UNKNOWN);
    }

    /** Returns the second derivative by a spread's width, or 0 for another kind. {@link #gamma} moves both futures. */
    public double spreadGamma() {
        return spread == null ? 0 : -spread.crossGamma();
    }
}
