package io.volstream.model.pricing.pde;

import io.volstream.model.family.Sheet;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import java.util.List;

/**
 * What all options on one future have.
 *
 * @param tau the years to the expiry
 * @param discount the factor from a payoff then to its price
 */
public record OptionTerms(OptionType type, Underlying future, double strike, double tau, double discount) {
    double y() {
        return future.y(strike);
    }

    double sheetTime() {
        return future.sheetTime(tau);
    }

    /** Returns whether the future can no longer move before the expiry. */
    boolean isDecided() {
        return sheetTime() < Sheet.SAME_TIME;
    }

    EuropeanPart european() {
        return EuropeanPart.of(future, type, strike, tau, discount);
    }

    List<Payoff.Leg> legs() {
        return List.of(new Payoff.Leg(future, tau, y()));
    }
}
