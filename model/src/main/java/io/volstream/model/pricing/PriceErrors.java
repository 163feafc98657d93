package io.volstream.model.pricing;

import io.volstream.model.family.Expiry;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Support;
import io.volstream.model.pricing.futures.Underlying;
import java.util.ArrayList;
import java.util.List;

/** Gathers, leg by leg, what the errors of a surface's smiles do to one price. */
final class PriceErrors {
    private final VolatilitySurface surface;
    private final Payoff payoff;
    private final List<Support> supports = new ArrayList<>();
    private double sum;
    private double squares;

    PriceErrors(VolatilitySurface surface, Payoff payoff) {
        this.surface = surface;
        this.payoff = payoff;
    }

    /** Takes a leg under a higher and a lower volatility, and the price under each. */
    void add(int leg, Underlying higher, Underlying lower, double higherPrice, double lowerPrice) {
        Support support = new Support(surface.underlyings(), payoff.legs().get(leg), payoff.horizon(leg));
        supports.add(support);
        double error = support.sheetError(payoff.moneyness(leg));
        if (!Double.isNaN(error)) {
            double bump = Math.log(
                    payoff.impliedStdev(leg, higher, higherPrice) / payoff.impliedStdev(leg, lower, lowerPrice));
            // Where there is no time value to invert, no volatility moves the price.
            error = bump > 0 && Double.isFinite(bump) ? error * (higherPrice - lowerPrice) / bump : 0;
        }
        sum += error;
        squares += error * error;
    }

    /** The legs' errors may be independent, as noise is, or common, as a missed move is. The wider result is taken. */
    Reliability reliability() {
        List<Expiry> expiries = supports.stream()
                .flatMap(support -> support.expiries().stream())
                .distinct()
                .toList();
        return new Reliability(
                Math.max(Math.abs(sum), Math.sqrt(squares)),
                Support.weakest(supports.stream().map(Support::source)),
                surface.statusOf(expiries),
                expiries);
    }
}
