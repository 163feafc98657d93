package io.volstream.model.pricing;

import java.util.List;

/**
 * The price and sensitivities of one unit of a trade.
 *
 * @param trade the trade
 * @param price the discounted price, in the units of the strike
 * @param stdError the price's Monte Carlo standard error; 0 where nothing was simulated
 * @param delta the derivative by the futures, all moving by one amount, with sigma held in log-moneyness
 * @param familyDelta the same with sigma moving along the family, as measured over 1% of the spot either way
 * @param localDelta the same with sigma held at each price of the future, which is the model's own hedge ratio
 * @param gamma the second derivative by the futures, with sigma held as for delta
 * @param vega the change of price for 0.01 added to the sheets' local volatility everywhere
 * @param byExpiry delta, gamma and vega by the calibrated expiry whose future and sheet they come from; a
 *     spread's are those of {@code contract} and of {@code contract2}, in that order
 * @param reliability how sure the price is
 */
public record Valuation(
        Trade trade,
        double price,
        double stdError,
        double delta,
        double familyDelta,
        double localDelta,
        double gamma,
        double vega,
        List<ExpiryRisk> byExpiry,
        Reliability reliability) {
    public Valuation {
        byExpiry = List.copyOf(byExpiry);
    }

    /** Makes a valuation that does not say how sure it is. */
    public Valuation(
            Trade trade,
            double price,
            double stdError,
            double delta,
            double familyDelta,
            double localDelta,
            double gamma,
            double vega,
            List<ExpiryRisk> byExpiry) {
        this(trade, price, stdError, delta, familyDelta, localDelta, gamma, vega, byExpiry, Reliability.UNKNOWN);
    }
}
