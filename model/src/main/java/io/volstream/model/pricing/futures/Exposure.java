package io.volstream.model.pricing.futures;

import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.List;

/**
 * How a value depends on one future: as some Europeans do, whose Greeks are known in any terms, and a rest.
 *
 * @param future the future
 * @param horizon the years until it is last read; 0 if theta is not to follow its smiles' shape
 * @param europeans the Europeans
 * @param delta the derivative of the rest by the future, with sigma held in log-moneyness
 * @param gamma the derivative of that when all futures move by one amount
 * @param gradients the derivatives of the rest by the volatility, which add up
 */
public record Exposure(
        Underlying future,
        double horizon,
        List<EuropeanPart> europeans,
        double delta,
        double gamma,
        List<SheetGradient> gradients) {

    /** Returns the exposure of so much of the future itself. */
    public static Exposure linear(Underlying future, double delta) {
        return new Exposure(future, 0, List.of(), delta, 0, List.of());
    }
}
