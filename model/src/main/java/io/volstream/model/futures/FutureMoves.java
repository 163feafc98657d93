package io.volstream.model.futures;

import java.util.Map;
import java.util.function.DoubleBinaryOperator;

/** How far a product's futures usually move, as their options say, and how closely together, as the curve has learnt. */
public final class FutureMoves {
    private final Map<String, Double> daily;
    private final Map<String, Double> maturities;
    private final DoubleBinaryOperator correlation;

    /**
     * Makes the moves.
     *
     * @param daily by contract with a smile, its standard deviation over a trading day, in units of price
     * @param maturities by contract, the years to its end, or else to its first options' expiry
     * @param correlation that of the moves of two futures, by their maturities
     */
    public FutureMoves(Map<String, Double> daily, Map<String, Double> maturities, DoubleBinaryOperator correlation) {
        this.daily = daily;
        this.maturities = maturities;
        this.correlation = correlation;
    }

    /** Returns whether a future's own options tell how far it moves. */
    boolean hasSmile(String contract) {
        return daily.containsKey(contract);
    }

    /** Returns a future's usual daily move; without a smile that of another future, and NaN if that has none either. */
    double daily(String contract, String otherwise) {
        return daily.getOrDefault(contract, daily.getOrDefault(otherwise, Double.NaN));
    }

    /** Returns the correlation of two futures. One whose end is unknown is taken to be a month from the other. */
    double correlation(String one, String other) {
        double first = maturities.getOrDefault(one, maturities.getOrDefault(other, 0.0) + 1 / 12.0);
        return correlation.applyAsDouble(first, maturities.getOrDefault(other, first + 1 / 12.0));
    }
}
